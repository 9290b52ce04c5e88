import type { Stats } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { userInfo } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { type ProjectPreferences, type Settings, SETTINGS_FILE } from "../framework/index.ts";
import type { LoadResource } from "../xml/index.ts";
import { orSetupError, SetupError } from "./errors.ts";
import { askGit } from "./git.ts";
import { asWritten, findRoot, isInside, isTooWide, resolveLinks } from "./paths.ts";
import { createProjectLoader } from "./resource-loader.ts";
import { followSettings, NO_SETTINGS, readSettings } from "./trust.ts";

/** These win over `tagwright.json`. Relative paths start at the current folder. */
export interface ProjectOptions {
  /** Who signs changes and comments. Defaults to git's user, then the system's. */
  readonly author?: string;
  /** The only folder that documents may read from, catalogs aside. Defaults to the nearest project. */
  readonly root?: string;
  /** OASIS catalog files, consulted before those of the settings and the system. */
  readonly catalogs?: readonly string[];
  /** Frameworks, or folders of them, besides those in `frameworks/` at the root. */
  readonly frameworks?: readonly string[];
  /** Lets the catalogs and framework paths of `tagwright.json` lead outside the root. */
  readonly trust?: boolean;
}

/** A root folder with its settings applied. Paths are absolute, and the links in their folders resolved. */
export interface Project {
  readonly root: string;
  /** The file that the project was opened for, unless it was opened for a folder. */
  readonly file?: string;
  readonly author: string;
  readonly frameworks: readonly string[];
  readonly preferences: ProjectPreferences;
  readonly themes: Settings["themes"];
  readonly load: LoadResource;
  /** Where its settings lead outside the root, for as long as it is not trusted. */
  readonly withheld: readonly string[];
  /** The same project with its settings as they are now, and these options changed. */
  reopened(changes?: ProjectOptions): Promise<Project>;
}

/**
 * Finds the project of a file or folder. Rejects with a `SetupError`, also if it needs a catalog or a
 * framework that it is not trusted with, unless the caller `canAsk` the user later.
 */
export async function openProject(
  path: string,
  options: ProjectOptions = {},
  canAsk = false,
): Promise<Project> {
  const file = (await statOf(path)).isDirectory() ? undefined : await locate(path);
  const root = await folderAt(options.root ?? (file ? findRoot(file) : path));
  const isAlone = file !== undefined && options.root === undefined && isTooWide(root);
  const settings = isAlone ? NO_SETTINGS : await readSettings(root);
  const named = await Promise.all((options.frameworks ?? []).map(folderAt));
  const followed = await followSettings(settings, [root, ...named], options);
  const [needed] = followed.unread;
  if (needed && !canAsk) {
    throw new SetupError(
      `${join(root, SETTINGS_FILE)} leads outside the project root, to ${needed}. If you trust the project, give --trust.`,
    );
  }
  const frameworks = [...named, ...(await Promise.all(followed.frameworks.map(folderAt)))];
  return {
    root,
    file,
    author: options.author ?? (await defaultAuthor(root)),
    frameworks,
    preferences: settings.preferences,
    themes: settings.themes,
    load: createProjectLoader(isAlone ? await resolveLinks(file) : root, followed.catalogs, frameworks),
    withheld: followed.withheld,
    reopened: (changes) => openProject(path, { ...options, ...changes }, canAsk),
  };
}

/** A link keeps its own name while its target is in the same project; otherwise the target is meant. */
async function locate(file: string): Promise<string> {
  const named = join(await realpath(dirname(resolve(file))), basename(file));
  const target = await realpath(file);
  const root = findRoot(named);
  return isInside(root, target) ? root + asWritten(named.slice(root.length)) : target;
}

async function folderAt(path: string): Promise<string> {
  if (!(await statOf(path)).isDirectory()) throw new SetupError(`${path} is not a folder.`);
  return realpath(path);
}

const statOf = (path: string): Promise<Stats> => orSetupError(stat(path), path);

/** The name to sign changes with when no setting gives one: git's, else the system's. */
async function defaultAuthor(root: string): Promise<string> {
  return (await askGit(root, ["config", "user.name"]).catch(() => "")).trim() || systemUser();
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no account.
    return "Author";
  }
}
