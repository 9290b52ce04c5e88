/** Opening a project: its preferences, its trust, and the tabs, carets and recent files of the last visit. */
import { frameworksOf } from "../../framework/index.ts";
import { watchDisk } from "./files/watch.ts";
import { forgetEarlyAnswers, HAS_SERVER, NAMED_FILE } from "./storage/early-requests.ts";
import { ServerStorage } from "./storage/server-storage.ts";
import type { Project, ProjectStorage } from "./storage/storage.ts";
import { asCode, askToTrust, Stored, stringsIn } from "./stored.ts";
import { addDormantTabs, openFile, recentFileStore, setRecentFiles } from "./tabs/tabs.ts";
import { trackedFiles } from "./tabs/tracking.ts";
import type { Workbench } from "./workbench.ts";

/** Opens the named file, and brings back the rest of the last visit around it. */
export async function openProject(wb: Workbench, storage: ProjectStorage, named?: string): Promise<void> {
  wb.project.setStorage(storage);
  watchDisk(wb);
  // A file waits for the project before it is parsed, and so finds these in force.
  const applied = wb.project.describe().then(({ id, preferences }) => {
    wb.setProjectPreferences(preferences);
    trackedFiles(wb).restore(id);
  });
  const opened = named && openFile(wb, named).finally(forgetEarlyAnswers);
  // Read now, the project's frameworks travel beside the file. A failure is met again by whatever needs them.
  frameworksOf(wb.project.load).catch(() => undefined);
  await applied;
  await restoreWorkspace(wb, await wb.project.describe());
  await opened;
}

/** The page that the `tagwright` command serves has its project. On any other host the writer chooses one. */
export async function openProjectOfPage(wb: Workbench): Promise<void> {
  if (HAS_SERVER) return openProject(wb, new ServerStorage(), NAMED_FILE ?? undefined);
  const { storage, file } = await (await import("./storage/static-page.tsx")).chooseStorage(wb);
  return openProject(wb, storage, file);
}

const VERSION = 1;

/** Brings back the tabs of the last visit and those that features ask for, and from then on remembers the tabs. */
async function restoreWorkspace(wb: Workbench, { id, file }: Project): Promise<void> {
  const wanted = Promise.all(wb.features.map((feature) => feature.pathsToOpen?.(wb) ?? []));
  const stored = new Stored(`tagwright.workspace.${id}`, VERSION);
  const last = stored.read();
  const known = [...new Set([...stringsIn(last.tabs), ...stringsIn(last.recent)])];
  const etags = await wb.project.readEtags(known);
  const exists = (path: string): boolean => etags[known.indexOf(path)] !== null;
  const paths = [...new Set([...stringsIn(last.tabs).filter(exists), ...(await wanted).flat()])];
  const carets: Record<string, unknown> = Object(last.carets);
  addDormantTabs(
    wb,
    paths.map((path) => ({ path, caret: Math.trunc(Number(carets[path])) || undefined })),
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

/**
 * A project's catalogs and framework paths lead outside its folder only once the writer has agreed. The answer
 * is kept for these very places, so a project that comes to name another is asked about again.
 */
export async function askForTrust(wb: Workbench): Promise<void> {
  const { id, name, withheld } = await wb.project.describe();
  if (!withheld) return;
  const places = withheld.map((path) => asCode(JSON.stringify(path).slice(1, -1)));
  const isAgreed = await askToTrust(wb, JSON.stringify([id, { withheld }]), {
    title: `Trust the project “${name}”?`,
    message: `Its settings lead outside its folder, to ${places.join(", ")}. If you trust it, its documents can show and publish what is there.`,
    choices: [{ id: "yes", label: "Trust", tone: "danger" }],
  });
  if (!isAgreed) return;
  await (await wb.project.storage).trust?.(withheld);
  // What is open was read without those catalogs and frameworks.
  location.reload();
}
