import { normalizePublicId } from "./dtd/syntax.ts";
import { decodeXml } from "./encoding/codec.ts";
import { XmlError } from "./errors.ts";
import { attributeValue } from "./events.ts";
import { type LoadResource, ResourceError } from "./resources.ts";
import { parseTree, type TreeElement } from "./tree.ts";

/** OASIS XML Catalogs 1.1. */
export interface Catalog {
  /** The absolute URL that the catalogs give, trying `href` as a system identifier and then as a URI. */
  resolve(request: { publicId?: string; href?: string }): string | undefined;
}

export interface LoadedCatalog extends Catalog {
  /** The URLs, and the starts of URLs, that its entries lead to. */
  readonly targets: readonly string[];
}

type ReadUrl = (url: string) => Promise<Uint8Array>;

const CATALOG_NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

type Space = "public" | "system" | "uri";
type Action = "exact" | "rewrite" | "suffix" | "delegate";

/** Each kind of entry, with the attributes that hold what it matches and where it leads. */
const ENTRY_KINDS = new Map<string, [Space, Action, string, string]>([
  ["public", ["public", "exact", "publicId", "uri"]],
  ["system", ["system", "exact", "systemId", "uri"]],
  ["uri", ["uri", "exact", "name", "uri"]],
  ["rewriteSystem", ["system", "rewrite", "systemIdStartString", "rewritePrefix"]],
  ["rewriteURI", ["uri", "rewrite", "uriStartString", "rewritePrefix"]],
  ["systemSuffix", ["system", "suffix", "systemIdSuffix", "uri"]],
  ["uriSuffix", ["uri", "suffix", "uriSuffix", "uri"]],
  ["delegatePublic", ["public", "delegate", "publicIdStartString", "catalog"]],
  ["delegateSystem", ["system", "delegate", "systemIdStartString", "catalog"]],
  ["delegateURI", ["uri", "delegate", "uriStartString", "catalog"]],
]);

interface Entry {
  readonly space: Space;
  readonly action: Action;
  readonly key: string;
  readonly target: string;
  readonly prefersPublic: boolean;
}

interface CatalogFile {
  /** Longest key first, and in the file's order among equals. */
  readonly entries: Entry[];
  readonly next: string[];
}

type Query = Partial<Record<Space, string>>;

/** Rejects if one of `urls` cannot be read. A catalog that is only reached through another is passed over. */
export async function loadCatalogs(urls: readonly string[], readUrl: ReadUrl): Promise<LoadedCatalog> {
  const files = new Map<string, CatalogFile>();
  const requested = new Set(urls);

  async function add(url: string): Promise<void> {
    const file = await readCatalog(url, readUrl);
    files.set(url, file);
    const delegates = file.entries.filter(({ action }) => action === "delegate").map(({ target }) => target);
    const unseen = [...new Set([...file.next, ...delegates])].filter((other) => !requested.has(other));
    for (const other of unseen) requested.add(other);
    await Promise.allSettled(unseen.map(add));
  }
  await Promise.all(urls.map(add));

  const search = (query: Query): string | undefined =>
    searchFiles(files, urls, query, new Set()) ?? undefined;
  return {
    targets: [...files.values()].flatMap(({ entries }) => entries.map(({ target }) => target)),
    resolve({ publicId, href }) {
      const id = publicId && (unwrapUrn(publicId) ?? normalizePublicId(publicId));
      const wrapped = href && unwrapUrn(href);
      if (!href || wrapped) return search({ public: id || wrapped });
      const address = normalizeAddress(href);
      return search({ public: id, system: address }) ?? search({ uri: address });
    },
  };
}

