import type { Fragment } from "prosemirror-model";
import { atOnce, cached, type Progressing } from "../../base/index.ts";
import {
  commonParent,
  type Cursor,
  type Marker,
  type Markers,
  placeAt,
  plainText,
  readContentInSlices,
  toOffset,
  toPos,
} from "../../model/index.ts";
import {
  attributeChangesOf,
  CONFLICT_PAIR,
  contentOf,
  type Entry,
  excerptOf,
  type InsertionType,
  insertionTypeOf,
  isLinked,
  isMoved,
  type MarkKind,
  parsePairs,
  parseTimestamp,
  sourceOf,
  textIn,
} from "../../review/index.ts";
import { withoutIllegalCharacters, XmlError } from "../../xml/index.ts";

/** In characters. The page asks for the problem of each mark in sight, after every key. */
const LONGEST_CHECKED = 100_000;
const checked = new WeakMap<Marker, string>();

/** A tracked change, a comment or a highlight, as it stood when it was listed. */
export class ReviewMark {
  /** Names the mark for as long as it is in the open document. */
  readonly key: string;
  readonly kind: MarkKind;
  /** "" where the file does not say. */
  readonly author: string;
  /** As the file has it, such as `20260114T093005+0100`; "" where it has none. */
  readonly timestamp: string;
  /** Offsets. They are equal for a deletion, and for an attribute change, which stands before its element. */
  readonly start: number;
  readonly end: number;
  /** A comment's text, or the note on a change. */
  readonly comment?: string;
  readonly done: boolean;
  /** A reply's `parentId` is the `id` of the comment or change that it answers. */
  readonly id?: string;
  readonly parentId?: string;
  /** Shared by the changes that are accepted or rejected together. */
  readonly group?: string;
  /** What an insertion holds, or how an attribute changed. */
  readonly type?: InsertionType | "inserted" | "modified" | "removed";
  readonly attribute?: string;
  readonly oldValue?: string;
  /** A highlight's, as decimal `R,G,B`. */
  readonly color?: string;
  /** For a change in content that was deleted since, the deletion's key. It stands where that does. */
  readonly heldBy?: string;
  readonly #entry: Entry;
  readonly #root: Cursor;

  /** @internal */
  constructor(entry: Entry, { positions }: Markers, root: Cursor) {
    const { kind, pairs } = entry;
    this.key = entry.key;
    this.kind = kind;
    this.author = pairs.get("author") ?? "";
    this.timestamp = pairs.get("timestamp") ?? "";
    this.start = toOffset(positions[entry.first]!);
    this.end = toOffset(positions[entry.last]!);
    this.comment = pairs.get("comment");
    this.done = pairs.get("flag") === "done";
    this.id = pairs.get("id");
    this.parentId = pairs.get("parentID");
    this.group = entry.group;
    if (kind === "insert") this.type = insertionTypeOf(entry.marker);
    if (kind === "attribute") this.type = pairs.get("type") as ReviewMark["type"];
    this.attribute = entry.attribute;
    this.oldValue = pairs.get("oldValue");
    this.color = pairs.get("color");
    this.heldBy = entry.held?.by.key;
    this.#entry = entry;
    this.#root = root;
  }

  /** @internal */
  get isConflict(): boolean {
    return this.#entry.pairs.has(CONFLICT_PAIR);
  }

  /** Undefined if the timestamp cannot be read. */
  get time(): Date | undefined {
    return parseTimestamp(this.timestamp);
  }

