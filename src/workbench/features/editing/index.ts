/**
 * The clipboard from a menu, and the editing entries of the context menu. The clipboard's keys reach the page
 * as the browser's own events instead.
 */
import type { ClipboardContent, Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { wholeNodes } from "../../../features/aids/index.ts";
import { copyToClipboard, readClipboard } from "../../../view/index.ts";
import {
  commandEntries,
  commandSubmenu,
  documentCommand,
  type DocumentProps,
  editingCommand,
  insertionMenus,
  type OpenDocument,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { openPageMenu } from "../../shell/index.ts";
import { formatShortcut, type MenuAction, type MenuGroups } from "../../ui/index.ts";

function copy(doc: TagwrightDocument, remove?: () => Outcome | Promise<Outcome>): Outcome | Promise<Outcome> {
  return !doc.hasSelection ? "Select something first." : copyToClipboard(doc, { remove });
}

function pasting(
  id: string,
  label: string,
  paste = ({ doc }: OpenDocument, content: ClipboardContent) => doc.run(id, { ...content }),
): WorkbenchCommand {
  return editingCommand(id, label, async (_, open) => {
    const content = await readClipboard();
    return content
      ? paste(open, content)
      : `The browser does not let a menu read the clipboard. Allow that for this page, or press ${formatShortcut("Mod+V")}.`;
  });
}

function clipboard(wb: Workbench, doc: TagwrightDocument): MenuAction[] {
  const entry = (id: string, shortcut: string, isDisabled = false): MenuAction[] =>
    commandEntries(wb, id).map((each) => ({ ...each, shortcut, isDisabled }));
  return [
    ...entry("cut", "Mod+X", !doc.hasSelection),
    ...entry("copy", "Mod+C", !doc.hasSelection),
    ...entry("paste", "Mod+V"),
  ];
}

const PASTE_BESIDE = ["paste.before", "paste.after", "paste.child"];

/** For the element that is selected whole. */
export function elementMenu(wb: Workbench, open: DocumentProps): MenuGroups {
  const { doc } = open;
  return [
    insertionMenus(open, doc.structure.current().cursor),
    commandEntries(wb, "attributes", "rename", "element.toggleComment"),
    commandEntries(wb, "element.moveUp", "element.moveDown"),
    [...clipboard(wb, doc), ...commandEntries(wb, ...PASTE_BESIDE)],
    commandEntries(wb, "element.delete", "element.unwrap"),
  ];
}

export const feature: WorkbenchFeature = {
  name: "The editing menus",
  commands: [
    editingCommand("cut", "Cut", (_, { doc }) =>
      copy(doc, () => doc.pacing("Cut", () => doc.deleteSelection())),
    ),
    documentCommand("copy", "Copy", (_, { doc }) => copy(doc)),
    pasting("paste", "Paste", ({ view }, content) => view.paste(content)),
    pasting("paste.text", "Paste as plain text", ({ doc }, { text }) =>
      doc.paste({ text, isPlainText: true }),
    ),
    pasting("paste.xml", "Paste as XML"),
    pasting("paste.before", "Paste before"),
    pasting("paste.after", "Paste after"),
    pasting("paste.child", "Paste as child"),
    documentCommand("contextMenu", "Show the context menu", openPageMenu, "Shift+F10"),
    editingCommand("element.surround", "Surround with element…", (wb, { doc }) => {
      if (!doc.hasSelection) void doc.run("select.element");
      wb.openPopup("completion");
    }),
  ],
  menus: {
    "page.target"(_, open) {
      const nodes = wholeNodes(open.doc.editor.draft());
      return nodes.length === 1 ? insertionMenus(open, nodes[0]!) : [];
    },
    "page.clipboard": (wb, { doc }) => [
      ...clipboard(wb, doc),
      ...commandSubmenu(wb, "Paste special", ["paste.text", "paste.xml"], PASTE_BESIDE),
    ],
    "page.submenus": (wb) => [
      ...commandSubmenu(
        wb,
        "Refactoring",
        ["element.moveUp", "element.moveDown"],
        ["element.split", "element.join", "element.surround", "element.toggleComment"],
        ["element.unwrap", "element.removeMarkup", "element.removeText", "element.delete"],
      ),
      ...commandSubmenu(
        wb,
        "Select",
        ["select.element", "select.content", "select.parent", "select.grow"],
        ["select.all"],
      ),
      ...commandSubmenu(
        wb,
        "Text",
        ["character.insert", "entity.insert", "template.insert", "template.create"],
        ["text.lowerCase", "text.upperCase", "text.capitalizeWords", "text.capitalizeSentences"],
        ["text.countWords"],
      ),
    ],
  },
};
