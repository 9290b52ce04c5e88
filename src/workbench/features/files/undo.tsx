/** Taking back renames, moves, deletions and overwritten files, which belong to no document's history. */
import { X } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useState } from "react";
import { useStore } from "zustand";
import { later } from "../../../base/index.ts";
import {
  checkDisk,
  defineStore,
  type DiskFile,
  editableOf,
  nameOf,
  openFile,
  perWorkbench,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { IconButton, PushButton } from "../../ui/index.ts";

/** The latest is last. */
const undosOf = perWorkbench((): (() => Promise<void>)[] => []);

export function offerUndo(wb: Workbench, news: string, undo: () => Promise<void>): void {
  undosOf(wb).push(undo);
  toastStore(wb).setState({ toast: { text: news } });
}

/** One that fails can be tried again. */
export async function undoFileOperation(wb: Workbench): Promise<void> {
  const undo = undosOf(wb).pop();
  if (!undo) return wb.notify("No rename, move or deletion is left to undo.");
  await undo().catch((error) => {
    undosOf(wb).push(undo);
    throw error;
  });
}

/**
 * To be called straight after the save. Undoing puts `theirs` back on disk, and leaves the writer's version
 * in the tab, as unsaved edits to the version `etagBefore`.
 */
export function offerOverwritten(
  wb: Workbench,
  saved: DiskFile,
  theirs: Uint8Array,
  etagBefore: string | undefined,
): void {
  const { path, etag } = saved;
  offerUndo(wb, `Replaced ${nameOf(path)} on disk.`, async () => {
    const { file } = (await openFile(wb, path)) ?? { file: saved };
    await file.inTurn(async () => {
      const editable = editableOf(wb.tabOf(file));
      if (!editable) throw new Error(`${nameOf(path)} is not open, so your own version would be lost.`);
      await wb.project.writeFile(path, theirs, etag);
      file.etag = etagBefore;
      editable.markUnsaved();
      wb.updateTab(file, { isUnsaved: true });
    });
    await checkDisk(wb);
  });
}

const LIFETIME_MS = 15_000;

const toastStore = defineStore<{ readonly toast?: { readonly text: string } }>(() => ({}));

/** A passing note of what was done, with a way to take it back. */
export function Toast(): ReactNode {
  const wb = useWorkbench();
  const { toast } = useStore(toastStore(wb));
  const [held, setHeld] = useState<unknown>();
  const dismiss = useCallback(() => toastStore(wb).setState({ toast: undefined }), [wb]);
  useEffect(() => (held === toast ? undefined : later(LIFETIME_MS, dismiss)), [toast, held, dismiss]);
  const undo = (): void => {
    dismiss();
    void wb.attempt(() => undoFileOperation(wb));
  };
  return (
    <div role="status" aria-label="Last file operation">
      {toast && (
        <div
          className="wb-toast"
          data-region
          onFocus={() => setHeld(toast)}
          onPointerEnter={() => setHeld(toast)}
        >
          <span>{toast.text}</span>
          <PushButton label="Undo" onClick={undo} />
          <IconButton icon={X} label="Dismiss" onPress={dismiss} />
        </div>
      )}
    </div>
  );
}
