/** Brings back edits that were set aside, and loses nothing that has been written since. */
import { codecNamed } from "../../../xml/index.ts";
import {
  checkDisk,
  copyPathOf,
  createFileWithFreeName,
  type DiskFile,
  editableOf,
  type FileText,
  fileTextOf,
  nameOf,
  openFile,
  replaceText,
  showText,
  type TextVersion,
  trackedFiles,
  type Workbench,
} from "../../services/index.ts";
import { askChoice, counted } from "../../ui/index.ts";
import { loadVersions } from "../compare/index.tsx";

/** Edits that were set aside, with the text that they were made to if that is known. */
export interface Edits extends TextVersion {
  readonly base?: string;
}

/** `since` is the saved version from the time when the edits were offered. Resolves to false if the writer cancels. */
export async function restoreEdits(
  wb: Workbench,
  file: DiskFile,
  edits: Edits,
  since: TextVersion | undefined,
): Promise<boolean> {
  const presentText = (): FileText | undefined => {
    const editable = editableOf(wb.tabOf(file));
    return editable && fileTextOf(editable);
  };
  const present = presentText();
  const isUntouched = present === undefined || present.text === since?.text;
  const base = edits.etag === since?.etag ? since?.text : edits.base;
  const merged =
    isUntouched || base === undefined ? undefined : await mergeEdits(wb, file, base, edits, present);
  if (presentText()?.text !== present?.text) return restoreEdits(wb, file, edits, since);
  const answer = isUntouched
    ? "replace"
    : merged?.conflicts === 0
      ? "merge"
      : await askHowToRestore(wb, file, merged?.conflicts);
  if (!answer) return false;
  if (answer === "copy") {
    await restoreIntoCopy(wb, file, edits);
    return true;
  }
  const wanted = answer === "merge" ? merged! : edits;
  const isShown = replaceText(wb, file, wanted);
  await file.inTurn(async () => {
    if (!isShown) await showText(wb, file, wanted);
    if (answer === "merge" || file.etag === edits.etag) return;
    // The file holds something that the restored text does not. That is now a change on disk like any other.
    if (edits.base === undefined || edits.etag === undefined) file.etag = edits.etag;
    else file.hold([codecNamed(edits.encoding, edits.hasBom).encode(edits.base)], edits.etag);
  });
  void checkDisk(wb);
  return true;
}

/** Edits that are yet to be tracked, on either side, stay out of the merged page. */
async function mergeEdits(
  wb: Workbench,
  { path }: DiskFile,
  base: string,
  edits: FileText,
  present: FileText,
): Promise<(FileText & { readonly conflicts: number }) | undefined> {
  const { mergeTexts } = await loadVersions();
  const names = { ours: "Now", theirs: "Earlier" };
  const merged = await mergeTexts(wb, path, { base, ours: present.text, theirs: edits.text }, names);
  if (!merged || (edits.pageText ?? present.pageText) === undefined) return merged && { ...edits, ...merged };
  const pages = { base, ours: present.pageText ?? present.text, theirs: edits.pageText ?? edits.text };
  const page = await mergeTexts(wb, path, pages, names);
  return merged.conflicts === 0 && page?.conflicts === 0
    ? { ...edits, ...merged, pageText: page.text }
    : undefined;
}

/** Edits that are yet to be tracked wait in the copy's tab, and reach its file as tracked changes. */
async function restoreIntoCopy(wb: Workbench, { path }: DiskFile, edits: FileText): Promise<void> {
  const bytes = codecNamed(edits.encoding, edits.hasBom).encode(edits.pageText ?? edits.text);
  const copy = await createFileWithFreeName(wb, copyPathOf(path), bytes);
  trackedFiles(wb).set(copy, trackedFiles(wb).has(path));
  const file = (await openFile(wb, copy))?.file;
  if (file && edits.pageText !== undefined) await file.inTurn(() => showText(wb, file, edits));
}

/** As `restoreEdits`, for a tab that may have been left or closed since. Rejects if nothing comes of it. */
export async function restoreInTab(
  wb: Workbench,
  { path }: DiskFile,
  edits: Edits,
  since: TextVersion | undefined,
): Promise<void> {
  const tab = await openFile(wb, path);
  if (!tab || !(await restoreEdits(wb, tab.file, edits, since)))
    throw new Error("The edits were not brought back.");
}

function askHowToRestore(
  wb: Workbench,
  { path }: DiskFile,
  conflicts: number | undefined,
): Promise<"replace" | "copy" | "merge" | undefined> {
  const trouble = conflicts ? `conflict in ${counted(conflicts, "place")}` : "cannot be put together";
  return askChoice(wb, {
    title: "Replace your present edits?",
    message: `The earlier edits ${trouble} with what has been written in ${nameOf(path)} since. A copy keeps both.`,
    choices: [
      { id: "replace", label: "Replace them", tone: "danger" },
      { id: "copy", label: "Restore into a copy", tone: conflicts ? undefined : "primary" },
      ...(conflicts ? [{ id: "merge", label: "Merge and decide", tone: "primary" } as const] : []),
    ],
  });
}
