/**
 * Paste and drop, with their images saved in the project. Pasted HTML only names its images, so their bytes
 * are sought in the rest of the clipboard.
 */
import { relativeUrl } from "../../../base/index.ts";
import type { ClipboardContent, Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { baseUrlOf } from "../../../model/index.ts";
import {
  createFileWithFreeName,
  extensionOf,
  fileUrl,
  folderOf,
  joinPath,
  kindByName,
  nameOf,
  pathOfUrl,
  type Workbench,
} from "../../services/index.ts";
import { PATH_TYPE } from "../../shell/index.ts";
import { messageOf } from "../../ui/index.ts";

export async function pasteWithImages(
  wb: Workbench,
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
      return await doc.paste(content, (addresses) => store(wb, addresses, rtf, doc));
    const refusal = insertion.refusal?.(doc, { href: "a.png" });
    if (refusal) return refusal;
    const hrefs = [];
    for (const file of files) hrefs.push(await saveImage(wb, file, doc));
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
async function store(
  wb: Workbench,
  addresses: readonly string[],
  rtf: string,
  doc: TagwrightDocument,
): Promise<string[]> {
  const isLocal = (address: string): boolean => /^(file|blob):/i.test(address);
  const inRtf = addresses.some(isLocal) ? filesInRtf(rtf) : [];
  const pictures = inRtf.length === addresses.filter(isLocal).length ? inRtf : [];
  const stored = [];
  for (const address of addresses) {
    const file = isLocal(address) ? pictures.shift() : fileOfDataUrl(address);
    stored.push(file ? await saveImage(wb, file, doc) : address);
  }
  return stored;
}

export const isImagePath = (path: string): boolean => kindByName(path) === "image";

export const baseOf = (doc: TagwrightDocument): string => baseUrlOf(doc.caret.parent);

export const hrefTo = (path: string, doc: TagwrightDocument): string =>
  relativeUrl(fileUrl(path), baseOf(doc));

/** The nearest folder for images that is beside the document or above it, or else a new `images` beside it. */
function imageFolder(documentPath: string, files: readonly string[]): string {
  const used = new Set(files.filter(isImagePath).map(folderOf));
  for (let folder = folderOf(documentPath); ; folder = folderOf(folder)) {
    const isForImages = (each: string): boolean =>
      folderOf(each) === folder && /^(images?|img|graphics|figures|media)$/i.test(nameOf(each));
    const found = [...used].find(isForImages);
    if (found || !folder) return found ?? joinPath(folderOf(documentPath), "images");
  }
}

/** A file name that needs no escaping in an address. A clipboard's images have none of their own, and take the document's. */
function fileNameFor({ name, type }: File, documentPath: string): string {
  const extension = isImagePath(name)
    ? extensionOf(name)
    : `.${type.replace(/^image\/|\+xml$/g, "").replace("jpeg", "jpg")}`;
  const stemOf = (path: string): string => nameOf(path).replace(/\.[^.]*$/, "");
  const stem = /^(image)?$/.test(stemOf(name)) ? stemOf(documentPath) : stemOf(name);
  return (
    (stem.replace(/[^\p{L}\p{N}_.-]+/gu, "-").replace(/^[-.]+|-+$/g, "") || "image") + extension.toLowerCase()
  );
}

export const isImageFile = ({ name, type }: File): boolean =>
  isImagePath(name) || /^image\/(png|jpeg|gif|webp|avif|bmp|svg\+xml)$/.test(type);

/** Returns its address from the document. It never replaces a file, and uses one of the same name and content. */
export async function saveImage(wb: Workbench, file: File, doc: TagwrightDocument): Promise<string> {
  const documentPath = pathOfUrl(doc.url) ?? "";
  const files = await wb.project.listFiles();
  const path = joinPath(imageFolder(documentPath, files), fileNameFor(file, documentPath));
  const bytes = new Uint8Array(await file.arrayBuffer());
  const old = files.includes(path) ? (await wb.project.readFile(path)).bytes : undefined;
  const isSaved = old?.length === bytes.length && old.every((byte, index) => byte === bytes[index]);
  return hrefTo(isSaved ? path : await createFileWithFreeName(wb, path, bytes), doc);
}

function fileOfDataUrl(url: string): File | undefined {
  const [, type, data] = /^data:(image\/\w+);base64,(.*)$/i.exec(url) ?? [];
  try {
    return type
      ? new File([Uint8Array.from(atob(decodeURIComponent(data!)), (each) => each.charCodeAt(0))], "", {
          type,
        })
      : undefined;
  } catch {
    return undefined;
  }
}

const SIGNATURES = { png: "89504e47", jpeg: "ffd8ff" };

/** Word's HTML names temporary files that a page may not read. Its RTF has the same pictures, in order, as hexadecimal. */
function filesInRtf(rtf: string): File[] {
  return [...rtf.matchAll(/\\(png|jpeg)blip/g)].flatMap(({ 1: type, index }) => {
    const start = rtf.indexOf(SIGNATURES[type as keyof typeof SIGNATURES], index);
    if (start < 0) return [];
    const hex = rtf.slice(start, rtf.indexOf("}", start)).replace(/\s/g, "");
    const bytes = Uint8Array.from({ length: hex.length >> 1 }, (_, byte) =>
      parseInt(hex.slice(2 * byte, 2 * byte + 2), 16),
    );
    return new File([bytes], "", { type: `image/${type}` });
  });
}
