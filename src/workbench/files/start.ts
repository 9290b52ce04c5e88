import { keepDrafts, pathsWithDrafts } from "../drafts/index.ts";
import { setProjectPreferences } from "../store.ts";
import { readProject } from "./project.ts";
import { openFile } from "./tabs.ts";
import { watchDisk } from "./watch.ts";
import { restoreWorkspace } from "./workspace.ts";

/** Opens the file that the address names, and brings back the rest of the last visit around it. */
export async function openProject(): Promise<void> {
  keepDrafts();
  watchDisk();
  // A file waits for the project before it is parsed, and so finds these preferences in force.
  const applied = readProject().then(({ preferences }) => setProjectPreferences(preferences));
  const named = new URLSearchParams(location.search).get("file");
  if (named) void openFile(named);
  await applied;
  const project = await readProject();
  await restoreWorkspace(project, pathsWithDrafts(project.id));
}
