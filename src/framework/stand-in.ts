import { EVERY_ELEMENT, extendGrammar, type Grammar, schemaLocations } from "../grammar/index.ts";
import { BASE_SCOPE, type Dtd, loadDtd, type NamespaceScope, XmlError } from "../xml/index.ts";
import { loadBuiltIn } from "./built-in.ts";
import { matches, type Pattern } from "./definition/pattern.ts";
import { type Association, type Candidate, grammarOfType } from "./detect.ts";

/** The framework's grammar, with whatever the document adds to the DTD or XML Schema that it stands in for. */
export async function standInGrammar(
  association: Association,
  { text, sniffed: { root }, store }: Candidate,
  dtd: Dtd,
): Promise<Grammar | undefined> {
  const { attributeHooks } = association.framework.definition;
  const own = await grammarOfType(association.type, store);
  const grammar = root && schemaLocations(root).length > 0 ? own?.withInstanceAttributes() : own;
  if (!grammar || !dtd.doctype?.internalSubset) return grammar;
  const attributes = new Map(dtd.attributes);
  const common = await hookedAttributes(dtd.doctype.internalSubset, attributeHooks);
  if (common) attributes.set(EVERY_ELEMENT, common);
  if (dtd.elements.size + attributes.size === 0) return grammar;
  const extension = { ...dtd, attributes };
  return extendGrammar(grammar, extension, prefixesOf(text, extension, association));
}

async function hookedAttributes(
  subset: string,
  hooks: Pattern = [],
): Promise<ReturnType<Dtd["attributes"]["get"]>> {
  const lists = [...subset.replace(/<!--[^]*?-->/g, "").matchAll(/<!ENTITY\s+%\s+(\S+)\s+(["'])([^]*?)\2/g)]
    .filter(([, name]) => matches(hooks, name!))
    .map(([, , , definitions]) => `<!ATTLIST a ${definitions}>`);
  try {
    const options = { url: "tagwright:/", load: loadBuiltIn };
    return (await loadDtd(`<!DOCTYPE a [${lists.join("")}]><a/>`, options)).attributes.get("a");
  } catch (error) {
    // They may lean on the DTD's other parameter entities, and then add nothing that can be known.
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}

/** A DTD knows prefixes and a grammar knows namespaces, so take each prefix as the document binds it anywhere. */
function prefixesOf(text: string, dtd: Dtd, { framework }: Association): NamespaceScope {
  const scope = { ...framework.definition.namespaces };
  for (const { name, defaultValue } of [...dtd.attributes.values()].flatMap((list) => [...list.values()])) {
    if (name.startsWith("xmlns:") && defaultValue) scope[name.slice("xmlns:".length)] = defaultValue;
  }
  for (const [, prefix, , namespace] of text.matchAll(/xmlns:([^\s=]+)\s*=\s*(["'])(.*?)\2/g))
    scope[prefix!] = namespace!;
  return { ...scope, ...BASE_SCOPE };
}
