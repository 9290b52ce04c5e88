/** Answers the questions of `host.ts` for any disk or storage. It loads no framework until a project has one of its own. */
import { type Catalog, loadCatalogs, type LoadResource, ResourceError, XmlError } from "../xml/index.ts";
import { HolderIndex, type MayContain } from "./holder-index.ts";
import {
  entryUrl,
  FOLDER_ENTRIES,
  HOLDERS,
  INSTALLED_FRAMEWORKS,
  isDefinitionFile,
  type ListFolder,
  listResource,
  PROJECT_RULES,
  PROJECT_WORDS,
} from "./host.ts";
import { readProjectRules, readSettings, type RulesFor } from "./project-rules.ts";

/** What a disk or a browser's storage must supply, for `hostingFrameworks` to answer the questions of `host.ts`. */
export interface FrameworkHost {
  /** The URL of the project's folder, with a slash at its end. A chapter's book is looked for under it. */
  readonly root?: string;
  /** URLs that end in a slash. Each is a framework, or holds frameworks. */
  readonly folders: readonly string[];
  readonly list: ListFolder;
  /** Spares the search for a book the reading of long files. */
  readonly mayContain?: MayContain;
  /** Reads the project's files and those of the frameworks with these definitions. It asks `catalog` last. */
  loader(definitions: readonly string[], catalog?: Catalog): LoadResource;
}

/** A public identifier or a URN that is not a standard's. */
const OWN_NAME = /^([+-]\/\/(?!(OASIS|W3C|NLM)\/\/)|urn:(?!(pubid:)?oasis:))/;

/** The host's loader, with the frameworks' catalogs, and with answers about what is installed. */
export function hostingFrameworks(host: FrameworkHost): LoadResource {
  let scanning: Promise<{ definitions: string[]; load: LoadResource }> | undefined;
  let wasAsked = false;
  let readingRules: Promise<RulesFor> | undefined;
  const read: LoadResource = async (request) => (await (scanning ??= scan())).load(request);
  const holders =
    host.root === undefined ? undefined : new HolderIndex(host.root, host.list, read, host.mayContain);

  async function definitionsIn(folder: string, depth: number): Promise<string[]> {
    const urls = ((await host.list(folder)) ?? []).map((name) => entryUrl(folder, name));
    const own = urls.filter(isDefinitionFile);
    if (own.length > 0 || depth === 0) return own;
    const inner = urls.map((url) => definitionsIn(url.replace(/\/?$/, "/"), depth - 1));
    return (await Promise.all(inner)).flat();
  }

  /** Which catalogs there are is known only when the frameworks have been read, without them. */
  async function scan(): NonNullable<typeof scanning> {
    const found = await Promise.all(host.folders.map((folder) => definitionsIn(folder, 1)));
    const definitions = [...new Set(found.flat())];
    const load = host.loader(definitions);
    if (definitions.length === 0) return { definitions, load: withPlugIns(load, definitions) };
    const { frameworksOf } = await import("./installed.ts");
    const { all } = await frameworksOf(answering(load, async () => definitions));
    const catalogs = all.flatMap(({ definition }) => definition.catalogs);
    const catalogued = host.loader(definitions, await readCatalogs(catalogs, load));
    return { definitions, load: withPlugIns(catalogued, definitions) };
  }

  /** The project is searched for plug-ins only once a name of someone's own making has led nowhere. */
  function withPlugIns(load: LoadResource, definitions: readonly string[]): LoadResource {
    let searching: Promise<Catalog> | undefined;
    async function search(root: string): Promise<Catalog> {
      const { plugInCatalogs } = await import("./plug-ins.ts");
      return readCatalogs(await plugInCatalogs(root, host.list, load), load);
    }
    return async (request) => {
      try {
        return await load(request);
      } catch (error) {
        if (!(error instanceof ResourceError && host.root && OWN_NAME.test(request.publicId ?? request.href)))
          throw error;
        const catalog = await (searching ??= search(host.root));
        if (!catalog.resolve(request)) throw error;
        return host.loader(definitions, catalog)(request);
      }
    };
  }

  function answering(load: LoadResource, installed: () => Promise<readonly string[]>): LoadResource {
    return async (request) => {
      const { href, base } = request;
      if (href === INSTALLED_FRAMEWORKS) return listResource(href, await installed());
      if (href === HOLDERS) return listResource(href, (await holders?.holdersOf(base)) ?? []);
      if (href === PROJECT_RULES)
        return listResource(
          href,
          host.root ? (await (readingRules ??= readProjectRules(host.root, read)))(base) : [],
        );
      if (href === PROJECT_WORDS)
        return listResource(href, (host.root && (await readSettings(host.root, load))?.words) || {});
      if (href !== FOLDER_ENTRIES) return load(request);
      const names = await host.list(base);
      if (!names) throw new ResourceError("missing", `${base} is not a folder.`);
      return listResource(href, names);
    };
  }

  return answering(read, async () => {
    // A page asks again when a framework may have changed.
    if (wasAsked || !scanning) scanning = scan();
    if (wasAsked) readingRules = undefined;
    wasAsked = true;
    return (await scanning).definitions;
  });
}

/** One that cannot be read is passed over. The report on its framework says so. */
async function readCatalogs(urls: readonly string[], load: LoadResource): Promise<Catalog> {
  const read = async (url: string): Promise<Uint8Array> => (await load({ href: url, base: url })).bytes;
  const catalogs = await Promise.all(
    [...new Set(urls)].map((url) =>
      loadCatalogs([url], read).catch((error) => {
        if (!(error instanceof XmlError || error instanceof ResourceError)) throw error;
      }),
    ),
  );
  return { resolve: (request) => catalogs.map((each) => each?.resolve(request)).find(Boolean) };
}
