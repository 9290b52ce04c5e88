/** Writes the model as XML. Every spelling is in the model, so what was not edited comes out as it went in. */
import type { Fragment, Node } from "prosemirror-model";
import { atOnce, LONG, type Progressing, waitFor } from "../base/index.ts";
import type { Codec } from "../xml/index.ts";
import { carriesEmptyTag, Markers, markersOf, withEmptyTag } from "./markers.ts";
import { RUN_SIZE } from "./runs.ts";
import { isElement, kindOf, layoutOf, type NodeKind, prologOf, spellingOf, tagOf } from "./schema.ts";
import { CDATA_BREAK } from "./source-tree-builder.ts";
import { isSelfClosing, opened, referToUnencodable } from "./start-tag.ts";

export interface WriteOptions {
  readonly lineEnd: string;
  /** Characters that it lacks are written as references. */
  readonly codec?: Codec;
  /** Review markup to write into the content, at positions counted from its start. */
  readonly markers?: Markers;
}

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", "\r": "&#13;" };
const NEEDS_CARE = /[&<>\r\n]/;

const PIECES_PER_CHUNK = 4096;

/** Joins its pieces a few at a time. One string grown with `+=` keeps millions of them alive to the end. */
class Output {
  length = 0;
  private readonly chunks: string[] = [];
  private pending = "";
  private pieces = 0;

  add(piece: string): void {
    if (piece === "") return;
    this.length += piece.length;
    if (++this.pieces % PIECES_PER_CHUNK !== 0) return void (this.pending += piece);
    this.chunks.push([this.pending, piece].join(""));
    this.pending = "";
  }

  /** What has been added since the last call. */
  take(): string {
    const text = [...this.chunks.splice(0), this.pending].join("");
    this.pending = "";
    return text;
  }
}

class Writer {
  readonly output = new Output();
  /** The source offset of each of `wanted`. */
  readonly found: number[] = [];
  private readonly endTags = new Map<string, string>();
  private pos = 0;
  private markersWritten = 0;

  /** `wanted` are ascending positions to locate in the output. */
  constructor(
    private readonly options: WriteOptions,
    private readonly wanted: readonly number[] = [],
  ) {}

  /** Yields the position that it has reached, now and then. */
  *document(doc: Node): Generator<number, void> {
    const { declaration, doctype } = prologOf(doc);
    let unwritten = doctype;
    this.output.add(declaration);
    for (const child of doc.children) {
      if (!layoutOf(child).aboveDoctype || isElement(child)) {
        this.output.add(unwritten);
        unwritten = "";
      }
      this.markers();
      yield* this.nodeInSlices(child);
    }
    this.markers();
    this.locate(this.pos);
    this.output.add(layoutOf(doc).beforeEnd);
  }

  content(content: Fragment, parentKind: NodeKind): void {
    let preceding = "";
    for (const child of content.content) preceding = this.child(child, parentKind, preceding);
    this.markers();
  }

  *contentInSlices(content: Fragment, parentKind: NodeKind): Generator<number, void> {
    let [preceding, pausedAt] = ["", this.pos];
    for (const child of content.content) {
      if (child.isText || child.nodeSize <= RUN_SIZE) preceding = this.child(child, parentKind, preceding);
      else {
        this.markers();
        yield* this.nodeInSlices(child);
        preceding = "";
      }
      if (this.pos - pausedAt > RUN_SIZE) yield (pausedAt = this.pos);
    }
    this.markers();
  }

  private *nodeInSlices(node: Node): Generator<number, void> {
    const end = this.enter(node);
    if (end !== undefined) yield* this.contentInSlices(node.content, kindOf(node) as NodeKind);
    this.leave(node, end);
  }

  /** `before` and the result are as for `text`. */
  private child(node: Node, parentKind: NodeKind, before: string): string {
    let preceding = this.markers() ? "" : before;
    if (!node.isText) {
      const end = this.enter(node);
      if (end !== undefined) this.content(node.content, kindOf(node) as NodeKind);
      this.leave(node, end);
      return "";
    }
    let rest = node;
    while (this.nextMarker < this.pos + rest.nodeSize) {
      const length = this.nextMarker - this.pos;
      this.text(rest.cut(0, length), parentKind, preceding);
      this.markers();
      [rest, preceding] = [rest.cut(length), ""];
    }
    return this.text(rest, parentKind, preceding);
  }

  /** Writes the markers at the present position, and says whether there were any. */
  private markers(emptyTagEnding?: string): boolean {
    const first = this.markersWritten;
    let ending = emptyTagEnding;
    while (this.nextMarker <= this.pos) {
      const marker = this.options.markers!.items[this.markersWritten++]!;
      this.output.add(ending && carriesEmptyTag(marker) ? withEmptyTag(marker.raw, ending) : marker.raw);
      if (carriesEmptyTag(marker)) ending = undefined;
    }
    return this.markersWritten > first;
  }

  private get nextMarker(): number {
    const { markers = Markers.NONE } = this.options;
    return this.markersWritten < markers.length ? markers.positions[this.markersWritten]! : Infinity;
  }

