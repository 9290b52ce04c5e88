/** Has git do something, and brings the page up to date with what that did to the files. */
import type { ActionAnswer, GitActions } from "../../../features/merge/index.ts";
import {
  checkDisk,
  holdsUnsavedWork,
  askToTrust,
  saveAllFiles,
  type Workbench,
} from "../../services/index.ts";
import { askChoice, Dialog, DialogButtons, showDialog } from "../../ui/index.ts";
import { gitStore, refreshStatus } from "./client.ts";

/** Resolves to undefined if the writer would not let the repository's programs run. */
export async function act<Name extends keyof GitActions>(
  wb: Workbench,
  name: Name,
  input: GitActions[Name],
  activity: string,
): Promise<ActionAnswer | undefined> {
  const storage = await wb.project.storage;
  const send = (consent?: string): Promise<ActionAnswer> =>
    storage.git!(name, { ...input, consent }) as Promise<ActionAnswer>;
  gitStore(wb).setState({ activity });
  try {
    let answer = await send();
    while (answer.programs) {
      const { names, digest } = answer.programs;
      const isAllowed = await askToTrust(wb, digest, {
        title: "Let this repository run programs?",
        message:
          "Its own hooks and settings can make git run programs on this computer. Go on only if you trust where the repository came from.",
        details: names,
        focusesCancel: true,
        choices: [{ id: "yes", label: "Trust and go on", tone: "primary" }],
      });
      if (!isAllowed) return undefined;
      answer = await send(digest);
    }
    return answer;
  } finally {
    wb.referenceCache.catchUp();
    await Promise.all([refreshStatus(wb), checkDisk(wb)]);
    gitStore(wb).setState({ activity: undefined });
  }
}

export function showFailure(wb: Workbench, title: string, words: string): Promise<void> {
  return showDialog(wb, (close) => (
    <Dialog title={title} size="medium" isAlert actions={<DialogButtons close={close} />}>
      <pre className="git-words" tabIndex={0}>
        {words}
      </pre>
    </Dialog>
  ));
}

/** Git sees only what is saved, and guards only that. Resolves to whether everything is. */
export async function saveFirst(wb: Workbench): Promise<boolean> {
  const unsaved = wb.state.tabs.filter(holdsUnsavedWork);
  // Shared documents need no question, but their last keys may still be on their way.
  const answer =
    unsaved.length === 0 ||
    (await askChoice(wb, {
      title: "Save your edits first?",
      message: "Git works on the saved files. These have edits that are not saved yet:",
      details: unsaved.map(({ path }) => path),
      choices: [{ id: "save", label: "Save and go on", tone: "primary" }],
    }));
  const { failed } = answer ? await saveAllFiles(wb) : { failed: unsaved };
  if (answer && failed[0]) wb.notify(`${failed[0].path} could not be saved, so git did nothing.`);
  return failed.length === 0;
}
