/** The editing entries of the context menu, and the breadcrumb's menu. */
import type { TagwrightDocument } from "../../edit/index.ts";
import { wholeNodes } from "../../features/aids/index.ts";
import { hasCommand } from "../commands.ts";
import {
  commandEntry,
  type MenuAction,
  type MenuGroups,
  registerMenuGroup,
  type Submenu,
} from "../context-menu/index.ts";
import { insertionMenus } from "../context-menu/insertions.ts";
import type { DocumentProps } from "../panels/for-document.tsx";

/** A command, or else the document's action of that id. */
function entry(doc: TagwrightDocument, id: string): MenuAction {
  if (hasCommand(id)) return commandEntry(id);
  const { label, shortcuts } = doc.actions.get(id)!;
  return { label, shortcut: shortcuts?.[0], run: () => doc.run(id) };
}

const grouped = (doc: TagwrightDocument, groups: readonly (readonly string[])[]): MenuAction[][] =>
  groups.map((ids) => ids.map((id) => entry(doc, id)));

function submenu(doc: TagwrightDocument, label: string, ...groups: (readonly string[])[]): Submenu {
  return { label, groups: () => grouped(doc, groups) };
}

const hasSelection = ({ selection }: TagwrightDocument): boolean => selection.anchor !== selection.head;

const clipboard = (doc: TagwrightDocument): MenuAction[] => [
  commandEntry("cut", { shortcut: "Mod+X", isDisabled: !hasSelection(doc) }),
  commandEntry("copy", { shortcut: "Mod+C", isDisabled: !hasSelection(doc) }),
  commandEntry("paste", { shortcut: "Mod+V" }),
];

const PASTE_BESIDE = ["paste.before", "paste.after", "paste.child"];

/** For the element that is selected whole. */
export function elementMenu(open: DocumentProps): MenuGroups {
  const { doc } = open;
  return [
    insertionMenus(open, doc.structure.current().cursor),
    ...grouped(doc, [
      ["attributes", "rename", "element.toggleComment"],
      ["element.moveUp", "element.moveDown"],
    ]),
    [...clipboard(doc), ...PASTE_BESIDE.map((id) => entry(doc, id))],
    ...grouped(doc, [["element.delete", "element.unwrap"]]),
  ];
}

export function registerEditingMenus(): void {
  registerMenuGroup("target", (open) => {
    const nodes = wholeNodes(open.doc.editor.draft());
    return nodes.length === 1 ? insertionMenus(open, nodes[0]!) : [];
  });
  registerMenuGroup("clipboard", ({ doc }) => [
    ...clipboard(doc),
    submenu(doc, "Paste special", ["paste.text", "paste.xml"], PASTE_BESIDE),
  ]);
  registerMenuGroup("element", ({ doc }) => [
    commandEntry("completion", hasSelection(doc) ? { label: "Surround with element" } : {}),
    commandEntry("attributes"),
    commandEntry("rename"),
  ]);
  registerMenuGroup("submenus", ({ doc }) => [
    submenu(
      doc,
      "Refactoring",
      ["element.moveUp", "element.moveDown"],
      ["element.split", "element.join", "element.surround", "element.toggleComment"],
      ["element.unwrap", "element.removeMarkup", "element.removeText", "element.delete"],
    ),
    submenu(
      doc,
      "Select",
      ["select.element", "select.content", "select.parent", "select.grow"],
      ["select.all"],
    ),
    submenu(
      doc,
      "Text",
      ["character.insert", "entity.insert", "template.insert", "template.create"],
      ["text.lowerCase", "text.upperCase", "text.capitalizeWords", "text.capitalizeSentences"],
      ["text.countWords"],
    ),
  ]);
}
