import { pathToFileURL } from "node:url";
import {
  type Catalog,
  type LoadResource,
  type Resource,
  ResourceError,
  type ResourceRequest,
} from "../xml/index.ts";
import { isInside, resolveLinks } from "./paths.ts";
import { asResourceError, localPath, readLimitedFile } from "./read-file.ts";

/**
 * Documents are untrusted, so they reach only three kinds of file: those under `folders`, those that a
 * catalog maps to, and those that such a file names relatively, as a DTD names its modules.
 *
 * A request's `base` proves nothing, since a document can choose it with `xml:base` or a parameter
 * entity. So a reference leaves the root only if the catalogued file really spells it.
 *
 * A framework may have come with the documents, so what its catalogs map to must be under `folders` too.
 */
export function createResourceLoader(
  folders: readonly string[],
  catalog: Catalog,
  ofFrameworks?: Catalog,
): LoadResource {
  /** The quoted strings of each file that came through a catalog, by its URL. */
  const catalogued = new Map<string, ReadonlySet<string>>();

  async function readCatalogued(path: string, name: string): Promise<Resource> {
    const resource = await read(path, name);
    catalogued.set(resource.url, quotedStrings(resource.bytes));
    return resource;
  }

  async function load({ href, base, publicId }: ResourceRequest): Promise<Resource> {
    const url = resolveReference(href, base);
    const lookUp = (each: Catalog | undefined): string | undefined =>
      each?.resolve({ href, publicId }) ?? (url && each?.resolve({ href: url }));
    const mapped = lookUp(catalog);
    if (mapped) return readCatalogued(localPath(mapped, href), `${href}, which a catalog maps to ${mapped}`);
    const offered = lookUp(ofFrameworks);
    if (offered) return readInside(localPath(offered, href), `${href}, which a framework maps to ${offered}`);
    if (!url) throw new ResourceError("unreadable", `Cannot read ${href}: it is not a valid address.`);

    const path = localPath(url, href);
    if (!/^([/\\]|[a-z][\w+.-]*:)/i.test(href) && catalogued.get(base)?.has(href)) {
      return readCatalogued(path, href);
    }
    return readInside(path, href);
  }

  async function readInside(path: string, name: string): Promise<Resource> {
    const target = await resolveLinks(path);
    if (folders.some((folder) => isInside(folder, target))) return read(path, name);
    throw new ResourceError(
      "refused",
      `Cannot read ${name}: it is outside the project root and in no catalog.`,
    );
  }

  return (request) =>
    load(request).catch((error) => {
      throw asResourceError(error, request.href);
    });
}

async function read(path: string, name: string): Promise<Resource> {
  return { url: pathToFileURL(path).href, bytes: await readLimitedFile(path, name) };
}

/** Takes references as people write them: with spaces, backslashes and a bare `%`. */
function resolveReference(href: string, base: string): string | undefined {
  const reference = href.replaceAll("\\", "/").replace(/%(?![\da-f]{2})/gi, "%25");
  if (URL.canParse(reference, base)) return new URL(reference, base).href;
  return URL.canParse(reference) ? new URL(reference).href : undefined;
}

/** Each stretch between two like quotes, paired or not, and in CSS's `url()`. */
function quotedStrings(bytes: Uint8Array): Set<string> {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  const matches = text.matchAll(/"(?=([^"\n<]+)")|'(?=([^'\n<]+)')|url\(\s*([^\s"')]+)/g);
  return new Set(Array.from(matches, ([, double, single, bare]) => (double ?? single ?? bare)!));
}
