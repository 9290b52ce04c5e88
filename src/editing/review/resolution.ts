/** Accepts and rejects changes, within the schema. */
import { commonParent, type Markers } from "../../model/index.ts";
import {
  anchorOf,
  anchorsIn,
  type Candidate,
  entriesOf,
  type Entry,
  INSERT_END,
  insertionAt,
  insertionTypeOf,
  isChange,
  rejectInSource,
  withoutDeadAnchors,
  withoutEntries,
  withPairs,
} from "../../review/index.ts";
import { atOnce, type Progressing, XmlError } from "../../xml/index.ts";
import type { Edit, Range } from "../edit.ts";
import { InvalidEditException, refuse } from "../refusal.ts";
import { changesTouching, extentOf, groupOf, widenings, withDependants, withGroups } from "./dependants.ts";
import { ReviewMark } from "./mark.ts";
import { rewriteSource } from "./rewrite.ts";

/** Past this many positions, an element is too large to try rejections in on each acceptance. */
const MAX_TRIAL_SIZE = 200_000;

/** Takes along the changes that could not be rejected afterwards without breaking the schema. */
export function accept(edit: Edit, chosen: readonly Entry[]): void {
  const { markers } = edit.recorder;
  for (const choice of widenings(edit.root, markers, withGroups(markers, chosen))) {
    const entries = withGroups(markers, choice);
    edit.recorder.markers = withoutEntries(markers, entries);
    if (restCanBeRejected(edit, markers, extentOf(markers, entries))) return;
  }
}

function restCanBeRejected(edit: Edit, before: Markers, extent: Range): boolean {
  const after = edit.recorder.markers;
  const parent = commonParent(edit.root, extent.from, extent.to);
  const content = { from: parent.contentStart, to: parent.contentEnd };
  if (!edit.guide || parent.node.nodeSize > MAX_TRIAL_SIZE || changesTouching(after, content).length === 0)
    return true;
  try {
    const [was, will] = [before, after].map((markers) => {
      const trial = edit.fork(markers);
      atOnce(takeBack(trial, changesTouching(markers, content), () => true));
      return trial.root;
    });
    edit.guide.check(was!, will!);
    return true;
  } catch (error) {
    if (error instanceof InvalidEditException) return false;
    throw error;
  }
}

/** Takes along the changes that depend on them, or refuses if the schema would break whatever it took. */
export function* reject(edit: Edit, chosen: readonly Entry[], author?: string): Progressing<void> {
  const { root } = edit;
  const { markers } = edit.recorder;
  function* ways(): Generator<() => Progressing<void>> {
    for (const choice of widenings(root, markers, withDependants(root, markers, chosen))) {
      const entries = withDependants(root, markers, choice);
      const groups = new Set(entries.flatMap((entry) => groupOf(entry) ?? []));
      yield () =>
        takeBack(
          edit,
          entries,
          (held) => groups.has(groupOf(held)!) || (!!author && held.pairs.get("author") === author),
        );
    }
  }
  try {
    yield* edit.firstOfInSteps(ways());
  } catch (error) {
    if (error instanceof InvalidEditException) refuse(`This cannot be rejected. ${error.message}`);
    throw error;
  }
}

/** Gives back the original, valid or not. Returns the reason if a deletion had to stay. */
export function* rejectEverything(edit: Edit): Progressing<string | undefined> {
  const { markers } = edit.recorder;
  const changes = entriesOf(markers).filter(isChange);
  const reasons = changes.map((entry) => new ReviewMark(entry, markers, edit.root).unreadable);
  const readable = changes.filter((_, index) => !reasons[index]);
  if (readable.length > 0) yield* takeBack(edit, readable, () => true);
  return reasons.find(Boolean);
}

/** `rejectsHeld` decides for the changes that come to light inside a rejected deletion. */
export function* takeBack(
  edit: Edit,
  entries: readonly Entry[],
  rejectsHeld: (change: Candidate) => boolean,
): Progressing<void> {
  const { markers } = edit.recorder;
  const chosen = new Set(entries.map(({ first, attribute }) => `${first} ${attribute}`));
  const anchors = new Set(entries.flatMap(({ marker }) => anchorsIn(marker)));
  const waiting = markers.positions.filter(
    (_, index) => anchors.size > 0 && anchors.has(anchorOf(markers.items[index]!)!),
  );
  const { from, to } = extentOf(markers, entries);
  const range = { from: Math.min(from, waiting[0] ?? from), to: Math.max(to, waiting.at(-1) ?? to) };
  for (const neverJoins of [false, true]) {
    try {
      yield* rewriteSource(
        edit,
        range,
        new Set(entries.map(({ marker }) => marker)),
        (source, instructions) => {
          const rejects = (change: Candidate): boolean =>
            change.ordinal === undefined
              ? rejectsHeld(change)
              : chosen.has(`${instructions[change.ordinal]} ${change.attribute}`);
          return rejectInSource(source, { codec: edit.context.codec, rejects, neverJoins });
        },
      );
      edit.recorder.markers = withoutDeadAnchors(edit.recorder.markers);
      return;
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      if (neverJoins) refuse(`The deleted content is not well-formed XML. ${error.problem.message}`);
    }
  }
}

/** The changes in a selection, or at a caret. An insertion is cut where the selection ends inside its text. */
export function changesIn(edit: Edit, range: Range): Entry[] {
  const { from, to } = range;
  if (from === to) return changesTouching(edit.recorder.markers, range);
  cutInsertion(edit, to, "head");
  cutInsertion(edit, from, "tail");
  const { markers } = edit.recorder;
  return changesTouching(markers, range).filter(({ kind, first, last }) => {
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
  if (!staysBalanced || insertionTypeOf(start) !== "plain") return;
  const alone = { ...withPairs(start, { tw_group: undefined, id: undefined, comment: undefined }) };
  const [head, tail] = selected === "head" ? [alone, start] : [start, alone];
  recorder.markers = markers
    .splice(
      slot,
      slot,
      [INSERT_END, tail].map((marker) => ({ pos, marker })),
    )
    .with(span.start, head);
}
