/** Finds the catalogs that a project's plug-ins for other tools declare. It reads only what `load` allows. */
import { resolveUrl } from "../base/index.ts";
import { decodeXml, type LoadResource, parseTree, ResourceError, XmlError } from "../xml/index.ts";
import { BUILT_IN_FRAMEWORKS } from "./built-in.ts";
import { filesUnder, type ListFolder } from "./host.ts";

export async function plugInCatalogs(root: string, list: ListFolder, load: LoadResource): Promise<string[]> {
  const catalogs: string[] = [];
  for (const { descriptor, catalogsOf } of new Set(
    BUILT_IN_FRAMEWORKS.flatMap(({ plugIns }) => plugIns ?? []),
  ))
    for (const url of await filesUnder(root, list, (name) => name === descriptor)) {
      try {
        const { text } = decodeXml((await load({ href: url, base: url })).bytes, { url });
        const tree = await parseTree(text, { url, load, skipExternalSubset: true });
        catalogs.push(...catalogsOf(tree).flatMap((href) => resolveUrl(href, url) ?? []));
      } catch (error) {
        // The document that needs the catalog reports its missing DTD.
        if (!(error instanceof XmlError || error instanceof ResourceError)) throw error;
      }
    }
  return catalogs;
}
