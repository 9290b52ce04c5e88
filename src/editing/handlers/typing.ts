import { Fragment } from "prosemirror-model";
import { holdsRawText, isBetweenBlocks, type Place, schema } from "../../model/index.ts";
import type { Edit } from "../edit.ts";
import { refuse } from "../refusal.ts";
import { deleteSelection } from "./deletion.ts";
import { fit } from "./fitting.ts";

export const keepsLineBreaks = ({ parent }: Place): boolean =>
  parent.style.preservesSpace || holdsRawText(parent.node);

/** Replaces the selection by text. Outside preformatted text, a line break or tab is a space. */
export function typeText(edit: Edit, typed: string): void {
  const legal = edit.textFor(typed);
  if (!legal) refuse("XML does not allow that character.");
  deleteSelection(edit);
  const { caret } = edit;
  if (caret.parent.closest(({ isReplaced }) => isReplaced))
    refuse("Reused content is changed at its source.");
  const text = keepsLineBreaks(caret) ? legal : legal.replace(/[\n\t]/g, " ");
  if (!text.trim() && !keepsLineBreaks(caret) && isBetweenBlocks(caret)) {
    refuse("A space cannot start a line between blocks.");
  }
  fit(edit, caret.pos, Fragment.from(schema.text(text)));
}
