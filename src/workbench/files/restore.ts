/** Brings back edits that were set aside, and loses nothing that has been written since. */
import { mergeTexts } from "../compare/merge.ts";
import { askChoice } from "../controls/index.ts";
import { tabOf } from "../store.ts";
import { editableOf } from "../tab.ts";
import { codecNamed } from "../../xml/index.ts";
import type { DiskFile } from "./disk-file.ts";
import { copyPathOf, nameOf } from "./file-kind.ts";
import { createFileWithFreeName } from "./operations.ts";
import { readFile } from "./project.ts";
import { decodeFile, type FileText, fileTextOf, replaceText, showText } from "./tab-text.ts";
import { openFile } from "./tabs.ts";
import { isTracked, setTracked } from "./tracking.ts";
import { checkDisk } from "./watch.ts";

/** A text, with the ETag of the saved version that it is or was made from. */
export interface TextVersion extends FileText {
  readonly etag: string | undefined;
}

/** Undefined if it cannot be read. */
export async function savedVersionOf(file: DiskFile): Promise<TextVersion | undefined> {
  const tab = tabOf(file);
  const editable = editableOf(tab);
  if (editable?.isUnsaved === false) return { ...fileTextOf(editable), etag: file.etag };
  return readFile(file.path)
    .then(({ bytes, etag }) => ({ ...decodeFile(bytes, tab?.encoding), etag }))
    .catch(() => undefined);
}

/** `since` is the saved version from the time when the edits were offered. Resolves to false if the writer cancels. */
export async function restoreEdits(
  file: DiskFile,
  edits: TextVersion,
  since: TextVersion | undefined,
): Promise<boolean> {
  const editable = editableOf(tabOf(file));
  const present = editable && fileTextOf(editable);
  const isUntouched = present === undefined || present.text === since?.text;
  const merged = !isUntouched && since ? mergeVersions(since.text, edits, present) : undefined;
  const isMergedInPlace = merged !== undefined && replaceText(file, merged);
  const isMerged = isMergedInPlace || merged?.pageText !== undefined;
  const answer = isUntouched || isMerged ? "replace" : await askHowToRestore(file);
  if (!answer) return false;
  if (answer === "copy") {
    await restoreIntoCopy(file, edits);
    return true;
  }
  const wanted = isMerged ? merged! : edits;
  const isShown = isMergedInPlace || replaceText(file, wanted);
  await file.inTurn(async () => {
    if (!isShown) await showText(file, wanted);
    // If the file holds something that the restored text does not, saving must not replace that unasked.
    if (!isMerged || edits.etag !== since?.etag) file.etag = edits.etag;
  });
  void checkDisk();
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
async function restoreIntoCopy({ path }: DiskFile, edits: FileText): Promise<void> {
  const bytes = codecNamed(edits.encoding, edits.hasBom).encode(edits.pageText ?? edits.text);
  const copy = await createFileWithFreeName(copyPathOf(path), bytes);
  setTracked(copy, isTracked(path));
  const file = (await openFile(copy))?.file;
  if (file && edits.pageText !== undefined) await file.inTurn(() => showText(file, edits));
}

/** As `restoreEdits`, for a tab that may have been left or closed since. Rejects if nothing comes of it. */
export async function restoreInTab(
  { path }: DiskFile,
  edits: TextVersion,
  since: TextVersion | undefined,
): Promise<void> {
  const tab = await openFile(path);
  if (!tab || !(await restoreEdits(tab.file, edits, since)))
    throw new Error("The edits were not brought back.");
}

function askHowToRestore({ path }: DiskFile): Promise<"replace" | "copy" | undefined> {
  return askChoice({
    title: "Replace your present edits?",
    message: `The earlier edits cannot be put together with what has been written in ${nameOf(path)} since. A copy keeps both.`,
    choices: [
      { id: "replace", label: "Replace them", tone: "danger" },
      { id: "copy", label: "Restore into a copy", tone: "primary" },
    ],
  });
}
