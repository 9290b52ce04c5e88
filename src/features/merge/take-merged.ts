import { atOnce } from "../../base/index.ts";
import { outcomeOf, type TagwrightDocument } from "../../edit/index.ts";
import { differencesInSlices, markersOf, writeDocument } from "../../model/index.ts";
import { overwrite, readsAlike, readSource } from "../source/index.ts";

/** Each one is a step that every later undo must be carried over. */
const MOST_DIFFERENCES = 300;

/**
 * Makes a document say what a merge has made of it, as another's edit: undo leaves that alone, and still takes
 * back the writer's own. Says whether the document now has that text.
 */
export function takeMerged(doc: TagwrightDocument, text: string): boolean {
  if (!readsAlike(doc, text)) return false;
  const { editor } = doc;
  const model = readSource(doc, text);
  const differences = atOnce(differencesInSlices(editor.doc.content, model.content, 0));
  if (differences.length > MOST_DIFFERENCES) return false;
  const refusal = outcomeOf(() => {
    const edit = editor.draft(false).fork(markersOf(editor.doc));
    overwrite(edit, model, differences, ["layout", "prolog"]);
    editor.apply(edit.finish(false).toJSON());
  });
  return !refusal && writeDocument(editor.doc, editor.context.codec) === text;
}
