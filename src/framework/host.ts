/**
 * How frameworks are found. A host says which are installed through the same `load` that reads their files,
 * so whatever can read a project's documents also reads them with the project's frameworks.
 */
import { canonicalUrl, resolveUrl } from "../base/index.ts";
import type { Phrases } from "../style/index.ts";
import { type LoadResource, ResourceError } from "../xml/index.ts";

/** Asks for the URLs of the installed frameworks' definition files, as a JSON list. */
export const INSTALLED_FRAMEWORKS = "tagwright:installed-frameworks";

/** Asks for the names in the framework folder that `base` is, as a JSON list. A folder's ends in a slash. */
export const FOLDER_ENTRIES = "tagwright:folder-entries";

/** Asks for the files that may pull in the file that `base` is, as a JSON list of references from it. */
export const HOLDERS = "tagwright:holders";

/** Asks for the project's rules for the file that `base` is, as a JSON list of references from it, each with any phase after a `#`. Null if it has none for any file. */
export const PROJECT_RULES = "tagwright:project-rules";

/** Asks for the `words` of the project's settings, as a JSON object. */
export const PROJECT_WORDS = "tagwright:project-words";

export const isDefinitionFile = (name: string): boolean =>
  /(^|[./])framework\.json$|\.(framework|exf)$/i.test(name);

export const listResource = (url: string, entries: object | null): Awaited<ReturnType<LoadResource>> => ({
  url,
  bytes: new TextEncoder().encode(JSON.stringify(entries)),
});

async function askList<List = string[]>(
  href: string,
  base: string,
  load: LoadResource,
): Promise<List | undefined> {
  try {
    const { url, bytes } = await load({ href, base });
    return url === href ? JSON.parse(new TextDecoder().decode(bytes)) : undefined;
  } catch (error) {
    if (error instanceof ResourceError) return undefined;
    throw error;
  }
}

export async function installedFrameworks(load: LoadResource): Promise<string[]> {
  return (await askList(INSTALLED_FRAMEWORKS, "file:///", load)) ?? [];
}

export function projectWords(load: LoadResource): Promise<Record<string, Phrases> | undefined> {
  return askList(PROJECT_WORDS, "file:///", load);
}

export const entryUrl = (folder: string, name: string): string =>
  folder + name.split("/").map(encodeURIComponent).join("/");

/** The names in a folder, a folder's with a slash at its end. Undefined if it is no folder. */
export type ListFolder = (folder: string) => Promise<readonly string[] | undefined>;

/** The URLs of the files with a wanted name, at any depth but not in hidden folders or packages. */
export async function filesUnder(
  folder: string,
  list: ListFolder,
  isWanted: (name: string) => boolean,
  into: string[] = [],
): Promise<string[]> {
  for (const name of (await list(folder)) ?? []) {
    if (name.startsWith(".") || name === "node_modules/") continue;
    if (name.endsWith("/")) await filesUnder(entryUrl(folder, name), list, isWanted, into);
    else if (isWanted(name)) into.push(canonicalUrl(entryUrl(folder, name)));
  }
  return into;
}

/** The URLs of what a folder holds. Undefined if it is no folder, or the host cannot tell. */
export async function folderEntries(folder: string, load: LoadResource): Promise<string[] | undefined> {
  const base = folder.replace(/\/?$/, "/");
  const names = await askList(FOLDER_ENTRIES, base, load);
  return names?.map((name) => entryUrl(base, name));
}

/**
 * The project's files that seem to include a file or to name it as an entity, and those that hold them in
 * turn, nearest first. Only reading them tells whether they do.
 */
export async function holdersOf(url: string, load: LoadResource): Promise<string[]> {
  return ((await askList(HOLDERS, url, load)) ?? []).map((href) => resolveUrl(href, url)!);
}

/** A page would otherwise ask its server once for each file that it reads. */
const withoutRules = new WeakSet<LoadResource>();

/** The Schematron files that `tagwright.json` names for a document. */
export async function projectRulesFor(
  url: string,
  load: LoadResource,
): Promise<{ href: string; phase?: string }[]> {
  const entries = withoutRules.has(load) ? [] : await askList<string[] | null>(PROJECT_RULES, url, load);
  if (entries === null) withoutRules.add(load);
  return (entries ?? []).map((entry) => {
    const [href, phase] = entry.split(/#(.*)/s) as [string, string?];
    return { href, phase };
  });
}
