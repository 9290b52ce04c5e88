/** The entries of the File menu, and of the menus of the tree and the tabs. */
import { commandById, hasCommand } from "../commands.ts";
import type { MenuEntry, MenuGroups } from "../controls/action-menu.tsx";
import { folderOf, nameOf } from "../files/file-kind.ts";
import { isFolder, ROOT } from "../files/folders.ts";
import { openFile, requestClose } from "../files/tabs.ts";
import { useRecentFiles } from "../files/workspace.ts";
import { holdsUnsentComment } from "../review/unsent.ts";
import { activeTab } from "../store.ts";
import { holdsUnsavedWork, type Tab } from "../tab.ts";
import { closeTabs } from "./commands.ts";
import { duplicate, moveToFolder, newFolder, remove, rename } from "./manage.ts";
import { newFile } from "./new-file.tsx";

const RECENT_IN_MENU = 12;

export function fileMenu(): MenuGroups {
  const commands = (...ids: string[]): MenuEntry[] => ids.filter(hasCommand).map(commandById);
  const onTab = (...ids: string[]): MenuEntry[] =>
    commands(...ids).map((entry) => ({ ...entry, isDisabled: !activeTab() }));
  const recent = useRecentFiles.getState().slice(0, RECENT_IN_MENU);
  const openRecent: MenuEntry = {
    label: "Recent files",
    isDisabled: recent.length === 0,
    groups: () => [
      recent.map((path) => ({
        label: nameOf(path),
        description: folderOf(path),
        run: () => void openFile(path),
      })),
    ],
  };
  return [
    [...commands("file.new", "file.open"), openRecent, ...commands("file.upload", "file.closeProject")],
    onTab("save", "file.saveAs", "file.saveAll", "file.download"),
    onTab("publish.preview", "publish"),
    onTab("file.rename", "file.move", "file.delete"),
    onTab("file.close", "file.closeAll"),
  ];
}

const copyPath = (path: string): MenuEntry => ({
  label: "Copy the path",
  run: () => navigator.clipboard.writeText(path),
});

export function treeMenu(path: string): MenuGroups {
  const folder = isFolder(path) ? path : folderOf(path);
  const making = [
    { label: "New file…", run: () => newFile(folder) },
    { label: "New folder…", run: () => newFolder(folder) },
  ];
  if (path === ROOT) return [making];
  return [
    making,
    [
      { label: "Rename…", shortcut: "F2", run: () => rename(path) },
      { label: "Move…", run: () => moveToFolder(path) },
      ...(isFolder(path) ? [] : [{ label: "Duplicate…", run: () => duplicate(path) }]),
      copyPath(path),
    ],
    [{ label: "Delete", shortcut: "Delete", run: () => remove(path) }],
  ];
}

export function tabMenu(tab: Tab): MenuGroups {
  return [
    [
      { label: "Close", run: () => void requestClose(tab) },
      { label: "Close the others", run: () => closeTabs(({ file }) => file !== tab.file) },
      {
        label: "Close the saved ones",
        run: () => closeTabs((each) => !holdsUnsavedWork(each) && !holdsUnsentComment(each)),
      },
      { label: "Close all", run: () => closeTabs(() => true) },
    ],
    [{ label: "Rename…", run: () => rename(tab.path) }, copyPath(tab.path)],
  ];
}
