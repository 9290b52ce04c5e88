/** Renaming, moving, deleting and copying, with the questions that go with them. */
import {
  checkDisk,
  copyPathOf,
  createFile,
  createFolder,
  type DiskFile,
  editableOf,
  folderOf,
  isConflict,
  isWithin,
  joinPath,
  nameOf,
  openFile,
  pathIn,
  requestCloseAll,
  ROOT,
  saveFileAs,
  stemRange,
  type Tab,
  tabsWithin,
  trashFile,
  type Workbench,
} from "../../services/index.ts";
import { askChoice, askText, type MenuEntry, showPicker } from "../../ui/index.ts";
import { loadRenaming } from "../links/index.tsx";
import { offerUndo } from "./undo.tsx";

export async function newFolder(wb: Workbench, parent: string): Promise<void> {
  await askText(wb, {
    title: parent === ROOT ? "New folder" : `New folder in ${nameOf(parent)}`,
    label: "Name",
    submit: "Create",
    async accept(name) {
      const path = pathIn(parent, name);
      await createFolder(wb, path);
      wb.folders.expandTo(path);
    },
  });
}

export async function rename(wb: Workbench, path: string): Promise<void> {
  const name = nameOf(path);
  await askText(wb, {
    title: `Rename ${name}`,
    label: "New name",
    submit: "Rename",
    value: name,
    selection: wb.folders.isFolder(path) ? undefined : stemRange(name),
    async accept(typed) {
      const target = pathIn(folderOf(path), typed);
      if (target !== path) await move(wb, path, target, `Renamed ${name} to ${nameOf(target)}.`);
    },
  });
}

export async function moveToFolder(wb: Workbench, path: string): Promise<void> {
  async function destinations(): Promise<{ label: string; folder: string }[]> {
    const folders = new Set(wb.folders.known);
    for (const file of await wb.project.listFiles())
      for (let folder = folderOf(file); folder !== ROOT; folder = folderOf(folder)) folders.add(folder);
    const root = `${(await wb.project.describe()).name} (the project's own folder)`;
    return [ROOT, ...[...folders].sort()]
      .filter((folder) => folder !== folderOf(path) && !isWithin(folder, path))
      .map((folder) => ({ label: folder || root, folder }));
  }
  const chosen = await showPicker(wb, {
    title: `Move ${nameOf(path)} to a folder`,
    items: destinations(),
    itemForText: (text) => ({ label: text, detail: "as typed; it is made if need be", folder: text }),
  });
  if (chosen) await moveInto(wb, path, chosen.folder && pathIn(ROOT, chosen.folder.replace(/\/$/, "")));
}

export async function moveInto(wb: Workbench, path: string, folder: string): Promise<void> {
  const target = joinPath(folder, nameOf(path));
  if (target !== path)
    await move(wb, path, target, `Moved ${nameOf(path)} to ${folder || "the project's own folder"}.`);
}

async function move(wb: Workbench, from: string, to: string, news: string): Promise<void> {
  const takeBack = await (await loadRenaming()).moveWithReferences(wb, from, to);
  if (!takeBack) return;
  wb.folders.expandTo(to);
  offerUndo(wb, news, async () => {
    await takeBack();
    wb.notify(`${nameOf(from)} is back.`);
  });
}

export async function duplicate(wb: Workbench, path: string): Promise<void> {
  const name = nameOf(copyPathOf(path));
  await askText(wb, {
    title: `Duplicate ${nameOf(path)}`,
    label: "Name of the copy",
    submit: "Duplicate",
    value: name,
    selection: stemRange(name),
    async accept(typed) {
      const copy = pathIn(folderOf(path), typed);
      const adapt = await (await loadRenaming()).adapterFor(wb, path, copy);
      await createFile(wb, copy, await adapt((await wb.project.readFile(path)).bytes));
    },
  });
}

export async function remove(wb: Workbench, path: string): Promise<void> {
  wb.notify(`Looking for references to ${nameOf(path)}…`);
  const warning = await (await loadRenaming()).describeUsers(wb, path);
  if (wb.folders.isFolder(path) || warning) {
    const fate = `${wb.folders.isFolder(path) ? "Everything in it" : "It"} goes to the project's trash. You can undo this.`;
    const answer = await askChoice(wb, {
      title: `Delete ${wb.folders.isFolder(path) ? "the folder " : ""}${nameOf(path)}?`,
      message: warning ? `${warning} ${fate}` : fate,
      choices: [{ id: "delete", label: "Delete", tone: warning ? "danger" : "primary" }],
    });
    if (!answer) return;
  }
  const tabs = tabsWithin(wb, path);
  await requestCloseAll(wb, tabs, async () => {
    const putBack = await trashFile(wb, path);
    offerUndo(wb, `Deleted ${nameOf(path)}.`, async () => {
      await putBack();
      for (const tab of tabs) await openFile(wb, tab.path);
      wb.notify(`${nameOf(path)} is back.`);
    });
  });
}

/** The tab goes on with the new file, and the old one stays as it is on disk. */
export async function saveAs(wb: Workbench, { file }: Tab, suggested = file.path): Promise<void> {
  await askText(wb, {
    title: `Save ${nameOf(file.path)} as`,
    label: "Path in the project",
    submit: "Save",
    value: suggested,
    selection: stemRange(suggested),
    async accept(typed) {
      const path = pathIn(ROOT, typed);
      const adapt = await (await loadRenaming()).adapterFor(wb, file.path, path);
      try {
        return await saveFileAs(wb, file, path, adapt);
      } catch (error) {
        if (!isConflict(error)) throw error;
      }
      const answer = await askChoice(wb, {
        title: `Replace ${nameOf(path)}?`,
        message: `\`${path}\` already exists. You can undo replacing it until this page is closed.`,
        choices: [{ id: "replace", label: "Replace", tone: "danger" }],
      });
      if (!answer) return `${path} already exists.`;
      const [theirs, { etag }] = [await wb.project.readFile(path), file];
      await saveFileAs(wb, file, path, adapt, theirs.etag);
      return offerOverwritten(wb, file, theirs.bytes, etag);
    },
  });
}

export const copyPath = (path: string): MenuEntry => ({
  label: "Copy the path",
  run: () => navigator.clipboard.writeText(path),
});

/**
 * To be called straight after the save. Undoing puts `theirs` back on disk, and leaves the writer's version
 * in the tab, as unsaved edits to the version `etagBefore`.
 */
export function offerOverwritten(
  wb: Workbench,
  saved: DiskFile,
  theirs: Uint8Array,
  etagBefore: string | undefined,
): void {
  const { path, etag } = saved;
  offerUndo(wb, `Replaced ${nameOf(path)} on disk.`, async () => {
    const { file } = (await openFile(wb, path)) ?? { file: saved };
    await file.inTurn(async () => {
      const editable = editableOf(wb.tabOf(file));
      if (!editable) throw new Error(`${nameOf(path)} is not open, so your own version would be lost.`);
      await wb.project.writeFile(path, theirs, etag);
      file.etag = etagBefore;
      editable.markUnsaved();
      wb.updateTab(file, { isUnsaved: true });
    });
    await checkDisk(wb);
  });
}
