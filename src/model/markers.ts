/**
 * Review markup takes no room in the model. Its instructions lie in a table beside the content, each
 * at a position, so the content is always the document with every change accepted, and nothing that
 * reads or edits it has to step over them.
 */
import type { Node } from "prosemirror-model";
import type { StepMap } from "prosemirror-transform";
import { firstIndex, spliced } from "../base/index.ts";

const KINDS = {
  oxy_insert_start: "insertStart",
  oxy_insert_end: "insertEnd",
  oxy_delete: "delete",
  oxy_attributes: "attributes",
  oxy_comment_start: "commentStart",
  oxy_comment_end: "commentEnd",
  oxy_custom_start: "customStart",
  oxy_custom_end: "customEnd",
  oxy_options: "options",
} as const;

export type MarkerTarget = keyof typeof KINDS;

/** A review instruction as written, or the layout whitespace in front of one. */
export interface Marker {
  readonly kind: (typeof KINDS)[MarkerTarget] | "layout";
  readonly raw: string;
}

export interface Placed {
  readonly pos: number;
  readonly marker: Marker;
}

/** All the markers at one position. */
export interface Gap {
  readonly pos: number;
  readonly markers: readonly Marker[];
}

export const moved = (placed: readonly Placed[], map: (pos: number) => number): Placed[] =>
  placed.map(({ pos, marker }) => ({ pos: map(pos), marker }));

/** Undefined for an instruction that is not review markup. */
export function markerFor(target: string, raw: string): Marker | undefined {
  return Object.hasOwn(KINDS, target) ? { kind: KINDS[target as MarkerTarget], raw } : undefined;
}

/**
 * A change or a comment inside `<p/>` opens the tag. The first one there carries the tag's old ending in this
 * pair, which is added on writing and taken off on reading.
 */
export const EMPTY_TAG_PAIR = / tw_emptyTag="([ \t\r\n]*\/)"(?=\?>$)/;
export const carriesEmptyTag = ({ kind }: Marker): boolean =>
  /^(insertStart|delete|comment|custom)/.test(kind);

export const withEmptyTag = (raw: string, ending: string): string =>
  `${raw.slice(0, -2)} tw_emptyTag="${ending}"?>`;

/** In document order. Several may share a position; a *slot* is an index between two of them. */
export class Markers {
  static readonly NONE = new Markers([], [], {});

  private constructor(
    readonly items: readonly Marker[],
    readonly positions: readonly number[],
    /** The same object through edits that only move markers or rewrite deletions, as Backspace does. */
    readonly shape: object,
  ) {}

  static of(placed: readonly Placed[]): Markers {
    return Markers.NONE.splice(0, 0, placed);
  }

  get length(): number {
    return this.items.length;
  }

  /** The slot in front of the markers at a position. */
  slotBefore(pos: number): number {
    return firstIndex(this.positions, (each) => each >= pos);
  }

  /** The slot behind the markers at a position. */
  slotAfter(pos: number): number {
    return this.slotBefore(pos + 1);
  }

  slice(from: number, to: number): Placed[] {
    return this.items
      .slice(from, to)
      .map((marker, index) => ({ marker, pos: this.positions[from + index]! }));
  }

  /** Replaces the markers between two slots, and moves the later ones by `shift` positions. */
  splice(from: number, to: number, placed: readonly Placed[], shift = 0): Markers {
    const kept = this.keptBy(from, to, placed);
    const keepsPlaces = shift === 0 && placed.every(({ pos }, index) => pos === this.positions[from + index]);
    if (kept.items && (keepsPlaces || this.length === 0)) return this;
    // What is cached for a list of items outlives the edits that only move them.
    const items =
      kept.items ??
      spliced(
        this.items,
        from,
        to - from,
        placed.map(({ marker }) => marker),
      );
    const positions = spliced(
      this.positions,
      from,
      to - from,
      placed.map(({ pos }) => pos),
    );
    for (let index = from + placed.length; shift !== 0 && index < positions.length; index++)
      positions[index]! += shift;
    return new Markers(items, positions, kept.shape);
  }

  /** Those from one position to another, both included, at positions counted from the first. */
  within(from: number, to: number): Markers {
    return Markers.of(moved(this.slice(this.slotBefore(from), this.slotAfter(to)), (pos) => pos - from));
  }

