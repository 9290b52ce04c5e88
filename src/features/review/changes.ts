/** Where and when changes were made, and which of them a selection stands for. */
import type { Edit, Range } from "../../edit/index.ts";
import type { Markers } from "../../model/index.ts";
import {
  entriesOf,
  type Entry,
  INSERT_END,
  insertionAt,
  insertionTypeOf,
  isChange,
  isHidden,
  isMoved,
  parseTimestamp,
  placedAt,
  withPairs,
} from "../../review/index.ts";

/** The later change can only be accepted with the earlier, and the earlier only rejected with the later. */
export type Dependency = readonly [later: Entry, earlier: Entry];

export const mutual = (one: Entry, other: Entry): Dependency[] => [
  [one, other],
  [other, one],
];

/** NaN if it cannot be read. */
export const timeOf = ({ pairs }: Entry): number =>
  parseTimestamp(pairs.get("timestamp") ?? "")?.getTime() ?? NaN;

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

const isShown = (entry: Entry): boolean => !entry.held && !isHidden(entry);

/** The changes in a selection, or at a caret. An insertion is cut where the selection ends inside its text. */
export function changesIn(edit: Edit, range: Range): Entry[] {
  const { from, to } = range;
  if (from === to) return changesTouching(edit.recorder.markers, range).filter(isShown);
  cutInsertion(edit, to, "head");
  cutInsertion(edit, from, "tail");
  const { markers } = edit.recorder;
  return changesTouching(markers, range)
    .filter(isShown)
    .filter(({ kind, first, last }) => {
      const [start, end] = [markers.positions[first]!, markers.positions[last]!];
      return kind === "attribute" ? start < to : start === end || (start < to && end > from);
    });
}

/** The `selected` piece leaves the insertion's group, so that it can be resolved alone. */
function cutInsertion({ root, recorder }: Edit, pos: number, selected: "head" | "tail"): void {
  const { markers } = recorder;
  const slot = markers.slotAfter(pos);
  const span = insertionAt(markers, slot);
  if (!span || markers.positions[span.start] === pos) return;
  const start = markers.items[span.start]!;
  const $pos = root.node.resolve(pos);
  const staysBalanced = [span.start, span.end].every((index) =>
    $pos.sameParent(root.node.resolve(markers.positions[index]!)),
  );
  if (!staysBalanced || insertionTypeOf(start) !== "plain" || isMoved(start)) return;
  const alone = { ...withPairs(start, { tw_group: undefined, id: undefined, comment: undefined }) };
  const [head, tail] = selected === "head" ? [alone, start] : [start, alone];
  recorder.markers = markers.splice(slot, slot, placedAt(pos, INSERT_END, tail)).with(span.start, head);
}
