/** Opening, switching and closing tabs. */
import { flushSync } from "react-dom";
import { askChoice } from "../controls/index.ts";
import { scheduleRevision } from "../revision.ts";
import { activeTab, tabAt, tabOf, updateTab, useWorkbench } from "../store.ts";
import { type Editable, editableOf, holdsUnsavedWork, type Tab } from "../tab.ts";
import { DiskFile } from "./disk-file.ts";
import { kindByName, nameOf, normalisePath } from "./file-kind.ts";
import { readContent, type Reading, unopened } from "./read-content.ts";
import { saveFile } from "./save.ts";

export function focusEditor(): void {
  editableOf(activeTab())?.focus();
}

export function activateTab(path: string): void {
  flushSync(() => useWorkbench.setState({ activePath: path }));
}

/** Brings a file to the front, and resolves once its tab shows the file or says why it cannot. */
export async function openFile(anyPath: string): Promise<Tab | undefined> {
  const path = normalisePath(anyPath);
  const known = tabAt(path);
  const file = known?.file ?? new DiskFile(path);
  if (!known) {
    const tab: Tab = {
      path,
      file,
      content: { kind: "loading" },
      isUnsaved: false,
      isSaving: false,
      notices: [],
    };
    useWorkbench.setState(({ tabs }) => ({ tabs: [...tabs, tab] }));
  }
  activateTab(path);
  if (editableOf(known)) focusEditor();
  else await file.inTurn(async () => editableOf(tabOf(file)) ?? load(file, known?.encoding));
  return tabOf(file);
}

/** Reads the file again, in another encoding if one is given. Unsaved edits are dropped once that succeeds. */
export function reloadFile({ file, encoding }: Tab, chosenEncoding = encoding): Promise<void> {
  return file.inTurn(() => load(file, chosenEncoding));
}

async function load(file: DiskFile, encoding: string | undefined): Promise<void> {
  if (kindByName(file.path) === "image") return show(file, { content: { kind: "image" }, notices: [] });
  try {
    const reading = await file.read((bytes) => readContent(file.path, bytes, encoding));
    const notices = encoding ? [reopenedNotice(encoding), ...reading.notices] : reading.notices;
    updateTab(file, { encoding, saveFailure: undefined });
    show(file, { ...reading, notices });
  } catch (error) {
    const failed = unopened(error);
    const message = `The file could not be reloaded. ${failed.content.message}`;
    if (editableOf(tabOf(file))) updateTab(file, { saveFailure: { isConflict: true, message } });
    else show(file, failed);
  }
}

/**
 * Points a tab at its file's new path. The content is read afresh, since what it refers to is found from
 * there. To be called in the file's turn.
 */
export async function retargetTab(file: DiskFile, path: string): Promise<void> {
  const displaced = tabAt(path);
  if (displaced) closeTab(displaced.file);
  const isActive = activeTab()?.file === file;
  file.path = path;
  useWorkbench.setState(({ tabs, activePath }) => ({
    tabs: tabs.map((tab) => (tab.file === file ? { ...tab, path } : tab)),
    activePath: isActive ? path : activePath,
  }));
  for (let editable = editableOf(tabOf(file)); editable; editable = editableOf(tabOf(file))) {
    const hasChanged = watchForEdits(editable);
    const { isUnsaved } = editable;
    const reading = await readContent(path, editable.snapshot().bytes, tabOf(file)?.encoding);
    if (isUnsaved) editableOf(reading)?.markUnsaved();
    if (!hasChanged()) return show(file, reading);
    editableOf(reading)?.destroy();
  }
}

/** Reading takes time, and what is typed meanwhile must not be dropped. */
function watchForEdits(editable: Editable): () => boolean {
  let hasChanged = false;
  editable.subscribe(() => (hasChanged = true));
  return () => hasChanged;
}

const reopenedNotice = (encoding: string): string =>
  `This file is read and saved as ${encoding}. Its encoding declaration is left as it is, so other tools may still refuse it.`;

/** Puts new content in a file's tab, unless the tab was closed meanwhile. */
export function show(file: DiskFile, reading: Reading): void {
  const tab = tabOf(file);
  const editable = editableOf(reading);
  if (!tab) return editable?.destroy();

  editable?.subscribe(scheduleRevision);
  if (reading.content.kind === "document") {
    reading.content.onMissingImage((href) => {
      const notice = `The image \`${href}\` is missing or cannot be shown.`;
      updateTab(file, { notices: [...(tabOf(file)?.notices ?? []), notice] });
    });
  }
  flushSync(() => updateTab(file, { ...reading, isUnsaved: editable?.isUnsaved ?? false }));
  editableOf(tab)?.destroy();
  if (activeTab()?.file === file) focusEditor();
}

/** Closes the tab, but first asks what to do with its unsaved work. Resolves to whether it is closed. */
export async function requestClose({ file }: Tab): Promise<boolean> {
  // If more is typed during the save, this asks again.
  for (let tab = tabOf(file); tab && holdsUnsavedWork(tab); tab = tabOf(file)) {
    const answer = await askChoice({
      title: `Save your changes to ${nameOf(file.path)}?`,
      message: "If you close it without saving, the unsaved edits are lost.",
      choices: [
        { id: "discard", label: "Discard changes", tone: "danger" },
        { id: "save", label: "Save", tone: "primary" },
      ],
    });
    if (answer === undefined) return false;
    if (answer === "discard") break;
    if (!(await saveFile(file))) {
      activateTab(file.path);
      return false;
    }
  }
  closeTab(file);
  return true;
}

export function closeTab(file: DiskFile): void {
  const { tabs, activePath } = useWorkbench.getState();
  const index = tabs.findIndex((tab) => tab.file === file);
  if (index < 0) return;
  const neighbour = tabs[index + 1] ?? tabs[index - 1];
  flushSync(() =>
    useWorkbench.setState({
      tabs: tabs.toSpliced(index, 1),
      activePath: activePath === file.path ? neighbour?.path : activePath,
    }),
  );
  editableOf(tabs[index])?.destroy();
  focusEditor();
}
