import { escapeAttribute, type StartTag } from "../../xml/index.ts";
import { OBJECT } from "./passages.ts";

const PREDEFINED: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const ATTRIBUTE = /([^ \t\r\n=]+)[ \t\r\n]*=[ \t\r\n]*("[^"]*"|'[^']*')/g;

/** An attribute's value, with the place of each character in the tag's source. An entity reads as `OBJECT`. */
export class WrittenValue {
  readonly text: string = "";
  /** One for each character of `text`, and one for its end. */
  private readonly offsets: number[] = [];

  private constructor(
    readonly name: string,
    private readonly quoted: string,
    start: number,
  ) {
    for (const { 0: written, index } of quoted.slice(1, -1).matchAll(/&[^;]+;|\r\n|./gs)) {
      this.text += read(written);
      while (this.offsets.length < this.text.length) this.offsets.push(start + 1 + index);
    }
    this.offsets.push(start + quoted.length - 1);
  }

  /** Namespace declarations are left out. */
  static allOf({ raw }: StartTag): WrittenValue[] {
    return [...raw.matchAll(ATTRIBUTE)]
      .filter(([, name]) => !/^xmlns(:|$)/.test(name!))
      .map(({ 0: whole, 1: name, 2: quoted, index }) => {
        return new WrittenValue(name!, quoted!, index + whole.length - quoted!.length);
      });
  }

  /** The tag's source with a part of the value replaced. `raw` may differ from the original only after that part. */
  splice(raw: string, start: number, end: number, text: string, encode: (text: string) => string): string {
    const written = encode(escapeAttribute(text, this.quoted[0] as '"' | "'"));
    return raw.slice(0, this.offsets[start]) + written + raw.slice(this.offsets[end]);
  }
}

function read(written: string): string {
  if (written[0] !== "&") return /[\t\r\n]/.test(written) ? " " : written;
  const name = written.slice(1, -1);
  if (name[0] === "#") return String.fromCodePoint(Number(`0${name.slice(1)}`));
  return Object.hasOwn(PREDEFINED, name) ? PREDEFINED[name]! : OBJECT;
}
