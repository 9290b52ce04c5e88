/** Renames, moves and deletions of files, which belong to no document's history. */
import { showToast } from "../controls/toast.tsx";
import { notify } from "../store.ts";

/** The latest is last. */
const undos: (() => Promise<void>)[] = [];

export function offerUndo(news: string, undo: () => Promise<void>): void {
  undos.push(undo);
  showToast(news, { label: "Undo", run: undoFileOperation });
}

/** One that fails can be tried again. */
export async function undoFileOperation(): Promise<void> {
  const undo = undos.pop();
  if (!undo) return notify("No rename, move or deletion is left to undo.");
  await undo().catch((error) => {
    undos.push(undo);
    throw error;
  });
}
