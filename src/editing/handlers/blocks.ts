/** Puts new blocks among the blocks at the caret. */
import type { Fragment } from "prosemirror-model";
import type { Edit } from "../edit.ts";
import { blockOf, isBlankElement, isParagraph } from "../rules.ts";
import { fit, openUp } from "./fitting.ts";

/** Takes the caret out of its paragraph, which splits there. A paragraph that only held the place goes. */
export function leaveParagraph(edit: Edit): void {
  const block = blockOf(edit.caret.parent);
  if (!isParagraph(block, edit.context.rules) || block.isRootElement) return;
  if (isBlankElement(block) && block.tag.attributes.length === 0) {
    edit.remove(block.pos, block.end);
    edit.select(block.pos);
  } else {
    edit.select(openUp(edit, edit.head, block));
  }
}

/** Beside the caret's paragraph, even if that could hold them. Leaves the caret after them. */
export function insertBlocks(edit: Edit, blocks: Fragment): void {
  leaveParagraph(edit);
  edit.select(edit.insert(edit.head, blocks));
}

export const fitAtCaret = (edit: Edit, content: Fragment): void => fit(edit, edit.head, content);
