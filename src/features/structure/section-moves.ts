/** Moves a section to another level, where it and the sections in it may need other names. */
import type { Edit } from "../../edit/edit.ts";
import { setAttribute } from "../../edit/elements.ts";
import { refuse } from "../../edit/refusal.ts";
import { renameLocally } from "../../edit/transforms/blocks.ts";
import { moveNodes } from "../../edit/transforms/structure.ts";
import type { Cursor } from "../../model/index.ts";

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

/** Leaves the section selected in its new place. */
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
