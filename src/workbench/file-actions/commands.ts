import type { Command } from "../commands.ts";
import { folderOf } from "../files/file-kind.ts";
import { downloadCopy, saveAllFiles, saveFile } from "../files/save.ts";
import { activateTab, openFile, reopenClosedTab, requestClose, requestCloseAll } from "../files/tabs.ts";
import { counted } from "../find/store.ts";
import { activeTab, useWorkbench } from "../store.ts";
import { editableOf, type Tab } from "../tab.ts";
import { moveToFolder, newFolder, remove, rename, saveAs } from "./manage.ts";
import { newFile } from "./new-file.tsx";
import { quickOpen } from "./quick-open.tsx";
import { undoFileOperation } from "./undo.ts";

const currentFolder = (): string => folderOf(activeTab()?.path ?? "");

const withTab = (run: (tab: Tab) => unknown): Command["run"] => {
  return async () => {
    const tab = activeTab();
    return tab ? void (await run(tab)) : "No file is open.";
  };
};

const withEditableTab = (run: (tab: Tab) => unknown): Command["run"] => {
  return () => (editableOf(activeTab()) ? withTab(run)() : "There is nothing here to save.");
};

async function saveAll(): Promise<string> {
  const { saved, failed } = await saveAllFiles();
  if (!failed[0]) return `Saved ${counted(saved.length, "file")}.`;
  activateTab(failed[0].path);
  return `Not saved: ${failed.map(({ path }) => path).join(", ")}.`;
}

export async function closeTabs(isMeant: (tab: Tab) => boolean): Promise<void> {
  await requestCloseAll(useWorkbench.getState().tabs.filter(isMeant));
}

function stepTab(step: -1 | 1): Command["run"] {
  return withTab((tab) => {
    const { tabs } = useWorkbench.getState();
    return openFile(tabs.at((tabs.indexOf(tab) + step) % tabs.length)!.path);
  });
}

// The browser keeps Mod with N, W, T and Tab for its own windows and tabs.
export const FILE_COMMANDS: readonly Command[] = [
  { id: "file.new", label: "New file…", shortcut: "Mod+Alt+N", run: () => newFile(currentFolder()) },
  { id: "file.newFolder", label: "New folder…", run: () => newFolder(currentFolder()) },
  { id: "file.open", label: "Open a file…", shortcut: "Mod+O", run: quickOpen },
  { id: "save", label: "Save", shortcut: "Mod+S", run: withEditableTab(({ file }) => saveFile(file)) },
  { id: "file.saveAs", label: "Save as…", shortcut: "Mod+Alt+Shift+S", run: withEditableTab(saveAs) },
  { id: "file.saveAll", label: "Save all", shortcut: "Mod+Alt+S", run: saveAll },
  { id: "file.download", label: "Download a copy", run: withEditableTab(downloadCopy) },
  { id: "file.rename", label: "Rename the file…", run: withTab(({ path }) => rename(path)) },
  { id: "file.move", label: "Move the file…", run: withTab(({ path }) => moveToFolder(path)) },
  { id: "file.delete", label: "Delete the file", run: withTab(({ path }) => remove(path)) },
  {
    id: "file.undoDelete",
    label: "Undo the last rename, move or deletion of a file",
    run: undoFileOperation,
  },
  { id: "file.close", label: "Close the tab", shortcut: "Mod+Alt+W", run: withTab(requestClose) },
  { id: "file.closeAll", label: "Close all tabs", run: () => closeTabs(() => true) },
  { id: "file.reopen", label: "Reopen the last closed tab", run: reopenClosedTab },
  { id: "file.nextTab", label: "Go to the next tab", shortcut: "Alt+PageDown", run: stepTab(1) },
  { id: "file.previousTab", label: "Go to the previous tab", shortcut: "Alt+PageUp", run: stepTab(-1) },
];
