/** Turns the source tree into the model. A long document's nodes are made when they are first read. */
import { Fragment, type Mark, type Node } from "prosemirror-model";
import { type Chunk, CHUNK_LENGTH, joinChunks, unbuiltChunk } from "./chunks.ts";
import { type ChildSource, lazyFragment } from "./internals.ts";
import type { Placed } from "./markers.ts";
import { createNode, type Layout, newId, NO_LAYOUT, type NodeKind, schema, spelling } from "./schema.ts";
import { holdsMarkup, isNodeKind, ROOT, type SourceTree, type SpelledCharacter } from "./source-tree.ts";
import type { Whitespace } from "./whitespace.ts";

export interface BuiltContent {
  readonly content: Fragment;
  readonly afterStart: string;
  readonly beforeEnd: string;
  /** The review markup, at positions counted from the content's start. */
  readonly markers: readonly Placed[];
}

/** A node with at most this many entries is made whole. The children of a larger one wait to be read. */
const MOST_AT_ONCE = 256;
/** From this many entries on, a node may have so many children that even they should wait. */
const WIDE_FROM = 4096;
const COLLAPSIBLE = /[\t\r\n][ \t\r\n]*| [ \t\r\n]+/g;
/** Longer text is cut into pieces of about this length, at one of these characters. */
const PIECE_LENGTH = 8000;
const SEAM = /[ ,+]/g;
const LINE_END = /\r\n?|\n/g;

export const buildContent = (tree: SourceTree, whitespace: Whitespace, lineEnd: string): BuiltContent =>
  new ModelBuilder(tree, whitespace, lineEnd).build();

class ModelBuilder implements ChildSource {
  private readonly spellings = new Map<string, readonly Mark[]>();
  private readonly spaces = new Map<string, Node>();
  private readonly indents = new Map<string, Map<string, Layout>>();
  private lastShared = NO_LAYOUT;

  constructor(
    private readonly tree: SourceTree,
    private readonly whitespace: Whitespace,
    private readonly lineEnd: string,
  ) {}

  build(): BuiltContent {
    const markers: Placed[] = [];
    if (this.tree.markers.size > 0) this.placeMarkers(ROOT, 0, markers);
    return {
      content: this.content(ROOT),
      afterStart: this.head(ROOT, ROOT + 1),
      beforeEnd: this.tail(ROOT, this.tree.count - 1),
      markers,
    };
  }

  childrenOf(entry: number): readonly Node[] {
    return this.content(entry).content;
  }

  private content(parent: number): Fragment {
    // The copy sheds the room that `push` keeps in reserve.
    return Fragment.fromArray(this.children(parent, parent + 1, this.tree.endOf(parent)).slice());
  }

  /** For a long row of blocks. How many nodes a text comes to is known only by making them. */
  private inChunks(parent: number): Fragment | undefined {
    const { tree, whitespace } = this;
    const end = tree.endOf(parent);
    const chunks: Chunk[] = [];
    for (let child = parent + 1; child < end;) {
      const start = child;
      let size = 0;
      let count = 0;
      for (; child < end && count < CHUNK_LENGTH; child = tree.endOf(child)) {
        if (whitespace.sizes[child] === 0) continue;
        if (!isNodeKind(tree.kindOf(child))) return undefined;
        size += whitespace.sizes[child]!;
        count++;
      }
      if (count > 0) chunks.push(this.chunk(parent, start, child, size, count));
    }
    return chunks.length > 2 ? joinChunks(chunks) : undefined;
  }

  private chunk(parent: number, start: number, end: number, size: number, count: number): Chunk {
    return unbuiltChunk(size, count, () => this.children(parent, start, end).slice());
  }

  /** Those of `parent` between two entries. */
  private children(parent: number, start: number, end: number): Node[] {
    const { tree } = this;
    const isLarge = tree.endOf(parent) - parent > MOST_AT_ONCE;
    const nodes: Node[] = [];
    for (let child = start; child < end; child = tree.endOf(child)) {
      const kind = tree.kindOf(child);
      if (kind === "text") this.text(parent, child, nodes);
      else if (kind === "character") nodes.push(this.character(tree.characterOf(child)));
      else if (kind !== "marker") nodes.push(this.node(parent, child, kind, isLarge));
    }
    return nodes;
  }

  private node(parent: number, entry: number, kind: NodeKind, isLazy: boolean): Node {
    const { tree } = this;
    const tag = tree.tagOf(entry);
    const end = tree.endOf(entry);
    const detail = tree.details.get(entry) ?? "";
    const content = isLazy
      ? (end - entry >= WIDE_FROM && this.inChunks(entry)) ||
        lazyFragment(this.whitespace.sizes[entry]! - 2, this, entry)
      : this.content(entry);
    const isElement = kind === "element";
    const layout = this.shared({
      before: this.tail(parent, entry - 1),
      afterStart: isElement ? this.head(entry, entry + 1) : holdsMarkup(kind) ? "" : detail,
      beforeEnd: isElement ? this.tail(entry, end - 1) : "",
      after: this.head(parent, end),
      endTag: isElement ? detail : "",
    });
    if (kind === "reference")
      return schema.nodes.reference.create({ id: newId(), tag, layout, problem: detail || null }, content);
    return createNode(
      kind,
      tag,
      content,
      entry < tree.belowDoctype ? { ...layout, aboveDoctype: true } : layout,
    );
  }

