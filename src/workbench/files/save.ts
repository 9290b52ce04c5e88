import { tabOf, updateTab } from "../store.ts";
import { editableOf, type Tab } from "../tab.ts";
import { isConflict } from "../storage/storage.ts";
import type { DiskFile } from "./disk-file.ts";
import { nameOf } from "./file-kind.ts";
import { messageOf } from "./read-content.ts";

/** Saves what the tab holds when its turn comes. Resolves to whether that worked; if not, the tab says why. */
export function saveFile(file: DiskFile, { overwrite = false } = {}): Promise<boolean> {
  return file.inTurn(async () => {
    const editable = editableOf(tabOf(file));
    if (!editable) return false;
    updateTab(file, { isSaving: true });
    try {
      const { bytes, markSaved } = editable.snapshot();
      await (overwrite ? file.overwrite(bytes) : file.write(bytes));
      markSaved();
      updateTab(file, { isSaving: false, saveFailure: undefined, isUnsaved: editable.isUnsaved });
      return true;
    } catch (error) {
      const saveFailure = { isConflict: isConflict(error), message: messageOf(error) };
      updateTab(file, { isSaving: false, saveFailure });
      return false;
    }
  });
}

/** Long enough for the browser to have taken the download over. */
const DOWNLOAD_LIFETIME_MS = 60_000;

export function downloadCopy(tab: Tab): void {
  const editable = editableOf(tab);
  if (!editable) return;
  try {
    const href = URL.createObjectURL(new Blob([editable.snapshot().bytes as Uint8Array<ArrayBuffer>]));
    Object.assign(document.createElement("a"), { href, download: nameOf(tab.path) }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
  } catch (error) {
    updateTab(tab.file, { saveFailure: { isConflict: false, message: messageOf(error) } });
  }
}