/** Null means that delegation found nothing, which ends the search. */
function searchFiles(
  files: Map<string, CatalogFile>,
  urls: readonly string[],
  query: Query,
  visited: Set<string>,
): string | null | undefined {
  for (const url of urls) {
    const file = files.get(url);
    const visit = `${Object.keys(query)} ${url}`;
    if (!file || visited.has(visit)) continue;
    visited.add(visit);

    for (const space of ["system", "uri", "public"] as const) {
      const id = query[space];
      if (!id) continue;
      const needsPreference = space === "public" && query.system !== undefined;
      const entries = file.entries.filter(
        (entry) => entry.space === space && matches(entry, id) && (entry.prefersPublic || !needsPreference),
      );
      const of = (action: Action): Entry[] => entries.filter((entry) => entry.action === action);
      const [rewriter] = of("rewrite");
      const found = of("exact")[0]?.target ?? (rewriter && rewrite(rewriter, id)) ?? of("suffix")[0]?.target;
      if (found) return found;
      const delegates = of("delegate").map(({ target }) => target);
      if (delegates.length > 0) return searchFiles(files, delegates, { [space]: id }, visited) ?? null;
    }
    const found = searchFiles(files, file.next, query, visited);
    if (found !== undefined) return found;
  }
  return undefined;
}

function matches({ action, key }: Entry, id: string): boolean {
  if (action === "exact") return id === key;
  return action === "suffix" ? id.endsWith(key) : id.startsWith(key);
}

/** What a catalog resolves is trusted, so the document's part of the address must not climb out of the prefix. */
function rewrite({ key, target }: Entry, id: string): string | undefined {
  const rest = id.slice(key.length);
  const url = URL.parse(target + (target.endsWith("/") ? rest.replace(/^\/+/, "") : rest), target)?.href;
  return url?.startsWith(target) && !/%2f|%5c/i.test(rest) ? url : undefined;
}

const normalizeAddress = (address: string): string =>
  address
    .replace(/[^!-~\p{Surrogate}]|["<>\\^`{|}]/gu, encodeURIComponent)
    .replace(/%[0-9a-f]{2}/gi, (byte) => byte.toUpperCase());

const URN_SPELLINGS: Record<string, string> = { "+": " ", ":": "//", ";": "::" };

/** The public identifier inside a `urn:publicid:` URN (RFC 3151). */
function unwrapUrn(urn: string): string | undefined {
  const [, body] = /^urn:publicid:(.*)/i.exec(urn) ?? [];
  return body?.replace(
    /[+:;]|%(?:2[BF735]|3[ABF])/gi,
    (token) => URN_SPELLINGS[token] ?? decodeURIComponent(token),
  );
}

const noFiles: LoadResource = () =>
  Promise.reject(new ResourceError("refused", "A catalog cannot load other files."));

async function readCatalog(url: string, readUrl: ReadUrl): Promise<CatalogFile> {
  const { text } = decodeXml(await readUrl(url), { url });
  const root = await parseTree(text, { url, load: noFiles, skipExternalSubset: true });
  if (root.tag.localName !== "catalog")
    throw new XmlError("This is not an XML catalog: its root is not `catalog`.", root);
  const file: CatalogFile = { entries: [], next: [] };

  function collect({ tag, children }: TreeElement, outerBase: string, outerPreference: boolean): void {
    // The catalog DTD, which is not read, supplies the namespace where a file leaves it out.
    if (tag.namespace !== CATALOG_NAMESPACE && tag.namespace !== "") return;
    const base = URL.parse(attributeValue(tag, "xml:base") ?? "", outerBase)?.href ?? outerBase;
    const prefer = attributeValue(tag, "prefer");
    const prefersPublic = prefer ? prefer === "public" : outerPreference;
    const address = (name: string): string | undefined => {
      const value = attributeValue(tag, name);
      return value && URL.parse(value, base)?.href;
    };

    const kind = ENTRY_KINDS.get(tag.localName);
    if (kind) {
      const [space, action, keyAttribute, targetAttribute] = kind;
      const key = (space === "public" ? normalizePublicId : normalizeAddress)(
        attributeValue(tag, keyAttribute) ?? "",
      );
      const target = address(targetAttribute);
      if (key && target) file.entries.push({ space, action, key, target, prefersPublic });
    } else if (tag.localName === "nextCatalog") {
      const next = address("catalog");
      if (next) file.next.push(next);
    } else {
      for (const child of children) if (typeof child !== "string") collect(child, base, prefersPublic);
    }
  }
  collect(root, url, true);
  file.entries.sort((a, b) => b.key.length - a.key.length);
  return file;
}
