/** Making a workbench, and opening its project with the preferences, tabs, carets and recent files of the last visit. */
import { frameworksOf } from "../../framework/index.ts";
import { followPreferences } from "./choices.ts";
import { earlyAnswers, HAS_SERVER, NAMED_FILE } from "./storage/early-answers.ts";
import { ServerStorage } from "./storage/server-storage.ts";
import type { Project, ProjectStorage } from "./storage/storage.ts";
import { Stored, type StoredRecord, stringsIn } from "./stored.ts";
import { holdsUnsavedWork } from "./tabs/tab.ts";
import { addDormantTabs, openFile, recentFileStore, setRecentFiles, unsentWork } from "./tabs/tabs.ts";
import { trackedFiles } from "./tabs/tracking.ts";
import { Workbench } from "./workbench.ts";

/** The events by which the writer turns to a part of the page. */
export const USES = ["pointerdown", "focusin"];

/** It can open a project and edit a file as it is. The shell and the features come with `startFeatures`. */
export function createWorkbench(dom: HTMLElement): Workbench {
  const wb = new Workbench(dom);
  followKeys(wb);
  followPreferences(wb);
  window.addEventListener("beforeunload", (event) => {
    if (wb.state.tabs.some((tab) => holdsUnsavedWork(tab) || unsentWork(wb, tab).length > 0))
      event.preventDefault();
  });
  return wb;
}

/** A menu or a dialog lies outside every workbench, so using one leaves the keys where they were. */
function followKeys(wb: Workbench): void {
  wb.hasKeys = !document.querySelector(".wb-workbench");
  wb.dom.classList.add("wb-workbench");
  const onUse = ({ target }: Event): void => {
    const used = target instanceof Element && target.closest(".wb-workbench");
    if (used) wb.hasKeys = used === wb.dom;
  };
  for (const type of USES) window.addEventListener(type, onUse, true);
}

/** Opens the named file, and brings back the rest of the last visit around it. */
export async function openProject(wb: Workbench, storage: ProjectStorage, named?: string): Promise<void> {
  wb.project.setStorage(storage);
  // A file waits for the project before it is parsed, and so finds these in force.
  const applied = wb.project.describe().then(({ id, preferences }) => {
    wb.setProjectPreferences(preferences);
    trackedFiles(wb).restore(id);
    const tab = wb.activeTab;
    if (tab) wb.updateTab(tab.file, { caret: caretIn(workspaceOf(id).read(), tab.path) });
  });
  // Opening may not need them all, as with an image's bytes.
  const opened = named && openFile(wb, named).finally(() => earlyAnswers.clear());
  // Read now, the project's frameworks travel beside the file. A failure is met again by whatever needs them.
  frameworksOf(wb.project.load).catch(() => undefined);
  await Promise.all([applied, wb.drawn]);
  await restoreWorkspace(wb, await wb.project.describe());
  await opened;
}

/** The page that the `tagwright` command serves has its project. On any other host the writer chooses one. */
export async function openProjectOfPage(wb: Workbench): Promise<void> {
  if (HAS_SERVER) return openProject(wb, new ServerStorage(), NAMED_FILE ?? undefined);
  const { storage, file } = await (await import("./storage/static-page.tsx")).chooseStorage(wb);
  return openProject(wb, storage, file);
}

const workspaceOf = (project: string): Stored => new Stored(`tagwright.workspace.${project}`, 1);

const caretIn = (workspace: StoredRecord, path: string): number | undefined =>
  Math.trunc(Number(Object(workspace.carets)[path])) || undefined;

/** Brings back the tabs of the last visit and those that features ask for, and from then on remembers the tabs. */
async function restoreWorkspace(wb: Workbench, { id, file }: Project): Promise<void> {
  const wanted = Promise.all(wb.features.map((feature) => feature.pathsToOpen?.(wb) ?? []));
  const stored = workspaceOf(id);
  const last = stored.read();
  const known = [...new Set([...stringsIn(last.tabs), ...stringsIn(last.recent)])];
  const etags = await wb.project.readEtags(known);
  const exists = (path: string): boolean => etags[known.indexOf(path)] !== null;
  const paths = [...new Set([...stringsIn(last.tabs).filter(exists), ...(await wanted).flat()])];
  addDormantTabs(
    wb,
    paths.map((path) => ({ path, caret: caretIn(last, path) })),
  );
  setRecentFiles(wb, stringsIn(last.recent).filter(exists));

  function remember(): void {
    const { tabs, activePath } = wb.state;
    if (activePath !== undefined) setRecentFiles(wb, [activePath, ...recentFileStore(wb).getState()]);
    stored.update({
      tabs: tabs.map(({ path }) => path),
      active: activePath,
      recent: recentFileStore(wb).getState(),
      carets: Object.fromEntries(
        tabs.map(({ path, content, caret }) => [
          path,
          content.kind === "document" ? content.doc.selection.head : caret,
        ]),
      ),
    });
  }
  wb.store.subscribe(({ tabs, activePath }, previous) => {
    if (tabs !== previous.tabs || activePath !== previous.activePath) remember();
  });
  window.addEventListener("pagehide", remember);

  if (wb.state.activePath !== undefined) return remember();
  const first = file ?? paths.find((path) => path === last.active) ?? paths[0];
  if (first !== undefined) await openFile(wb, first);
}
