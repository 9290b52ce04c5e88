import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { name as packageName } from "../../package.json";
import { asUrlReference } from "../base/index.ts";
import { FOLDER_ENTRIES, hostingFrameworks } from "../framework/index.ts";
import {
  type Catalog,
  type LoadResource,
  type Resource,
  ResourceError,
  type ResourceRequest,
} from "../xml/index.ts";
import { asResourceError, causeOf, localPath, readLimitedFile } from "./errors.ts";
import { mayContain } from "./disk/byte-search.ts";
import { folderUrlOf, urlOf } from "./file-urls.ts";
import { isInside, whyBeyond } from "./paths.ts";

export interface ConsultedCatalog extends Catalog {
  /** Given if it came with the project and is not trusted: what to call it, and what the user can do. */
  readonly distrust?: { readonly name: string; readonly remedy: string };
}

/**
 * Documents are untrusted, so they reach only three kinds of file: those in reach of `folders`, those
 * that a trusted catalog maps to, and those that such a file names relatively, as a DTD names its modules.
 *
 * A request's `base` proves nothing, since a document can choose it with `xml:base` or a parameter
 * entity. So a reference leaves the root only if the catalogued file really spells it.
 */
export function createResourceLoader(
  folders: readonly string[],
  ...catalogs: ConsultedCatalog[]
): LoadResource {
  /** The quoted strings of each file that came through a catalog, by its URL. */
  const catalogued = new Map<string, ReadonlySet<string>>();

  async function readCatalogued(path: string, name: string): Promise<Resource> {
    const resource = await read(path, name);
    catalogued.set(resource.url, quotedStrings(resource.bytes));
    return resource;
  }

  async function load({ href, base, publicId }: ResourceRequest): Promise<Resource> {
    const reference = asUrlReference(href);
    const url = (URL.parse(reference, base) ?? URL.parse(reference))?.href;
    let refusal: ResourceError | undefined;
    for (const catalog of catalogs) {
      const mapped = catalog.resolve({ href, publicId }) ?? (url && catalog.resolve({ href: url }));
      if (!mapped) continue;
      const { distrust } = catalog;
      const [path, name] = [
        localPath(mapped, href),
        `${href}, which ${distrust?.name ?? "a catalog"} maps to ${mapped}`,
      ];
      if (!distrust) return readCatalogued(path, name);
      const cause = await whyBeyond(folders, path);
      if (!cause) return read(path, name);
      // A catalog that is trusted may have it too.
      refusal ??= new ResourceError("refused", `Cannot read ${name}: ${cause}. ${distrust.remedy}`);
    }
    if (refusal) throw refusal;
    if (!url) throw new ResourceError("unreadable", `Cannot read ${href}: it is not a valid address.`);

    const path = localPath(url, href);
    if (!/^([/\\]|[a-z][\w+.-]*:)/i.test(href) && catalogued.get(base)?.has(href)) {
      return readCatalogued(path, href);
    }
    const cause = await whyBeyond(folders, path);
    if (cause) throw new ResourceError("refused", `Cannot read ${href}: ${cause} and in no catalog.`);
    return read(path, href);
  }

  return (request) =>
    load(request).catch((error) => {
      throw asResourceError(error, request.href);
    });
}

async function read(path: string, name: string): Promise<Resource> {
  return { url: urlOf(path), bytes: await readLimitedFile(path, name) };
}

/** Each stretch between two like quotes, paired or not, and in CSS's `url()`. */
function quotedStrings(bytes: Uint8Array): Set<string> {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  const matches = text.matchAll(/"(?=([^"\n<]+)")|'(?=([^'\n<]+)')|url\(\s*([^\s"')]+)/g);
  return new Set(Array.from(matches, ([, double, single, bare]) => (double ?? single ?? bare)!));
}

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
    root: folderUrlOf(root),
    folders: searched.map(folderUrlOf),
    list: async (folder) => namesIn(fileURLToPath(folder)),
    mayContain: (url, words) => mayContain(fileURLToPath(url), words),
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
