/** Opening, switching and closing tabs. */
import { flushSync } from "react-dom";
import { type Codec, codecNamed } from "../../xml/index.ts";
import { askChoice } from "../controls/index.ts";
import { scheduleRevision } from "../revision.ts";
import { shellDrawn } from "../shell/drawn.ts";
import { activeTab, addNotice, tabAt, tabOf, updateTab, useWorkbench } from "../store.ts";
import { type Editable, editableOf, holdsUnsavedWork, type OpenDocument, type Tab, textOf } from "../tab.ts";
import { DiskFile } from "./disk-file.ts";
import { kindByName, nameOf, normalisePath } from "./file-kind.ts";
import { readContent, type Reading, readText, unopened } from "./read-content.ts";
import { saveFile } from "./save.ts";

export function focusEditor(): void {
  editableOf(activeTab())?.focus();
}

/** A tab that was brought back from the last visit reads its file when it first comes to the front. */
export function activateTab(path: string): void {
  flushSync(() => useWorkbench.setState({ activePath: path }));
  wake(tabAt(path));
}

function wake(tab: Tab | undefined): void {
  if (tab?.content.kind !== "loading") return;
  const { file } = tab;
  void file.inTurn(async () => tabOf(file)?.content.kind === "loading" && load(file, undefined));
}

function newTab(path: string, caret?: number): Tab {
  const file = new DiskFile(path);
  return { path, file, caret, content: { kind: "loading" }, isUnsaved: false, isSaving: false, notices: [] };
}

/** Adds tabs in this order, ahead of any others, without reading their files. */
export function addDormantTabs(places: readonly Pick<Tab, "path" | "caret">[]): void {
  const added = places.map(({ path, caret }) => ({ ...(tabAt(path) ?? newTab(path)), caret }));
  const others = useWorkbench.getState().tabs.filter((tab) => !places.some(({ path }) => path === tab.path));
  useWorkbench.setState({ tabs: [...added, ...others] });
}

/** The file that was last opened with the focus left where it was. It may still be being read. */
let openedUnfocused: DiskFile | undefined;

/** Brings a file to the front, and resolves once its tab shows the file or says why it cannot. */
export async function openFile(anyPath: string, { focus = true } = {}): Promise<Tab | undefined> {
  const path = normalisePath(anyPath);
  const tab = tabAt(path) ?? newTab(path);
  const { file, content, encoding } = tab;
  openedUnfocused = focus ? undefined : file;
  if (!tabOf(file)) useWorkbench.setState(({ tabs }) => ({ tabs: [...tabs, tab] }));
  activateTab(path);
  if (!editableOf(tab)) await file.inTurn(async () => content.kind === "unopened" && load(file, encoding));
  else if (focus) focusEditor();
  return tabOf(file);
}

/** As `openFile`, but the tab stays behind the one in front. */
export async function openBehind(path: string): Promise<Tab | undefined> {
  const tab = tabAt(path) ?? newTab(path);
  if (!tabOf(tab.file)) useWorkbench.setState(({ tabs }) => ({ tabs: [...tabs, tab] }));
  if (!activeTab()) activateTab(path);
  wake(tab);
  return tab.file.inTurn(async () => tabOf(tab.file));
}

export function moveTab(file: DiskFile, index: number): void {
  const tab = tabOf(file);
  if (tab)
    useWorkbench.setState(({ tabs }) => ({
      tabs: tabs.filter((each) => each !== tab).toSpliced(index, 0, tab),
    }));
}

/** Reads the file again, in another encoding if one is given. Unsaved edits are dropped once that succeeds. */
export function reloadFile({ file, encoding }: Tab, chosenEncoding = encoding): Promise<void> {
  return file.inTurn(() => load(file, chosenEncoding));
}

async function load(file: DiskFile, encoding: string | undefined): Promise<void> {
  if (kindByName(file.path) === "image") return show(file, { content: { kind: "image" }, notices: [] });
  try {
    const reading = await file.read((bytes) =>
      readContent(file.path, bytes, encoding, (share) => showProgress(file, share)),
    );
    await shellDrawn;
    const notices = encoding ? [reopenedNotice(encoding), ...reading.notices] : reading.notices;
    updateTab(file, { encoding, saveFailure: undefined, diskChange: undefined });
    show(file, { ...reading, notices });
  } catch (error) {
    const failed = unopened(error);
    const message = `The file could not be reloaded. ${failed.content.message}`;
    if (editableOf(tabOf(file))) updateTab(file, { saveFailure: { kind: "conflict", message } });
    else show(file, failed);
  }
}