  /** Writes up to a node's content, and gives the bytes that end it. A reference is written whole, and gives nothing. */
  private enter(node: Node): string | undefined {
    const { before, afterStart, endTag } = layoutOf(node);
    const { name, raw } = tagOf(node);
    const isEmpty = node.content.size === 0;
    this.output.add(before);
    this.locate(this.pos);
    switch (kindOf(node)) {
      case "element":
        if (isEmpty && isSelfClosing(raw) && this.nextMarker > this.pos + 1) {
          this.open(raw);
          return "";
        }
        if (!isSelfClosing(raw)) this.open(raw + afterStart);
        else
          this.open(opened(raw) + afterStart, afterStart ? undefined : raw.slice(opened(raw).length - 1, -1));
        return endTag || this.endTagOf(name);
      case "comment":
        this.open("<!--");
        return "-->";
      case "instruction":
        this.open(`<?${name}${afterStart || (isEmpty ? "" : " ")}`);
        return "?>";
      case "cdata":
        this.open("<![CDATA[");
        return "]]>";
      default:
        this.pos += node.nodeSize;
        this.locate(this.pos - 1);
        this.output.add(`&${name};`);
        return undefined;
    }
  }

  private open(start: string, emptyTagEnding?: string): void {
    this.output.add(start);
    this.pos++;
    this.markers(emptyTagEnding);
  }

  private leave(node: Node, end: string | undefined): void {
    const { beforeEnd, after } = layoutOf(node);
    if (end !== undefined) {
      if (end && isElement(node)) this.output.add(beforeEnd);
      else if (end === "-->" && node.lastChild?.text?.endsWith("-")) this.output.add(" ");
      this.locate(this.pos++);
      this.output.add(end);
    }
    this.output.add(after);
  }

  private endTagOf(name: string): string {
    let endTag = this.endTags.get(name);
    if (!endTag) this.endTags.set(name, (endTag = `</${name}>`));
    return endTag;
  }

  /** `preceding` is the end of the text written just before; the result is the next one's. */
  private text(node: Node, parentKind: NodeKind, preceding: string): string {
    const text = node.text!;
    const raw = spellingOf(node);
    while (this.nextWanted < this.pos + text.length) {
      const part = text.slice(0, this.nextWanted - this.pos);
      this.found.push(this.output.length + this.spell(part, raw, parentKind, preceding).length);
    }
    const written = this.spell(text, raw, parentKind, preceding);
    this.output.add(written);
    this.pos += text.length;
    return written.length < 2 ? preceding + written : written;
  }

  private spell(text: string, raw: string | undefined, parentKind: NodeKind, preceding: string): string {
    if (raw === undefined) return this.escape(text, parentKind, preceding);
    return text.length === 1 ? raw : raw.repeat([...text].length);
  }

  private escape(text: string, parentKind: NodeKind, preceding: string): string {
    const { lineEnd, codec } = this.options;
    const inCdata = parentKind === "cdata";
    const isRaw = parentKind === "comment" || parentKind === "instruction";
    let written = text;
    if (NEEDS_CARE.test(text)) {
      if (!isRaw && !inCdata) written = written.replace(/[&<\r]/g, (character) => ESCAPES[character]!);
      if (!isRaw && written.includes(">")) {
        const lead = preceding.slice(-2);
        written = (lead + written)
          .replaceAll("]]>", inCdata ? `]]${CDATA_BREAK}>` : "]]&gt;")
          .slice(lead.length);
      }
      if (lineEnd !== "\n") written = written.replaceAll("\n", lineEnd);
    }
    if (!codec || isRaw) return written;
    return referToUnencodable(
      written,
      codec,
      inCdata ? (reference) => `]]>${reference}<![CDATA[` : undefined,
    );
  }

  private get nextWanted(): number {
    return this.found.length < this.wanted.length ? this.wanted[this.found.length]! : Infinity;
  }

  private locate(upTo: number): void {
    while (this.nextWanted <= upTo) this.found.push(this.output.length);
  }
}

function optionsFor(doc: Node, codec?: Codec): WriteOptions {
  return { lineEnd: prologOf(doc).lineEnd, codec, markers: markersOf(doc) };
}

export function writeDocument(doc: Node, codec?: Codec): string {
  return locateInSource(doc, [], codec).source;
}

export function writeContent(content: Fragment, options: WriteOptions = { lineEnd: "\n" }): string {
  if (content.size > LONG)
    return waitFor("write", content.size, () => writeContentInSlices(content, options));
  const writer = new Writer(options);
  writer.content(content, "element");
  return writer.output.take();
}

export function* writeContentInSlices(content: Fragment, options: WriteOptions): Progressing<string> {
  return (yield* writePieces(content, options)).join("");
}

/** Joined, they are what `writeContent` gives. None ends inside a tag or a character. */
export function* writePieces(content: Fragment, options: WriteOptions): Progressing<string[]> {
  const writer = new Writer(options);
  const pieces: string[] = [];
  for (const pos of writer.contentInSlices(content, "element")) {
    pieces.push(writer.output.take());
    yield pos / content.size;
  }
  return [...pieces, writer.output.take()];
}

interface Located {
  readonly source: string;
  readonly offsets: number[];
}

/** The document's source, and for each position the offset of the tag or character that follows it. */
export const locateInSource = (doc: Node, positions: readonly number[], codec?: Codec): Located =>
  atOnce(locateInSlices(doc, positions, codec));

export function* locateInSlices(
  doc: Node,
  positions: readonly number[],
  codec?: Codec,
): Progressing<Located> {
  const wanted = positions.toSorted((a, b) => a - b);
  const writer = new Writer(optionsFor(doc, codec), wanted);
  for (const pos of writer.document(doc)) yield pos / doc.nodeSize;
  const offsetOf = new Map(wanted.map((pos, index) => [pos, writer.found[index]!]));
  return { source: writer.output.take(), offsets: positions.map((pos) => offsetOf.get(pos)!) };
}
