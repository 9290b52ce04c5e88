import { Fragment } from "prosemirror-model";
import { atOnce, type Progressing } from "../../base/index.ts";
import {
  commonParent,
  holdsRawText,
  isBetweenBlocks,
  markedText,
  type Place,
  schema,
} from "../../model/index.ts";
import type { Edit } from "../edit.ts";
import { refuse } from "../refusal.ts";
import { checkNotReused } from "../well-formedness.ts";
import { deleteSelectionInSlices } from "./deletion.ts";
import { fit } from "./fitting.ts";

export const keepsLineBreaks = ({ parent }: Place): boolean =>
  parent.style.preservesSpace || holdsRawText(parent.node);

/** Replaces the selection by text. Outside preformatted text, a line break or tab is a space. */
export const typeText = (edit: Edit, typed: string): void => atOnce(typeInSlices(edit, typed));

export function* typeInSlices(edit: Edit, typed: string): Progressing<void> {
  const legal = edit.textFor(typed);
  if (!legal) refuse("XML does not allow that character.");
  yield* deleteSelectionInSlices(edit, "type");
  const { caret } = edit;
  checkNotReused(caret.parent);
  // Words that a listing cannot hold land outside it.
  const isPreformatted = keepsLineBreaks(caret) && (!legal.trim() || edit.guide?.takesText(caret) !== false);
  const text = isPreformatted ? legal : legal.replace(/[\n\t]/g, " ");
  if (!text.trim() && !keepsLineBreaks(caret) && isBetweenBlocks(caret)) {
    refuse("A space cannot start a line between blocks.");
  }
  fit(edit, caret.pos, Fragment.from(schema.text(text)));
  for (const style of edit.pendingStyles)
    edit.succeeds(() => edit.select(edit.wrap(edit.head - text.length, edit.head, style).to));
  if (edit.pendingStyles.length > 0) edit.pendingStyles = [];
}

/** Tab in preformatted text: a tab at the caret, or one before each line of the selection. */
export function typeTab(edit: Edit): void {
  const { from, to } = edit.selection;
  if (from === to) return typeText(edit, "\t");
  const { contentStart } = commonParent(edit.root, from, to);
  const text = markedText(edit.root.node.content, contentStart, to - 1);
  const first = text.slice(0, from - contentStart).lastIndexOf("\n");
  const breaks = [...text.matchAll(/\n/g)].map(({ index }) => index).filter((index) => index > first);
  for (const index of [first, ...breaks].reverse()) edit.insertText(contentStart + index + 1, "\t");
}
