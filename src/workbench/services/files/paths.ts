/** The paths of a project's files, the names that a writer may give them, and their kinds. */
import { whyNotAName } from "../../../base/index.ts";
export type FileKind = "xml" | "text" | "image" | "binary";

const IMAGE = /\.(avif|bmp|gif|ico|jpe?g|png|svg|webp)$/i;
/** These may hold markup, but are not XML documents. */
const TEXT = /\.(css|csv|dtd|ent|[cm]?js|json|markdown|md|mdita|mod|properties|py|rnc|sh|ts|txt|ya?ml)$/i;
const HTML = /\.html?$/i;
const HEAD_BYTES = 1024;

export const isMarkdown = (path: string): boolean => /\.(md|markdown|mdita)$/i.test(path);
export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const folderOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf("/"), 0));
export const joinPath = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);
/** With its dot, or "". */
export const extensionOf = (path: string): string => /(?<=.)\.[^.]+$/.exec(nameOf(path))?.[0] ?? "";

/** "a/b.xml" gives "a/b-copy.xml". */
export function copyPathOf(path: string): string {
  const extension = extensionOf(path);
  return `${path.slice(0, path.length - extension.length)}-copy${extension}`;
}

/** A path is within itself. */
export const isWithin = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(`${folder}/`);

/** Where `path` is once `from` has moved to `to`. */
export const movedPath = (path: string, from: string, to: string): string =>
  isWithin(path, from) ? to + path.slice(from.length) : path;

/** Undefined where the name does not settle it: vocabularies choose their own extensions. */
export function kindByName(path: string): FileKind | undefined {
  if (IMAGE.test(path)) return "image";
  if (TEXT.test(path)) return "text";
  return /\.xml$/i.test(path) ? "xml" : undefined;
}

export function kindOf(path: string, bytes: Uint8Array): FileKind {
  const named = kindByName(path);
  if (named) return named;
  const raw = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  const isUtf16 = /^(\xff\xfe|\xfe\xff|<\0|\0<)/.test(raw);
  if (!isUtf16 && raw.includes("\0")) return "binary";
  const head = raw.replaceAll("\0", "");
  if (HTML.test(path)) return /<\?xml|xmlns=/.test(head) ? "xml" : "text";
  const hasExtension = nameOf(path).includes(".");
  return (hasExtension ? /<[^\s=]|^\s*$/ : /^\W*<\?xml/).test(head) ? "xml" : "text";
}

/** "./a//b.xml" and "a/b.xml" are one file, and must share a tab. */
export function normalisePath(path: string): string {
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === ".." && names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return names.join("/");
}

/** The path that `typed` means in a folder. Throws if it cannot be one. */
export function pathIn(folder: string, typed: string): string {
  const route = typed.trim().replaceAll("\\", "/");
  if (/(^|\/)\.{0,2}$/.test(route)) throw new Error("Type a name.");
  const path = normalisePath(route.startsWith("/") ? route : `${folder}/${route}`);
  if (path.startsWith("../")) throw new Error("That is outside the project.");
  if (/(^|\/)\./.test(path)) throw new Error("A name that starts with a dot would be hidden.");
  const [cause] = route.split("/").flatMap((name) => (/^\.*$/.test(name) ? [] : (whyNotAName(name) ?? [])));
  if (cause) throw new Error(`${cause[0]!.toUpperCase()}${cause.slice(1)}.`);
  return path;
}

/** Where the name without its extension lies in a path: the part that is usually changed. */
export function stemRange(path: string): [number, number] {
  return [path.length - nameOf(path).length, path.length - extensionOf(path).length];
}

/** "Build the kite" gives "build-the-kite". */
export function slugOf(title: string): string {
  return (title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join("-");
}
