import type { Grammar } from "../grammar/index.ts";
import type { SourceText } from "../patch/index.ts";
import { codecForText, decodeXml, type LoadResource } from "../xml/index.ts";
import { attributeDefaults } from "./defaults.ts";
import { resolveDocument } from "./resolve.ts";
import { SchemaStore } from "./schema-store.ts";

/**
 * Gives a file with the DTD and the defaults that the editor would read it with. `content` stands in for what is saved.
 * Rejects with an `XmlError` or a `ResourceError`.
 */
export type ReadSource = (
  url: string,
  content?: string | Uint8Array,
) => Promise<SourceText & { readonly grammar?: Grammar }>;

export function sourceReader(load: LoadResource, store = new SchemaStore(load)): ReadSource {
  return async (url, given) => {
    const content = given ?? (await load({ href: url, base: url })).bytes;
    const { text, codec } =
      typeof content === "string"
        ? { text: content, codec: codecForText(content) }
        : decodeXml(content, { url });
    const { dtd, namespaces, grammar, holder } = await resolveDocument(text, { url, load, store });
    const isEntity = holder !== undefined || /^<\?xml\s+encoding/.test(text);
    return {
      url,
      text,
      codec,
      dtd,
      namespaces,
      grammar,
      isEntity,
      attributeDefaults: attributeDefaults(dtd, grammar),
    };
  };
}
