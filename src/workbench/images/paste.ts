/** Paste and drop, with their images saved in the project. */
import type { ClipboardContent, Outcome, TagwrightDocument } from "../../edit/index.ts";
import { messageOf } from "../files/read-content.ts";
import { PATH_TYPE } from "../shell/file-drag.ts";
import { fileOfDataUrl, filesInRtf } from "./clipboard-images.ts";
import { hrefTo, isImageFile, isImagePath, saveImage } from "./image-files.ts";

export async function pasteWithImages(
  doc: TagwrightDocument,
  content: ClipboardContent,
  data: DataTransfer,
): Promise<Outcome> {
  // A clipboard can be read only during its event.
  const [given, rtf] = [[...data.files], data.getData("text/rtf")];
  const insertion = doc.actions.get("image.insert");
  if (!insertion || content.xml) return doc.paste(content);
  const dragged = data.getData(PATH_TYPE);
  if (isImagePath(dragged)) return doc.run("image.insert", { href: hrefTo(dragged, doc) });
  const files = given.filter(isImageFile);
  // Office programs add a picture of the text or the cells that they copy.
  const hasWords = content.html
    ? /\S/.test(content.html.replace(/<(head|style)[^]*?<\/\1>|<!--[^]*?-->|<[^>]*>|&nbsp;/gi, ""))
    : false;
  try {
    if (files.length === 0 && given.length > 0 && !content.text && !content.html)
      return `${given[0]!.name} is not an image.`;
    if (files.length === 0 || hasWords)
      return await doc.paste(content, (addresses) => store(addresses, rtf, doc));
    const refusal = insertion.refusal?.(doc, { href: "a.png" });
    if (refusal) return refusal;
    const hrefs = [];
    for (const file of files) hrefs.push(await saveImage(file, doc));
    return insertAll(doc, hrefs);
  } catch (error) {
    return `Nothing was pasted, because an image could not be saved. ${messageOf(error)}`;
  }
}

/** As one undo step. */
function insertAll(doc: TagwrightDocument, hrefs: readonly string[]): Outcome {
  doc.editor.beginCompound();
  try {
    return hrefs.map((href) => doc.perform(doc.actions.get("image.insert")!, { href })).find(Boolean);
  } finally {
    doc.editor.endCompound();
  }
}

/** An image whose bytes did not come with the clipboard keeps its address. Nothing is fetched. */
async function store(addresses: readonly string[], rtf: string, doc: TagwrightDocument): Promise<string[]> {
  const isLocal = (address: string): boolean => /^(file|blob):/i.test(address);
  const inRtf = addresses.some(isLocal) ? filesInRtf(rtf) : [];
  const pictures = inRtf.length === addresses.filter(isLocal).length ? inRtf : [];
  const stored = [];
  for (const address of addresses) {
    const file = isLocal(address) ? pictures.shift() : fileOfDataUrl(address);
    stored.push(file ? await saveImage(file, doc) : address);
  }
  return stored;
}
