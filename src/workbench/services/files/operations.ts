/** Making, rewriting, moving and deleting the project's files, with the tree and the tabs kept in step. */
import { messageOf } from "../../ui/index.ts";
import { followMoveOfRoot } from "../references/context.ts";
import { type FileVersion, isConflict, type PathMove, StorageError } from "../storage/storage.ts";
import { retargetTab, rewriteTab } from "../tabs/tab-text.ts";
import { editableOf, holdsUnsavedWork, sharingOfTab, type Tab } from "../tabs/tab.ts";
import { moveRecentFiles } from "../tabs/tabs.ts";
import { trackedFiles } from "../tabs/tracking.ts";
import type { Workbench } from "../workbench.ts";
import { type DiskFile, isSameBytes } from "./disk-file.ts";
import { extensionOf, isWithin, joinPath, movedPath } from "./paths.ts";

/** Makes a new file and its folders. Rejects with a conflict if the name is taken. */
export async function createFile(wb: Workbench, path: string, bytes: Uint8Array): Promise<void> {
  await wb.project.writeFile(path, bytes, undefined);
  // An earlier file of that name may have been tracked.
  trackedFiles(wb).set(path, false);
  wb.folders.refreshAround(path);
}

/** As `createFile`, but where `a.png` is taken it makes `a-2.png`, and so on. Returns the path. */
export async function createFileWithFreeName(
  wb: Workbench,
  path: string,
  bytes: Uint8Array,
): Promise<string> {
  const extension = extensionOf(path);
  const stem = path.slice(0, path.length - extension.length);
  for (let count = 1; ; count++) {
    const candidate = count === 1 ? path : `${stem}-${count}${extension}`;
    try {
      await createFile(wb, candidate, bytes);
      return candidate;
    } catch (error) {
      if (!isConflict(error)) throw error;
    }
  }
}

export async function createFolder(wb: Workbench, path: string): Promise<void> {
  await (await wb.project.storage).makeFolder(path);
  wb.folders.refreshAround(path);
}

/**
 * Writes a tab's content to another path, where the tab then stays. A taken name is a conflict,
 * unless `replaces` is the ETag of what it holds. `adapt` makes the content fit its new place.
 */
export function saveFileAs(
  wb: Workbench,
  file: DiskFile,
  path: string,
  adapt: (bytes: Uint8Array) => Promise<Uint8Array>,
  replaces?: string,
): Promise<void> {
  return file.inTurn(async () => {
    const editable = editableOf(wb.tabOf(file));
    if (!editable) return;
    refuseIfEdited(wb, path, file);
    await editable.beforeSave?.();
    const sharing = sharingOfTab(wb.tabOf(file));
    await sharing?.flush();
    if (sharing && path === file.path) return;
    const { bytes } = editable.snapshot();
    const adapted = await adapt(bytes);
    const etag = await wb.project.writeFile(
      path,
      adapted,
      replaces ?? (path === file.path ? file.etag : undefined),
    );
    sharing?.leave();
    await rewriteTab(wb, file, async (present) => (isSameBytes(present, bytes) ? adapted : adapt(present)));
    file.etag = etag;
    const snapshot = editableOf(wb.tabOf(file))?.snapshot();
    if (snapshot && isSameBytes(snapshot.bytes, adapted)) snapshot.markSaved();
    else editableOf(wb.tabOf(file))?.markUnsaved();
    wb.updateTab(file, { saveFailure: undefined, diskChange: undefined });
    await retargetTab(wb, file, path);
    wb.folders.refreshAround(path);
  });
}

/** Another file is about to take this path, and its tab with it. */
function refuseIfEdited(wb: Workbench, path: string, except?: DiskFile): void {
  const tab = wb.tabAt(path);
  if (tab && tab.file !== except && holdsUnsavedWork(tab))
    throw new Error(`${path} is open with unsaved edits. Save or close it first.`);
}

/** Rejects with the reason if a file or folder cannot be moved there. */
export async function checkMove(wb: Workbench, from: string, to: string): Promise<void> {
  if (isWithin(to, from)) throw new Error(`${from} cannot be moved into itself.`);
  // Where names ignore case, a file is found under the new spelling of its own name.
  const [occupant] = to.toLowerCase() === from.toLowerCase() ? [] : await wb.project.readEtags([to]);
  if (occupant) throw new StorageError("conflict", `${to} already exists.`);
  for (const path of await wb.project.listFiles())
    if (isWithin(path, from)) refuseIfEdited(wb, movedPath(path, from, to));
}

export const tabsWithin = (wb: Workbench, path: string): Tab[] =>
  wb.state.tabs.filter((tab) => isWithin(tab.path, path));

const movePath = (wb: Workbench, from: string, to: string): Promise<unknown> =>
  wb.project.changeFiles({ writes: [], move: { from, to } });

const TRASH_FOLDER = ".tagwright-trash";

