/** Opening, switching and closing tabs. */
import type { ChoiceQuestion } from "../../ui/index.ts";
import { DiskFile } from "../files/disk-file.ts";
import { kindByName, movedPath, normalisePath } from "../files/paths.ts";
import { defineStore, perWorkbench, type Workbench } from "../workbench.ts";
import type { OpenDocument } from "./open-document.ts";
import { standsAlone } from "./ahead-of-shell.ts";
import { readContent, type Reading, unopened } from "./read-content.ts";
import { revisionsOf } from "./revision.ts";
import { documentOf, editableOf, type Tab } from "./tab.ts";
import { resumeTracking, trackedFiles } from "./tracking.ts";

/** A tab that was brought back from the last visit reads its file when it first comes to the front. */
export function activateTab(wb: Workbench, path: string): void {
  wb.drawNow(() => wb.store.setState({ activePath: path }));
  wake(wb, wb.tabAt(path));
}

function wake(wb: Workbench, tab: Tab | undefined): void {
  if (tab?.content.kind !== "loading") return;
  const { file } = tab;
  void file.inTurn(async () => wb.tabOf(file)?.content.kind === "loading" && load(wb, file, undefined));
}

function newTab(wb: Workbench, path: string, caret?: number): Tab {
  const file = new DiskFile(wb.project, path);
  return { path, file, caret, content: { kind: "loading" }, isUnsaved: false, isSaving: false, notices: [] };
}

/** Adds tabs in this order, ahead of any others, without reading their files. */
export function addDormantTabs(wb: Workbench, places: readonly Pick<Tab, "path" | "caret">[]): void {
  const added = places.map(({ path, caret }) => ({ ...(wb.tabAt(path) ?? newTab(wb, path)), caret }));
  const others = wb.state.tabs.filter((tab) => !places.some(({ path }) => path === tab.path));
  wb.store.setState({ tabs: [...added, ...others] });
}

interface TabMemory {
  /** The file that was last opened with the focus left where it was. It may still be being read. */
  openedUnfocused?: DiskFile;
  readonly closedPaths: string[];
}

const memoryOf = perWorkbench((): TabMemory => ({ closedPaths: [] }));

/** Brings a file to the front, and resolves once its tab shows the file or says why it cannot. */
export async function openFile(
  wb: Workbench,
  anyPath: string,
  { focus = true } = {},
): Promise<Tab | undefined> {
  const path = normalisePath(anyPath);
  const tab = wb.tabAt(path) ?? newTab(wb, path);
  const { file, content, encoding } = tab;
  memoryOf(wb).openedUnfocused = focus ? undefined : file;
  if (!wb.tabOf(file)) wb.store.setState(({ tabs }) => ({ tabs: [...tabs, tab] }));
  activateTab(wb, path);
  if (!editableOf(tab))
    await file.inTurn(async () => content.kind === "unopened" && load(wb, file, encoding));
  else if (focus) wb.focusEditor();
  return wb.tabOf(file);
}

/** As `openFile`, but the tab stays behind the one in front. */
export async function openBehind(wb: Workbench, path: string): Promise<Tab | undefined> {
  const tab = wb.tabAt(path) ?? newTab(wb, path);
  if (!wb.tabOf(tab.file)) wb.store.setState(({ tabs }) => ({ tabs: [...tabs, tab] }));
  if (!wb.activeTab) activateTab(wb, path);
  wake(wb, tab);
  return tab.file.inTurn(async () => wb.tabOf(tab.file));
}

export function moveTab(wb: Workbench, file: DiskFile, index: number): void {
  const tab = wb.tabOf(file);
  if (tab)
    wb.store.setState(({ tabs }) => ({
      tabs: tabs.filter((each) => each !== tab).toSpliced(index, 0, tab),
    }));
}

/** Reads the file again, in another encoding if one is given. Unsaved edits are dropped once that succeeds. */
export function reloadFile(wb: Workbench, { file, encoding }: Tab, chosenEncoding = encoding): Promise<void> {
  return file.inTurn(() => load(wb, file, chosenEncoding));
}

