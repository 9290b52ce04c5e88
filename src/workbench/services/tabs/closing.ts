/** Closing tabs at the writer's wish, with the questions that keep their work from being lost. */
import { askChoice } from "../../ui/index.ts";
import type { DiskFile } from "../files/disk-file.ts";
import { nameOf } from "../files/paths.ts";
import type { Workbench } from "../workbench.ts";
import { saveFile } from "./save.ts";
import { holdsUnsavedWork, type Tab } from "./tab.ts";
import { activateTab, closeTab, unsentWork } from "./tabs.ts";

/** Closes the tab, but first asks what to do with its unsaved work. Resolves to whether it is closed. */
export const requestClose = (wb: Workbench, tab: Tab): Promise<boolean> => requestCloseAll(wb, [tab]);

/** Closes all of them or none. Nothing is discarded until every question is answered and `first` has succeeded. */
export async function requestCloseAll(
  wb: Workbench,
  tabs: readonly Tab[],
  first?: () => Promise<void>,
): Promise<boolean> {
  for (const tab of tabs)
    for (const question of unsentWork(wb, wb.tabOf(tab.file) ?? tab))
      if (!(await askChoice(wb, question))) return false;
  const discarded = new Set<DiskFile>();
  // If more is typed during a save, this asks again.
  const undecided = (): DiskFile | undefined =>
    tabs
      .map(({ file }) => wb.tabOf(file))
      .find((tab) => tab && !discarded.has(tab.file) && holdsUnsavedWork(tab))?.file;
  for (let file = undecided(); file; file = undecided()) {
    const answer = await askChoice(wb, {
      title: `Save your changes to ${nameOf(file.path)}?`,
      message: "If you close it without saving, the unsaved edits are lost.",
      choices: [
        { id: "discard", label: "Discard changes", tone: "danger" },
        { id: "save", label: "Save", tone: "primary" },
      ],
    });
    if (answer === undefined) return false;
    if (answer === "discard") discarded.add(file);
    else if (!(await saveFile(wb, file))) {
      activateTab(wb, file.path);
      return false;
    }
  }
  if (first) await first();
  for (const { file } of tabs) closeTab(wb, file);
  return true;
}

export async function closeTabs(wb: Workbench, isMeant: (tab: Tab) => boolean): Promise<void> {
  await requestCloseAll(wb, wb.state.tabs.filter(isMeant));
}