/** Moves a file or folder to the project's trash. Returns the function that puts it back. */
export async function trashFile(wb: Workbench, path: string): Promise<() => Promise<void>> {
  const trashed = `${TRASH_FOLDER}/${new Date().toISOString().replace(/[:.]/g, "-")}/${path}`;
  await movePath(wb, path, trashed);
  // It is there after the first deletion, and no deletion should fail for want of it.
  await wb.project
    .writeFile(joinPath(TRASH_FOLDER, ".gitignore"), new TextEncoder().encode("*\n"), undefined)
    .catch(() => undefined);
  wb.folders.refreshAround(path);
  return async () => {
    await movePath(wb, trashed, path);
    wb.folders.refreshAround(path);
  };
}

export interface Rewriting {
  /** Before any move. */
  readonly path: string;
  /** Gets the saved file, and the tab's content if that differs. Unsaved edits stay unsaved. */
  rewrite(bytes: Uint8Array): Promise<Uint8Array>;
  /** Brings the tab's content up to date, in place of `rewrite`. */
  readonly editItself?: () => void;
}

interface Prepared extends Rewriting {
  readonly old: FileVersion;
  readonly bytes: Uint8Array;
}

/** Rejects with the reason, and the file that it lies in, if any part cannot be done. */
export async function changeProject(
  wb: Workbench,
  rewritings: readonly Rewriting[],
  move?: PathMove,
): Promise<void> {
  if (move) await checkMove(wb, move.from, move.to);
  const paths = new Set(rewritings.map(({ path }) => path));
  const isMoved = ({ path }: Tab): boolean => move !== undefined && isWithin(path, move.from);
  const tabs = wb.state.tabs.filter((tab) => paths.has(tab.path) || isMoved(tab));
  await withTabsHeld(tabs, async () => {
    const prepared: Prepared[] = [];
    for (const each of rewritings) {
      prepared.push(
        await prepare(wb, each).catch((error) => {
          throw new Error(`Nothing was changed, because ${each.path} cannot be updated. ${messageOf(error)}`);
        }),
      );
    }
    const changed = prepared.filter(({ old, bytes }) => !isSameBytes(old.bytes, bytes));
    const writes = changed.map(({ path, old, bytes }) => ({ path, bytes, etag: old.etag }));
    const etags = await wb.project.changeFiles({ writes, move });
    for (const each of prepared) {
      const tab = wb.tabAt(each.path);
      // The server brings a shared document what is written to its file.
      if (sharingOfTab(tab)) each.editItself?.();
      else if (tab) await follow(wb, tab.file, each, etags[changed.indexOf(each)] ?? each.old.etag);
    }
    if (move) await followTo(wb, move, tabs.filter(isMoved));
  });
}

async function prepare(wb: Workbench, rewriting: Rewriting): Promise<Prepared> {
  const { path, rewrite, editItself } = rewriting;
  const sharing = sharingOfTab(wb.tabAt(path));
  await sharing?.flush();
  const old = await wb.project.readFile(path);
  if (sharing) return { ...rewriting, old, bytes: editItself ? old.bytes : await rewrite(old.bytes) };
  const editable = editItself ? undefined : editableOf(wb.tabAt(path));
  await editable?.beforeSave?.();
  const inTab = editable?.snapshot().bytes;
  // What the tab cannot take must be known before any file is written.
  if (inTab && !isSameBytes(inTab, old.bytes)) await rewrite(inTab);
  return { ...rewriting, old, bytes: await rewrite(old.bytes) };
}

async function follow(
  wb: Workbench,
  file: DiskFile,
  { old, bytes, rewrite, editItself }: Prepared,
  etag: string,
): Promise<void> {
  try {
    if (editItself) editItself();
    else
      await rewriteTab(wb, file, async (inTab) => (isSameBytes(inTab, old.bytes) ? bytes : rewrite(inTab)));
  } catch {
    // It was edited in the meantime. Like any tab that is behind its file, it will ask which version to keep.
    return;
  }
  const editable = editableOf(wb.tabOf(file));
  if (!editable) return;
  if (file.etag === old.etag) file.etag = etag;
  const snapshot = editable.snapshot();
  if (isSameBytes(snapshot.bytes, bytes)) snapshot.markSaved();
  else if (etag !== old.etag) editable.markUnsaved();
  wb.updateTab(file, { isUnsaved: editable.isUnsaved });
}

/** Follows a move that someone else may have made. One that has been followed already changes nothing. */
export function followMove(wb: Workbench, move: PathMove): Promise<void> {
  return withTabsHeld(tabsWithin(wb, move.from), () => followTo(wb, move, tabsWithin(wb, move.from)));
}

async function followTo(wb: Workbench, move: PathMove, tabs: readonly Tab[]): Promise<void> {
  const { from, to } = move;
  for (const feature of wb.features) await feature.fileMoved?.(wb, move);
  for (const { file } of tabs) await retargetTab(wb, file, movedPath(file.path, from, to));
  trackedFiles(wb).move(from, to);
  wb.folders.followMove(from, to);
  moveRecentFiles(wb, from, to);
  followMoveOfRoot(wb, from, to);
}

/** None of the tabs saves or reloads while the task runs. */
function withTabsHeld([first, ...rest]: readonly Tab[], task: () => Promise<void>): Promise<void> {
  return first ? first.file.inTurn(() => withTabsHeld(rest, task)) : task();
}
