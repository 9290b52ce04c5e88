/** Promote and demote: list items, and whatever a vocabulary nests as sections. */
import type { Action } from "../../edit/command.ts";
import { editAction } from "../../edit/edit-action.ts";
import type { Edit } from "../../edit/edit.ts";
import type { Direction } from "../../edit/navigation.ts";
import { refuse } from "../../edit/refusal.ts";
import { isListItem } from "../../edit/rules.ts";
import type { Cursor } from "../../model/index.ts";
import { changeLevel, selectedItems } from "../lists/levels.ts";
import { moveSection, type SectionVocabulary } from "./section-moves.ts";

export function levelActions(vocabulary: SectionVocabulary): Action[] {
  const level = (id: string, label: string, key: string, direction: Direction): Action =>
    editAction({ id, label, shortcuts: [key], group: "structure", icon: id }, (edit) => {
      const items = selectedItems(edit);
      if (items.length > 1 && !items.some((item) => vocabulary.isSection(item)))
        return changeLevel(edit, items, direction);
      const { after } = edit.at(edit.selection.from);
      const start = after?.end === edit.selection.to ? after : edit.caret.parent;
      const node = start.closest(
        (each) => each.kind === "element" && (isListItem(each) || vocabulary.isSection(each)),
      );
      if (!node || node.isRootElement)
        refuse("Put the caret in a list item, or in a section that can be nested.");
      if (!node.contains(edit.head)) edit.select(node.contentStart);
      if (!vocabulary.isSection(node)) return changeLevel(edit, [node], direction);
      return direction > 0
        ? edit.asGesture("demote", "promote", () => demote(edit, node, vocabulary))
        : edit.asGesture("promote", "demote", () => promote(edit, node, vocabulary));
    });
  return [level("promote", "Promote", "Mod+[", -1), level("demote", "Demote", "Mod+]", 1)];
}

/** Puts a section after the one that held it. */
function promote(edit: Edit, section: Cursor, vocabulary: SectionVocabulary): void {
  const parent = section.parent!;
  if (parent.isRootElement) refuse(`This \`${section.tag.name}\` is at the top level already.`);
  move(edit, section, parent.end, vocabulary, parent);
}

/** Makes a section the last of the one before it. */
function demote(edit: Edit, section: Cursor, vocabulary: SectionVocabulary): void {
  let previous = section.previousSibling;
  while (previous && previous.kind !== "element") previous = previous.previousSibling;
  if (!previous || !vocabulary.isSection(previous))
    refuse(`There is no section before this \`${section.tag.name}\` to put it in.`);
  move(edit, section, previous.contentEnd, vocabulary);
}

/** The caret goes along. */
function move(
  edit: Edit,
  section: Cursor,
  pos: number,
  vocabulary: SectionVocabulary,
  beside?: Cursor,
): void {
  const offset = edit.head - section.pos;
  moveSection(edit, section, pos, vocabulary, beside);
  edit.select(edit.selection.from + offset);
}
