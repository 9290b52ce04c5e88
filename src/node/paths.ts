import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { isHiddenPath, whyNotAName } from "../base/index.ts";
import { SETTINGS_FILE } from "../framework/index.ts";
import { isMissing } from "./errors.ts";
import { isOnAnotherServer } from "./file-urls.ts";

/** A link through a missing folder can lead back to itself, which `realpath` does not report as a loop. */
const MAX_HOPS = 40;

/** Compares names only, so resolve the links in both paths first. A folder is inside itself. */
export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** The path as a URL or the page spells it: from the root, with forward slashes. */
export function projectPath(root: string, path: string): string {
  return relative(root, path).split(sep).join("/");
}

/** macOS finds a name however its accents are encoded, and lists many decomposed. People and git write them composed. */
export const asWritten = (name: string): string => (process.platform === "darwin" ? name.normalize() : name);

/** Why this system cannot make `path`, as a clause. Node would make it all the same on Windows, out of most programs' reach. */
export function whyNotMade(path: string): string | undefined {
  if (sep !== "\\" || dirname(path) === path) return undefined;
  return whyNotAName(basename(path)) ?? (existsSync(dirname(path)) ? undefined : whyNotMade(dirname(path)));
}

/** Where reading or writing `path` would really land. Unlike `realpath`, it need not exist yet. */
export async function resolveLinks(path: string, hops = 0): Promise<string> {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (!isMissing(error) || dirname(path) === path) throw error;
  }
  const folder = await resolveLinks(dirname(path), hops);
  const entry = join(folder, basename(path));
  if (!isLink(entry)) return entry;
  if (hops === MAX_HOPS) throw Object.assign(new Error("Too many links"), { code: "ELOOP" });
  return resolveLinks(resolve(folder, readlinkSync(entry)), hops + 1);
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    return false;
  }
}

/** A home folder, or a folder that holds them. It has far more in it than one project. */
export function isTooWide(folder: string): boolean {
  if (dirname(folder) === folder || /^(\w:)?[/\\](home|Users)([/\\][^/\\]+)?$/.test(folder)) return true;
  try {
    return folder === realpathSync.native(homedir());
  } catch {
    // A container may run under an id that has no home.
    return false;
  }
}

export const isMarked = (folder: string): boolean =>
  [SETTINGS_FILE, ".git"].some((mark) => existsSync(join(folder, mark)));

/**
 * The root for a single file: the nearest marked folder, else the current one, else the file's own.
 * It is never above a hidden folder around the file, and a home folder only if the file is right in it.
 */
export function findRoot(file: string): string {
  const around: string[] = [];
  for (let folder = dirname(file); !isTooWide(folder); folder = dirname(folder)) around.push(folder);
  const root =
    around.find(isMarked) ?? around.find((folder) => folder === realpathSync.native(".")) ?? dirname(file);
  return around.find((folder) => basename(folder).startsWith(".") && isInside(root, folder)) ?? root;
}

/**
 * The rule that keeps a document from copying other files into its output: why `path` is beyond `folders`, as a
 * clause, or undefined if it may be read. A link counts as its target.
 */
export async function whyBeyond(folders: readonly string[], path: string): Promise<string | undefined> {
  if (isOnAnotherServer(folders, path)) return "it is on another computer, outside the project root";
  const target = await resolveLinks(path);
  const around = folders.filter((folder) => isInside(folder, target));
  if (around.some((folder) => !isHiddenPath(projectPath(folder, target)))) return undefined;
  return around.length > 0 ? "it is hidden, or in a hidden folder" : "it is outside the project root";
}
