/** The frameworks that ship in `frameworks/`. Their files are bundled, and each is loaded when first needed. */
import { cached, cachedLoad, unpack } from "../base/index.ts";
import { SoundGrammars } from "../grammar/index.ts";
import { type SheetFile, type Stylesheet, withImports } from "../style/index.ts";
import { type LoadResource, ResourceError } from "../xml/index.ts";
import { draftOfFile, type FrameworkFile } from "./definition/own-format.ts";
import type { Framework, FrameworkExtensions } from "./framework.ts";
import { FOLDER_ENTRIES, listResource } from "./host.ts";
import { install, withModules } from "./install.ts";

const BASE = "tagwright:/frameworks/";

const byUrl = <Value>(files: Record<string, Value>): Map<string, Value> =>
  new Map(Object.entries(files).map(([path, value]) => [path.replace("../../frameworks/", BASE), value]));

const definitions = byUrl(
  import.meta.glob<FrameworkFile>("../../frameworks/*/*framework.json", { eager: true, import: "default" }),
);
const modules = byUrl(
  import.meta.glob<FrameworkExtensions>("../../frameworks/{dita,docbook,tei,xhtml}/extensions.ts", {
    eager: true,
    import: "default",
  }),
);
/** These come only with a document that needs them. */
const laterModules = byUrl(
  import.meta.glob<FrameworkExtensions>(
    ["../../frameworks/**/extensions.ts", "!../../frameworks/{dita,docbook,tei,xhtml}/extensions.ts"],
    { import: "default" },
  ),
);
/** `scripts/parse-built-ins.ts` gives these, and the grammars below. */
const parsedSheets = byUrl<string | (() => Promise<string>)>({
  ...import.meta.glob<string>(["../../frameworks/**/*.css", "!**/common/**"], {
    query: "?raw&parsed",
    import: "default",
  }),
  // Every framework imports these, and would wait for one more request.
  ...import.meta.glob<string>("../../frameworks/common/**/*.css", {
    query: "?raw&parsed",
    import: "default",
    eager: true,
  }),
});
const packedGrammars = byUrl(
  import.meta.glob<string>("../../frameworks/**/*.rnc", { query: "?raw&parsed", import: "default" }),
);

export const builtInUrl = (path: string): string => BASE + path;
export const isBuiltIn = (url: string): boolean => url.startsWith(BASE);

export const BUILT_IN_FRAMEWORKS: readonly Framework[] = install(
  [...definitions].map(([url, file]) => ({
    url,
    draft: draftOfFile(file, url, () => ({ url, line: 1, column: 1 })),
    problems: [],
  })),
  [],
  builtInExtensions,
);

export function builtInExtensions(url: string): FrameworkExtensions | undefined {
  return modules.get(url);
}

const completed = new WeakMap<Framework, Framework>();

/** A framework with all of its built-in modules. The same one each time. */
export async function withBuiltInModules(framework: Framework): Promise<Framework> {
  const later = framework.definition.extensions.filter((url) => laterModules.has(url));
  if (later.length === 0) return framework;
  for (const url of later) modules.set(url, await laterModules.get(url)!());
  return cached(completed, framework, () => withModules(framework, builtInExtensions));
}

let texts: Map<string, () => Promise<string>> | undefined;

export const loadBuiltIn: LoadResource = async ({ href, base }) => {
  const readers = (texts ??= byUrl((await import("./built-in-texts.ts")).TEXTS));
  if (href === FOLDER_ENTRIES) {
    const inside = [...readers.keys()].filter((url) => url.startsWith(base));
    const names = new Set(inside.map((url) => url.slice(base.length).replace(/\/.*/, "/")));
    if (names.size > 0) return listResource(href, [...names]);
  }
  const url = new URL(href, base).href;
  return { url, bytes: new TextEncoder().encode(await fileAt(readers, url)()) };
};

export function loadBuiltInStylesheet(url: string): Promise<Stylesheet> {
  return withImports({ href: url, base: url }, async ({ href, base }) => {
    const sheet = fileAt(parsedSheets, new URL(href, base).href);
    return unpack<SheetFile>(typeof sheet === "function" ? await sheet() : sheet);
  });
}

export const BUILT_IN_GRAMMARS = new SoundGrammars(async (url) => fileAt(packedGrammars, url)());

function fileAt<File>(files: Map<string, File>, url: string): File {
  const file = files.get(url) ?? files.get(decodeURI(url));
  if (!file) throw new ResourceError("missing", `${url} is not part of Tagwright.`);
  return file;
}

/** A loader that reaches the built-in files as well, for a framework that builds on them. */
export function withBuiltIns(load: LoadResource): LoadResource {
  return (request) => {
    const { href, base } = request;
    const isOurs = isBuiltIn(href) || (isBuiltIn(base) && (href === FOLDER_ENTRIES || !URL.canParse(href)));
    return isOurs ? loadBuiltIn(request) : load(request);
  };
}

/** Loads a built-in file once, however many documents use it. */
export function sharedBuiltIns<Loaded>(
  load: (url: string) => Promise<Loaded>,
): (url: string) => Promise<Loaded> {
  const loaded = new Map<string, Promise<Loaded>>();
  return (url) => cachedLoad(loaded, url, () => load(url));
}
