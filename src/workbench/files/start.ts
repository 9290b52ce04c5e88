import { keepDrafts, pathsWithDrafts } from "../drafts/index.ts";
import { ServerStorage } from "../storage/server-storage.ts";
import { setProjectPreferences } from "../store.ts";
import { HAS_SERVER, readProject, setStorage } from "./project.ts";
import { openFile } from "./tabs.ts";
import { watchDisk } from "./watch.ts";
import { restoreWorkspace } from "./workspace.ts";

/** Opens the file that the address names, and brings back the rest of the last visit around it. */
export async function openProject(): Promise<void> {
  if (HAS_SERVER) setStorage(new ServerStorage());
  const named = HAS_SERVER
    ? new URLSearchParams(location.search).get("file")
    : await (await import("../storage/static-page.tsx")).chooseStorage();
  keepDrafts();
  watchDisk();
  // A file waits for the project before it is parsed, and so finds these preferences in force.
  const applied = readProject().then(({ preferences }) => setProjectPreferences(preferences));
  if (named) void openFile(named);
  await applied;
  const project = await readProject();
  await restoreWorkspace(project, pathsWithDrafts(project.id));
}
