import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { name as packageName } from "../../package.json";
import { FOLDER_ENTRIES, hostingFrameworks } from "../framework/index.ts";
import { type Catalog, type LoadResource, ResourceError } from "../xml/index.ts";
import { isInside, resolveLinks } from "./paths.ts";
import { localPath } from "./read-file.ts";
import { createResourceLoader } from "./resource-loader.ts";

/**
 * The loader of a project with frameworks: those in `frameworks/` at its root, and in the `named` folders.
 * Documents may read from a framework's folder, and its catalogs apply after `catalog`.
 */
export function createProjectLoader(root: string, catalog: Catalog, named: readonly string[]): LoadResource {
  const searched = [...named, ...(isTagwright(root) ? [] : [join(root, "frameworks")])];
  const load = hostingFrameworks({
    folders: searched.map((folder) => pathToFileURL(join(folder, "/")).href),
    list: async (folder) => namesIn(fileURLToPath(folder)),
    loader(definitions, ofFrameworks) {
      // What the root's own folder links to is not trusted, as the user has not named it.
      const folders = definitions.map((url) => dirname(fileURLToPath(url)));
      const trusted = folders.filter((folder) => named.some((each) => isInside(each, folder)));
      return createResourceLoader([root, ...trusted], catalog, ofFrameworks);
    },
  });
  return async (request) => {
    const listed =
      request.href === FOLDER_ENTRIES &&
      (await resolveLinks(localPath(request.base, request.base)).catch(() => "/"));
    if (listed && ![root, ...named].some((folder) => isInside(folder, listed)))
      throw new ResourceError("refused", `Cannot list ${listed}: it is outside the project root.`);
    return load(request);
  };
}

/** In a checkout of this program, `frameworks/` holds the built-in ones. */
function isTagwright(root: string): boolean {
  const manifest = join(root, "package.json");
  return existsSync(manifest) && readFileSync(manifest, "utf8").includes(`"name": "${packageName}"`);
}

function namesIn(folder: string): string[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith("."))
      .map((entry) => entry.name + (entry.isDirectory() ? "/" : ""))
      .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  } catch {
    return undefined;
  }
}
