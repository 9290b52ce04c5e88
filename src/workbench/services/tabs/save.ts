import { parseSettings, SETTINGS_FILE } from "../../../framework/index.ts";
import { messageOf } from "../../ui/index.ts";
import type { DiskFile } from "../files/disk-file.ts";
import { nameOf } from "../files/paths.ts";
import { joined } from "../storage/chunks.ts";
import { download, isConflict, isUnreachable } from "../storage/storage.ts";
import type { Workbench } from "../workbench.ts";
import { editableOf, holdsUnsavedWork, sharingOfTab, type Tab } from "./tab.ts";

/** Saves what the tab holds when its turn comes. Resolves to whether that worked; if not, the tab says why. */
export function saveFile(wb: Workbench, file: DiskFile, { overwrite = false } = {}): Promise<boolean> {
  return file.inTurn(async () => {
    const editable = editableOf(wb.tabOf(file));
    if (!editable) return false;
    wb.updateTab(file, { isSaving: true });
    try {
      await editable.beforeSave?.();
      const { chunks, markSaved } = editable.snapshot();
      const sharing = sharingOfTab(wb.tabOf(file));
      await (sharing ? sharing.flush() : overwrite ? file.overwrite(chunks) : file.write(chunks));
      markSaved();
      wb.updateTab(file, {
        isSaving: false,
        saveFailure: undefined,
        diskChange: undefined,
        isUnsaved: editable.isUnsaved,
      });
      if (file.path === SETTINGS_FILE) applySettings(wb, file, joined(chunks));
      return true;
    } catch (error) {
      const kind = isConflict(error) ? "conflict" : isUnreachable(error) ? "unreachable" : "failed";
      wb.updateTab(file, { isSaving: false, saveFailure: { kind, message: messageOf(error) } });
      return false;
    }
  });
}

/** Resolves to the tabs that had unsaved work, or edits that a team's server lacked, by what became of them. */
export async function saveAllFiles(wb: Workbench): Promise<{ saved: Tab[]; failed: Tab[] }> {
  const unsaved = wb.state.tabs.filter((tab) => holdsUnsavedWork(tab) || sharingOfTab(tab)?.hasUnconfirmed);
  const outcomes = await Promise.all(unsaved.map(({ file }) => saveFile(wb, file)));
  return {
    saved: unsaved.filter((_, index) => outcomes[index]),
    failed: unsaved.filter((_, index) => !outcomes[index]),
  };
}

/** A mistake would stop the next start, so it is named while the file is still in front of the writer. */
function applySettings(wb: Workbench, file: DiskFile, bytes: Uint8Array): void {
  try {
    wb.setProjectPreferences(parseSettings(bytes).preferences);
    wb.updateTab(file, { notices: [] });
  } catch (error) {
    wb.updateTab(file, { notices: [`Saved, but not applied. ${SETTINGS_FILE}:${messageOf(error)}`] });
  }
}

export async function downloadCopy(wb: Workbench, tab: Tab): Promise<void> {
  const editable = editableOf(tab);
  if (!editable) return;
  try {
    await editable.beforeSave?.();
    download(nameOf(tab.path), editable.snapshot().bytes);
  } catch (error) {
    wb.updateTab(tab.file, { saveFailure: { kind: "failed", message: messageOf(error) } });
  }
}
