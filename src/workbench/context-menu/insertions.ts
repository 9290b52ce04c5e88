import type { Cursor } from "../../model/index.ts";
import type { MenuAction, Submenu } from "../controls/action-menu.tsx";
import type { DocumentProps } from "../panels/for-document.tsx";
import { offsetBeside, type Side } from "../panels/outline/drop.ts";
import { byName } from "../panels/ranking.ts";

const INSERTIONS: readonly { label: string; side: Side }[] = [
  { label: "Append child", side: "inside" },
  { label: "Insert before", side: "before" },
  { label: "Insert after", side: "after" },
];

const NOTHING_FITS: MenuAction = { label: "No element can go here", isDisabled: true, run() {} };

/** The elements that can go in, before and after a node. */
export function insertionMenus({ doc, view }: DocumentProps, node: Cursor): Submenu[] {
  const elementsAt = (offset: number): MenuAction[] =>
    doc.structure
      .insertable(offset)
      .sort(byName)
      .map(({ name, description }) => ({
        label: name,
        description,
        run() {
          view.focus();
          return doc.structure.insert(name, offset);
        },
      }));
  return INSERTIONS.map(({ label, side }) => ({
    label,
    isDisabled: side === "inside" ? node.kind !== "element" : !node.parent?.parent,
    groups() {
      const elements = elementsAt(offsetBeside(node, side));
      return [elements.length > 0 ? elements : [NOTHING_FITS]];
    },
  }));
}
