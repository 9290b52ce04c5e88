/** The content already is the accepted document, so accepting only takes markers away. */
import { type Marker, Markers } from "../model/index.ts";
import { withoutAttributeChanges } from "./attribute-changes.ts";
import type { Entry } from "./entries.ts";
import { anchorOf } from "./markup.ts";
import { withPairs } from "./pairs.ts";

/** Takes out the markers of changes, comments or highlights, and leaves the content as it is. */
export function withoutEntries(markers: Markers, entries: Iterable<Entry>): Markers {
  const items: (Marker | undefined)[] = [...markers.items];
  for (const { first, last, attribute } of entries) {
    const holder = attribute === undefined ? undefined : items[first];
    items[last] = undefined;
    items[first] = holder && withoutAttributeChanges(holder, [attribute!]);
  }
  const kept = items.flatMap((marker, index) => (marker ? { marker, pos: markers.positions[index]! } : []));
  return withoutDeadAnchors(Markers.of(kept));
}

/** The ids of the annotations that have a place kept for them in a deletion. */
export const anchorsIn = (deletion: Marker): string[] =>
  Array.from(deletion.raw.matchAll(/\?tw_anchor (\w+)\?/g), ([, id]) => id!);

/** An annotation stops waiting to return once its deletion is gone. */
export function withoutDeadAnchors(markers: Markers): Markers {
  const alive = new Set(
    markers.items.flatMap((marker) => (marker.kind === "delete" ? anchorsIn(marker) : [])),
  );
  const isDead = (marker: Marker): boolean =>
    marker.raw.includes("tw_anchor=") && anchorOf(marker) !== undefined && !alive.has(anchorOf(marker)!);
  if (!markers.items.some(isDead)) return markers;
  return Markers.of(
    markers.slice(0, markers.length).map(({ pos, marker }) => ({
      pos,
      marker: isDead(marker) ? withPairs(marker, { tw_anchor: undefined }) : marker,
    })),
  );
}
