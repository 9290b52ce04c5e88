/** Choosing between two versions of a file. */
import { decodeXml } from "../../xml/index.ts";
import { showComparison } from "../compare/compare-dialog.tsx";
import { extensionOf, nameOf } from "../files/file-kind.ts";
import { readFile } from "../files/project.ts";
import { saveFile } from "../files/save.ts";
import { reloadFile } from "../files/tabs.ts";
import { type DraftOffer, editableOf, type Tab, textOf } from "../tab.ts";
import { saveAs } from "./manage.ts";

export function saveCopy(tab: Tab): Promise<void> {
  const extension = extensionOf(tab.path);
  return saveAs(tab, `${tab.path.slice(0, tab.path.length - extension.length)}-copy${extension}`);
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
  if (answer === "theirs") await reloadFile(tab);
  if (answer !== "mine") return;
  // Only the version that the writer has seen may be replaced.
  await file.inTurn(async () => (file.etag = etag));
  await saveFile(file);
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
