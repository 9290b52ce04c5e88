import { pathToFileURL } from "node:url";
import {
  type Catalog,
  type LoadResource,
  type Resource,
  ResourceError,
  type ResourceRequest,
} from "../xml/index.ts";
import { whyBeyond } from "./reach.ts";
import { asResourceError, localPath, readLimitedFile } from "./read-file.ts";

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
    const url = resolveReference(href, base);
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
