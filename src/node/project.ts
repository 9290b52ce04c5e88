import type { Stats } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import type { ProjectPreferences } from "../framework/index.ts";
import type { LoadResource } from "../xml/index.ts";
import { defaultAuthor } from "./author.ts";
import { openCatalogs } from "./catalogs.ts";
import { orSetupError, SetupError } from "./errors.ts";
import { createProjectLoader } from "./framework-folders.ts";
import { findRoot, isInside } from "./paths.ts";
import { readSettings } from "./settings.ts";

/** These win over `tagwright.json`. Relative paths start at the current folder. */
export interface ProjectOptions {
  /** Who signs changes and comments. Defaults to the setting, then git's user, then the system's. */
  readonly author?: string;
  /** The only folder that documents may read from, catalogs aside. Defaults to the nearest project. */
  readonly root?: string;
  /** OASIS catalog files, consulted before those of the settings and the system. */
  readonly catalogs?: readonly string[];
  /** Frameworks, or folders of them, besides those in `frameworks/` at the root. */
  readonly frameworks?: readonly string[];
}

/** A root folder with its settings applied. Paths are absolute, and the links in their folders resolved. */
export interface Project {
  readonly root: string;
  /** The file that the project was opened for, unless it was opened for a folder. */
  readonly file?: string;
  readonly author: string;
  readonly frameworks: readonly string[];
  readonly preferences: ProjectPreferences;
  readonly load: LoadResource;
}

/** Finds the project of a file or folder. Rejects with a `SetupError`. */
export async function openProject(path: string, options: ProjectOptions = {}): Promise<Project> {
  const file = (await statOf(path)).isDirectory() ? undefined : await locate(path);
  const root = await folderAt(options.root ?? (file ? findRoot(file) : path));
  const settings = await readSettings(root);
  const catalogs = await openCatalogs([...(options.catalogs ?? []), ...settings.catalogs]);
  const frameworks = await Promise.all([...(options.frameworks ?? []), ...settings.frameworks].map(folderAt));
  return {
    root,
    file,
    author: options.author ?? settings.author ?? (await defaultAuthor(root)),
    frameworks,
    preferences: settings.preferences,
    load: createProjectLoader(root, catalogs, frameworks),
  };
}

/** A link keeps its own name while its target is in the same project; otherwise the target is meant. */
async function locate(file: string): Promise<string> {
  const named = join(await realpath(dirname(resolve(file))), basename(file));
  const target = await realpath(file);
  return isInside(findRoot(named), target) ? named : target;
}

async function folderAt(path: string): Promise<string> {
  if (!(await statOf(path)).isDirectory()) throw new SetupError(`${path} is not a folder.`);
  return realpath(path);
}

const statOf = (path: string): Promise<Stats> => orSetupError(stat(path), path);
