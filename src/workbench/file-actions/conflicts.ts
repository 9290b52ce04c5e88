/** Choosing between two versions of a file. */
import { decodeXml } from "../../xml/index.ts";
import { showComparison } from "../compare/compare-dialog.tsx";
import { copyPathOf, nameOf } from "../files/file-kind.ts";
import { readFile } from "../files/project.ts";
import { restoreInTab, savedVersionOf } from "../files/restore.ts";
import { saveFile } from "../files/save.ts";
import { fileTextOf } from "../files/tab-text.ts";
import { reloadFile } from "../files/tabs.ts";
import { tabOf } from "../store.ts";
import { type DraftOffer, editableOf, type Tab, textOf } from "../tab.ts";
import { saveAs } from "./manage.ts";
import { offerOverwritten } from "./overwritten.ts";
import { offerUndo } from "./undo.ts";

export const saveCopy = (tab: Tab): Promise<void> => saveAs(tab, copyPathOf(tab.path));

/** Takes the version on disk. Undoing brings the edits back, and the conflict with them. */
export async function discardEdits(tab: Tab): Promise<void> {
  const { file } = tab;
  const [editable, { etag }] = [editableOf(tabOf(file)), file];
  await reloadFile(tab);
  if (!editable?.isUnsaved || editableOf(tabOf(file)) === editable) return;
  // Read only now, it also has what was typed during the reload.
  const edits = { ...fileTextOf(editable), etag };
  const since = await savedVersionOf(file);
  offerUndo(`Discarded your edits to ${nameOf(file.path)}.`, () => restoreInTab(file, edits, since));
}

/** Saves over the version on disk. Undoing puts that one back, and the conflict with it. */
export async function overwrite({ file }: Tab): Promise<void> {
  const { etag } = file;
  const theirs = await readFile(file.path).catch(() => undefined);
  if ((await saveFile(file, { overwrite: true })) && theirs) offerOverwritten(file, theirs.bytes, etag);
}

export async function compareWithDisk(tab: Tab): Promise<void> {
  const { file, encoding } = tab;
  const { bytes, etag } = await readFile(file.path);
  const answer = await showComparison({
    title: `Two versions of ${nameOf(file.path)}`,
    left: { label: "On disk", text: readable(bytes, encoding) },
    right: { label: "Yours", text: textOf(editableOf(tab)!) },
    choices: { copy: "Save mine as a copy…", theirs: "Use the one on disk", mine: "Keep mine and save" },
  });
  if (answer === "copy") await saveCopy(tab);
  if (answer === "theirs") await discardEdits(tab);
  if (answer !== "mine") return;
  const etagBefore = file.etag;
  // Only the version that the writer has seen may be replaced.
  await file.inTurn(async () => (file.etag = etag));
  if (await saveFile(file)) offerOverwritten(file, bytes, etagBefore);
}

/** Bytes that do not fit their encoding can still be shown. */
function readable(bytes: Uint8Array, encoding: string | undefined): string {
  try {
    return decodeXml(bytes, { encoding }).text;
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

export async function compareWithDraft(tab: Tab, offer: DraftOffer): Promise<void> {
  const editable = editableOf(tab);
  const answer = await showComparison({
    title: `The draft of ${nameOf(tab.path)}`,
    left: { label: "As it is now", text: editable ? textOf(editable) : "" },
    right: { label: "In the draft", text: offer.text },
    choices: { discard: "Discard the draft", restore: "Restore the draft" },
  });
  if (answer) await offer[answer]();
}