  /** The layout at the start of an entry, if it is text in `parent`. */
  private head(parent: number, entry: number): string {
    const length = this.tree.isTextIn(parent, entry) ? this.whitespace.heads[entry]! : 0;
    return length === 0 ? "" : this.tree.textOf(entry).slice(0, length);
  }

  private tail(parent: number, entry: number): string {
    const length = this.tree.isTextIn(parent, entry) ? this.whitespace.tails[entry]! : 0;
    return length === 0 ? "" : this.tree.textOf(entry).slice(-length);
  }

  /** Shares the commonest layouts, which differ only in indentation. */
  private shared(layout: Layout): Layout {
    if (layout.afterStart || layout.after || layout.endTag) return layout;
    const last = this.lastShared;
    // Siblings mostly agree, and comparing is quicker than hashing.
    if (last.before === layout.before && last.beforeEnd === layout.beforeEnd) return last;
    let byEnd = this.indents.get(layout.before);
    if (!byEnd) this.indents.set(layout.before, (byEnd = new Map()));
    const shared = byEnd.get(layout.beforeEnd);
    if (!shared) byEnd.set(layout.beforeEnd, layout);
    return (this.lastShared = shared ?? layout);
  }

  private placeMarkers(parent: number, start: number, placed: Placed[]): void {
    const { tree } = this;
    for (let child = parent + 1, pos = start; child < tree.endOf(parent); child = tree.endOf(child)) {
      if (tree.kindOf(child) === "element") this.placeMarkers(child, pos + 1, placed);
      else if (tree.kindOf(child) === "marker") {
        const raw = this.tail(parent, child - 1);
        if (raw) placed.push({ pos, marker: { kind: "layout", raw } });
        placed.push({ pos, marker: tree.markers.get(child)! });
      }
      pos += this.whitespace.sizes[child]!;
    }
  }

  private text(parent: number, entry: number, nodes: Node[]): void {
    const { heads, tails, sizes, preserving } = this.whitespace;
    if (sizes[entry] === 0) return;
    const raw = this.tree.textOf(entry);
    if (preserving[parent]) this.preserved(raw, nodes);
    else this.collapsed(raw.slice(heads[entry], raw.length - tails[entry]!), nodes);
  }

  private character({ value, raw }: SpelledCharacter): Node {
    return raw === "&lt;" || raw === "&amp;" ? schema.text(value) : schema.text(value, this.spelling(raw));
  }

  private collapsed(raw: string, nodes: Node[]): void {
    let done = 0;
    COLLAPSIBLE.lastIndex = 0;
    for (let match = COLLAPSIBLE.exec(raw); match; match = COLLAPSIBLE.exec(raw)) {
      if (match.index > done) this.plain(raw.slice(done, match.index), nodes);
      nodes.push(this.space(match[0]));
      done = COLLAPSIBLE.lastIndex;
    }
    if (done < raw.length) this.plain(raw.slice(done), nodes);
  }

  /** Every line end becomes "\n"; those unlike the file's usual one remember their spelling. */
  private preserved(raw: string, nodes: Node[]): void {
    let done = 0;
    const plain = (end: number): void => {
      if (end > done) this.plain(raw.slice(done, end).replaceAll(this.lineEnd, "\n"), nodes);
    };
    if (this.lineEnd !== "\n" || raw.includes("\r")) {
      for (const { 0: lineEnd, index } of raw.matchAll(LINE_END)) {
        if (lineEnd === this.lineEnd) continue;
        plain(index);
        nodes.push(schema.text("\n", this.spelling(lineEnd)));
        done = index + lineEnd.length;
      }
    }
    plain(raw.length);
  }

  /**
   * An edit copies the text node that it is in, so none may be long. A character that is spelled
   * as itself changes no byte, and keeps ProseMirror from joining the pieces on its two sides.
   */
  private plain(text: string, nodes: Node[]): void {
    let done = 0;
    while (text.length - done > 2 * PIECE_LENGTH) {
      SEAM.lastIndex = done + PIECE_LENGTH;
      const seam = SEAM.exec(text);
      if (!seam) break;
      nodes.push(schema.text(text.slice(done, seam.index)), schema.text(seam[0], this.spelling(seam[0])));
      done = seam.index + 1;
    }
    if (done < text.length) nodes.push(schema.text(text.slice(done)));
  }

  private space(raw: string): Node {
    let space = this.spaces.get(raw);
    if (!space) this.spaces.set(raw, (space = schema.text(" ", this.spelling(raw))));
    return space;
  }

  private spelling(raw: string): readonly Mark[] {
    let marks = this.spellings.get(raw);
    if (!marks) this.spellings.set(raw, (marks = spelling(raw)));
    return marks;
  }
}
