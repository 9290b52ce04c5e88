/** Opening, switching and closing tabs. */
import { flushSync } from "react-dom";
import { askChoice } from "../controls/index.ts";
import { mayDropUnsentComment } from "../review/unsent.ts";
import { scheduleRevision } from "../revision.ts";
import { shellDrawn } from "../shell/drawn.ts";
import { activeTab, addNotice, tabAt, tabOf, updateTab, useWorkbench } from "../store.ts";
import { documentOf, editableOf, holdsUnsavedWork, type OpenDocument, type Tab } from "../tab.ts";
import { DiskFile } from "./disk-file.ts";
import { kindByName, nameOf, normalisePath } from "./file-kind.ts";
import { readContent, type Reading, unopened } from "./read-content.ts";
import { saveFile } from "./save.ts";
import { noteTracking, resumeTracking } from "./tracking.ts";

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

const reopenedNotice = (encoding: string): string =>
  `This file is read and saved as ${encoding}. Its encoding declaration is left as it is, so other tools may still refuse it.`;

/** Puts new content in a file's tab, unless the tab was closed meanwhile. */
export function show(file: DiskFile, reading: Reading): void {
  const tab = tabOf(file);
  const editable = editableOf(reading);
  if (!tab) return editable?.destroy();

  const doc = documentOf(reading);
  if (doc) resumeTracking(tab, doc);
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
export const requestClose = (tab: Tab): Promise<boolean> => requestCloseAll([tab]);

/** Closes all of them or none. Nothing is discarded until every question is answered and `first` has succeeded. */
export async function requestCloseAll(tabs: readonly Tab[], first?: () => Promise<void>): Promise<boolean> {
  for (const tab of tabs) if (!(await mayDropUnsentComment(tabOf(tab.file) ?? tab))) return false;
  const discarded = new Set<DiskFile>();
  // If more is typed during a save, this asks again.
  const undecided = (): DiskFile | undefined =>
    tabs
      .map(({ file }) => tabOf(file))
      .find((tab) => tab && !discarded.has(tab.file) && holdsUnsavedWork(tab))?.file;
  for (let file = undecided(); file; file = undecided()) {
    const answer = await askChoice({
      title: `Save your changes to ${nameOf(file.path)}?`,
      message: "If you close it without saving, the unsaved edits are lost.",
      choices: [
        { id: "discard", label: "Discard changes", tone: "danger" },
        { id: "save", label: "Save", tone: "primary" },
      ],
    });
    if (answer === undefined) return false;
    if (answer === "discard") discarded.add(file);
    else if (!(await saveFile(file))) {
      activateTab(file.path);
      return false;
    }
  }
  if (first) await first();
  for (const { file } of tabs) closeTab(file);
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
  noteTracking();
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
