/** The content already is the accepted document, so accepting only takes markers away. */
import { addTo } from "../base/index.ts";
import { type Marker, Markers } from "../model/index.ts";
import { acceptAttributeChanges } from "./attribute-changes.ts";
import type { Entry } from "./entries.ts";
import { withHeldMarkers } from "./held.ts";
import { anchorOf, anchorsIn, partnersOf } from "./markup.ts";
import { withPairs } from "./pairs.ts";

/** Takes out the markers of changes, comments or highlights, and leaves the content as it is. */
export function withoutEntries(markers: Markers, entries: Iterable<Entry>): Markers {
  const chosen = Array.from(entries, (entry) => ({
    entry,
    path: [entry.first, ...(entry.held?.path ?? [])],
  }));
  const items = accepted(markers, chosen);
  const kept = items.flatMap((marker, index) => (marker ? { marker, pos: markers.positions[index]! } : []));
  return withoutDeadAnchors(Markers.of(kept));
}

interface Chosen {
  readonly entry: Entry;
  /** From the table at hand down to its marker. */
  readonly path: readonly number[];
}

/** What becomes of each marker of a table. */
function accepted(markers: Markers, chosen: readonly Chosen[]): (Marker | undefined)[] {
  const items: (Marker | undefined)[] = [...markers.items];
  const byIndex = new Map<number, Chosen[]>();
  for (const each of chosen) addTo(byIndex, each.path[0]!, each);
  for (const [index, here] of byIndex) {
    const marker = items[index]!;
    if (marker.kind === "attributes") {
      items[index] = acceptAttributeChanges(marker, ({ name, layer }) =>
        here.some(({ entry }) => entry.attribute === name && entry.layer === layer),
      );
    } else if (here.some(({ path }) => path.length === 1)) {
      items[index] = items[Math.max(index, partnersOf(markers)[index]!)] = undefined;
    } else {
      const inner = here.map(({ entry, path }) => ({ entry, path: path.slice(1) }));
      items[index] = withHeldMarkers(marker, (held) => accepted(held, inner));
    }
  }
  return items;
}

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
