/** The project's files: the tree, the File menu, and making, opening, saving, moving and deleting them. */
import { ChevronDown, Save } from "lucide-react";
import type { ReactNode } from "react";
import type { Outcome } from "../../../edit/index.ts";
import {
  activateTab,
  addedEntries,
  closeTabs,
  command,
  commandEntries,
  downloadCopy,
  editableOf,
  folderOf,
  hasFiles,
  hasTab,
  hasText,
  managesFiles,
  mayWrite,
  nameOf,
  offeredIf,
  openFile,
  recentFileStore,
  reopenClosedTab,
  requestClose,
  saveAllFiles,
  saveFile,
  type Tab,
  TEAM_ROLE,
  useWorkbench,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CommandButton } from "../../shell/index.ts";
import { counted, MenuButton, type MenuEntry, type MenuGroups, showPicker } from "../../ui/index.ts";
import { FileTree } from "./file-tree.tsx";
import { copyPath, moveToFolder, newFolder, remove, rename, saveAs } from "./manage.ts";
import { newFile } from "./new-file.tsx";
import { titledFiles } from "./titled-files.tsx";
import { canUndoFileOperation, Toast, undoEditsOfFilesInPage, undoFileOperation } from "./undo.tsx";
import "./files.css";

const currentFolder = (wb: Workbench): string => folderOf(wb.activeTab?.path ?? "");

async function saveAll(wb: Workbench): Promise<string> {
  const { saved, failed } = await saveAllFiles(wb);
  if (!failed[0]) return `Saved ${counted(saved.length, "file")}.`;
  activateTab(wb, failed[0].path);
  return `Not saved: ${failed.map(({ path }) => path).join(", ")}.`;
}

const RECENT_IN_MENU = 12;

/** Opening the wrong file does no harm, so a file that matches by its name does not wait long for the titles. */
const PATIENCE_MS = 800;

/** Recent files come first, so that Enter goes back to the one before. */
async function quickOpen(wb: Workbench): Promise<void> {
  const { activePath } = wb.state;
  function recentFirst(all: string[]): string[] {
    const present = new Set(all);
    const recent = recentFileStore(wb)
      .getState()
      .filter((path) => path !== activePath && present.has(path));
    return [...new Set([...recent, ...all])];
  }
  const placeholder = "Open a file by its title or name";
  const chosen = await showPicker(wb, {
    title: "Open a file",
    placeholder,
    items: titledFiles(wb, recentFirst),
    patienceMs: PATIENCE_MS,
  });
  if (chosen) await openFile(wb, chosen.path);
}

function tabCommand(
  id: string,
  label: string,
  run: (wb: Workbench, tab: Tab) => unknown,
  shortcut?: string,
): WorkbenchCommand {
  const onTab: WorkbenchCommand["run"] = async (wb) =>
    wb.activeTab ? void (await run(wb, wb.activeTab)) : "No file is open.";
  return { ...command(id, label, onTab, shortcut), isOffered: hasTab };
}

const savingCommand: typeof tabCommand = (...definition) => {
  const plain = tabCommand(...definition);
  const refusal = (wb: Workbench): Outcome =>
    editableOf(wb.activeTab) ? undefined : "There is nothing here to save.";
  return { ...plain, refusal, isOffered: hasText, run: (wb) => refusal(wb) ?? plain.run(wb) };
};

/** On a team's server a page has nothing to save. */
const needsSaving = ({ content, isUnsaved }: Tab): boolean =>
  !TEAM_ROLE || isUnsaved || content.kind === "source";

function openNeighbour(wb: Workbench, tab: Tab, step: -1 | 1): Promise<unknown> {
  const { tabs } = wb.state;
  return openFile(wb, tabs.at((tabs.indexOf(tab) + step) % tabs.length)!.path);
}

