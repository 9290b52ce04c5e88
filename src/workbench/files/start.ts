import { frameworksOf } from "../../framework/index.ts";
import { keepDrafts, pathsWithDrafts } from "../drafts/index.ts";
import { forgetEarlyAnswers, HAS_SERVER, NAMED_FILE } from "../storage/early-requests.ts";
import { ServerStorage } from "../storage/server-storage.ts";
import { setProjectPreferences } from "../store.ts";
import { loadResource, readProject, setStorage } from "./project.ts";
import { openFile } from "./tabs.ts";
import { rememberTracking } from "./tracking.ts";
import { watchDisk } from "./watch.ts";
import { restoreWorkspace } from "./workspace.ts";

/** Opens the file that the address names, and brings back the rest of the last visit around it. */
export async function openProject(): Promise<void> {
  if (HAS_SERVER) setStorage(new ServerStorage());
  const named = HAS_SERVER ? NAMED_FILE : await (await import("../storage/static-page.tsx")).chooseStorage();
  keepDrafts();
  watchDisk();
  // A file waits for the project before it is parsed, and so finds these in force.
  const applied = readProject().then(({ id, preferences }) => {
    setProjectPreferences(preferences);
    rememberTracking(id);
  });
  const opened = named && openFile(named).finally(forgetEarlyAnswers);
  // Read now, the project's frameworks travel beside the file. A failure is met again by whatever needs them.
  frameworksOf(loadResource).catch(() => undefined);
  await applied;
  const project = await readProject();
  await restoreWorkspace(project, pathsWithDrafts(project.id));
  await opened;
}
