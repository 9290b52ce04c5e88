/** What the page remembers of a project between visits: its tabs, their carets, and the recent files. */
import { create } from "zustand";
import { useWorkbench } from "../store.ts";
import { Stored, stringsIn } from "../stored.ts";
import { movedPath } from "./file-kind.ts";
import { readEtags, type Project } from "./project.ts";
import { addDormantTabs, openFile } from "./tabs.ts";

const VERSION = 1;
const RECENT_FILES = 30;

/** The last one in front comes first. */
export const useRecentFiles = create<readonly string[]>(() => []);

function setRecentFiles(paths: readonly string[]): void {
  useRecentFiles.setState([...new Set(paths)].slice(0, RECENT_FILES), true);
}

export function moveRecentFiles(from: string, to: string): void {
  setRecentFiles(useRecentFiles.getState().map((path) => movedPath(path, from, to)));
}

/** Brings back the tabs of the last visit and those with drafts, and from then on remembers the tabs. */
export async function restoreWorkspace({ id, file }: Project, drafted: Promise<string[]>): Promise<void> {
  const stored = new Stored(`tagwright.workspace.${id}`, VERSION);
  const last = stored.read();
  const known = [...new Set([...stringsIn(last.tabs), ...stringsIn(last.recent)])];
  const etags = known.length > 0 ? await readEtags(known) : [];
  const exists = (path: string): boolean => etags[known.indexOf(path)] !== null;
  const paths = [...new Set([...stringsIn(last.tabs).filter(exists), ...(await drafted)])];
  const carets: Record<string, unknown> = Object(last.carets);
  addDormantTabs(paths.map((path) => ({ path, caret: Math.trunc(Number(carets[path])) || undefined })));
  setRecentFiles(stringsIn(last.recent).filter(exists));

  function remember(): void {
    const { tabs, activePath } = useWorkbench.getState();
    if (activePath !== undefined) setRecentFiles([activePath, ...useRecentFiles.getState()]);
    stored.update({
      tabs: tabs.map(({ path }) => path),
      active: activePath,
      recent: useRecentFiles.getState(),
      carets: Object.fromEntries(
        tabs.map(({ path, content, caret }) => [
          path,
          content.kind === "document" ? content.doc.selection.head : caret,
        ]),
      ),
    });
  }
  useWorkbench.subscribe(({ tabs, activePath }, previous) => {
    if (tabs !== previous.tabs || activePath !== previous.activePath) remember();
  });
  window.addEventListener("pagehide", remember);

  if (useWorkbench.getState().activePath !== undefined) return remember();
  const first = file ?? paths.find((path) => path === last.active) ?? paths[0];
  if (first !== undefined) await openFile(first);
}
