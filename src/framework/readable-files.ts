import { type FileAccess, FileCache } from "../query/index.ts";
import { attributeDefaults } from "./defaults.ts";
import { folderEntries } from "./host.ts";
import { resolveDocument, type ResolveOptions } from "./resolve.ts";
import { SchemaStore } from "./schema-store.ts";

const known = new WeakMap<SchemaStore, FileCache>();

/**
 * The files that XPath may read. Each document is read as its type is, so a DITA topic has its `class`
 * attributes. Documents that are checked with one store share what has been read.
 */
export function readableFiles({
  load,
  store = new SchemaStore(load),
}: Pick<ResolveOptions, "load" | "store">): FileCache {
  const describe: FileAccess["describe"] = async (text, url) => {
    const { dtd, grammar, namespaces } = await resolveDocument(text, { url, load, store });
    return { url, dtd, namespaces, attributeDefaults: attributeDefaults(dtd, grammar) };
  };
  if (!known.has(store))
    known.set(store, new FileCache({ load, describe, list: (folder) => folderEntries(folder, load) }));
  return known.get(store)!;
}