  /** The text that it covers, the text that a deletion took, or an attribute's present value. */
  get text(): string {
    const [from, to] = [toPos(this.start), toPos(this.end)];
    if (this.attribute !== undefined) return this.#value;
    const { held } = this.#entry;
    if (held && this.kind === "insert") return this.#textOf(held.source);
    if (this.kind !== "delete") return plainText(commonParent(this.#root, from, to), from, to);
    const holder = this.deleted(Infinity);
    return holder ? plainText(holder, holder.contentStart, holder.contentEnd) : this.content!;
  }

  /** The XML that a deletion took. */
  get content(): string | undefined {
    return this.kind === "delete" ? contentOf(this.#entry.marker) : undefined;
  }

  /** The name of the element that was split, put around content, or given other attributes. */
  get element(): string | undefined {
    const { held } = this.#entry;
    if (held) return this.type === "plain" ? undefined : /^\s*<\/?([^\s/>]+)/.exec(held.source)?.[1];
    if (this.type === "split") return placeAt(this.#root, toPos(this.start)).parent.tag.name;
    return this.kind === "attribute" || this.type === "surround" ? this.#element?.tag.name : undefined;
  }

  /**
   * @internal The deletion's parent as it would be with only the deleted content in it, or about so many
   * characters of its source. Undefined if that is unreadable.
   */
  deleted(length: number): Cursor | undefined {
    const content = this.kind === "delete" ? this.#read(excerptOf(this.content!, length)) : undefined;
    return content instanceof XmlError ? undefined : content && this.#parent.holding(content);
  }

  /** What is wrong with its markup in the file. Of a very long deletion only the start is read. */
  get problem(): string | undefined {
    const { kind, first, last, held } = this.#entry;
    if (held) return undefined;
    if (first === last && kind !== "delete" && kind !== "attribute")
      return `This ${kind === "insert" ? "insertion" : kind} is never closed, so it covers nothing.`;
    if (kind === "attribute" && !this.#element) return "No element follows this attribute change.";
    if (kind === "attribute" && this.type !== "inserted" && this.oldValue === undefined)
      return "The old value was not recorded, so rejecting keeps the present one.";
    const isBadTime = this.timestamp !== "" && !this.time;
    return (
      this.#unreadableAtStart ?? (isBadTime ? `The timestamp “${this.timestamp}” cannot be read.` : undefined)
    );
  }

  /** @internal Why a deletion cannot be put back. */
  *unreadable(length = Infinity): Progressing<string | undefined> {
    const source =
      this.kind === "delete" && !this.heldBy ? excerptOf(sourceOf(this.#entry.marker), length) : "";
    if (!/[<&\]]/.test(source) && withoutIllegalCharacters(source) === source) return undefined;
    const content = yield* this.#readInSlices(source);
    if (!(content instanceof XmlError)) return undefined;
    return `The deleted content is not well-formed XML, so it cannot be put back. ${content.problem.message}`;
  }

  toJSON(): object {
    const { text, content, element, problem } = this;
    return { ...this, key: undefined, heldBy: undefined, text, content, element, problem };
  }

  /** @internal The same object for as long as its bytes are. */
  get marker(): Marker {
    return this.#entry.marker;
  }

  /** @internal Whether it is the deletion, or an inserted piece, of a move with other changes in it. */
  get isMoved(): boolean {
    return (this.kind === "delete" ? isLinked : isMoved)(this.#entry.marker);
  }

  /** What an attribute change set, even if a later one has changed that. */
  get #value(): string {
    const { marker, attribute, layer = 0, held } = this.#entry;
    const later = attributeChangesOf(marker).find(
      (each) => each.name === attribute && each.layer === layer - 1,
    );
    if (later) return later.pairs.get("oldValue") ?? "";
    return (held ? parsePairs(held.source).get(attribute!) : this.#element?.attribute(attribute!)) ?? "";
  }

  /** Of source whose tags need not be balanced. */
  #textOf(source: string): string {
    const content = this.#read(textIn(source));
    return content instanceof XmlError ? source : content.textBetween(0, content.size);
  }

  get #parent(): Cursor {
    return placeAt(this.#root, toPos(this.start)).parent;
  }

  get #element(): Cursor | undefined {
    const next = this.#parent.childAfter(toPos(this.start));
    return next?.kind === "element" ? next : undefined;
  }

  get #unreadableAtStart(): string | undefined {
    const { marker } = this.#entry;
    const check = (): string => atOnce(this.unreadable(LONGEST_CHECKED)) ?? "";
    return (marker.raw.length > LONGEST_CHECKED ? cached(checked, marker, check) : check()) || undefined;
  }

  #read(xml: string): Fragment | XmlError {
    return atOnce(this.#readInSlices(xml));
  }

  *#readInSlices(xml: string): Progressing<Fragment | XmlError> {
    try {
      return (yield* readContentInSlices(xml, this.#parent, false)).content;
    } catch (error) {
      if (error instanceof XmlError) return error;
      throw error;
    }
  }
}
