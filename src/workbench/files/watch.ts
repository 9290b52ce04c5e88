/** Notices what other programs, and other tabs of the browser, do to the files that are shown. */
import { create } from "zustand";
import { sessionOf } from "../review/session.ts";
import { isMissing, isUnreachable } from "../storage/storage.ts";
import { activeTab, notify, tabOf, updateTab, useWorkbench } from "../store.ts";
import { editableOf, type Tab } from "../tab.ts";
import { type DiskFile, isSameBytes } from "./disk-file.ts";
import { nameOf } from "./file-kind.ts";
import { refreshFolder, shownFolders } from "./folders.ts";
import { readEtags, readFile } from "./project.ts";
import { messageOf, readContent } from "./read-content.ts";
import { decodeFile, inPresentMode, replaceText } from "./tab-text.ts";
import { show } from "./tabs.ts";

const INTERVAL_MS = 2000;

/** Why the storage cannot be reached, while it cannot. */
export const useOutage = create<{ readonly message?: string }>(() => ({}));

export function watchDisk(): void {
  let isChecking = false;
  async function check(): Promise<void> {
    if (document.hidden || isChecking) return;
    isChecking = true;
    await checkDisk().finally(() => (isChecking = false));
  }
  setInterval(check, INTERVAL_MS);
  window.addEventListener("focus", check);
  document.addEventListener("visibilitychange", check);
}

const folderEtags = new Map<string, string | null>();

export async function checkDisk(): Promise<void> {
  const { tabs } = useWorkbench.getState();
  const files = tabs.flatMap((tab) => (editableOf(tab) ? [tab.file] : []));
  const paths = files.map(({ path }) => path);
  const folders = shownFolders();
  let etags;
  try {
    etags = await readEtags([...paths, ...folders]);
  } catch (error) {
    return useOutage.setState({ message: messageOf(error) });
  }
  useOutage.setState({ message: undefined });
  for (const { file, saveFailure } of tabs) {
    if (saveFailure?.kind === "unreachable" && saveFailure === tabOf(file)?.saveFailure)
      updateTab(file, {
        saveFailure: { kind: "failed", message: "The connection was lost, and is back now." },
      });
  }
  for (const [index, folder] of folders.entries()) {
    const etag = etags[files.length + index]!;
    if (folderEtags.get(folder) !== etag) void refreshFolder(folder);
    folderEtags.set(folder, etag);
  }
  for (const [index, file] of files.entries()) await file.inTurn(() => reconcile(file, etags[index]!));
}

/** `reported` may be out of date by now, so it only tells whether the file is worth reading. */
async function reconcile(file: DiskFile, reported: string | null): Promise<void> {
  const tab = tabOf(file);
  const editable = editableOf(tab);
  if (!tab || !editable) return;
  const { diskChange, encoding } = tab;
  const settle = (): void => updateTab(file, { diskChange: undefined, saveFailure: undefined });
  if (reported === file.etag) return diskChange && settle();
  if (reported === diskChange?.etag && (reported === null || editable.isUnsaved || diskChange.failure))
    return;

  let etag = reported;
  try {
    const found = await readFile(file.path);
    etag = found.etag;
    if (file.recognises(found)) return;
    if (editable.isUnsaved) {
      const { bytes, markSaved } = editable.snapshot();
      if (!isSameBytes(bytes, found.bytes)) return updateTab(file, { diskChange: { etag } });
      file.etag = etag;
      markSaved();
      updateTab(file, { isUnsaved: false });
      return settle();
    }
    if (isAnswering(tab)) return updateTab(file, { diskChange: { etag } });
    if (!takeOver(file, found.bytes)) {
      if (isInFieldOf(tab)) return updateTab(file, { diskChange: { etag } });
      const reading = await inPresentMode(file, await readContent(file.path, found.bytes, encoding));
      // The writer may have typed while it was being read.
      if (editable.isUnsaved || isInFieldOf(tab)) {
        editableOf(reading)?.destroy();
        return updateTab(file, { diskChange: { etag } });
      }
      show(file, reading);
    }
    file.etag = etag;
    settle();
    notify(`${nameOf(file.path)} changed on disk, and was read again.`);
  } catch (error) {
    if (isMissing(error)) updateTab(file, { diskChange: { etag: null } });
    else if (!isUnreachable(error)) updateTab(file, { diskChange: { etag, failure: messageOf(error) } });
  }
}

/** Whether a reply or a list of elements is open. What it is tied to may not outlast even a change in place. */
function isAnswering({ file, content }: Tab): boolean {
  if (content.kind !== "document") return false;
  const { popup } = useWorkbench.getState();
  const { form } = sessionOf(content).state;
  const isListOpen = activeTab()?.file === file && (popup === "completion" || popup === "rename");
  return isListOpen || form?.kind === "reply" || form?.kind === "edit";
}

/** Whether the keys go to a field that would vanish with the page, and then to the text or to nothing. */
function isInFieldOf({ file, content }: Tab): boolean {
  const field = document.activeElement;
  if (content.kind !== "document" || activeTab()?.file !== file || !field?.matches("input, textarea"))
    return false;
  return content.dom.contains(field) || field.closest(".review-form, .attributes") !== null;
}

/** Brings a page with no edits up to date in place, and says whether it now holds exactly these bytes. */
function takeOver(file: DiskFile, bytes: Uint8Array): boolean {
  const { content, encoding } = tabOf(file) ?? {};
  if (content?.kind !== "document") return false;
  const isReplaced = replaceText(file, decodeFile(bytes, encoding));
  // Undo would take away what someone else has written, and the next save would not ask.
  content.view.withoutFocus(() => content.doc.editor.forgetHistory());
  const snapshot = content.snapshot();
  snapshot.markSaved();
  return isReplaced && isSameBytes(snapshot.bytes, bytes);
}
