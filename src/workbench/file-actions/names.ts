/** The names that a writer gives to files. */
import { extensionOf, nameOf, normalisePath } from "../files/file-kind.ts";

/** Some systems forbid these, and a project is often shared between systems. */
const FORBIDDEN = /[:*?"<>|\p{Cc}]/u;

/** The path that `typed` means in a folder. Throws if it cannot be one. */
export function pathIn(folder: string, typed: string): string {
  const route = typed.trim().replaceAll("\\", "/");
  const forbidden = FORBIDDEN.exec(route)?.[0];
  if (forbidden) throw new Error(`A name cannot hold \`${forbidden}\`.`);
  if (/(^|\/)\.{0,2}$/.test(route)) throw new Error("Type a name.");
  const path = normalisePath(route.startsWith("/") ? route : `${folder}/${route}`);
  if (path.startsWith("../")) throw new Error("That is outside the project.");
  if (/(^|\/)\./.test(path)) throw new Error("A name that starts with a dot would be hidden.");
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
