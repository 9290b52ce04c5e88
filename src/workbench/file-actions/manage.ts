/** Renaming, moving, deleting and copying, with the questions that go with them. */
import { askChoice, askText, showPicker } from "../controls/index.ts";
import { copyPathOf, folderOf, isWithin, joinPath, nameOf } from "../files/file-kind.ts";
import { expandTo, isFolder, knownFolders, ROOT } from "../files/folders.ts";
import { createFile, createFolder, saveFileAs, tabsWithin, trashFile } from "../files/operations.ts";
import { listFiles, readFile, readProject } from "../files/project.ts";
import { openFile, requestCloseAll } from "../files/tabs.ts";
import type * as FileReferences from "./file-references.ts";
import { isConflict } from "../storage/storage.ts";
import { notify } from "../store.ts";
import type { Tab } from "../tab.ts";
import { pathIn, stemRange } from "./names.ts";
import { offerOverwritten } from "./overwritten.ts";
import { offerUndo } from "./undo.ts";

/** Loaded when first needed. */
const fileReferences = (): Promise<typeof FileReferences> => import("./file-references.ts");

export async function newFolder(parent: string): Promise<void> {
  await askText({
    title: parent === ROOT ? "New folder" : `New folder in ${nameOf(parent)}`,
    label: "Name",
    submit: "Create",
    async accept(name) {
      const path = pathIn(parent, name);
      await createFolder(path);
      expandTo(path);
    },
  });
}

export async function rename(path: string): Promise<void> {
  const name = nameOf(path);
  await askText({
    title: `Rename ${name}`,
    label: "New name",
    submit: "Rename",
    value: name,
    selection: isFolder(path) ? undefined : stemRange(name),
    async accept(typed) {
      const target = pathIn(folderOf(path), typed);
      if (target !== path) await move(path, target, `Renamed ${name} to ${nameOf(target)}.`);
    },
  });
}

export async function moveToFolder(path: string): Promise<void> {
  async function destinations(): Promise<{ label: string; folder: string }[]> {
    const folders = new Set(knownFolders());
    for (const file of await listFiles())
      for (let folder = folderOf(file); folder !== ROOT; folder = folderOf(folder)) folders.add(folder);
    const root = `${(await readProject()).name} (the project's own folder)`;
    return [ROOT, ...[...folders].sort()]
      .filter((folder) => folder !== folderOf(path) && !isWithin(folder, path))
      .map((folder) => ({ label: folder || root, folder }));
  }
  const chosen = await showPicker({
    title: `Move ${nameOf(path)} to a folder`,
    items: destinations(),
    itemForText: (text) => ({ label: text, detail: "as typed; it is made if need be", folder: text }),
  });
  if (chosen) await moveInto(path, chosen.folder && pathIn(ROOT, chosen.folder.replace(/\/$/, "")));
}

export async function moveInto(path: string, folder: string): Promise<void> {
  const target = joinPath(folder, nameOf(path));
  if (target !== path)
    await move(path, target, `Moved ${nameOf(path)} to ${folder || "the project's own folder"}.`);
}

async function move(from: string, to: string, news: string): Promise<void> {
  const takeBack = await (await fileReferences()).moveWithReferences(from, to);
  if (!takeBack) return;
  expandTo(to);
  offerUndo(news, async () => {
    await takeBack();
    notify(`${nameOf(from)} is back.`);
  });
}

export async function duplicate(path: string): Promise<void> {
  const name = nameOf(copyPathOf(path));
  await askText({
    title: `Duplicate ${nameOf(path)}`,
    label: "Name of the copy",
    submit: "Duplicate",
    value: name,
    selection: stemRange(name),
    async accept(typed) {
      const copy = pathIn(folderOf(path), typed);
      const adapt = await (await fileReferences()).adapterFor(path, copy);
      await createFile(copy, await adapt((await readFile(path)).bytes));
    },
  });
}

export async function remove(path: string): Promise<void> {
  notify(`Looking for references to ${nameOf(path)}…`);
  const warning = await (await fileReferences()).describeUsers(path);
  if (isFolder(path) || warning) {
    const fate = `${isFolder(path) ? "Everything in it" : "It"} goes to the project's trash. You can undo this.`;
    const answer = await askChoice({
      title: `Delete ${isFolder(path) ? "the folder " : ""}${nameOf(path)}?`,
      message: warning ? `${warning} ${fate}` : fate,
      choices: [{ id: "delete", label: "Delete", tone: warning ? "danger" : "primary" }],
    });
    if (!answer) return;
  }
  const tabs = tabsWithin(path);
  await requestCloseAll(tabs, async () => {
    const putBack = await trashFile(path);
    offerUndo(`Deleted ${nameOf(path)}.`, async () => {
      await putBack();
      for (const tab of tabs) await openFile(tab.path);
      notify(`${nameOf(path)} is back.`);
    });
  });
}

/** The tab goes on with the new file, and the old one stays as it is on disk. */
export async function saveAs({ file }: Tab, suggested = file.path): Promise<void> {
  await askText({
    title: `Save ${nameOf(file.path)} as`,
    label: "Path in the project",
    submit: "Save",
    value: suggested,
    selection: stemRange(suggested),
    async accept(typed) {
      const path = pathIn(ROOT, typed);
      const adapt = await (await fileReferences()).adapterFor(file.path, path);
      try {
        return await saveFileAs(file, path, adapt);
      } catch (error) {
        if (!isConflict(error)) throw error;
      }
      const answer = await askChoice({
        title: `Replace ${nameOf(path)}?`,
        message: `\`${path}\` already exists. You can undo replacing it until this page is closed.`,
        choices: [{ id: "replace", label: "Replace", tone: "danger" }],
      });
      if (!answer) return `${path} already exists.`;
      const [theirs, { etag }] = [await readFile(path), file];
      await saveFileAs(file, path, adapt, theirs.etag);
      return offerOverwritten(file, theirs.bytes, etag);
    },
  });
}
