/**
 * A document's grammar, DTD and stylesheets are fixed while it is open, so source that names others is
 * opened as a new document. That one takes over the undo history, with the change of source as the last
 * step. The document node's id changes in that step, and so tells which document a state belongs to.
 */
import type { TagwrightDocument } from "../../edit/index.ts";
import { idOf } from "../../model/index.ts";
import { overwrite, wholeContent } from "./replace-source.ts";

const families = new WeakMap<TagwrightDocument, Map<number, TagwrightDocument>>();

/**
 * `next` is newly opened, and is used in place of `old` from now on. If it `isAlike`, only its framework or
 * its stylesheets differ, and it takes the old one's place in the history too.
 */
export function inheritHistory(old: TagwrightDocument, next: TagwrightDocument, isAlike = false): void {
  const model = next.editor.doc;
  const family = families.get(old) ?? new Map([[idOf(old.editor.doc), old]]);
  families.set(old, family).set(next, family.set(idOf(isAlike ? old.editor.doc : model), next));
  handOver(old, next);
  if (isAlike) return;
  next.editor.change(
    (edit) => overwrite(edit, model, [wholeContent(edit.root.node, model)], ["id", "layout", "prolog"]),
    {
      isUntracked: true,
    },
  );
}

/** The document to go on with after an undo or redo: another, if the step was one that `inheritHistory` made. */
export function documentAfterUndo(doc: TagwrightDocument): TagwrightDocument {
  const current = families.get(doc)?.get(idOf(doc.editor.doc)) ?? doc;
  if (current !== doc) handOver(doc, current);
  return current;
}

function handOver(from: TagwrightDocument, to: TagwrightDocument): void {
  to.editor.adopt(from.editor);
  to.author = from.author;
  to.review.tracking = from.review.tracking;
}
