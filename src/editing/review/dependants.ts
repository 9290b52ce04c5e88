/** Which changes have to be accepted or rejected together. */
import { commonParent, type Cursor, type Markers } from "../../model/index.ts";
import { entriesOf, type Entry, insertionTypeOf, isChange } from "../../review/index.ts";
import type { Range } from "../edit.ts";

export const groupOf = ({ pairs }: Pick<Entry, "pairs">): string | undefined => pairs.get("tw_group");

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

/** Adds the other parts of each change's operation. */
export function withGroups(markers: Markers, chosen: readonly Entry[]): Entry[] {
  const [entries, groups] = [new Set(chosen), new Set(chosen.flatMap((entry) => groupOf(entry) ?? []))];
  return entriesOf(markers).filter((entry) => entries.has(entry) || groups.has(groupOf(entry)!));
}

/** Also adds what cannot outlast their rejection: changes in the elements that go, and deletions that hold one of their parts. */
export function withDependants(root: Cursor, markers: Markers, chosen: readonly Entry[]): Entry[] {
  const all = withGroups(markers, chosen);
  const groups = new Set(all.flatMap((entry) => groupOf(entry) ?? []));
  const holdsPart = ({ kind, marker }: Entry): boolean =>
    kind === "delete" &&
    Array.from(marker.raw.matchAll(/tw_group=&[a-z;]*quot;(\w+)/g)).some(([, id]) => groups.has(id!));
  const inside = all.flatMap((entry) => {
    const opened = elementOpenedBy(root, markers, entry);
    return opened ? changesTouching(markers, { from: opened.contentStart, to: opened.contentEnd }) : [];
  });
  const wider = withGroups(markers, [...all, ...inside, ...entriesOf(markers).filter(holdsPart)]);
  return wider.length > all.length ? withDependants(root, markers, wider) : all;
}

/** The outermost element that starts in a piece of an insertion and ends in a later piece. */
function elementOpenedBy(root: Cursor, markers: Markers, entry: Entry): Cursor | undefined {
  if (entry.kind !== "insert" || !groupOf(entry) || insertionTypeOf(entry.marker) !== "plain")
    return undefined;
  const { from, to } = rangeOf(markers, entry);
  const { depth } = commonParent(root, from, to);
  return commonParent(root, to, to).closest((node) => node.depth === depth + 1);
}

/** Ever wider choices to try when the changes alone would break the schema: their neighbours, and then all around them. */
export function* widenings(
  root: Cursor,
  markers: Markers,
  chosen: readonly Entry[],
): Generator<readonly Entry[]> {
  yield chosen;
  const extent = extentOf(markers, chosen);
  yield [...chosen, ...chosen.flatMap((entry) => changesTouching(markers, rangeOf(markers, entry)))];
  const parent = commonParent(root, extent.from, extent.to);
  const within = changesTouching(markers, { from: parent.contentStart, to: parent.contentEnd });
  const isChild = (entry: Entry): boolean => {
    const { from, to } = rangeOf(markers, entry);
    return commonParent(root, from, to).depth <= parent.depth;
  };
  yield within.filter((entry) => chosen.includes(entry) || isChild(entry));
  yield within;
}
