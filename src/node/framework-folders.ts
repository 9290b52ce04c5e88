import { type Dirent, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { name as packageName } from "../../package.json";
import {
  FOLDER_ENTRIES,
  frameworksOf,
  INSTALLED_FRAMEWORKS,
  isDefinitionFile,
  listResource,
} from "../framework/index.ts";
import { type Catalog, loadCatalogs, type LoadResource, ResourceError, XmlError } from "../xml/index.ts";
import { isInside, resolveLinks } from "./paths.ts";
import { localPath } from "./read-file.ts";
import { createResourceLoader } from "./resource-loader.ts";

/**
 * The loader of a project with frameworks: those in `frameworks/` at its root, and in the `named` folders.
 * Documents may read from a framework's folder, and its catalogs apply after `catalog`.
 */
export function createProjectLoader(root: string, catalog: Catalog, named: readonly string[]): LoadResource {
  const searched = [...new Set([...named, ...(isTagwright(root) ? [] : [join(root, "frameworks")])])];
  let files = createResourceLoader([root], catalog);
  let folders: string[] = [];
  let scanning: Promise<string[]> | undefined;

  /** Which catalogs there are is known only when the frameworks have been read, without them. */
  async function scan(): Promise<string[]> {
    const definitions = searched.flatMap((folder) => definitionsIn(folder, 1));
    const urls = [...new Set(definitions)].map((path) => pathToFileURL(path).href);
    // The root's own folder may be a link, which is not the user's word that its target can be trusted.
    folders = definitions.map(dirname).filter((folder) => named.some((each) => isInside(each, folder)));
    if (urls.length === 0) return urls;
    const uncatalogued = createResourceLoader([root, ...folders], catalog);
    const { all } = await frameworksOf(withListings(uncatalogued, async () => urls));
    const catalogs = await readCatalogs(
      all.flatMap(({ definition }) => definition.catalogs),
      uncatalogued,
    );
    files = createResourceLoader([root, ...folders], catalog, catalogs);
    return urls;
  }

  function withListings(load: LoadResource, installed: () => Promise<string[]>): LoadResource {
    return async (request) => {
      const { href, base } = request;
      if (href === INSTALLED_FRAMEWORKS) return listResource(href, await installed());
      if (href !== FOLDER_ENTRIES) return load(request);
      const path = await resolveLinks(localPath(base, base));
      const entries = [root, ...folders].some((folder) => isInside(folder, path)) && entriesOf(path);
      if (!entries) throw new ResourceError("missing", `${path} is not a folder of a framework.`);
      return listResource(
        href,
        entries.map((entry) => entry.name + (entry.isDirectory() ? "/" : "")),
      );
    };
  }

  // A page asks again when a framework may have changed.
  let isFirst = true;
  const installed = (): Promise<string[]> => {
    scanning = isFirst ? (scanning ?? scan()) : scan();
    isFirst = false;
    return scanning;
  };
  return withListings(async (request) => {
    await (scanning ??= scan());
    return files(request);
  }, installed);
}

/** In a checkout of this program, `frameworks/` holds the built-in ones. */
function isTagwright(root: string): boolean {
  const manifest = join(root, "package.json");
  return existsSync(manifest) && readFileSync(manifest, "utf8").includes(`"name": "${packageName}"`);
}

function entriesOf(folder: string): Dirent[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith("."))
      .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  } catch {
    return undefined;
  }
}

/** A folder is a framework, or holds frameworks. */
function definitionsIn(folder: string, depth: number): string[] {
  const entries = entriesOf(folder) ?? [];
  const own = entries.filter((entry) => !entry.isDirectory() && isDefinitionFile(entry.name));
  if (own.length > 0 || depth === 0) return own.map(({ name }) => join(folder, name));
  return entries.flatMap(({ name }) => definitionsIn(join(folder, name), depth - 1));
}

/** A framework's catalog that cannot be read is passed over. `tagwright frameworks` says so. */
async function readCatalogs(urls: readonly string[], load: LoadResource): Promise<Catalog> {
  const read = async (url: string): Promise<Uint8Array> => (await load({ href: url, base: url })).bytes;
  const loaded = [...new Set(urls)].map((url) =>
    loadCatalogs([url], read).catch((error) => {
      if (error instanceof XmlError || error instanceof ResourceError) return undefined;
      throw error;
    }),
  );
  const catalogs = await Promise.all(loaded);
  return {
    resolve: (request) =>
      catalogs.reduce<string | undefined>((found, each) => found ?? each?.resolve(request), undefined),
  };
}
