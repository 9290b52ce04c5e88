/** Rejects exactly the given changes, whatever comes of it. */
import type { Progressing } from "../../base/index.ts";
import { type Edit, refuse } from "../../edit/index.ts";
import { placeAt } from "../../model/index.ts";
import {
  addressOf,
  addressOfEntry,
  anchorOf,
  anchorsIn,
  type Candidate,
  type Entry,
  rejectInSource,
  TornPassage,
  withoutDeadAnchors,
} from "../../review/index.ts";
import { XmlError } from "../../xml/index.ts";
import { extentOf, isRow } from "./changes.ts";
import { rewriteSource } from "./rewrite.ts";

/** Unless it `mustSucceed`, it refuses a move or a split that other changes reach across. */
export function* takeBack(edit: Edit, entries: readonly Entry[], mustSucceed = false): Progressing<void> {
  const { markers } = edit.recorder;
  const chosen = new Set(entries.map(addressOfEntry));
  const anchors = new Set(entries.flatMap(({ marker }) => anchorsIn(marker)));
  const waiting = markers.positions.filter(
    (_, index) => anchors.size > 0 && anchors.has(anchorOf(markers.items[index]!)!),
  );
  const { from, to } = extentOf(markers, entries);
  const range = { from: Math.min(from, waiting[0] ?? from), to: Math.max(to, waiting.at(-1) ?? to) };
  const gone = new Set(entries.flatMap(({ kind, marker }) => (kind === "attribute" ? [] : marker)));
  const options = {
    codec: edit.context.codec,
    cells: cellNames(edit, entries),
    neverJoins: false,
    neverMoves: false,
  };
  for (;;) {
    try {
      yield* rewriteSource(edit, range, gone, (source, instructions) => {
        const rejects = ({ path: [ordinal, ...held], attribute, layer }: Candidate): boolean =>
          chosen.has(addressOf([instructions[ordinal!]!, ...held], attribute, layer));
        return rejectInSource(source, { ...options, rejects });
      });
      edit.recorder.markers = withoutDeadAnchors(edit.recorder.markers);
      return;
    } catch (error) {
      if (error instanceof TornPassage) {
        if (!mustSucceed) refuse("Later changes reach across the ends of what it moved.");
        options.neverMoves = true;
      } else if (error instanceof XmlError) {
        if (options.neverJoins || !mustSucceed)
          refuse(`The deleted content is not well-formed XML. ${error.problem.message}`);
        options.neverJoins = true;
      } else throw error;
    }
  }
}

/** Those of the rows that rejected insertions start. */
function cellNames({ root, recorder }: Edit, entries: readonly Entry[]): Set<string> {
  const rows = entries
    .filter(({ kind, held }) => kind === "insert" && !held)
    .flatMap(({ last }) => placeAt(root, recorder.markers.positions[last]!).parent.closest(isRow) ?? []);
  return new Set(rows.flatMap((row) => Array.from(row.childElements(), ({ tag }) => tag.name)));
}
