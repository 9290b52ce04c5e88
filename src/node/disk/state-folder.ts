import { homedir } from "node:os";
import { join } from "node:path";

/** A folder for what must outlast a run and is no part of any project. It may not exist yet. */
export function stateFolder(name: string): string {
  const state = process.env.XDG_STATE_HOME || process.env.LOCALAPPDATA || join(homedir(), ".local/state");
  return join(state, "tagwright", name);
}
