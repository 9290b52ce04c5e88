import type { Subject } from "../style/index.ts";
import { isBlank, type StartTag } from "../xml/index.ts";
import type { Marker } from "./markers.ts";
import type { NodeKind } from "./schema.ts";

/** A character reference, or one of the five predefined entities. */
export interface SpelledCharacter {
  readonly value: string;
  readonly raw: string;
}

/** A marker is review markup. It stands among the entries, but is no node: selectors do not see it. */
export type EntryKind = NodeKind | "text" | "character" | "marker";

const KINDS: readonly EntryKind[] = [
  "text",
  "element",
  "character",
  "reference",
  "comment",
  "instruction",
  "cdata",
  "marker",
  "document",
];

const codeOf = (kind: EntryKind): number =>
  kind === "text" ? TEXT : kind === "element" ? 1 : KINDS.indexOf(kind);

export const isNodeKind = (kind: EntryKind): kind is NodeKind =>
  kind !== "text" && kind !== "character" && kind !== "marker";

export const holdsMarkup = (kind: EntryKind): boolean =>
  kind === "element" || kind === "reference" || kind === "document";

export const ROOT = 0;

/** An entry's row has three numbers, since the system takes long to hand out fresh memory. The first holds two things. */
const PARENT_AND_KIND = 0;
/** An index into `values`. A text has its offset in the source, or if it is not there, the index's complement. */
const VALUE = 1;
/** The entry after the last descendant. A text has none, and has its length. */
const EXTENT = 2;
const ROW = 3;

const KIND_BITS = 4;
const KIND_MASK = 2 ** KIND_BITS - 1;
const TEXT = 0;

/** Most books have fewer. Room that is never written to costs nothing. */
const ENTRIES_PER_CHARACTER = 1 / 12;

/**
 * A text as read, with all its whitespace. It is needed whole before the model can be built, because
 * selectors decide which whitespace is layout, and they may look ahead.
 *
 * Its entries are numbered in the order of the source, and held as rows of numbers. With an object
 * for each, collecting garbage takes as long as reading.
 */
export class SourceTree {
  count = 0;
  /** An element's end tag if it has a spelling of its own, an instruction's gap, or a reference's problem. */
  readonly details = new Map<number, string>();
  readonly markers = new Map<number, Marker>();
  /** The entries before this one stand above the DOCTYPE. */
  belowDoctype = ROOT;
  private rows: Int32Array;
  private readonly values: (StartTag | SpelledCharacter | string)[] = [];

  constructor(private readonly source: string) {
    this.rows = new Int32Array(ROW * Math.ceil(1 + source.length * ENTRIES_PER_CHARACTER));
  }

  /** Returns the new entry. A node holds nothing until it is closed. */
  add(kind: Exclude<EntryKind, "text">, parent: number, value: StartTag | SpelledCharacter): number {
    return this.addRow(kind, parent, this.values.push(value) - 1, this.count + 1);
  }

  /** `offset` is where the source has this text, if it has. */
  addText(parent: number, text: string, offset?: number): void {
    this.addRow("text", parent, offset ?? ~(this.values.push(text) - 1), text.length);
  }

  /** Takes back the last entry, if it is text in `parent`, and returns that text. */
  takeText(parent: number): string {
    return this.isTextIn(parent, this.count - 1) ? this.textOf(--this.count) : "";
  }

  /** Makes a node hold all the entries that were added after it. */
  close(entry: number): void {
    this.rows[entry * ROW + EXTENT] = this.count;
  }

  setKind(entry: number, kind: EntryKind): void {
    this.rows[entry * ROW + PARENT_AND_KIND] = (this.parentOf(entry) << KIND_BITS) | codeOf(kind);
  }

  setTag(entry: number, tag: StartTag): void {
    this.values[this.rows[entry * ROW + VALUE]!] = tag;
  }

  kindOf(entry: number): EntryKind {
    return KINDS[this.rows[entry * ROW + PARENT_AND_KIND]! & KIND_MASK]!;
  }

  parentOf(entry: number): number {
    return this.rows[entry * ROW + PARENT_AND_KIND]! >> KIND_BITS;
  }

  /** The entry after its last descendant: its next sibling, if it has one. */
  endOf(entry: number): number {
    const { rows } = this;
    return (rows[entry * ROW + PARENT_AND_KIND]! & KIND_MASK) === TEXT
      ? entry + 1
      : rows[entry * ROW + EXTENT]!;
  }

