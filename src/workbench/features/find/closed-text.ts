import { firstIndex, LineIndex } from "../../../base/index.ts";
import type { Range } from "../../../edit/index.ts";
import { MovingRanges, Pattern, type Query, type Replaced } from "../../../features/find/index.ts";
import { type Codec, decodeXml } from "../../../xml/index.ts";
import { type Hit, type Searchable, searchSource } from "../../services/index.ts";

/** A Markdown file that is not open. It is searched as its tab would have it, where every line ends in one character. */
export class ClosedText implements Searchable {
  version = {};
  readonly selection = { from: 0, to: 0 };
  private source: string;
  private readonly codec: Codec;
  private lines: LineIndex | undefined;

  constructor(bytes: Uint8Array) {
    ({ text: this.source, codec: this.codec } = decodeXml(bytes));
  }

  toBytes(): Uint8Array {
    return this.codec.encode(this.source);
  }

  textIn({ from, to }: Range): string {
    return this.text.slice(from, to);
  }

  placeOf(pos: number): string {
    return `line ${(this.lines ??= new LineIndex(this.text)).locate(pos).line}`;
  }

  search(query: Query): Iterable<Hit[]> {
    return searchSource(this.text, query);
  }

  texts(): string[] {
    return [this.text];
  }

  replace(query: Query, template: string, isChosen: (index: number) => boolean): Replaced {
    const pattern = new Pattern(query.text, query);
    const hits = [...this.search(query)].flat().filter((_, index) => isChosen(index));
    const pairs = Array.from(this.source.matchAll(/\r\n/g), ({ index }, earlier) => index - earlier);
    const inSource = (pos: number): number => pos + firstIndex(pairs, (pair) => pair >= pos);
    const lineEnd = /\r\n?|\n/.exec(this.source)?.[0] ?? "\n";
    const pieces = hits.map(
      ({ from, found }, index) =>
        this.source.slice(inSource(hits[index - 1]?.to ?? 0), inSource(from)) +
        pattern.expand(template, found).replaceAll("\n", lineEnd),
    );
    this.source = pieces.join("") + this.source.slice(inSource(hits.at(-1)?.to ?? 0));
    if (hits.length > 0) [this.version, this.lines] = [{}, undefined];
    return { count: hits.length, skipped: 0, refusal: undefined };
  }

  select(): void {}

  highlight(): void {}

  follow(ranges: readonly Range[]): MovingRanges {
    return new MovingRanges(ranges);
  }

  private get text(): string {
    return this.source.replace(/\r\n?/g, "\n");
  }
}
