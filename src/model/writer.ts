/** Writes the model as XML. Every spelling is in the model, so what was not edited comes out as it went in. */
import type { Fragment, Node } from "prosemirror-model";
import type { Codec } from "../xml/index.ts";
import { carriesEmptyTag, Markers, markersOf, withEmptyTag } from "./markers.ts";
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

  text(): string {
    return [...this.chunks, this.pending].join("");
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

  document(doc: Node): void {
    const { declaration, doctype } = prologOf(doc);
    let unwritten = doctype;
    this.output.add(declaration);
    for (const child of doc.children) {
      if (!layoutOf(child).aboveDoctype || isElement(child)) {
        this.output.add(unwritten);
        unwritten = "";
      }
      this.markers();
      this.node(child);
    }
    this.markers();
    this.locate(this.pos);
    this.output.add(layoutOf(doc).beforeEnd);
  }

  content(content: Fragment, parentKind: NodeKind): void {
    let preceding = "";
    for (let child of content.content) {
      if (this.markers()) preceding = "";
      if (!child.isText) {
        this.node(child);
        preceding = "";
        continue;
      }
      while (this.nextMarker < this.pos + child.nodeSize) {
        const length = this.nextMarker - this.pos;
        this.text(child.cut(0, length), parentKind, preceding);
        this.markers();
        [child, preceding] = [child.cut(length), ""];
      }
      preceding = this.text(child, parentKind, preceding);
    }
    this.markers();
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

  private node(node: Node): void {
    const { before, afterStart, beforeEnd, after, endTag } = layoutOf(node);
    const { name, raw } = tagOf(node);
    const isEmpty = node.content.size === 0;
    this.output.add(before);
    this.locate(this.pos);
    switch (kindOf(node)) {
      case "element":
        if (!isSelfClosing(raw))
          this.enclosed(node, raw + afterStart, beforeEnd, endTag || this.endTagOf(name));
        else if (isEmpty && this.nextMarker > this.pos + 1) this.enclosed(node, raw, "", "");
        else {
          const ending = afterStart ? undefined : raw.slice(opened(raw).length - 1, -1);
          this.enclosed(node, opened(raw) + afterStart, beforeEnd, endTag || this.endTagOf(name), ending);
        }
        break;
      case "comment":
        this.enclosed(node, "<!--", node.lastChild?.text?.endsWith("-") ? " " : "", "-->");
        break;
      case "instruction":
        this.enclosed(node, `<?${name}${afterStart || (isEmpty ? "" : " ")}`, "", "?>");
        break;
      case "cdata":
        this.enclosed(node, "<![CDATA[", "", "]]>");
        break;
      default:
        this.pos += node.nodeSize;
        this.locate(this.pos - 1);
        this.output.add(`&${name};`);
    }
    this.output.add(after);
  }

  private endTagOf(name: string): string {
    let endTag = this.endTags.get(name);
    if (!endTag) this.endTags.set(name, (endTag = `</${name}>`));
    return endTag;
  }

  private enclosed(node: Node, start: string, beforeEnd: string, end: string, emptyTagEnding?: string): void {
    this.output.add(start);
    this.pos++;
    this.markers(emptyTagEnding);
    this.content(node.content, kindOf(node) as NodeKind);
    this.output.add(beforeEnd);
    this.locate(this.pos++);
    this.output.add(end);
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
  const writer = new Writer(optionsFor(doc, codec));
  writer.document(doc);
  return writer.output.text();
}

export function writeContent(content: Fragment, options: WriteOptions = { lineEnd: "\n" }): string {
  const writer = new Writer(options);
  writer.content(content, "element");
  return writer.output.text();
}

/** The document's source, and for each position the offset of the tag or character that follows it. */
export function locateInSource(
  doc: Node,
  positions: readonly number[],
  codec?: Codec,
): { source: string; offsets: number[] } {
  const wanted = positions.toSorted((a, b) => a - b);
  const writer = new Writer(optionsFor(doc, codec), wanted);
  writer.document(doc);
  const offsetOf = new Map(wanted.map((pos, index) => [pos, writer.found[index]!]));
  return { source: writer.output.text(), offsets: positions.map((pos) => offsetOf.get(pos)!) };
}
