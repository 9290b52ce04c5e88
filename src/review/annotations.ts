/** Adds and edits comments and highlights in the table of markers. */
import type { Marker, Markers } from "../model/index.ts";
import type { Codec } from "../xml/index.ts";
import { withLayers } from "./attribute-changes.ts";
import type { Entry } from "./entries.ts";
import { withHeldMarkers } from "./held.ts";
import { isEnd, partnersOf } from "./markup.ts";
import { createMarker, editPairs, encodable, type NewPairs, pairsOf, withPairs } from "./pairs.ts";

/** A place among the markers. */
export interface Slot {
  readonly index: number;
  readonly pos: number;
}

/** The slots for a new annotation. A point is behind the markers there; a range keeps clear of the ranges that it only touches. */
export function slotsFor(markers: Markers, from: number, to: number): [Slot, Slot] {
  const start = { index: markers.slotAfter(from), pos: from };
  // An attribute change stays next to its element.
  while (markers.items[start.index - 1]?.kind === "attributes" && markers.positions[start.index - 1] === from)
    start.index--;
  return [start, from === to ? start : { index: markers.slotBefore(to), pos: to }];
}

export function slotsAround({ positions }: Markers, { first, last }: Entry): [Slot, Slot] {
  return [
    { index: first, pos: positions[first]! },
    { index: last + 1, pos: positions[last]! },
  ];
}

/** A range that meets another of its kind gets a `mid`, which pairs its two markers. */
export function withAnnotation(
  markers: Markers,
  kind: "comment" | "custom",
  [start, end]: readonly [Slot, Slot],
  pairs: NewPairs,
  codec: Codec,
): Markers {
  const partners = partnersOf(markers);
  const isAkin = (marker: Marker): boolean => marker.kind.startsWith(kind);
  const meetsAnother = markers.items.some((marker, index) => {
    const last = isEnd(marker) ? index : partners[index]!;
    return isAkin(marker) && index < end.index && last >= start.index;
  });
  const lastMid = markers.items
    .filter(isAkin)
    .reduce((most, each) => Math.max(most, Number(pairsOf(each).get("mid")) || 0), 0);
  const mid = meetsAnother ? String(lastMid + 1) : undefined;
  const inserting = (table: Markers, { index, pos }: Slot, marker: Marker): Markers =>
    table.splice(index, index, [{ pos, marker }]);
  const closed = inserting(markers, end, createMarker(`oxy_${kind}_end`, { mid }));
  return inserting(closed, start, createMarker(`oxy_${kind}_start`, { ...pairs, mid }, codec));
}

/** Sets or removes the pairs of a change or a comment. */
export function withEntryPairs(markers: Markers, entry: Entry, changes: NewPairs, codec: Codec): Markers {
  const edited = (marker: Marker, [index, ...path]: readonly number[]): Marker => {
    if (index !== undefined)
      return withHeldMarkers(marker, ({ items }) => items.with(index, edited(items[index]!, path)));
    if (entry.attribute === undefined) return withPairs(marker, changes);
    return withLayers(marker, (layers) =>
      layers.map(({ name, layer, raw }) =>
        name === entry.attribute && layer === entry.layer ? editPairs(raw, changes) : raw,
      ),
    )!;
  };
  const marker = edited(markers.items[entry.first]!, entry.held?.path ?? []);
  return markers.with(entry.first, encodable(marker, codec));
}
