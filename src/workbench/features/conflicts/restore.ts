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
import { askChoice } from "../../ui/index.ts";
import { mergeTexts } from "../compare/index.ts";

/** `since` is the saved version from the time when the edits were offered. Resolves to false if the writer cancels. */
export async function restoreEdits(
  wb: Workbench,
  file: DiskFile,
  edits: TextVersion,
  since: TextVersion | undefined,
): Promise<boolean> {
  const editable = editableOf(wb.tabOf(file));
  const present = editable && fileTextOf(editable);
  const isUntouched = present === undefined || present.text === since?.text;
  const merged = !isUntouched && since ? mergeVersions(since.text, edits, present) : undefined;
  const isMergedInPlace = merged !== undefined && replaceText(wb, file, merged);
  const isMerged = isMergedInPlace || merged?.pageText !== undefined;
  const answer = isUntouched || isMerged ? "replace" : await askHowToRestore(wb, file);
  if (!answer) return false;
  if (answer === "copy") {
    await restoreIntoCopy(wb, file, edits);
    return true;
  }
  const wanted = isMerged ? merged! : edits;
  const isShown = isMergedInPlace || replaceText(wb, file, wanted);
  await file.inTurn(async () => {
    if (!isShown) await showText(wb, file, wanted);
    // If the file holds something that the restored text does not, saving must not replace that unasked.
    if (!isMerged || edits.etag !== since?.etag) file.etag = edits.etag;
  });
  void checkDisk(wb);
  return true;
}

/** Edits that are yet to be tracked, on either side, stay out of the merged page. */
function mergeVersions(base: string, edits: FileText, present: FileText): FileText | undefined {
  const text = mergeTexts(base, edits.text, present.text);
  if (text === undefined) return undefined;
  if ((edits.pageText ?? present.pageText) === undefined) return { ...edits, text };
  const pageText = mergeTexts(base, edits.pageText ?? edits.text, present.pageText ?? present.text);
  return pageText === undefined ? undefined : { ...edits, text, pageText };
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
  edits: TextVersion,
  since: TextVersion | undefined,
): Promise<void> {
  const tab = await openFile(wb, path);
  if (!tab || !(await restoreEdits(wb, tab.file, edits, since)))
    throw new Error("The edits were not brought back.");
}

function askHowToRestore(wb: Workbench, { path }: DiskFile): Promise<"replace" | "copy" | undefined> {
  return askChoice(wb, {
    title: "Replace your present edits?",
    message: `The earlier edits cannot be put together with what has been written in ${nameOf(path)} since. A copy keeps both.`,
    choices: [
      { id: "replace", label: "Replace them", tone: "danger" },
      { id: "copy", label: "Restore into a copy", tone: "primary" },
    ],
  });
}
