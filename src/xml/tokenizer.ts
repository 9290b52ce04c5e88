import { SaxesParser } from "saxes";
import type { XmlVersion } from "./characters.ts";

/** saxes, reading chosen stretches of one text. */
export class Tokenizer extends SaxesParser {
  /** Where the last stretch ended. */
  fedTo = 0;
  private withheld = 0;

  constructor(
    private readonly whole: string,
    fragment: boolean,
    version: XmlVersion,
    private readonly onFault: (message: string, offset: number) => void,
  ) {
    super({ fragment, position: false, defaultXMLVersion: version, forceXMLVersion: true });
  }

  /** During an event, how far the whole text has been read. */
  get offset(): number {
    return this.withheld + this.position;
  }

  feed(from: number, to: number): void {
    this.withheld += from - this.fedTo;
    this.fedTo = to;
    this.write(this.whole.slice(from, to));
  }

  /** Hands over faults as plain strings: an `Error` for each entity that saxes does not know would be slow. */
  override fail(message: string): this {
    if (message !== "undefined entity.") this.onFault(message, this.offset);
    return this;
  }
}
