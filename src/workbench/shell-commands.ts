import { TAG_MODES } from "../editing/index.ts";
import type { Command } from "./commands.ts";
import { saveFile } from "./files/save.ts";
import { focusNextRegion } from "./shell/regions.ts";
import { activeDocument, activeTab } from "./store.ts";
import { editableOf } from "./tab.ts";
import { setTagMode, TAG_MODE_LABELS } from "./tag-modes.ts";

async function saveActiveFile(): Promise<void> {
  const tab = activeTab();
  if (tab) await saveFile(tab.file);
}

/** A document's own action. With the focus in the page, the view takes the key before it gets here. */
const documentAction = (id: string, label: string, shortcut: string): Command => ({
  id,
  label,
  shortcut,
  run: () => activeDocument()?.doc.run(id),
});

export const SHELL_COMMANDS: readonly Command[] = [
  { id: "save", label: "Save", shortcut: "Mod+S", run: saveActiveFile },
  ...[
    { id: "undo", label: "Undo", shortcut: "Mod+Z", run: () => editableOf(activeTab())?.undo() },
    { id: "redo", label: "Redo", shortcut: "Mod+Shift+Z", run: () => editableOf(activeTab())?.redo() },
    documentAction("bold", "Bold", "Mod+B"),
    documentAction("italic", "Italic", "Mod+I"),
    documentAction("underline", "Underline", "Mod+U"),
  ].map((command) => ({ ...command, yieldsToFields: true })),
  // Ctrl or Alt with a digit switches the browser's tabs, and the two together are AltGr.
  ...TAG_MODES.map((mode, index) => ({
    id: `tagMode.${mode}`,
    label: TAG_MODE_LABELS[mode],
    shortcut: `Mod+Shift+${index + 1}`,
    run: () => setTagMode(mode),
  })),
  { id: "region.next", label: "Go to the next region", shortcut: "F6", run: () => focusNextRegion(1) },
  {
    id: "region.previous",
    label: "Go to the previous region",
    shortcut: "Shift+F6",
    run: () => focusNextRegion(-1),
  },
];
