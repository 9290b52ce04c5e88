/** Making, copying and deleting the project's files, with the tree and the tabs kept in step. */
import { tabAt, tabOf, updateTab, useWorkbench } from "../store.ts";
import { isConflict, StorageError } from "../storage/storage.ts";
import { editableOf, holdsUnsavedWork, type Tab } from "../tab.ts";
import { type DiskFile, isSameBytes } from "./disk-file.ts";
import { extensionOf, isWithin, joinPath, movedPath } from "./file-kind.ts";
import { refreshAround } from "./folders.ts";
import { changeFiles, listFiles, projectStorage, readEtags, writeFile } from "./project.ts";
import { retargetTab, rewriteTab } from "./tab-text.ts";
import { setTracked } from "./tracking.ts";

/** Makes a new file and its folders. Rejects with a conflict if the name is taken. */
export async function createFile(path: string, bytes: Uint8Array): Promise<void> {
  await writeFile(path, bytes, undefined);
  // An earlier file of that name may have been tracked.
  setTracked(path, false);
  refreshAround(path);
}

/** As `createFile`, but where `a.png` is taken it makes `a-2.png`, and so on. Returns the path. */
export async function createFileWithFreeName(path: string, bytes: Uint8Array): Promise<string> {
  const extension = extensionOf(path);
  const stem = path.slice(0, path.length - extension.length);
  for (let count = 1; ; count++) {
    const candidate = count === 1 ? path : `${stem}-${count}${extension}`;
    try {
      await createFile(candidate, bytes);
      return candidate;
    } catch (error) {
      if (!isConflict(error)) throw error;
    }
  }
}

export async function createFolder(path: string): Promise<void> {
  await (await projectStorage()).makeFolder(path);
  refreshAround(path);
}

/**
 * Writes a tab's content to another path, where the tab then stays. A taken name is a conflict,
 * unless `replaces` is the ETag of what it holds. `adapt` makes the content fit its new place.
 */
export function saveFileAs(
  file: DiskFile,
  path: string,
  adapt: (bytes: Uint8Array) => Promise<Uint8Array>,
  replaces?: string,
): Promise<void> {
  return file.inTurn(async () => {
    const editable = editableOf(tabOf(file));
    if (!editable) return;
    refuseIfEdited(path, file);
    await editable.beforeSave?.();
    const { bytes } = editable.snapshot();
    const adapted = await adapt(bytes);
    const etag = await writeFile(path, adapted, replaces ?? (path === file.path ? file.etag : undefined));
    await rewriteTab(file, async (present) => (isSameBytes(present, bytes) ? adapted : adapt(present)));
    file.etag = etag;
    const snapshot = editableOf(tabOf(file))?.snapshot();
    if (snapshot && isSameBytes(snapshot.bytes, adapted)) snapshot.markSaved();
    else editableOf(tabOf(file))?.markUnsaved();
    updateTab(file, { saveFailure: undefined, diskChange: undefined });
    await retargetTab(file, path);
    refreshAround(path);
  });
}

/** Another file is about to take this path, and its tab with it. */
function refuseIfEdited(path: string, except?: DiskFile): void {
  const tab = tabAt(path);
  if (tab && tab.file !== except && holdsUnsavedWork(tab))
    throw new Error(`${path} is open with unsaved edits. Save or close it first.`);
}

const moveListeners: ((from: string, to: string) => void)[] = [];

/** Hears of each move of a file or folder, once its tabs have followed. */
export function onMove(listener: (from: string, to: string) => void): void {
  moveListeners.push(listener);
}

export function announceMove(from: string, to: string): void {
  for (const listener of moveListeners) listener(from, to);
}

/** Rejects with the reason if a file or folder cannot be moved there. */
export async function checkMove(from: string, to: string): Promise<void> {
  if (isWithin(to, from)) throw new Error(`${from} cannot be moved into itself.`);
  // Where names ignore case, a file is found under the new spelling of its own name.
  const [occupant] = to.toLowerCase() === from.toLowerCase() ? [] : await readEtags([to]);
  if (occupant) throw new StorageError("conflict", `${to} already exists.`);
  for (const path of await listFiles()) if (isWithin(path, from)) refuseIfEdited(movedPath(path, from, to));
}

export const tabsWithin = (path: string): Tab[] =>
  useWorkbench.getState().tabs.filter((tab) => isWithin(tab.path, path));

const movePath = (from: string, to: string): Promise<unknown> =>
  changeFiles({ writes: [], move: { from, to } });

const TRASH_FOLDER = ".tagwright-trash";

/** Moves a file or folder to the project's trash. Returns the function that puts it back. */
export async function trashFile(path: string): Promise<() => Promise<void>> {
  const trashed = `${TRASH_FOLDER}/${new Date().toISOString().replace(/[:.]/g, "-")}/${path}`;
  await movePath(path, trashed);
  // It is there after the first deletion, and no deletion should fail for want of it.
  await writeFile(joinPath(TRASH_FOLDER, ".gitignore"), new TextEncoder().encode("*\n"), undefined).catch(
    () => undefined,
  );
  refreshAround(path);
  return async () => {
    await movePath(trashed, path);
    refreshAround(path);
  };
}
