/**
 * Paths as `file:` URLs, and back. On Windows a URL with a host is a path on a network share. Merely asking for such
 * a path signs the user in to its server, so what a project names is looked at only on the server that it lies on.
 */
import { join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const urlOf = (path: string): string => pathToFileURL(path).href;

/** It ends with a slash. */
export const folderUrlOf = (folder: string): string => urlOf(join(folder, "/"));

/** Undefined if it names no file on this system: by its scheme, an escaped slash, or a host or drive that it has or lacks. */
export function pathOfUrl(url: string): string | undefined {
  try {
    return fileURLToPath(url);
  } catch {
    return undefined;
  }
}

const serverOf = (path: string): string | undefined =>
  sep === "\\" ? /^\\\\([^\\]*)/.exec(resolve(path))?.[1]!.toLowerCase() : undefined;

/** Whether `path` is on a server that none of the folders is on. It is told from the names alone. */
export function isOnAnotherServer(folders: readonly string[], path: string): boolean {
  const server = serverOf(path);
  return server !== undefined && !folders.some((folder) => serverOf(folder) === server);
}

/** As `pathOfUrl`, for an address that a project in `folder` has given. */
export function pathNear(folder: string, url: string): string | undefined {
  const path = pathOfUrl(url);
  return path !== undefined && isOnAnotherServer([folder], path) ? undefined : path;
}

/** A file as a message names it: from the current folder. Any other URL stays as it is. */
export function shownPath(url: string): string {
  const path = pathOfUrl(url);
  return path === undefined ? url : relative(".", path) || ".";
}
