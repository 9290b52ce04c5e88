import type { Node } from "prosemirror-model";
import { type Cursor, type Marker, type Markers, moved, type Placed } from "../model/index.ts";
import type { Codec } from "../xml/index.ts";
import { createDeletion, type Deleted } from "./deletions.ts";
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
  isStart,
  placedAt,
  writerOf,
} from "./markup.ts";
import { type Stranded, strandedIn } from "./moves.ts";
import type { Operation } from "./operation.ts";
import { createMarker, type NewPairs, withPairs } from "./pairs.ts";
import { tidy } from "./tidy.ts";

interface Removal {
  /** Where the removed content stood among the markers. */
  readonly slot: number;
  /** The comments and highlights that were in it, and the edges if nothing holds them, at their old positions. */
  readonly annotations: readonly Placed[];
}

/**
 * Changes the table of markers as content comes and goes, which is all that the four forms of a change are
 * made of. Insertions never nest, so one that is open where something happens is cut in two; and a deletion
 * takes the markers of its content along in its source, but for comments and highlights, which stay.
 */
export class MarkupWriter {
  protected stranded: readonly Stranded[] = [];
  /** What each of its deletions took. */
  protected deleted: [Marker, Deleted][] = [];

  constructor(
    public markers: Markers,
    readonly operation: Operation,
    protected readonly codec: Codec,
  ) {}

  get isTracking(): boolean {
    return this.operation.stamp !== undefined;
  }

  protected get pairs(): NewPairs {
    return { ...this.operation.stamp, tw_group: this.operation.group };
  }

  /** The type of the author's one insertion that holds everything between two positions. */
  protected ownTypeOf(from: number, to: number): InsertionType | undefined {
    const { markers, operation } = this;
    const span = operation.stamp && insertionAt(markers, markers.slotAfter(from));
    if (!span || markers.positions[span.end]! < to) return undefined;
    const start = markers.items[span.start]!;
    return writerOf(start) === operation.stamp!.author ? insertionTypeOf(start) : undefined;
  }

  /** `map` says where the annotations of the old content go in the new; without it they close round the deletion. */
  protected rewrite(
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
  protected remove(parent: Cursor, from: number, to: number, first: number): Removal {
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
      return placedAt(placed.pos, { kind: "layout", raw: anchorPlaceholder(anchors.get(placed)!) });
    });
    const content = parent.contentBetween(from, to);
    const enclosed = moved(
      [...placedAt(from, opened), ...held, ...placedAt(to, reopened && INSERT_END)],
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
    this.stranded = [...this.stranded, ...strandedIn(parent, this.isTracking ? annotations : inner)];
    const left = [...staying, ...placedAt(from, opened && INSERT_END, deletion)];
    this.markers = markers.splice(gapStart, last, [...left, ...placedAt(from, reopened)], from - to);
    return { slot: gapStart + left.length, annotations };
  }

  /** Takes out tags that need no record. The markers between them stay, but for those that were about the tags. */
  protected removeTags(from: number, to: number): void {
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
  protected insertTags(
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
  protected insert(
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
      ...placedAt(pos, open && INSERT_END),
    ];
    const attributes = gap.map(({ marker }) => marker).filter(({ kind }) => kind === "attributes");
    const { stamp, group } = this.operation;
    const pairs = { ...stamp, type: type === "plain" ? undefined : type, tw_group: group };
    const start = stamp && type && createMarker("oxy_insert_start", pairs, this.codec);
    const right = placedAt(pos + size, start && INSERT_END, open, ...attributes);
    this.markers = markers.splice(first, slot, [...left, ...placedAt(pos, start), ...inner, ...right], size);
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

  protected tidy(from: number, to: number): void {
    this.markers = tidy(this.markers, from, to);
  }
}
