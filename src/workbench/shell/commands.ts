import { TAG_MODES } from "../../edit/index.ts";
import { TAG_MODE_LABELS } from "../../view/index.ts";
import {
  command,
  documentCommand,
  editableOf,
  focusNextRegion,
  hasPage,
  hasText,
  mayWrite,
  type OpenDocument,
  setTagMode,
  THEME_LABELS,
  THEMES,
  type Workbench,
  type WorkbenchCommand,
  ZOOM_STEPS,
} from "../services/index.ts";
import { shortcutOf } from "../ui/index.ts";
import { completeShell } from "./slots.tsx";

function stepZoom(wb: Workbench, step: -1 | 1): void {
  const { zoom } = wb.state.preferences;
  wb.setPreferences({ zoom: ZOOM_STEPS[ZOOM_STEPS.indexOf(zoom) + step] ?? zoom });
}

/** For a document that names neither its language nor its direction. The file does not change. */
function switchDirection(_: Workbench, { dom, view }: OpenDocument): void {
  dom.classList.toggle("tw-right-to-left");
  view.revealCaret();
}

const historyCommand = (
  id: "undo" | "redo",
  label: string,
  can: "canUndo" | "canRedo",
  shortcut: string,
): WorkbenchCommand => ({
  ...command(id, label, (wb) => editableOf(wb.activeTab)?.[id](), shortcut),
  refusal: (wb) => (editableOf(wb.activeTab)?.[can] ? undefined : `There is nothing to ${id}.`),
  isOffered: (wb) => hasText(wb) && mayWrite(wb),
  yieldsToFields: true,
});

export const SHELL_COMMANDS: readonly WorkbenchCommand[] = [
  // Mod with plus and minus is the browser's zoom, which takes the panels along.
  command("zoom.in", "Zoom in", (wb) => stepZoom(wb, 1), "Mod+Alt+PageUp"),
  command("zoom.out", "Zoom out", (wb) => stepZoom(wb, -1), "Mod+Alt+PageDown"),
  command("zoom.reset", "Zoom to 100%", (wb) => wb.setPreferences({ zoom: 100 })),
  documentCommand("direction", "Switch the text between left-to-right and right-to-left", switchDirection),
  ...THEMES.map((theme) =>
    command(`theme.${theme}`, `Theme: ${THEME_LABELS[theme]}`, (wb) => wb.setPreferences({ theme })),
  ),
  historyCommand("undo", "Undo", "canUndo", "Mod+Z"),
  historyCommand("redo", "Redo", "canRedo", "Mod+Shift+Z"),
  // Ctrl or Alt with a digit switches the browser's tabs, and the two together are AltGr.
  ...TAG_MODES.map((mode, index) => ({
    ...command(
      `tagMode.${mode}`,
      TAG_MODE_LABELS[mode],
      (wb) => setTagMode(wb, mode),
      `Mod+Shift+${index + 1}`,
    ),
    isOffered: hasPage,
  })),
  command("region.next", "Go to the next region", (wb) => focusNextRegion(wb, 1), "F6"),
  command("region.previous", "Go to the previous region", (wb) => focusNextRegion(wb, -1), "Shift+F6"),
];

/** Runs the command for a key that nothing nearer to the focus has taken. */
export function handleShortcut(wb: Workbench, event: KeyboardEvent): void {
  if (!wb.hasKeys || event.defaultPrevented || event.isComposing) return;
  const pressed = shortcutOf(event);
  const found = [...wb.commands.values()].find(({ shortcuts }) => shortcuts?.includes(pressed));
  const isWithin = (selector: string): boolean =>
    event.target instanceof Element && event.target.closest(selector) !== null;
  if (!found || (found.yieldsToFields && isWithin("input, textarea, [contenteditable]"))) return;
  event.preventDefault();
  if (isWithin(".wb-overlay")) return;
  completeShell(wb);
  void wb.run(found.id);
}