  /** The inverse of `within`, for content that now has another size. */
  replaceWithin(from: number, to: number, size: number, placed: readonly Placed[]): Markers {
    const inner = moved(placed, (pos) => pos + from);
    return this.splice(this.slotBefore(from), this.slotAfter(to), inner, size - (to - from));
  }

  /** Carried along by a step. New content goes behind the markers at its position. */
  mapped(map: StepMap): Markers {
    if (this.length === 0) return this;
    return new Markers(
      this.items,
      this.positions.map((pos) => map.map(pos, -1)),
      this.shape,
    );
  }

  /** Its gaps at the positions where another table has other markers, in order. */
  gapsUnlike(other: Markers): Gap[] {
    const gaps: Gap[] = [];
    for (let [own, theirs] = [0, 0]; own < this.length || theirs < other.length;) {
      const pos = Math.min(this.positions[own] ?? Infinity, other.positions[theirs] ?? Infinity);
      const first = own;
      let isSame = true;
      for (; this.positions[own] === pos; own++)
        isSame &&= other.positions[theirs] === pos && other.items[theirs++] === this.items[own];
      for (; other.positions[theirs] === pos; theirs++) isSame = false;
      if (!isSame) gaps.push({ pos, markers: this.items.slice(first, own) });
    }
    return gaps;
  }

  withGaps(gaps: readonly Gap[]): Markers {
    if (gaps.length === 0) return this;
    const [first, last] = [this.slotBefore(gaps[0]!.pos), this.slotAfter(gaps.at(-1)!.pos)];
    const replaced = new Set(gaps.map(({ pos }) => pos));
    const kept = this.slice(first, last).filter(({ pos }) => !replaced.has(pos));
    const added = gaps.flatMap(({ pos, markers }) => markers.map((marker) => ({ pos, marker })));
    return this.splice(
      first,
      last,
      [...kept, ...added].sort((a, b) => a.pos - b.pos),
    );
  }

  /** A table that says what `current` does, and shares all that it can with this one. If they say the same, it is this one. */
  updatedTo(current: Markers): Markers {
    const splice = this.spliceTo(current);
    if (!splice) return this;
    const { items, shape } = this.keptBy(splice.from, splice.to, splice.placed);
    return new Markers(items ?? current.items, current.positions, shape);
  }

  /** What stays the same object when other markers take the place of those between two slots. */
  private keptBy(
    from: number,
    to: number,
    placed: readonly Placed[],
  ): { items?: readonly Marker[]; shape: object } {
    const keeps = (isAlike: (old: Marker, marker: Marker) => boolean): boolean =>
      placed.length === to - from &&
      placed.every(({ marker }, index) => isAlike(this.items[from + index]!, marker));
    const keepsShape = keeps(
      (old, marker) => old === marker || (old.kind === "delete" && marker.kind === "delete"),
    );
    return { items: keeps(Object.is) ? this.items : undefined, shape: keepsShape ? this.shape : {} };
  }

  /** The smallest `splice` that makes it say what `current` does; undefined if it does already. */
  spliceTo(current: Markers): { from: number; to: number; placed: Placed[]; shift: number } | undefined {
    if (current === this) return undefined;
    const most = Math.min(this.length, current.length);
    const shift = most > 0 ? current.positions.at(-1)! - this.positions.at(-1)! : 0;
    const isSame = (one: number, other: number, by: number): boolean =>
      this.items[one] === current.items[other] && this.positions[one]! + by === current.positions[other];
    let [head, tail] = [0, 0];
    while (head < most && isSame(head, head, 0)) head++;
    if (head === this.length && head === current.length) return undefined;
    while (head + tail < most && isSame(this.length - 1 - tail, current.length - 1 - tail, shift)) tail++;
    return { from: head, to: this.length - tail, placed: current.slice(head, current.length - tail), shift };
  }

  /** Puts markers in place of the one at an index. */
  with(index: number, ...markers: Marker[]): Markers {
    const pos = this.positions[index]!;
    return this.splice(
      index,
      index + 1,
      markers.map((marker) => ({ marker, pos })),
    );
  }
}

export const markersOf = (doc: Node): Markers => doc.attrs.markers;
