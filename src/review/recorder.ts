/**
 * Keeps the markers in step with an edit, and with tracking on records the edit in them.
 *
 * It hears of each primitive, with the nodes as they stood before it. Four forms exist: inserted and
 * deleted content, a split, and a surround. Whatever else a primitive does to content that is not the
 * author's own is recorded as its deletion and a new insertion, which are linked once another change
 * lies in that content (see `linking.ts`).
 */
import type { Fragment, Node } from "prosemirror-model";
import {
  Cursor,
  holdsRawText,
  layoutOf,
  markedText,
  type Marker,
  type Markers,
  moved,
  type Placed,
} from "../model/index.ts";
import type { Codec, StartTag } from "../xml/index.ts";
import { recordAttributeChanges } from "./attribute-changes.ts";
import { hasPendingColumns, withPendingColumns } from "./columns.ts";
import { createDeletion, type Deleted } from "./deletions.ts";
import { linked } from "./linking.ts";
import {
  anchorOf,
  anchorPlaceholder,
  edgeOf,
  groupOf,
  INSERT_END,
  insertionAt,
  type InsertionType,
  insertionTypeOf,
  isAnnotation,
  isEnd,
  isLinked,
  isMoved,
  isStart,
  writerOf,
} from "./markup.ts";
import { carried, type Copy, type Stranded, strandedIn } from "./moves.ts";
import type { Operation } from "./operation.ts";
import { createMarker, type NewPairs, type Pairs, withPairs } from "./pairs.ts";
import { settle, tidy } from "./tidy.ts";

interface Removal {
  /** Where the removed content stood among the markers. */
  readonly slot: number;
  /** The comments and highlights that were in it, and the edges if nothing holds them, at their old positions. */
  readonly annotations: readonly Placed[];
}

const closes = (marker: Marker): boolean => edgeOf(marker)?.side === "closes";

const at = (pos: number, ...markers: (Marker | undefined)[]): Placed[] =>
  markers.flatMap((marker) => (marker ? { pos, marker } : []));

export class Recorder {
  private stranded: readonly Stranded[] = [];
  /** What each of its deletions took. */
  private deleted: [Marker, Deleted][] = [];
  /** The document that the last primitive began with. */
  private root: Cursor | undefined;
  /** Whether it inserted something among rows that have pending changes of their columns. */
  private mayHaveNewRows = false;

  constructor(
    public markers: Markers,
    readonly operation: Operation,
    private readonly codec: Codec,
  ) {}

  get isTracking(): boolean {
    return this.operation.stamp !== undefined;
  }

  /** Whether a change of this node's own bytes has to be recorded. In the author's own insertion it has not. */
  guards(node: Pick<Cursor, "pos" | "end">): boolean {
    return this.operation.stamp !== undefined && this.ownTypeOf(node.pos, node.end) !== "plain";
  }

  /** Records deletions as pieces of an earlier one with these pairs. The first piece takes over its discussion. */
  recordingAs(earlier: Pairs, removals: () => void): void {
    const { operation } = this;
    const { stamp } = operation;
    operation.stamp = { author: earlier.get("author") ?? "", timestamp: earlier.get("timestamp") ?? "" };
    try {
      removals();
    } finally {
      operation.stamp = stamp;
    }
    let discussion: NewPairs = { id: earlier.get("id"), comment: earlier.get("comment") };
    this.markers.items.forEach((marker, index) => {
      if (marker.kind !== "delete" || groupOf(marker) !== operation.group) return;
      const pairs = { ...discussion, tw_group: earlier.get("tw_group") };
      this.markers = this.markers.with(index, withPairs(marker, pairs, this.codec));
      discussion = {};
    });
  }

  /** Gives a function that takes back all that is recorded from now on. */
  checkpoint(): () => void {
    const { markers, stranded, deleted, root, mayHaveNewRows } = this;
    const [{ length }, forgetIds] = [deleted, this.operation.checkpoint()];
    return () => {
      forgetIds();
      deleted.length = length;
      Object.assign(this, { markers, stranded, deleted, root, mayHaveNewRows });
    };
  }

  /** Takes the markers of removed content into the copies of it that `doc` has, and a table's pending columns into its new rows. */
  followMoves(doc: Node, copies: () => readonly Copy[]): void {
    if (!this.root || this.markers.length === 0) return;
    const { group } = this.operation;
    const root = Cursor.root(doc, this.root.context);
    if (this.stranded.length > 0) this.markers = carried(this.markers, doc, this.stranded, copies());
    const isEarlier = ({ marker }: Placed): boolean =>
      marker.kind === "attributes" ||
      (/^(insertStart|delete)$/.test(marker.kind) && groupOf(marker) !== group);
    if (this.deleted.some(([, { markers }]) => markers.some(isEarlier)))
      this.markers = linked(this.markers, root, group, this.operation, this.codec, new Map(this.deleted));
    if (this.mayHaveNewRows) this.markers = withPendingColumns(this.markers, root, copies(), this.codec);
  }

