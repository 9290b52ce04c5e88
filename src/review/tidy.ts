/** Clean-ups that keep the table of markers as short as Oxygen's would be. */
import type { Marker, Markers, Placed } from "../model/index.ts";
import type { Codec } from "../xml/index.ts";
import { attributeChangesOf } from "./attribute-changes.ts";
import { mergeDeletions } from "./deletions.ts";
import {
  authorOf,
  contentOf,
  edgeOf,
  groupOf,
  insertionAt,
  insertionTypeOf,
  isConflict,
  isDiscussed,
  writerOf,
} from "./markup.ts";
import { editPairs, pairsOf, withPairs } from "./pairs.ts";

/** Between two positions: drops the insertions that hold nothing, and mends those that were cut in two. */
export function tidy(markers: Markers, from: number, to: number): Markers {
  const [first, last] = [markers.slotBefore(from), markers.slotAfter(to)];
  const outer = insertionAt(markers, first);
  const filled: Placed[] = [];
  let start = -1;
  for (const placed of markers.slice(first, last)) {
    const { kind } = placed.marker;
    if (kind === "insertEnd" && filled[start]?.pos === placed.pos) {
      const inner = filled.splice(start).slice(1);
      filled.push(...inner.filter(({ marker }) => marker.kind !== "layout"));
    } else {
      filled.push(placed);
    }
    if (kind === "insertStart" || kind === "insertEnd")
      start = kind === "insertStart" ? filled.length - 1 : -1;
  }
  const mended: Placed[] = [];
  let open = outer && markers.items[outer.start];
  for (const placed of filled) {
    const { marker, pos } = placed;
    const previous = mended.at(-1);
    const touchesEnd = previous?.marker.kind === "insertEnd" && previous.pos === pos;
    if (touchesEnd && marker.raw === open?.raw && insertionTypeOf(marker) === "plain") mended.pop();
    else mended.push(placed);
    if (marker.kind === "insertStart") open = marker;
  }
  return mended.length === last - first ? markers : markers.splice(first, last, mended);
}

/**
 * Ends an operation that began with the table `base` and whose changes are in `group`. A lone change
 * continues the author's own next to it. `links` are the groups given to insertions that were cut.
 */
export function settle(
  base: Markers,
  current: Markers,
  group: string,
  links: Iterable<string>,
  codec: Codec,
): Markers {
  let markers = current;
  const mentions = (id: string): number[] => {
    const { from, placed } = base.spliceTo(markers) ?? { from: 0, placed: [] };
    return placed.flatMap(({ marker }, index) => Array<number>(countIn(marker.raw, id)).fill(from + index));
  };
  const parts = mentions(group);
  if (parts.length === 1 || parts.every((index) => markers.items[index]!.kind === "insertStart")) {
    for (const index of parts.toReversed()) {
      markers =
        markers.items[index]!.kind === "delete"
          ? continuingDeletion(markers, index, codec)
          : continuingInsertion(markers, index, parts.length === 1);
    }
  }
  for (const id of [group, ...links]) {
    const [only, another] = mentions(id);
    if (only !== undefined && another === undefined)
      markers = markers.with(only, ungrouped(markers.items[only]!, id, codec));
  }
  return markers;
}

function countIn(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

function ungrouped(marker: Marker, id: string, codec: Codec): Marker {
  if (groupOf(marker) === id) return withPairs(marker, { tw_group: undefined });
  const change =
    marker.kind === "attributes" &&
    attributeChangesOf(marker).find(({ layer, pairs }) => layer === 0 && pairs.get("tw_group") === id);
  if (!change) return marker;
  return withPairs(
    marker,
    { [change.name]: editPairs(pairsOf(marker).get(change.name)!, { tw_group: undefined }) },
    codec,
  );
}

/** Unless `isAlone`, the insertion only joins one that encloses it. */
function continuingInsertion(markers: Markers, index: number, isAlone: boolean): Markers {
  const { items, positions } = markers;
  const fresh = items[index]!;
  const span =
    fresh.kind === "insertStart" && insertionTypeOf(fresh) === "plain" && insertionAt(markers, index + 1);
  if (!span) return markers;
  const own = (slot: number, touches: boolean): Marker | undefined => {
    const start = touches ? items[insertionAt(markers, slot)?.start ?? -1] : undefined;
    return start &&
      !isConflict(start) &&
      writerOf(start) === authorOf(fresh) &&
      insertionTypeOf(start) === "plain"
      ? start
      : undefined;
  };
  const [from, to] = [positions[index]!, positions[span.end]!];
  const before = own(index - 1, items[index - 1]?.kind === "insertEnd" && positions[index - 1] === from);
  const after = own(
    span.end + 2,
    items[span.end + 1]?.kind === "insertStart" && positions[span.end + 1] === to,
  );
  const kept = isAlone || before?.raw === after?.raw ? (before ?? after) : undefined;
  return kept ? tidy(markers.with(index, kept), from, to) : markers;
}

/** In characters. Merging writes both anew, which a key must not do to a long one. */
const LONGEST_MERGED = 20_000;

function continuingDeletion(markers: Markers, index: number, codec: Codec): Markers {
  const { items, positions } = markers;
  const continues = (other: number): boolean =>
    items[other]?.kind === "delete" &&
    positions[other] === positions[index] &&
    Math.max(items[other].raw.length, items[index]!.raw.length) <= LONGEST_MERGED &&
    authorOf(items[other]) === authorOf(items[index]!) &&
    !isDiscussed(items[other]) &&
    !isConflict(items[other]) &&
    // What a move or a table's operation took goes back with that alone.
    !(groupOf(items[other]) && (edgeOf(items[other]) || contentOf(items[other]).includes("<"))) &&
    // Two operations stay two.
    !(other > index && continues(index - 1) && groupOf(items[other]));
  let [from, to, marker] = [index, index + 1, items[index]!];
  if (continues(index - 1)) marker = mergeDeletions(items[--from]!, marker, items[from]!, codec);
  if (continues(index + 1))
    marker = mergeDeletions(marker, items[to]!, from < index ? marker : items[to]!, codec);
  if (continues(index + 1)) to++;
  return markers.splice(from, to, [{ marker, pos: positions[index]! }]);
}
