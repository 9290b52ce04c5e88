/** Asks the server about the repository, and keeps its status. */
import { fromBase64 } from "@exodus/bytes/base64.js";
import type { FileState, GitQuestions, GitStatus } from "../../../features/merge/index.ts";
import { defineStore, type Workbench } from "../../services/index.ts";

interface GitState {
  /** Undefined where there is no git or no repository. */
  readonly status?: GitStatus;
  /** Of each changed file, and of each folder above one. */
  readonly states: ReadonlyMap<string, FileState>;
  /** What git is doing just now. */
  readonly activity?: string;
}

export const gitStore = defineStore<GitState>(() => ({ states: new Map() }));

export async function askGit<Name extends keyof GitQuestions>(
  wb: Workbench,
  name: Name,
  input: GitQuestions[Name][0],
): Promise<GitQuestions[Name][1]> {
  const storage = await wb.project.storage;
  return (await storage.git?.(name, input)) as GitQuestions[Name][1];
}

/** Undefined if the revision lacks the file. */
export async function versionOf(
  wb: Workbench,
  path: string,
  revision: string,
): Promise<Uint8Array | undefined> {
  const base64 = await askGit(wb, "version", { path, revision });
  return typeof base64 === "string" ? fromBase64(base64) : undefined;
}

/** While the server cannot be reached, the last status stays. */
export async function refreshStatus(wb: Workbench): Promise<void> {
  const store = gitStore(wb);
  const status = await askGit(wb, "status", {}).then(
    (answer) => answer ?? undefined,
    () => store.getState().status,
  );
  if (JSON.stringify(status) === JSON.stringify(store.getState().status)) return;
  const states = new Map<string, FileState>();
  for (const { path, state } of status?.files ?? []) {
    states.set(path, state);
    for (const { index } of path.matchAll(/\//g))
      if (states.get(path.slice(0, index)) !== "conflicted")
        states.set(path.slice(0, index), state === "conflicted" ? state : "modified");
  }
  store.setState({ status, states });
}