  /** Links the earlier moves whose copies an edit between two positions is about to touch. */
  prepare({ root }: Cursor, from: number, to: number): void {
    this.root = root;
    const { markers } = this;
    const [first, last] = [markers.slotBefore(from), markers.slotAfter(to)];
    const touched = markers.items.slice(insertionAt(markers, first)?.start ?? first, last);
    const tried = new Set([undefined, this.operation.group]);
    for (const start of touched) {
      if (start.kind !== "insertStart" || isMoved(start)) continue;
      if (tried.size === tried.add(groupOf(start)).size) continue;
      this.markers = linked(this.markers, root, groupOf(start)!, this.operation, this.codec);
    }
  }

  /** A comment or a highlight that lies wholly in moved content is to go back with it. */
  prepareToAnnotate(root: Cursor, from: number, to: number): void {
    const span = insertionAt(this.markers, this.markers.slotAfter(from));
    if (span && to <= this.markers.positions[span.end]!) this.prepare(root, from, to);
  }

  /** Ends the operation. */
  settle(): void {
    const { base, group, links } = this.operation;
    if (this.markers !== base) this.markers = settle(base, this.markers, group, links, this.codec);
  }

  /** What is recorded from now on is decided apart from what was. */
  beginOperation(): void {
    this.operation.restart(this.markers);
    this.stranded = [];
    this.deleted = [];
  }

  /** `trailing` is new layout to follow the content. */
  replaced(parent: Cursor, from: number, to: number, content: Fragment, trailing = ""): void {
    if (this.isIdle) return;
    this.prepare(parent, from, to);
    const growth = content.size - (to - from);
    if (holdsRawText(parent.node)) return this.resized(parent, parent.end, growth);
    if (from === to) {
      this.mayHaveNewRows ||= hasPendingColumns(this.markers, parent);
      const inner = at(from + content.size, trailing ? { kind: "layout", raw: trailing } : undefined);
      const endsLine = from === parent.contentEnd && !parent.holding(content).lastChild?.isBlock;
      const slot = this.slotFor(from, true, endsLine);
      this.insert(parent.root.node, from, content.size, slot, "plain", inner);
    } else if (growth === 0 && markedText(content) === markedText(parent.root.node.content, from, to)) {
      if (this.guards({ pos: from, end: to })) this.rewrite(parent, from, to, content.size, (pos) => pos);
    } else {
      this.rewrite(parent, from, to, content.size);
    }
    this.tidy(from, from + content.size);
  }

  split(parent: Cursor, pos: number): void {
    if (this.isIdle) return;
    this.prepare(parent, pos, pos);
    if (holdsRawText(parent.node)) return this.resized(parent, parent.end, 2);
    this.insertTags(parent.root.node, pos, 2, this.slotFor(pos, false), "split", this.startIfOwn(parent));
    this.tidy(pos, pos + 2);
  }

  /** Returns whether the seam's bytes are simply gone, so that the first node takes the layout of the second. */
  joined(first: Cursor, second: Cursor): boolean {
    const [from, to] = [first.contentEnd, second.contentStart];
    if (this.isIdle) return false;
    this.prepare(first, from, second.end);
    if (holdsRawText(first.node)) {
      this.resized(first, second.end, -2);
      return false;
    }
    const type = this.ownTypeOf(from, to);
    if (!this.operation.stamp || type === "plain" || type === "split") {
      this.removeTags(from, to);
      return type !== undefined;
    }
    const { size } = second.node.content;
    // What was deleted between the two goes with the second, unless it belongs to a move.
    const isOfMove = (marker: Marker): boolean =>
      marker.kind === "delete" && (edgeOf(marker) !== undefined || isLinked(marker));
    const slot = this.markers.slotBefore(second.pos) + this.gapAt(second.pos).findLastIndex(isOfMove) + 1;
    const { annotations } = this.remove(first.parent!, second.pos, second.end, slot);
    const inner = moved(annotations, (pos) => Math.max(pos - 2, from));
    this.insert(first.root.node, from, size, this.slotAtEnd(from), "plain", inner);
    this.tidy(from, from + size + 1);
    return false;
  }

