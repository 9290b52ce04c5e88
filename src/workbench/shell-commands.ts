import { TAG_MODES } from "../edit/index.ts";
import { TAG_MODE_LABELS } from "../view/index.ts";
import type { Command } from "./commands.ts";
import { FILE_COMMANDS } from "./file-actions/commands.ts";
import { showPalette } from "./palette/palette.ts";
import { showShortcuts } from "./palette/shortcut-sheet.tsx";
import { THEME_LABELS, THEMES, ZOOM_STEPS } from "./preferences.ts";
import { showPreferences } from "./shell/preferences-dialog.tsx";
import { focusNextRegion } from "./shell/regions.ts";
import { activeDocument, activeTab, setPreferences, useWorkbench } from "./store.ts";
import { editableOf } from "./tab.ts";
import { setTagMode } from "./tag-modes.ts";

function stepZoom(step: -1 | 1): void {
  const { zoom } = useWorkbench.getState().preferences;
  setPreferences({ zoom: ZOOM_STEPS[ZOOM_STEPS.indexOf(zoom) + step] ?? zoom });
}

/** For a document that names neither its language nor its direction. The file does not change. */
function switchDirection(): void {
  const active = activeDocument();
  active?.dom.classList.toggle("tw-right-to-left");
  active?.view.revealCaret();
}

/** A document's own action. With the focus in the page, the view takes the key before it gets here. */
const documentAction = (id: string, label: string, shortcut: string): Command => ({
  id,
  label,
  shortcut,
  run: () => activeDocument()?.doc.run(id),
});

export const SHELL_COMMANDS: readonly Command[] = [
  ...FILE_COMMANDS,
  { id: "palette", label: "Find a command", shortcut: "F1", run: showPalette },
  { id: "shortcuts", label: "Keyboard shortcuts", shortcut: "Shift+F1", run: showShortcuts },
  { id: "preferences", label: "Preferences…", shortcut: "Mod+,", run: showPreferences },
  // Mod with plus and minus is the browser's zoom, which takes the panels along.
  { id: "zoom.in", label: "Zoom in", shortcut: "Mod+Alt+PageUp", run: () => stepZoom(1) },
  { id: "zoom.out", label: "Zoom out", shortcut: "Mod+Alt+PageDown", run: () => stepZoom(-1) },
  { id: "zoom.reset", label: "Zoom to 100%", run: () => setPreferences({ zoom: 100 }) },
  { id: "direction", label: "Switch the text between left-to-right and right-to-left", run: switchDirection },
  ...THEMES.map((theme) => ({
    id: `theme.${theme}`,
    label: `Theme: ${THEME_LABELS[theme]}`,
    run: () => setPreferences({ theme }),
  })),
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
