/** Where changes lie, and what ties their parts together. */
import type { Range } from "../../edit/index.ts";
import type { Cursor, Markers } from "../../model/index.ts";
import { entriesOf, type Entry, isChange, parseTimestamp } from "../../review/index.ts";

/** The later change can only be accepted with the earlier, and the earlier only rejected with the later. */
export type Resting = readonly [later: Entry, earlier: Entry];

export const groupOf = ({ pairs }: Pick<Entry, "pairs">): string | undefined => pairs.get("tw_group");

export const bothWays = (one: Entry, other: Entry): Resting[] => [
  [one, other],
  [other, one],
];

/** NaN if it cannot be read. */
export const timeOf = ({ pairs }: Entry): number =>
  parseTimestamp(pairs.get("timestamp") ?? "")?.getTime() ?? NaN;

export function noting<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

export const isRow = (node: Cursor): boolean => node.style.display === "table-row";

export const rangeOf = ({ positions }: Markers, { first, last }: Entry): Range => ({
  from: positions[first]!,
  to: positions[last]!,
});

export function extentOf(markers: Markers, entries: readonly Entry[]): Range {
  return entries
    .map((entry) => rangeOf(markers, entry))
    .reduce((all, { from, to }) => ({ from: Math.min(all.from, from), to: Math.max(all.to, to) }));
}

export function changesTouching(markers: Markers, { from, to }: Range): Entry[] {
  const { positions } = markers;
  return entriesOf(markers).filter(
    (entry) => isChange(entry) && positions[entry.first]! <= to && positions[entry.last]! >= from,
  );
}
