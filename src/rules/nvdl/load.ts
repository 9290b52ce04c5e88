import { GrammarError, loadSchema } from "../../grammar/index.ts";
import {
  escapeAttribute,
  type LoadResource,
  type ResourceRequest,
  type TreeElement,
} from "../../xml/index.ts";
import { Nvdl } from "./dispatch.ts";
import { readScript, type Schemas } from "./script.ts";

/** Rejects with a `GrammarError`. `schemasAt` gives what any schema that is not NVDL checks with. */
export async function compileNvdl(
  root: TreeElement,
  load: LoadResource,
  schemasAt: (request: ResourceRequest) => Promise<Schemas>,
): Promise<Nvdl> {
  return new Nvdl(
    await readScript(root, async (href, from, ofAttributes) => {
      if (ofAttributes) return attributeSchemas(href, from, load);
      return schemasAt({ href, base: from.url });
    }),
  );
}

/** A RELAX NG pattern of attributes is no grammar by itself, so it is put into an element of any name. */
async function attributeSchemas(href: string, from: TreeElement, load: LoadResource): Promise<Schemas> {
  if (/\.(xsd|sch|dtd)$/i.test(href))
    throw new GrammarError("Attributes by themselves can be checked only against RELAX NG.", from);
  const wrapper = `<element xmlns="http://relaxng.org/ns/structure/1.0"><anyName/><externalRef href="${escapeAttribute(href)}"/></element>`;
  const request = { href: "#attributes", base: from.url };
  const loadWithWrapper: LoadResource = async (each) =>
    each === request ? { url: from.url, bytes: new TextEncoder().encode(wrapper) } : load(each);
  return { grammar: (await loadSchema(request, loadWithWrapper)).grammar, schematron: undefined };
}
