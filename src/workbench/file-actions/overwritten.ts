/** The way back from saving over a version that the tab never held. */
import type { DiskFile } from "../files/disk-file.ts";
import { nameOf } from "../files/file-kind.ts";
import { writeFile } from "../files/project.ts";
import { openFile } from "../files/tabs.ts";
import { checkDisk } from "../files/watch.ts";
import { tabOf, updateTab } from "../store.ts";
import { editableOf } from "../tab.ts";
import { offerUndo } from "./undo.ts";

/**
 * To be called straight after the save. Undoing puts `theirs` back on disk, and leaves the writer's version
 * in the tab, as unsaved edits to the version `etagBefore`.
 */
export function offerOverwritten(saved: DiskFile, theirs: Uint8Array, etagBefore: string | undefined): void {
  const { path, etag } = saved;
  offerUndo(`Replaced ${nameOf(path)} on disk.`, async () => {
    const { file } = (await openFile(path)) ?? { file: saved };
    await file.inTurn(async () => {
      const editable = editableOf(tabOf(file));
      if (!editable) throw new Error(`${nameOf(path)} is not open, so your own version would be lost.`);
      await writeFile(path, theirs, etag);
      file.etag = etagBefore;
      editable.markUnsaved();
      updateTab(file, { isUnsaved: true });
    });
    await checkDisk();
  });
}
