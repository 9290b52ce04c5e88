/** Rewrites and moves files, all or nothing, and keeps their tabs, drafts and places in the tree in step. */
import { moveDrafts } from "../drafts/draft-store.ts";
import { tabAt, tabOf, updateTab, useWorkbench } from "../store.ts";
import type { FileVersion, PathMove } from "../storage/storage.ts";
import { editableOf, type Tab } from "../tab.ts";
import { type DiskFile, isSameBytes } from "./disk-file.ts";
import { isWithin, movedPath } from "./file-kind.ts";
import { followMove } from "./folders.ts";
import { announceMove, checkMove } from "./operations.ts";
import { changeFiles, readFile, readProject } from "./project.ts";
import { messageOf } from "./read-content.ts";
import { retargetTab, rewriteTab } from "./tab-text.ts";
import { moveTracking } from "./tracking.ts";
import { moveRecentFiles } from "./workspace.ts";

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
export async function changeProject(rewritings: readonly Rewriting[], move?: PathMove): Promise<void> {
  if (move) await checkMove(move.from, move.to);
  const paths = new Set(rewritings.map(({ path }) => path));
  const isMoved = ({ path }: Tab): boolean => move !== undefined && isWithin(path, move.from);
  const tabs = useWorkbench.getState().tabs.filter((tab) => paths.has(tab.path) || isMoved(tab));
  await withTabsHeld(tabs, async () => {
    const prepared: Prepared[] = [];
    for (const each of rewritings) {
      prepared.push(
        await prepare(each).catch((error) => {
          throw new Error(`Nothing was changed, because ${each.path} cannot be updated. ${messageOf(error)}`);
        }),
      );
    }
    const changed = prepared.filter(({ old, bytes }) => !isSameBytes(old.bytes, bytes));
    const writes = changed.map(({ path, old, bytes }) => ({ path, bytes, etag: old.etag }));
    const etags = await changeFiles({ writes, move });
    for (const each of prepared) {
      const tab = tabAt(each.path);
      if (tab) await follow(tab.file, each, etags[changed.indexOf(each)] ?? each.old.etag);
    }
    if (move) await followTo(move, tabs.filter(isMoved));
  });
}

async function prepare(rewriting: Rewriting): Promise<Prepared> {
  const { path, rewrite, editItself } = rewriting;
  const old = await readFile(path);
  const editable = editItself ? undefined : editableOf(tabAt(path));
  await editable?.beforeSave?.();
  const inTab = editable?.snapshot().bytes;
  // What the tab cannot take must be known before any file is written.
  if (inTab && !isSameBytes(inTab, old.bytes)) await rewrite(inTab);
  return { ...rewriting, old, bytes: await rewrite(old.bytes) };
}

async function follow(
  file: DiskFile,
  { old, bytes, rewrite, editItself }: Prepared,
  etag: string,
): Promise<void> {
  try {
    if (editItself) editItself();
    else await rewriteTab(file, async (inTab) => (isSameBytes(inTab, old.bytes) ? bytes : rewrite(inTab)));
  } catch {
    // It was edited in the meantime. Like any tab that is behind its file, it will ask which version to keep.
    return;
  }
  const editable = editableOf(tabOf(file));
  if (!editable) return;
  if (file.etag === old.etag) file.etag = etag;
  const snapshot = editable.snapshot();
  if (isSameBytes(snapshot.bytes, bytes)) snapshot.markSaved();
  else if (etag !== old.etag) editable.markUnsaved();
  updateTab(file, { isUnsaved: editable.isUnsaved });
}

async function followTo({ from, to }: PathMove, tabs: readonly Tab[]): Promise<void> {
  // Where drafts cannot be reached there are none.
  await moveDrafts((await readProject()).id, (path) => movedPath(path, from, to)).catch(() => undefined);
  for (const { file } of tabs) await retargetTab(file, movedPath(file.path, from, to));
  moveTracking(from, to);
  followMove(from, to);
  moveRecentFiles(from, to);
  announceMove(from, to);
}

/** None of the tabs saves or reloads while the task runs. */
function withTabsHeld([first, ...rest]: readonly Tab[], task: () => Promise<void>): Promise<void> {
  return first ? first.file.inTurn(() => withTabsHeld(rest, task)) : task();
}
