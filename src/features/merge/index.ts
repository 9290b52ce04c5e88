/** Reports the undecided conflicts of a merge among an open document's problems. The merging itself is in `src/diff`. */
import type { Node } from "prosemirror-model";
import type { Feature } from "../../edit/index.ts";
import { type Marker, markersOf, toOffset } from "../../model/index.ts";
import { undecided } from "../../review/index.ts";

export { takeMerged } from "./take-merged.ts";

/** The list of markers outlasts the edits that only move them, so typing does not search it again. */
const found = new WeakMap<
  readonly Marker[],
  ReturnType<typeof undecided<{ marker: Marker; index: number }>>
>();

function conflictsOf(doc: Node): NonNullable<ReturnType<typeof found.get>> {
  const { items } = markersOf(doc);
  if (!found.has(items)) found.set(items, undecided(items.map((marker, index) => ({ marker, index }))));
  return found.get(items)!;
}

export const countConflicts = (doc: Node): number => conflictsOf(doc).length;

export const merge: Feature = {
  check: () =>
    function* ({ node }) {
      yield;
      return conflictsOf(node).map(({ index, diagnosis }) => {
        const from = toOffset(markersOf(node).positions[index]!);
        return { from, to: from + 1, ...diagnosis };
      });
    },
};
export type {
  ActionAnswer,
  Branch,
  Commit,
  FileState,
  GitActions,
  GitQuestions,
  GitStatus,
  Programs,
} from "./protocol.ts";