  /** The content went into the first leaf of `wrapper`, whose own children follow it at each level. */
  wrapped(parent: Cursor, from: number, to: number, wrapper: Node): void {
    if (this.isIdle) return;
    this.prepare(parent, from, to);
    const doc = parent.root.node;
    const ownFrom = this.startIfOwn({ pos: from, end: to });
    const levels = [wrapper];
    for (let child = wrapper.firstChild; child && !child.isText; child = child.firstChild) levels.push(child);
    const [opening, closing] = from < to ? this.edgesWithin(from, to) : [0, 0];
    let slot = Math.max(this.slotAfterEnds(to), closing);
    for (const [depth, node] of levels.entries()) {
      const rest = node.content.size - (levels[depth + 1]?.nodeSize ?? 0);
      slot = this.insertTags(doc, to, 1, slot, undefined, ownFrom);
      slot = this.insertTags(doc, to, rest, slot, "plain", ownFrom);
    }
    slot = Math.max(this.slotFor(from, false), opening);
    for (let count = levels.length; count > 0; count--)
      slot = this.insertTags(doc, from, 1, slot, "surround", ownFrom);
    this.tidy(from, to + wrapper.nodeSize);
  }

  unwrapped(node: Cursor): void {
    if (this.isIdle) return;
    const { pos, end, contentStart, contentEnd } = node;
    this.prepare(node, pos, end);
    const { beforeEnd, after } = layoutOf(node.node);
    const isOwnSurround =
      this.ownTypeOf(pos, contentStart) === "surround" &&
      !insertionAt(this.markers, this.markers.slotAfter(contentEnd)) &&
      beforeEnd + after === "";
    if (this.guards(node) && !isOwnSurround) {
      this.rewrite(node.parent!, pos, end, end - pos - 2, (old) => old - 1);
      return this.tidy(pos, end - 2);
    }
    this.removeTags(contentEnd, end);
    this.removeTags(pos, contentStart);
  }

  /** `readsAlike`: the content means what it did. */
  retagged(element: Cursor, tag: StartTag, readsAlike: boolean): void {
    if (this.isIdle) return;
    const { pos, end, contentStart } = element;
    this.prepare(element, pos, end);
    if (!this.guards(element)) return;
    if (readsAlike && tag.name === element.tag.name) {
      if (this.ownTypeOf(pos, contentStart) || this.recordAttributes(element, tag)) return;
    }
    this.rewrite(element.parent!, pos, end, end - pos, (old) => old);
    this.tidy(pos, end);
  }

  private recordAttributes({ pos, tag: before }: Cursor, after: StartTag): boolean {
    const { markers } = this;
    const [first, last] = [markers.slotBefore(pos), markers.slotAfter(pos)];
    const found = markers.slice(first, last).findLastIndex(({ marker }) => marker.kind === "attributes");
    const existing = found < 0 ? undefined : markers.items[first + found];
    const result = recordAttributeChanges(existing, [before, after], this.pairs, this.codec);
    const slot = existing ? first + found : last;
    if (result) this.markers = markers.splice(slot, existing ? slot + 1 : slot, at(pos, result.marker));
    return result !== undefined;
  }

  private get isIdle(): boolean {
    return this.markers.length === 0 && !this.operation.stamp;
  }

  private get pairs(): NewPairs {
    return { ...this.operation.stamp, tw_group: this.operation.group };
  }

  private startIfOwn({ pos, end }: Pick<Cursor, "pos" | "end">): number | undefined {
    return this.ownTypeOf(pos, end) === "plain" ? pos : undefined;
  }

  /** The type of the author's one insertion that holds everything between two positions. */
  private ownTypeOf(from: number, to: number): InsertionType | undefined {
    const { markers, operation } = this;
    const span = operation.stamp && insertionAt(markers, markers.slotAfter(from));
    if (!span || markers.positions[span.end]! < to) return undefined;
    const start = markers.items[span.start]!;
    return writerOf(start) === operation.stamp!.author ? insertionTypeOf(start) : undefined;
  }

  private gapAt(pos: number): readonly Marker[] {
    return this.markers.items.slice(this.markers.slotBefore(pos), this.markers.slotAfter(pos));
  }

