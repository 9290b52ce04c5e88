/**
 * Review markup takes no room in the model. Its instructions lie in a table beside the content, each
 * at a position, so the content is always the document with every change accepted, and nothing that
 * reads or edits it has to step over them.
 */
import type { Node } from "prosemirror-model";
import { Step, StepResult } from "prosemirror-transform";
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
    const keeps = (isAlike: (old: Marker, marker: Marker) => boolean): boolean =>
      placed.length === to - from &&
      placed.every(({ marker }, index) => isAlike(this.items[from + index]!, marker));
    const keepsItems = keeps(Object.is);
    const keepsShape = keeps(
      (old, marker) => old === marker || (old.kind === "delete" && marker.kind === "delete"),
    );
    if (keepsItems && this.length === 0) return this;
    // What is cached for a list of items outlives the edits that only move them.
    const items = keepsItems
      ? this.items
      : spliced(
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
    return new Markers(items, positions, keepsShape ? this.shape : {});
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

/** A change of the table, kept small so that the history does not hold a copy for each key. */
export class MarkerStep extends Step {
  private constructor(
    readonly from: number,
    readonly to: number,
    readonly placed: readonly Placed[],
    readonly shift: number,
  ) {
    super();
  }

  /** Undefined if the two tables say the same. */
  static between(old: Markers, current: Markers): MarkerStep | undefined {
    const most = Math.min(old.length, current.length);
    const shift = most > 0 ? current.positions.at(-1)! - old.positions.at(-1)! : 0;
    const isSame = (one: number, other: number, by: number): boolean =>
      old.items[one] === current.items[other] && old.positions[one]! + by === current.positions[other];
    let [head, tail] = [0, 0];
    while (head < most && isSame(head, head, 0)) head++;
    if (head === old.length && head === current.length) return undefined;
    while (head + tail < most && isSame(old.length - 1 - tail, current.length - 1 - tail, shift)) tail++;
    return new MarkerStep(head, old.length - tail, current.slice(head, current.length - tail), shift);
  }

  apply(doc: Node): StepResult {
    const markers = markersOf(doc).splice(this.from, this.to, this.placed, this.shift);
    return StepResult.ok(doc.type.create({ ...doc.attrs, markers }, doc.content));
  }

  invert(doc: Node): Step {
    const { from, to, placed, shift } = this;
    return new MarkerStep(from, from + placed.length, markersOf(doc).slice(from, to), -shift);
  }

  /** The only steps outside the history change how an element looks, and move nothing. */
  map(): Step {
    return this;
  }

  toJSON(): object {
    return { stepType: "markers", ...this };
  }
}
