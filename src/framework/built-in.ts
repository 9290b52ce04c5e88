/** The frameworks that ship in `frameworks/`. Their files are bundled, and each is loaded when first needed. */
import { type LoadResource, ResourceError } from "../xml/index.ts";
import type { Framework, InstalledFramework } from "./framework.ts";

const BASE = "tagwright:/frameworks/";

const definitions = import.meta.glob<Framework>("../../frameworks/*/framework.ts", {
  eager: true,
  import: "default",
});
const files = import.meta.glob<string>("../../frameworks/**/*.{css,rnc}", {
  query: "?raw",
  import: "default",
});

const toUrl = (path: string): string => path.replace("../../frameworks/", BASE);
const readers = new Map(Object.entries(files).map(([path, read]) => [toUrl(path), read]));

export const BUILT_IN_FRAMEWORKS: readonly InstalledFramework[] = Object.entries(definitions).map(
  ([path, framework]) => ({ ...framework, url: new URL(".", toUrl(path)).href }),
);

export const loadBuiltIn: LoadResource = async ({ href, base }) => {
  const url = new URL(href, base).href;
  const read = readers.get(url);
  if (!read) throw new ResourceError("missing", `${url} is not part of Tagwright.`);
  return { url, bytes: new TextEncoder().encode(await read()) };
};

/** Loads a built-in file once, however many documents use it. */
export function sharedBuiltIns<Loaded>(
  load: (url: string) => Promise<Loaded>,
): (url: string) => Promise<Loaded> {
  const loaded = new Map<string, Promise<Loaded>>();
  return (url) => {
    if (!loaded.has(url)) {
      // A page that lost its server for a moment may try again.
      loaded.set(url, load(url));
      loaded.get(url)!.catch(() => loaded.delete(url));
    }
    return loaded.get(url)!;
  };
}