  tagOf(entry: number): StartTag {
    return this.values[this.rows[entry * ROW + VALUE]!] as StartTag;
  }

  characterOf(entry: number): SpelledCharacter {
    return this.values[this.rows[entry * ROW + VALUE]!] as SpelledCharacter;
  }

  textOf(entry: number): string {
    const start = this.startOf(entry);
    return this.stringOf(entry).slice(start, start + this.lengthOf(entry));
  }

  /** The string that a text is a part of. Reading it there spares making the part. */
  stringOf(entry: number): string {
    const value = this.rows[entry * ROW + VALUE]!;
    return value >= 0 ? this.source : (this.values[~value] as string);
  }

  startOf(entry: number): number {
    return Math.max(this.rows[entry * ROW + VALUE]!, 0);
  }

  lengthOf(entry: number): number {
    return this.rows[entry * ROW + EXTENT]!;
  }

  /** Whether an entry is text directly in `parent`. */
  isTextIn(parent: number, entry: number): boolean {
    return entry < this.count && this.rows[entry * ROW + PARENT_AND_KIND] === ((parent << KIND_BITS) | TEXT);
  }

  /** The child of `parent` that ends where `entry` starts. Where there is none, `parent` itself. */
  childBefore(parent: number, entry: number): number {
    let child = entry - 1;
    while (child !== parent && this.parentOf(child) !== parent) child = this.parentOf(child);
    return child;
  }

  childrenOf(parent: number): number[] {
    const children: number[] = [];
    for (let child = parent + 1; child < this.endOf(parent); child = this.endOf(child)) children.push(child);
    return children;
  }

  hasText(parent: number): boolean {
    const isText = (child: number): boolean =>
      this.kindOf(child) === "text"
        ? !holdsMarkup(this.kindOf(parent)) || !isBlank(this.textOf(child))
        : this.kindOf(child) === "character";
    return this.childrenOf(parent).some(isText);
  }

  private addRow(kind: EntryKind, parent: number, value: number, extent: number): number {
    const at = this.count * ROW;
    if (at === this.rows.length) {
      const full = this.rows;
      this.rows = new Int32Array(2 * at);
      this.rows.set(full);
    }
    const { rows } = this;
    rows[at + PARENT_AND_KIND] = (parent << KIND_BITS) | codeOf(kind);
    rows[at + VALUE] = value;
    rows[at + EXTENT] = extent;
    return this.count++;
  }
}

/** A node of the source tree, as selectors see it. */
export class SourceNode implements Subject {
  readonly kind: NodeKind;
  readonly tag: StartTag;

  constructor(
    readonly tree: SourceTree,
    readonly entry: number,
    readonly parent: Subject | undefined,
    readonly index = entry,
  ) {
    this.kind = tree.kindOf(entry) as NodeKind;
    this.tag = tree.tagOf(entry);
  }

  get identity(): object {
    return this;
  }

  get lineage(): object {
    return this;
  }

  get hasText(): boolean {
    return this.tree.hasText(this.entry);
  }

  get firstChild(): SourceNode | undefined {
    return this.childFrom(this.entry + 1);
  }

  get lastChild(): SourceNode | undefined {
    return this.childBefore(this.tree.endOf(this.entry));
  }

  get nextSibling(): SourceNode | undefined {
    return this.holder?.childFrom(this.tree.endOf(this.entry));
  }

  get previousSibling(): SourceNode | undefined {
    return this.holder?.childBefore(this.entry);
  }

  /** The root of a fragment has a parent outside the tree. */
  private get holder(): SourceNode | undefined {
    return this.entry === ROOT ? undefined : (this.parent as SourceNode);
  }

  private childFrom(start: number): SourceNode | undefined {
    const { tree } = this;
    for (let child = start; child < tree.endOf(this.entry); child = tree.endOf(child)) {
      if (isNodeKind(tree.kindOf(child))) return new SourceNode(this.tree, child, this);
    }
    return undefined;
  }

  private childBefore(end: number): SourceNode | undefined {
    const { tree, entry } = this;
    for (let child = tree.childBefore(entry, end); child !== entry; child = tree.childBefore(entry, child)) {
      if (isNodeKind(tree.kindOf(child))) return new SourceNode(tree, child, this);
    }
    return undefined;
  }
}
