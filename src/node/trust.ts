/**
 * A project's settings. Its catalogs and framework paths lead outside its root only once the user trusts it.
 */

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseSettings, type Settings, SETTINGS_FILE, SettingsError } from "../framework/index.ts";
import { loadCatalogs, type LoadedCatalog, ResourceError, XmlError } from "../xml/index.ts";
import { causeOf, isMissing, localPath, readLimitedFile, SetupError } from "./errors.ts";
import { isOnAnotherServer, pathOfUrl, urlOf } from "./file-urls.ts";
import { whyBeyond } from "./paths.ts";
import type { ConsultedCatalog } from "./resource-loader.ts";

export interface Followed {
  /** The user's, the project's and the system's, in the order in which they are asked. */
  readonly catalogs: readonly ConsultedCatalog[];
  readonly frameworks: readonly string[];
  /** The catalogs and frameworks that were left out. */
  readonly unread: readonly string[];
  /** Those, and the other places outside that the project's catalogs map to. */
  readonly withheld: readonly string[];
}

const DISTRUST = { name: "the project's catalog", remedy: "If you trust the project, give --trust." };

/** `folders` are those that the project may read in any case. Rejects with a `SetupError`. */
export async function followSettings(
  settings: Settings,
  folders: readonly string[],
  { catalogs = [], trust = false }: { readonly catalogs?: readonly string[]; readonly trust?: boolean },
): Promise<Followed> {
  const withheld = new Set<string>();
  async function mayRead(path: string): Promise<boolean> {
    const isBeyond = !trust && (await whyBeyond(folders, path).catch(String)) !== undefined;
    if (isBeyond) withheld.add(path);
    return !isBeyond;
  }
  async function readable(paths: readonly string[]): Promise<string[]> {
    const verdicts = await Promise.all(paths.map(mayRead));
    return paths.filter((_, index) => verdicts[index]);
  }

  const frameworks = await readable(settings.frameworks);
  const own = await openCatalogs(await readable(settings.catalogs), mayRead);
  const unread = [...withheld];
  await readable(own.targets.flatMap((url) => pathOfUrl(url) ?? []));
  return {
    catalogs: [
      await openCatalogs(catalogs),
      trust ? own : { ...own, distrust: DISTRUST },
      await openCatalogs(systemCatalogs()),
    ],
    frameworks,
    unread,
    withheld: [...withheld].sort(),
  };
}

/** One that cannot be read is a `SetupError`. Of those that they lead to, only what `mayRead` allows is read. */
async function openCatalogs(
  files: readonly string[],
  mayRead: (path: string) => Promise<boolean> = async () => true,
): Promise<LoadedCatalog> {
  const urls = files.map(urlOf);
  try {
    return await loadCatalogs(urls, async (url) => {
      const path = localPath(url, url);
      if (!(await mayRead(path))) throw new ResourceError("refused", `The catalog ${path} is not trusted.`);
      return readLimitedFile(path, `the catalog ${path}`);
    });
  } catch (error) {
    if (error instanceof XmlError) {
      const { line, column, message } = error.problem;
      throw new SetupError(`${fileURLToPath(error.url)}:${line}:${column}: ${message}`);
    }
    throw error instanceof ResourceError ? new SetupError(error.message) : error;
  }
}

/** As in libxml2: paths or `file:` URLs between spaces, of which those that do not exist are passed over. */
function systemCatalogs(): string[] {
  const list = process.env.XML_CATALOG_FILES ?? "/etc/xml/catalog";
  if (existsSync(list)) return [list];
  return list
    .split(/\s+/)
    .map((entry) => pathOfUrl(entry) ?? entry)
    .filter(existsSync);
}

export const NO_SETTINGS = parseSettings(new Uint8Array());

/** Reads the root's settings file, if it has one. Paths come out absolute. A mistake is a `SetupError`. */
export async function readSettings(root: string): Promise<Settings> {
  const file = join(root, SETTINGS_FILE);
  const bytes = await readFile(file).catch((error) => {
    if (isMissing(error)) return new Uint8Array();
    throw new SetupError(`Cannot read ${file}: ${causeOf(error)}.`);
  });
  try {
    return parseSettings(bytes, (named) => {
      const path = resolve(root, named);
      return { path, exists: isOnAnotherServer([root], path) || existsSync(path) };
    });
  } catch (error) {
    throw error instanceof SettingsError ? new SetupError(`${file}:${error.message}`) : error;
  }
}
