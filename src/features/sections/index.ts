/** Promote and demote: list items, and whatever a vocabulary nests as sections. A framework makes its commands from these. */
import {
  type Action,
  type Direction,
  type Edit,
  editAction,
  isListItem,
  moveNodes,
  refuse,
  renameLocally,
  setAttribute,
} from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import { changeLevel, selectedItems } from "../lists/index.ts";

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

export interface SectionVocabulary {
  isSection(element: Cursor): boolean;
  /**
   * The local names that a section may take in a parent of this name, best first. `beside` names what it is
   * put next to. By default it keeps its own.
   */
  namesIn?(parent: string, section: string, beside?: string): readonly string[];
  /** The attributes to set, or with null to remove, when a section gets another name. */
  attributesOnRename?(section: Cursor): Readonly<Record<string, string | null>>;
}

/** Moves a section to a level where it, and the sections in it, may need other names. It is selected there. */
export function moveSection(
  edit: Edit,
  section: Cursor,
  pos: number,
  vocabulary: SectionVocabulary,
  beside?: Cursor,
): void {
  const namesFor = (node: Cursor, parentName: string, neighbour?: string): readonly string[] => {
    const names = vocabulary.namesIn?.(parentName, node.tag.localName, neighbour) ?? [node.tag.localName];
    return names.length > 0 ? names : refuse(`A \`${parentName}\` cannot hold sections.`);
  };
  const renameAll = (node: Cursor, name: string): void => {
    for (const child of [...node.children()].reverse())
      if (child.kind === "element" && vocabulary.isSection(child))
        renameAll(child, namesFor(child, name)[0]!);
    if (name === node.tag.localName) return;
    for (const [attribute, value] of Object.entries(vocabulary.attributesOnRename?.(node) ?? {}))
      setAttribute(edit, edit.nodeAt(node.pos), attribute, value);
    renameLocally(edit, edit.nodeAt(node.pos), name);
  };
  edit.firstOf(
    namesFor(section, edit.at(pos).parent.tag.localName, beside?.tag.localName).map((name) => () => {
      const [target, oldParent] = [edit.track(pos), edit.track(section.parent!.pos, -1)];
      renameAll(section, name);
      moveNodes(edit, [edit.nodeAt(section.pos)], target(), false);
      edit.complete(oldParent());
    }),
  );
}