async function fileMenu(wb: Workbench): Promise<MenuGroups> {
  const recent = recentFileStore(wb).getState().slice(0, RECENT_IN_MENU);
  const openRecent: MenuEntry = {
    label: "Recent files",
    groups: () => [
      recent.map((path) => ({
        label: nameOf(path),
        description: folderOf(path),
        run: () => void openFile(wb, path),
      })),
    ],
  };
  return [
    [...commandEntries(wb, "file.new"), ...(await addedEntries(wb, "file.new", undefined))],
    [
      ...commandEntries(wb, "file.open"),
      ...(recent.length > 0 ? [openRecent] : []),
      ...commandEntries(wb, "file.upload", "file.closeProject"),
    ],
    commandEntries(wb, "save", "file.saveAs", "file.saveAll", "file.download"),
    await addedEntries(wb, "file.publication", undefined),
    await addedEntries(wb, "file.tools", undefined),
    commandEntries(wb, "file.rename", "file.move", "file.delete"),
  ];
}

const FileTools = (): ReactNode => {
  const wb = useWorkbench();
  return (
    <>
      <MenuButton label="File" className="wb-tool-labelled" groups={() => fileMenu(wb)}>
        File
        <ChevronDown size={14} />
      </MenuButton>
      <CommandButton id="save" icon={Save} />
    </>
  );
};

export const feature: WorkbenchFeature = {
  name: "The file tools",
  // The browser keeps Mod with N, W, T and Tab for its own windows and tabs.
  commands: [
    ...offeredIf(
      managesFiles,
      command("file.new", "New file…", (wb) => newFile(wb, currentFolder(wb)), "Mod+Alt+N"),
      command("file.newFolder", "New folder…", (wb) => newFolder(wb, currentFolder(wb))),
      savingCommand("file.saveAs", "Save as…", (wb, tab) => saveAs(wb, tab), "Mod+Alt+Shift+S"),
      tabCommand("file.rename", "Rename the file…", (wb, { path }) => rename(wb, path)),
      tabCommand("file.move", "Move the file…", (wb, { path }) => moveToFolder(wb, path)),
      tabCommand("file.delete", "Delete the file", (wb, { path }) => remove(wb, path)),
    ),
    ...offeredIf(hasFiles, command("file.open", "Open a file…", quickOpen, "Mod+O")),
    ...offeredIf(
      (wb) => mayWrite(wb) && !!wb.activeTab && needsSaving(wb.activeTab),
      savingCommand("save", "Save", (wb, { file }) => saveFile(wb, file), "Mod+S"),
    ),
    ...offeredIf(
      (wb) => mayWrite(wb) && wb.state.tabs.some(needsSaving),
      command("file.saveAll", "Save all", saveAll, "Mod+Alt+S"),
    ),
    savingCommand("file.download", "Download a copy", downloadCopy),
    ...offeredIf(
      canUndoFileOperation,
      command("file.undoDelete", "Undo the last rename, move or deletion of a file", undoFileOperation),
    ),
    tabCommand("file.close", "Close the tab", requestClose, "Mod+Alt+W"),
    ...offeredIf(
      hasTab,
      command("file.closeAll", "Close all tabs", (wb) => closeTabs(wb, () => true)),
    ),
    ...offeredIf(hasFiles, command("file.reopen", "Reopen the last closed tab", reopenClosedTab)),
    ...offeredIf(
      ({ state }) => state.tabs.length > 1,
      tabCommand(
        "file.nextTab",
        "Go to the next tab",
        (wb, tab) => openNeighbour(wb, tab, 1),
        "Alt+PageDown",
      ),
      tabCommand(
        "file.previousTab",
        "Go to the previous tab",
        (wb, tab) => openNeighbour(wb, tab, -1),
        "Alt+PageUp",
      ),
    ),
  ],
  panels: [{ id: "files", title: "Files", pane: "files", Body: FileTree }],
  menus: {
    tab: (wb, { path }) => [
      ...(managesFiles() ? [{ label: "Rename…", run: () => rename(wb, path) }] : []),
      copyPath(path),
    ],
  },
  slots: { "toolbar.file": FileTools, overlay: Toast },
  start: undoEditsOfFilesInPage,
};
export { offerOverwritten, rename, saveAs } from "./manage.ts";
export { offerUndo } from "./undo.tsx";
export { askForNewFile, openNewFile } from "./new-file.tsx";
export { type FileItem, titledFiles } from "./titled-files.tsx";
