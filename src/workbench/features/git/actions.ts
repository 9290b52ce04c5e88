/** Branches, pulling, pushing and discarding. */
import type { GitActions } from "../../../features/merge/index.ts";
import { CONFLICT_PAIR } from "../../../review/index.ts";
import { checkDisk, nameOf, openFile, saveFile, type Workbench } from "../../services/index.ts";
import { askChoice, askText, counted, showPicker } from "../../ui/index.ts";
import { loadVersions } from "../compare/index.tsx";
import { discardEdits } from "../conflicts/index.tsx";
import { offerUndo } from "../files/index.tsx";
import { act, saveFirst, showFailure } from "./act.tsx";
import { askGit, gitStore } from "./client.ts";

interface Wording {
  readonly activity: string;
  readonly done: string;
  readonly failed: string;
}

/** Stopping at conflicts is no failure: the first of them is opened. */
async function run<Name extends keyof GitActions>(
  wb: Workbench,
  name: Name,
  input: GitActions[Name],
  wording: Wording,
): Promise<string | void> {
  const wasUnfinished = gitStore(wb).getState().status?.unfinished;
  const answer = await act(wb, name, input, wording.activity);
  if (!answer) return;
  if (!answer.failure) return wording.done;
  const conflicted =
    gitStore(wb)
      .getState()
      .status?.files.filter(({ state }) => state === "conflicted") ?? [];
  if (wasUnfinished || !conflicted[0]) return showFailure(wb, wording.failed, answer.failure);
  await openFile(wb, conflicted[0].path);
  const unmarked = await withoutMarks(
    wb,
    conflicted.map(({ path }) => path),
  );
  if (unmarked.length > 0) {
    const warning = `No conflict is marked in ${unmarked.join(", ")}. A commit keeps what is there now, and nothing of the other side's.`;
    await showFailure(wb, "Git could not merge some files", `${warning}\n\n${answer.failure}`);
  }
  return `Git stopped at conflicts in ${counted(conflicted.length, "file")}. Decide them, then commit.`;
}

/** Git leaves only one side of an image, of a file in UTF-16, or of one that the other side deleted. */
async function withoutMarks(wb: Workbench, paths: readonly string[]): Promise<string[]> {
  const { readable } = await loadVersions();
  const files = await Promise.all(paths.map((path) => wb.project.readIfPresent(path)));
  const texts = files.map((file) => (file ? readable(file.bytes) : ""));
  return paths.filter((_, index) => !texts[index]!.includes(CONFLICT_PAIR) && !/^<{7}/m.test(texts[index]!));
}

export async function pull(wb: Workbench): Promise<string | void> {
  if (await saveFirst(wb))
    return run(wb, "pull", {}, { activity: "pulling…", done: "Pulled.", failed: "Git could not pull" });
}

export const push = (wb: Workbench): Promise<string | void> =>
  run(wb, "push", {}, { activity: "pushing…", done: "Pushed.", failed: "Git could not push" });

async function pickBranch(
  wb: Workbench,
  title: string,
): Promise<{ label: string; isRemote: boolean } | undefined> {
  const own = gitStore(wb).getState().status?.branch;
  const branches = (await askGit(wb, "branches", {})).filter(({ name }) => name !== own);
  const items = branches.map(({ name, isRemote }) => ({
    label: name,
    isRemote,
    detail: isRemote ? "remote" : undefined,
  }));
  return showPicker(wb, { title, items });
}

export async function switchBranch(wb: Workbench): Promise<string | void> {
  const chosen = await pickBranch(wb, "Switch to the branch");
  if (!chosen || !(await saveFirst(wb))) return;
  // Git makes a local branch for a remote one of the same name.
  const branch = chosen.isRemote ? chosen.label.replace(/^[^/]+\//, "") : chosen.label;
  return run(
    wb,
    "switch",
    { branch },
    {
      activity: "switching…",
      done: `You are on ${branch} now.`,
      failed: `Git could not switch to ${branch}`,
    },
  );
}

export async function newBranch(wb: Workbench): Promise<string | void> {
  const branch = await askText(wb, {
    title: "New branch",
    label: "Name",
    submit: "Make the branch",
    hint: "It starts from where you are, and takes your changes along.",
    async accept(name) {
      if (!/^[^-]/.test(name.trim())) return "Give a name that does not start with a hyphen.";
      const answer = await act(wb, "branch", { branch: name.trim() }, "branching…");
      return answer ? answer.failure : "Nothing was done.";
    },
  });
  if (branch) return `You are on ${branch.trim()} now.`;
}

export async function mergeBranch(wb: Workbench): Promise<string | void> {
  const branch = (await pickBranch(wb, "Merge the branch"))?.label;
  if (branch && (await saveFirst(wb)))
    return run(
      wb,
      "merge",
      { branch },
      { activity: "merging…", done: `Merged ${branch}.`, failed: `Git could not merge ${branch}` },
    );
}

export async function abort(wb: Workbench): Promise<string | void> {
  const answer = await askChoice(wb, {
    title: "Give up the merge?",
    message: "The files go back to how they were before it. The conflicts that you have decided are lost.",
    choices: [{ id: "abort", label: "Give up the merge", tone: "danger" }],
  });
  if (!answer) return;
  const { states } = gitStore(wb).getState();
  const wording = {
    activity: "going back…",
    done: "The merge is given up.",
    failed: "Git could not give up the merge",
  };
  const said = await run(wb, "abort", {}, wording);
  // What was decided there and not saved would otherwise be merged into the version that has come back.
  const deciding = wb.state.tabs.filter(
    ({ path, isUnsaved }) => isUnsaved && states.get(path) === "conflicted",
  );
  for (const tab of said === wording.done ? deciding : []) await discardEdits(wb, tab);
  return said;
}

/** It can be undone, which git itself cannot do. */
export async function discard(wb: Workbench, path: string | undefined): Promise<string | void> {
  if (path === undefined) return "Open a file first.";
  if ((await askGit(wb, "version", { path, revision: "HEAD" })) === null)
    return `${nameOf(path)} has never been committed, so it has no version to go back to.`;
  const choice = await askChoice(wb, {
    title: `Discard your changes to ${nameOf(path)}?`,
    message: "The file goes back to its last commit.",
    choices: [{ id: "discard", label: "Discard changes", tone: "danger" }],
  });
  const tab = wb.tabAt(path);
  if (!choice || (tab?.isUnsaved && !(await saveFile(wb, tab.file)))) return;
  const before = await wb.project.readIfPresent(path);
  const answer = await act(wb, "discard", { path }, "discarding…");
  if (answer?.failure) return showFailure(wb, "Git could not discard the changes", answer.failure);
  if (!answer || !before) return;
  const { etag } = await wb.project.readFile(path);
  offerUndo(wb, `Discarded your changes to ${nameOf(path)}.`, async () => {
    await wb.project.writeFile(path, before.bytes, etag);
    await checkDisk(wb);
  });
}