  /**
   * Where new content goes among the markers at a position: behind what ends there, and ahead of what starts.
   * It stays in a passage whose last words it replaces, or with which it `endsLine`.
   */
  private slotFor(pos: number, continuesOwn: boolean, endsLine = false): number {
    const first = this.markers.slotBefore(pos);
    const gap = this.gapAt(pos);
    if (continuesOwn && this.ownTypeOf(pos - 1, pos) === "plain") return first;
    if (continuesOwn && this.ownTypeOf(pos, pos + 1) === "plain") {
      const start = gap.findLastIndex(({ kind }) => kind === "insertStart");
      if (start >= 0) return first + start;
    }
    const isDeletion = (marker: Marker | undefined): boolean => marker?.kind === "delete" && !edgeOf(marker);
    const inside = gap.findIndex(
      (marker, index) => continuesOwn && closes(marker) && (endsLine || isDeletion(gap[index - 1])),
    );
    const ahead = inside < 0 || gap.slice(inside).some(isDeletion) ? gap : gap.slice(0, inside);
    return first + ahead.findLastIndex((marker) => isEnd(marker) || isDeletion(marker) || closes(marker)) + 1;
  }

  /** Behind the markers at the end of a line, but in the passages that end it. */
  private slotAtEnd(pos: number): number {
    const gap = this.gapAt(pos);
    const last = gap.findLastIndex((marker) => marker.kind === "delete" && !closes(marker));
    const inside = gap.findIndex((marker, index) => index > last && closes(marker));
    return this.markers.slotBefore(pos) + (inside < 0 ? gap.length : inside);
  }

  /** The earliest slots for tags around a range that keep them from crossing a passage which starts or ends with it. */
  private edgesWithin(from: number, to: number): [number, number] {
    const { markers } = this;
    const [start, inner, end] = [markers.slotBefore(from), markers.slotAfter(from), markers.slotBefore(to)];
    const ids = new Set(markers.items.slice(inner, end).map((marker) => edgeOf(marker)?.id));
    const opensBeyond = (marker: Marker): boolean =>
      edgeOf(marker)?.side === "opens" && !ids.has(edgeOf(marker)!.id);
    const closesWithin = (marker: Marker): boolean => closes(marker) && ids.has(edgeOf(marker)!.id);
    return [
      start + this.gapAt(from).findLastIndex(opensBeyond) + 1,
      end + this.gapAt(to).findLastIndex(closesWithin) + 1,
    ];
  }

  private slotAfterEnds(pos: number): number {
    const { items, positions } = this.markers;
    let slot = this.markers.slotBefore(pos);
    while (positions[slot] === pos && isEnd(items[slot]!)) slot++;
    return slot;
  }

  /** A comment, instruction or CDATA section can hold no marker, so it is replaced whole. */
  private resized(node: Cursor, end: number, growth: number): void {
    if (this.guards({ pos: node.pos, end })) {
      this.rewrite(node.parent!, node.pos, end, end - node.pos + growth);
      return this.tidy(node.pos, end + growth);
    }
    const { markers } = this;
    const [first, last] = [markers.slotAfter(node.pos), markers.slotBefore(end)];
    this.markers = markers.splice(
      first,
      last,
      moved(markers.slice(first, last), () => end + growth),
      growth,
    );
  }

  /** `map` says where the annotations of the old content go in the new; without it they close round the deletion. */
  private rewrite(
    parent: Cursor,
    from: number,
    to: number,
    size: number,
    map?: (pos: number) => number,
  ): void {
    const { slot, annotations } = this.remove(parent, from, to, this.markers.slotAfter(from));
    if (map) return void this.insert(parent.root.node, from, size, slot, "plain", moved(annotations, map));
    const gathered = moved(annotations, () => from);
    const opening = gathered.splice(0, gathered.findLastIndex(({ marker }) => isStart(marker)) + 1);
    const deletion =
      this.markers.items[slot - 1]?.kind === "delete" && this.markers.positions[slot - 1] === from;
    const start = deletion ? slot - 1 : slot;
    this.markers = this.markers.splice(start, slot, [
      ...opening,
      ...this.markers.slice(start, slot),
      ...gathered,
    ]);
    this.insert(parent.root.node, from, size, slot + annotations.length, "plain");
  }