async function load(wb: Workbench, file: DiskFile, encoding: string | undefined): Promise<void> {
  if (kindByName(file.path) === "image") return show(wb, file, { content: { kind: "image" }, notices: [] });
  try {
    const reading = await file.read((bytes) =>
      readContent(wb, file.path, bytes, encoding, (share) => showProgress(wb, file, share)),
    );
    if (wb.shell || !standsAlone(wb, file.path, reading)) await wb.needShell();
    const notices = encoding ? [reopenedNotice(encoding), ...reading.notices] : reading.notices;
    wb.updateTab(file, { encoding, saveFailure: undefined, diskChange: undefined });
    show(wb, file, { ...reading, notices });
  } catch (error) {
    const failed = unopened(error);
    const message = `The file could not be reloaded. ${failed.content.message}`;
    if (editableOf(wb.tabOf(file))) wb.updateTab(file, { saveFailure: { kind: "conflict", message } });
    else show(wb, file, failed);
  }
}

/** Closing the tab gives the reading up. */
function showProgress(wb: Workbench, file: DiskFile, progress: number): void {
  const tab = wb.tabOf(file);
  if (!tab) throw new Error("The tab was closed.");
  if (tab.content.kind === "loading") wb.updateTab(file, { content: { kind: "loading", progress } });
}

const reopenedNotice = (encoding: string): string =>
  `This file is read and saved as ${encoding}. Its encoding declaration is left as it is, so other tools may still refuse it.`;

/** Puts new content in a file's tab, unless the tab was closed meanwhile. */
export function show(wb: Workbench, file: DiskFile, reading: Reading): void {
  const tab = wb.tabOf(file);
  const editable = editableOf(reading);
  if (!tab) return editable?.destroy();

  const doc = documentOf(reading);
  if (doc) resumeTracking(wb, tab, doc);
  editable?.subscribe(revisionsOf(wb).schedule);
  if (reading.content.kind === "document") {
    reading.content.onMissingImage((href) =>
      wb.addNotice(file, `The image \`${href}\` is missing or cannot be shown.`),
    );
  }
  const previous = editableOf(tab);
  // A file that reloads by itself must not take the focus from a panel or a dialog.
  const takesFocus = previous
    ? previous.dom.contains(document.activeElement) || document.activeElement === document.body
    : file !== memoryOf(wb).openedUnfocused && !document.querySelector(".wb-overlay");
  if (reading.content.kind === "document") keepPlace(tab, reading.content);
  wb.drawNow(() => wb.updateTab(file, { ...reading, isUnsaved: editable?.isUnsaved ?? false }));
  previous?.destroy();
  if (wb.activeTab?.file === file && takesFocus && wb.hasKeys) wb.focusEditor();
}

function keepPlace({ content, caret }: Tab, { doc, view }: OpenDocument): void {
  const before = content.kind === "document" ? content.doc : undefined;
  const offset = before?.selection.head ?? caret;
  if (before && before.tagMode !== doc.tagMode) view.setTagMode(before.tagMode);
  if (offset && offset > 0 && offset < doc.version.content.size) doc.select(offset);
}

export async function reopenClosedTab(wb: Workbench): Promise<string | undefined> {
  const path = memoryOf(wb).closedPaths.pop();
  return path === undefined ? "No tab has been closed." : void (await openFile(wb, path));
}

export function closeTab(wb: Workbench, file: DiskFile): void {
  const { tabs, activePath } = wb.state;
  const index = tabs.findIndex((tab) => tab.file === file);
  if (index < 0) return;
  trackedFiles(wb).noteOpenDocuments();
  const neighbour = tabs[index + 1] ?? tabs[index - 1];
  wb.drawNow(() =>
    wb.store.setState({
      tabs: tabs.toSpliced(index, 1),
      activePath: activePath === file.path ? neighbour?.path : activePath,
    }),
  );
  editableOf(tabs[index])?.destroy();
  file.close();
  wb.store.setState(({ closings }) => ({ closings: closings + 1 }));
  memoryOf(wb).closedPaths.push(file.path);
  wake(wb, wb.activeTab);
  if (!document.activeElement?.closest(".wb-pane")) wb.focusEditor();
}

const RECENT_FILES = 30;

/** The last one in front comes first. */
export const recentFileStore = defineStore<readonly string[]>(() => []);

export function setRecentFiles(wb: Workbench, paths: readonly string[]): void {
  recentFileStore(wb).setState([...new Set(paths)].slice(0, RECENT_FILES), true);
}

export function moveRecentFiles(wb: Workbench, from: string, to: string): void {
  setRecentFiles(
    wb,
    recentFileStore(wb)
      .getState()
      .map((path) => movedPath(path, from, to)),
  );
}

/** What closing a tab would lose, apart from unsaved edits, as the questions to ask first. */
export const unsentWork = (wb: Workbench, tab: Tab): ChoiceQuestion<"discard">[] =>
  wb.features.flatMap((feature) => feature.unsentWork?.(tab, wb) ?? []);
