/** A rename's edits in an open document. */
import { referToUnencodable } from "../../model/index.ts";
import type { Rewrite, TextEdit } from "../../references/index.ts";
import type { TagwrightDocument } from "../document.ts";
import type { Edit } from "../edit.ts";
import { type Outcome, refuse } from "../refusal.ts";
import { ElementFinder } from "./places.ts";

export function makeEdits(edit: Edit, finder: ElementFinder, edits: readonly TextEdit[]): void {
  for (const { from, to, before, after } of edits.toReversed()) {
    if (finder.text.slice(from, to) !== before) refuse("It has changed meanwhile.");
    const found = finder.atOffset(from);
    if (!found || to > found.offset + found.element.tag.raw.length)
      refuse("The reference is in its DOCTYPE or in an instruction.");
    const element = edit.nodeAt(found.element.pos);
    const { raw } = element.tag;
    const spelt = referToUnencodable(after, edit.context.codec);
    edit.retag(element, raw.slice(0, from - found.offset) + spelt + raw.slice(to - found.offset));
  }
}

/** As one undo step. */
export function rewriteDocument(doc: TagwrightDocument, { editsFor, trackedAs }: Rewrite): Outcome {
  const { author, review, editor } = doc;
  const { tracking } = review;
  const finder = new ElementFinder(editor);
  const edits = editsFor(finder.text, editor.context.codec);
  doc.author = trackedAs ?? author;
  review.tracking ||= trackedAs !== undefined;
  try {
    return doc.edit((edit) => makeEdits(edit, finder, edits));
  } finally {
    doc.author = author;
    review.tracking = tracking;
  }
}