  /** Takes out the content between two positions, with the markers from slot `first` up to its end. */
  private remove(parent: Cursor, from: number, to: number, first: number): Removal {
    const doc = parent.root.node;
    const last = this.markers.slotBefore(to);
    const [opened, reopened] = [this.cut(doc, first, from), this.cut(doc, last, to)];
    const { markers } = this;
    const gapStart = markers.slotBefore(from);
    const gap = markers.slice(gapStart, first);
    const staying = gap.filter(({ marker }) => marker.kind !== "attributes");
    const inner = [...gap.filter((placed) => !staying.includes(placed)), ...markers.slice(first, last)];

    const anchors = new Map<Placed, string>();
    const held = inner.flatMap((placed): Placed[] => {
      if (!isAnnotation(placed.marker)) return [placed];
      if (anchorOf(placed.marker)) return [];
      anchors.set(placed, this.operation.newId());
      return at(placed.pos, { kind: "layout", raw: anchorPlaceholder(anchors.get(placed)!) });
    });
    const content = parent.contentBetween(from, to);
    const enclosed = moved(
      [...at(from, opened), ...held, ...at(to, reopened && INSERT_END)],
      (pos) => pos - from,
    );
    const deleted = { parent, content, markers: enclosed };
    const deletion = this.operation.stamp && createDeletion(deleted, this.pairs, this.codec);
    if (deletion) this.deleted.push([deletion, deleted]);
    const annotations = inner
      .filter(({ marker }) => isAnnotation(marker) || (!this.isTracking && edgeOf(marker)))
      .map((placed) => {
        const anchor = deletion && anchors.get(placed);
        return anchor ? { pos: placed.pos, marker: withPairs(placed.marker, { tw_anchor: anchor }) } : placed;
      });
    this.stranded = [
      ...this.stranded,
      ...strandedIn(doc, parent.node, this.isTracking ? annotations : inner),
    ];
    const left = [...staying, ...at(from, opened && INSERT_END, deletion)];
    this.markers = markers.splice(gapStart, last, [...left, ...at(from, reopened)], from - to);
    return { slot: gapStart + left.length, annotations };
  }

  /** Takes out tags that need no record. The markers between them stay, but for those that were about the tags. */
  private removeTags(from: number, to: number): void {
    const { markers } = this;
    const [first, last] = [markers.slotBefore(from), markers.slotBefore(to)];
    const kept = markers
      .slice(first, last)
      .filter(({ pos, marker: { kind } }) => kind !== "attributes" && !(kind === "layout" && pos > from));
    this.markers = markers.splice(
      first,
      last,
      moved(kept, () => from),
      from - to,
    );
    this.tidy(from, from);
  }

  /** As `insert`, but tags for content that starts at `ownFrom` in the author's own insertion just join that. */
  private insertTags(
    doc: Node,
    pos: number,
    size: number,
    slot: number,
    type: InsertionType | undefined,
    ownFrom: number | undefined,
  ): number {
    if (ownFrom === undefined) return this.insert(doc, pos, size, slot, type);
    const { markers } = this;
    const { start, end } = insertionAt(markers, markers.slotAfter(ownFrom))!;
    const inside = Math.min(Math.max(slot, start + 1), end);
    this.markers = markers.splice(inside, inside, [], size);
    return inside;
  }

  /**
   * Makes room at a slot, cutting the insertion that is open there. With tracking on, a `type` gives
   * the new content a range of its own. Returns the slot in front of it.
   */
  private insert(
    doc: Node,
    pos: number,
    size: number,
    slot: number,
    type?: InsertionType,
    inner: readonly Placed[] = [],
  ): number {
    if (size === 0) {
      this.markers = this.markers.splice(slot, slot, inner);
      return slot;
    }
    const open = this.cut(doc, slot, pos);
    const { markers } = this;
    const first = markers.slotBefore(pos);
    const gap = markers.slice(first, slot);
    const left = [
      ...gap.filter(({ marker }) => marker.kind !== "attributes"),
      ...at(pos, open && INSERT_END),
    ];
    const attributes = gap.map(({ marker }) => marker).filter(({ kind }) => kind === "attributes");
    const { stamp, group } = this.operation;
    const pairs = { ...stamp, type: type === "plain" ? undefined : type, tw_group: group };
    const start = stamp && type && createMarker("oxy_insert_start", pairs, this.codec);
    const right = at(pos + size, start && INSERT_END, open, ...attributes);
    this.markers = markers.splice(first, slot, [...left, ...at(pos, start), ...inner, ...right], size);
    return first + left.length;
  }

  /** A new start for the rest of the insertion open at a slot. If the cut parts an element's tags, the pieces get a group. */
  private cut(doc: Node, slot: number, pos: number): Marker | undefined {
    const { items, positions } = this.markers;
    const span = insertionAt(this.markers, slot);
    if (!span) return undefined;
    const start = items[span.start]!;
    const [from, to] = [positions[span.start]!, positions[span.end]!];
    const isClean =
      pos === from ||
      pos === to ||
      (insertionTypeOf(start) === "plain" && doc.resolve(from).sameParent(doc.resolve(pos)));
    if (isClean || groupOf(start)) return { ...start };
    const link = this.operation.newId();
    this.operation.links.push(link);
    this.markers = this.markers.with(span.start, withPairs(start, { tw_group: link }));
    return { ...this.markers.items[span.start]! };
  }

  private tidy(from: number, to: number): void {
    this.markers = tidy(this.markers, from, to);
  }
}
