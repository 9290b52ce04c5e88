/**
 * Accepts or rejects a part of a deletion. Its content is put back whole, and what is to stay pending is
 * deleted again under the old stamp, so the promises of tracking hold for the pieces as for any deletion.
 */
import { atOnce, firstIndexWhere } from "../../base/index.ts";
import { type Edit, flatRanges, isTablePart, nodesIn, type Range, refuse } from "../../edit/index.ts";
import { commonParent, type Cursor, holdsRawText, markedText, plainText } from "../../model/index.ts";
import { type Entry, holdsChanges, isLinked } from "../../review/index.ts";
import { rejectExactly } from "./rejection.ts";

/** Indexes into the text that a deletion took. */
export interface TextSpan {
  readonly start: number;
  readonly end: number;
}

const ONLY_WHOLE = "This deletion can only be accepted or rejected whole.";

export function textOfDeletion(trial: Edit, deletion: Entry): string {
  const { from, to } = restore(trial, deletion);
  return plainText(trial.at(from).parent, from, to);
}

export function acceptPart(edit: Edit, deletion: Entry, span: TextSpan): void {
  // The part might take a change that the deletion holds.
  if (holdsChanges(deletion.marker)) refuse("This deletion holds other changes. Decide on those first.");
  const pos = edit.recorder.markers.positions[deletion.first]!;
  const contentAround = (): string => markedText(edit.at(pos).parent.node.content);
  const before = contentAround();
  const whole = restore(edit, deletion);
  const end = edit.track(whole.to);
  removeValidly(edit, [rangeOfSpan(edit.root, whole, span)]);
  edit.recorder.recordingAs(deletion.pairs, () => edit.remove(whole.from, end()));
  // Putting it back can change what the whitespace beside it means.
  if (contentAround() !== before) refuse(ONLY_WHOLE);
  edit.select(whole.from);
}

export function rejectPart(edit: Edit, deletion: Entry, span: TextSpan): void {
  const whole = restore(edit, deletion);
  const { from, to } = rangeOfSpan(edit.root, whole, span);
  edit.select(to);
  edit.recorder.recordingAs(deletion.pairs, () =>
    removeValidly(edit, [
      { from: whole.from, to: from },
      { from: to, to: whole.to },
    ]),
  );
}

/** Returns where the content is. */
function restore(edit: Edit, deletion: Entry): Range {
  const from = edit.recorder.markers.positions[deletion.first]!;
  if (deletion.held || isLinked(deletion.marker)) refuse(ONLY_WHOLE);
  const following = edit.root.contentEnd - from;
  atOnce(rejectExactly(edit, [deletion]));
  const to = edit.root.contentEnd - following;
  const { parent } = edit.at(from);
  if (to <= from || edit.at(to).parent.pos !== parent.pos || holdsRawText(parent.node)) refuse(ONLY_WHOLE);
  if (nodesIn(parent, { from, to }).some(isTablePart))
    refuse("Deleted rows and cells can only be accepted or rejected whole.");
  return { from, to };
}

/** The positions of a span, with the tags that its text touches on the inside. */
function rangeOfSpan(root: Cursor, whole: Range, { start, end }: TextSpan): Range {
  const parent = commonParent(root, whole.from, whole.to);
  const lengthUpTo = (pos: number): number => plainText(parent, whole.from, pos).length;
  const firstPast = (length: number): number =>
    whole.from + firstIndexWhere(whole.to - whole.from + 1, (step) => lengthUpTo(whole.from + step) > length);
  // A block's line break counts with its first character, so an end just after one belongs to the block before.
  let [from, to] = [firstPast(start) - 1, firstPast(lengthUpTo(firstPast(end) - 1) - 1)];
  if (start < 0 || from >= to) refuse("Select some of the deleted text.");
  while (from > whole.from && root.node.resolve(from).parentOffset === 0) from--;
  while (to < whole.to && root.node.resolve(to).nodeAfter === null) to++;
  return { from, to };
}

/** Whole elements go with the text, unless the schema or a table's grid needs them. */
function removeValidly(edit: Edit, ranges: readonly Range[]): void {
  const pieces = ranges.flatMap((range) => flatRanges(edit.root, range));
  const removing = (keepsTags: (node: Cursor) => boolean) => () => {
    const removals = pieces.flatMap((piece) => [...around(edit.at(piece.from).parent, piece, keepsTags)]);
    for (const { from, to } of removals.reverse()) edit.remove(from, to);
  };
  edit.firstOf([removing(isTablePart), removing(({ kind }) => kind === "element")]);
}

/** A range in one parent, without the tags of the nodes that keep theirs. */
function* around(parent: Cursor, range: Range, keepsTags: (node: Cursor) => boolean): Generator<Range> {
  let { from } = range;
  for (const node of nodesIn(parent, range).filter(keepsTags)) {
    yield { from, to: node.pos };
    yield* around(node, { from: node.contentStart, to: node.contentEnd }, keepsTags);
    from = node.end;
  }
  yield { from, to: range.to };
}
