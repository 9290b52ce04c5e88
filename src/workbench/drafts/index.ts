/** Unsaved edits are kept in the browser, and offered when their file is next opened. */
import type { DiskFile } from "../files/disk-file.ts";
import { tabOf, useWorkbench } from "../store.ts";
import { draftsOf } from "./draft-store.ts";
import { isLocked } from "./locks.ts";
import { TabDrafts } from "./tab-drafts.ts";

/** To be called before the first file is opened. */
export function keepDrafts(): void {
  const kept = new Map<DiskFile, TabDrafts>();
  const otherPages = new BroadcastChannel("tagwright-drafts");
  otherPages.onmessage = () => kept.forEach((drafts) => drafts.lookForOthers());

  useWorkbench.subscribe((state, previous) => {
    if (state.preferences.drafts !== previous.preferences.drafts) flushAll();
    if (state.tabs === previous.tabs) return;
    for (const tab of state.tabs) {
      const { file } = tab;
      if (!kept.has(file)) kept.set(file, new TabDrafts(file, () => otherPages.postMessage("started")));
      if (tab !== tabOf(file, previous)) kept.get(file)!.update(tab, tabOf(file, previous));
    }
    for (const [file, drafts] of kept) {
      if (tabOf(file)) continue;
      kept.delete(file);
      drafts.close();
    }
  });

  function flushAll(): void {
    for (const { keeper } of kept.values()) void keeper.flush();
  }
  // A hidden page may be ended without another word.
  document.addEventListener("visibilitychange", flushAll);
  window.addEventListener("beforeunload", flushAll);
}

/** The files of a project that have a draft which no page is working on. */
export async function pathsWithDrafts(project: string): Promise<string[]> {
  const paths = [];
  for (const { id, path } of await draftsOf(project).catch(() => []))
    if (!(await isLocked(id))) paths.push(path);
  return paths;
}
