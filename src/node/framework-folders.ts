import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { name as packageName } from "../../package.json";
import { FOLDER_ENTRIES, hostingFrameworks } from "../framework/index.ts";
import { type LoadResource, ResourceError } from "../xml/index.ts";
import { causeOf } from "./errors.ts";
import { isInside } from "./paths.ts";
import { whyBeyond } from "./reach.ts";
import { localPath } from "./read-file.ts";
import { type ConsultedCatalog, createResourceLoader } from "./resource-loader.ts";

const OF_FRAMEWORK = { name: "a framework", remedy: "Name its catalog with --catalog." };

/**
 * The loader of a project with frameworks: those in `frameworks/` at its root, and in the `named` folders.
 * `root` is a file where that is all the project has. Documents may read from a framework's folder, and its catalogs apply after `catalogs`.
 */
export function createProjectLoader(
  root: string,
  catalogs: readonly ConsultedCatalog[],
  named: readonly string[],
): LoadResource {
  const searched = [...named, ...(isTagwright(root) ? [] : [join(root, "frameworks")])];
  const load = hostingFrameworks({
    root: pathToFileURL(join(root, "/")).href,
    folders: searched.map((folder) => pathToFileURL(join(folder, "/")).href),
    list: async (folder) => namesIn(fileURLToPath(folder)),
    loader(definitions, ofFrameworks) {
      // What the root's own folder links to is not trusted, as the user has not named it.
      const folders = definitions.map((url) => dirname(fileURLToPath(url)));
      const trusted = folders.filter((folder) => named.some((each) => isInside(each, folder)));
      const own = ofFrameworks ? [{ ...ofFrameworks, distrust: OF_FRAMEWORK }] : [];
      return createResourceLoader([root, ...trusted], ...catalogs, ...own);
    },
  });
  return async (request) => {
    const listed = request.href === FOLDER_ENTRIES && localPath(request.base, request.base);
    const cause = listed && (await whyBeyond([root, ...named], listed).catch(causeOf));
    if (cause) throw new ResourceError("refused", `Cannot list ${listed}: ${cause}.`);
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
