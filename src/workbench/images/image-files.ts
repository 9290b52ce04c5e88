/** Saves images in the project, and says how a document refers to them. */
import { relativeUrl } from "../../base/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { baseUrlOf } from "../../model/index.ts";
import { extensionOf, folderOf, joinPath, kindByName, nameOf } from "../files/file-kind.ts";
import { createFileWithFreeName, fileUrl, listFiles, pathOfUrl, readFile } from "../files/index.ts";

export const isImagePath = (path: string): boolean => kindByName(path) === "image";

export const baseOf = (doc: TagwrightDocument): string => baseUrlOf(doc.editor.draft().caret.parent);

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
export async function saveImage(file: File, doc: TagwrightDocument): Promise<string> {
  const documentPath = pathOfUrl(doc.url) ?? "";
  const files = await listFiles();
  const path = joinPath(imageFolder(documentPath, files), fileNameFor(file, documentPath));
  const bytes = new Uint8Array(await file.arrayBuffer());
  const old = files.includes(path) ? (await readFile(path)).bytes : undefined;
  const isSaved = old?.length === bytes.length && old.every((byte, index) => byte === bytes[index]);
  return hrefTo(isSaved ? path : await createFileWithFreeName(path, bytes), doc);
}
