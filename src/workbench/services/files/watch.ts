/** Notices what other programs, and other tabs of the browser, do to the files that are shown. */
import { messageOf } from "../../ui/index.ts";
import { fileUrl, isMissing, isUnreachable, pathOfUrl } from "../storage/storage.ts";
import { readContent } from "../tabs/read-content.ts";
import { decodeFile, inPresentMode, replaceText } from "../tabs/tab-text.ts";
import { editableOf, holdsUnsavedWork, sharingOfTab, type Tab } from "../tabs/tab.ts";
import { reloadFile, show } from "../tabs/tabs.ts";
import { defineStore, type Workbench } from "../workbench.ts";
import { type DiskFile, isSameBytes } from "./disk-file.ts";
import { nameOf } from "./paths.ts";

const INTERVAL_MS = 2000;

/** Why the storage cannot be reached, while it cannot. */
export const outageStore = defineStore<{ readonly message?: string }>(() => ({}));

/** Runs a check every two seconds while the page is in sight, one at a time. Returns what runs it sooner. */
export function poll(check: () => Promise<unknown>): () => void {
  let isChecking = false;
  function run(): void {
    if (document.hidden || isChecking) return;
    isChecking = true;
    void check().finally(() => (isChecking = false));
  }
  setInterval(run, INTERVAL_MS);
  return run;
}

export function watchDisk(wb: Workbench): void {
  const check = poll(() => checkDisk(wb));
  window.addEventListener("focus", check);
  document.addEventListener("visibilitychange", check);
  // Other programs change files while the writer is away from the page.
  window.addEventListener("focus", () => wb.referenceCache.catchUp());
  wb.project.onChange((path) => {
    reloadHoldersOf(wb, path);
    const tab = wb.tabAt(path);
    if (tab?.content.kind === "document" && tab.isSaving) return tab.content.doc.references.saved();
    wb.references.changed(fileUrl(path));
    wb.references.changedUnder(`${fileUrl(path)}/`);
  });
}

/** An entity's content is part of the model, so a document sees its new text by being read again. */
function reloadHoldersOf(wb: Workbench, path: string): void {
  for (const tab of wb.state.tabs) {
    const entities =
      tab.content.kind === "document" ? tab.content.doc.editor.context.dtd.entityFiles.values() : [];
    const holds = [...entities].some((entity) => "text" in entity && pathOfUrl(entity.url) === path);
    if (holds && !holdsUnsavedWork(tab)) void reloadFile(wb, tab);
  }
}

export async function checkDisk(wb: Workbench): Promise<void> {
  const { tabs } = wb.state;
  const files = tabs.flatMap((tab) => (editableOf(tab) && !sharingOfTab(tab) ? [tab.file] : []));
  const paths = files.map(({ path }) => path);
  const folders = wb.folders.shown;
  let etags;
  try {
    etags = await wb.project.readEtags([...paths, ...folders]);
  } catch (error) {
    return outageStore(wb).setState({ message: messageOf(error) });
  }
  outageStore(wb).setState({ message: undefined });
  for (const { file, saveFailure } of tabs) {
    if (saveFailure?.kind === "unreachable" && saveFailure === wb.tabOf(file)?.saveFailure)
      wb.updateTab(file, {
        saveFailure: { kind: "failed", message: "The connection was lost, and is back now." },
      });
  }
  for (const [index, folder] of folders.entries())
    wb.folders.followEtag(folder, etags[files.length + index]!);
  for (const [index, file] of files.entries()) await file.inTurn(() => reconcile(wb, file, etags[index]!));
}

/** `reported` may be out of date by now, so it only tells whether the file is worth reading. */
async function reconcile(wb: Workbench, file: DiskFile, reported: string | null): Promise<void> {
  const tab = wb.tabOf(file);
  const editable = editableOf(tab);
  if (!tab || !editable || sharingOfTab(tab)) return;
  const { diskChange, encoding } = tab;
  const settle = (): void => wb.updateTab(file, { diskChange: undefined, saveFailure: undefined });
  if (reported === file.etag) return diskChange && settle();
  if (reported === diskChange?.etag && (reported === null || editable.isUnsaved || diskChange.failure))
    return;

  let etag = reported;
  try {
    const found = await wb.project.readFile(file.path);
    etag = found.etag;
    if (file.recognises(found)) return;
    if (editable.isUnsaved) {
      const { bytes, markSaved } = editable.snapshot();
      if (!isSameBytes(bytes, found.bytes)) return wb.updateTab(file, { diskChange: { etag } });
      file.hold([found.bytes], found.etag);
      markSaved();
      wb.updateTab(file, { isUnsaved: false });
      return settle();
    }
    if (wb.features.some((feature) => feature.isInDialogue?.(wb, tab)))
      return wb.updateTab(file, { diskChange: { etag } });
    if (!takeOver(wb, file, found.bytes)) {
      if (isInFieldOf(wb, tab)) return wb.updateTab(file, { diskChange: { etag } });
      const reading = await inPresentMode(wb, file, await readContent(wb, file.path, found.bytes, encoding));
      // The writer may have typed while it was being read.
      if (editable.isUnsaved || isInFieldOf(wb, tab)) {
        editableOf(reading)?.destroy();
        return wb.updateTab(file, { diskChange: { etag } });
      }
      show(wb, file, reading);
    }
    file.hold([found.bytes], found.etag);
    settle();
    wb.notify(`${nameOf(file.path)} changed on disk, and was read again.`);
  } catch (error) {
    if (isMissing(error)) wb.updateTab(file, { diskChange: { etag: null } });
    else if (!isUnreachable(error)) wb.updateTab(file, { diskChange: { etag, failure: messageOf(error) } });
  }
}

/** Whether the keys go to a field that would vanish with the page, and then to the text or to nothing. */
function isInFieldOf(wb: Workbench, { file, content }: Tab): boolean {
  const field = document.activeElement;
  if (content.kind !== "document" || wb.activeTab?.file !== file || !field?.matches("input, textarea"))
    return false;
  return content.dom.contains(field) || (wb.hasKeys && field.closest(".review-form, .attributes") !== null);
}

/** Brings a page with no edits up to date in place, and says whether it now holds exactly these bytes. */
function takeOver(wb: Workbench, file: DiskFile, bytes: Uint8Array): boolean {
  const { content, encoding } = wb.tabOf(file) ?? {};
  if (content?.kind !== "document") return false;
  const isReplaced = replaceText(wb, file, decodeFile(bytes, encoding));
  // Undo would take away what someone else has written, and the next save would not ask.
  content.view.withoutFocus(() => content.doc.editor.forgetHistory());
  const snapshot = content.snapshot();
  snapshot.markSaved();
  return isReplaced && isSameBytes(snapshot.bytes, bytes);
}