/** Closing the tab gives the reading up. */
function showProgress(file: DiskFile, progress: number): void {
  const tab = tabOf(file);
  if (!tab) throw new Error("The tab was closed.");
  if (tab.content.kind === "loading") updateTab(file, { content: { kind: "loading", progress } });
}

/**
 * Points a tab at its file's new path. The content is read afresh, since what it refers to is found from
 * there. To be called in the file's turn.
 */
export async function retargetTab(file: DiskFile, path: string): Promise<void> {
  const displaced = tabAt(path);
  if (displaced && displaced.file !== file) closeTab(displaced.file);
  const isActive = activeTab()?.file === file;
  file.path = path;
  useWorkbench.setState(({ tabs, activePath }) => ({
    tabs: tabs.map((tab) => (tab.file === file ? { ...tab, path } : tab)),
    activePath: isActive ? path : activePath,
  }));
  for (let editable = editableOf(tabOf(file)); editable; editable = editableOf(tabOf(file))) {
    const hasChanged = watchForEdits(editable);
    const { isUnsaved } = editable;
    const reading = await readText(path, textOf(editable), editable.codec);
    if (isUnsaved) editableOf(reading)?.markUnsaved();
    if (!hasChanged()) return show(file, reading);
    editableOf(reading)?.destroy();
  }
}

/** A file's text, and how it is encoded. */
export interface FileText {
  readonly text: string;
  readonly encoding: string;
  readonly hasBom: boolean;
}

const suits = (codec: Codec | undefined, { encoding, hasBom }: FileText): codec is Codec =>
  codec?.name === encoding && codec.hasBom === hasBom;

/** Makes a tab hold a text as one undo step, which keeps the writer's place. Says whether that could be done. */
export function replaceText(file: DiskFile, wanted: FileText): boolean {
  const content = tabOf(file)?.content;
  if (content?.kind !== "document" && content?.kind !== "source") return false;
  if (!suits(content.codec, wanted)) return false;
  if (content.kind === "document") content.doc.replaceSource(wanted.text);
  else content.replaceAll(wanted.text, [Math.min(content.caret, wanted.text.length)]);
  return textOf(content) === wanted.text;
}

/** Opens a text in a tab afresh, as unsaved edits. To be called in the file's turn. */
export async function showText(file: DiskFile, wanted: FileText): Promise<void> {
  const present = editableOf(tabOf(file))?.codec;
  // The file's own codec knows which of a character's spellings the file uses.
  const codec = suits(present, wanted) ? present : codecNamed(wanted.encoding, wanted.hasBom);
  const reading = await readText(file.path, wanted.text, codec);
  editableOf(reading)?.markUnsaved();
  show(file, reading);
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
    reading.content.onMissingImage((href) =>
      addNotice(file, `The image \`${href}\` is missing or cannot be shown.`),
    );
  }
  const previous = editableOf(tab);
  // A file that reloads by itself must not take the focus from a panel or a dialog.
  const takesFocus = previous
    ? previous.dom.contains(document.activeElement) || document.activeElement === document.body
    : file !== openedUnfocused && !document.querySelector(".wb-overlay");
  if (reading.content.kind === "document") keepPlace(tab, reading.content);
  flushSync(() => updateTab(file, { ...reading, isUnsaved: editable?.isUnsaved ?? false }));
  previous?.destroy();
  if (activeTab()?.file === file && takesFocus) focusEditor();
}

function keepPlace({ content, caret }: Tab, { doc, view }: OpenDocument): void {
  const before = content.kind === "document" ? content.doc : undefined;
  const offset = before?.selection.head ?? caret;
  if (before && before.tagMode !== doc.tagMode) view.setTagMode(before.tagMode);
  if (offset && offset > 0 && offset < doc.editor.doc.content.size) doc.select(offset);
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

const closedPaths: string[] = [];

export async function reopenClosedTab(): Promise<string | undefined> {
  const path = closedPaths.pop();
  return path === undefined ? "No tab has been closed." : void (await openFile(path));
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
  file.close();
  closedPaths.push(file.path);
  wake(activeTab());
  if (!document.activeElement?.closest(".wb-pane")) focusEditor();
}
