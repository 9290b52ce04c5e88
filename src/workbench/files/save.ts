import { parseSettings, SETTINGS_FILE } from "../../framework/index.ts";
import { setProjectPreferences, tabOf, updateTab, useWorkbench } from "../store.ts";
import { editableOf, holdsUnsavedWork, type Tab } from "../tab.ts";
import { joined } from "../storage/chunks.ts";
import { isConflict, isUnreachable } from "../storage/storage.ts";
import type { DiskFile } from "./disk-file.ts";
import { download } from "./download.ts";
import { nameOf } from "./file-kind.ts";
import { messageOf } from "./read-content.ts";

/** Saves what the tab holds when its turn comes. Resolves to whether that worked; if not, the tab says why. */
export function saveFile(file: DiskFile, { overwrite = false } = {}): Promise<boolean> {
  return file.inTurn(async () => {
    const editable = editableOf(tabOf(file));
    if (!editable) return false;
    updateTab(file, { isSaving: true });
    try {
      await editable.beforeSave?.();
      const { chunks, markSaved } = editable.snapshot();
      await (overwrite ? file.overwrite(chunks) : file.write(chunks));
      markSaved();
      updateTab(file, {
        isSaving: false,
        saveFailure: undefined,
        diskChange: undefined,
        isUnsaved: editable.isUnsaved,
      });
      if (file.path === SETTINGS_FILE) applySettings(file, joined(chunks));
      return true;
    } catch (error) {
      const kind = isConflict(error) ? "conflict" : isUnreachable(error) ? "unreachable" : "failed";
      updateTab(file, { isSaving: false, saveFailure: { kind, message: messageOf(error) } });
      return false;
    }
  });
}

/** Resolves to the tabs that had unsaved work, by what became of it. */
export async function saveAllFiles(): Promise<{ saved: Tab[]; failed: Tab[] }> {
  const unsaved = useWorkbench.getState().tabs.filter(holdsUnsavedWork);
  const outcomes = await Promise.all(unsaved.map(({ file }) => saveFile(file)));
  return {
    saved: unsaved.filter((_, index) => outcomes[index]),
    failed: unsaved.filter((_, index) => !outcomes[index]),
  };
}

/** A mistake would stop the next start, so it is named while the file is still in front of the writer. */
function applySettings(file: DiskFile, bytes: Uint8Array): void {
  try {
    setProjectPreferences(parseSettings(bytes).preferences);
    updateTab(file, { notices: [] });
  } catch (error) {
    updateTab(file, { notices: [`Saved, but not applied. ${SETTINGS_FILE}:${messageOf(error)}`] });
  }
}

export async function downloadCopy(tab: Tab): Promise<void> {
  const editable = editableOf(tab);
  if (!editable) return;
  try {
    await editable.beforeSave?.();
    download(nameOf(tab.path), editable.snapshot().bytes);
  } catch (error) {
    updateTab(tab.file, { saveFailure: { kind: "failed", message: messageOf(error) } });
  }
}
