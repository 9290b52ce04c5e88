import type { Check, Dialect } from "../diff/index.ts";
import { Cascade } from "../style/index.ts";
import type { StartTag } from "../xml/index.ts";
import { attributeDefaults } from "./defaults.ts";
import { resolveDocument, type ResolveOptions } from "./resolve.ts";
import { SchemaStore } from "./schema-store.ts";
import { loadStylesheets } from "./stylesheets.ts";
import { validateDocument } from "./validate.ts";

/** What comparing and merging need to know of a document's kind. Throws an `XmlError` if its DOCTYPE is ill-formed. */
export async function dialectOf(
  text: string,
  options: ResolveOptions,
): Promise<{ dialect: Dialect; check: Check }> {
  const sources = { ...options, store: options.store ?? new SchemaStore(options.load) };
  const resolved = await resolveDocument(text, sources);
  const { dtd, grammar, namespaces } = resolved;
  const { sheets } = await loadStylesheets(text, resolved, sources);
  const defaults = attributeDefaults(dtd, grammar);
  const cascade =
    sheets.length > 0 ? new Cascade(sheets, { attributeDefaults: defaults }).forLayout() : undefined;
  const vocabulary = await resolved.association?.framework.references?.();
  const replaces = vocabulary && ((tag: StartTag) => vocabulary.replaces(tag));
  return {
    dialect: { cascade, grammar, dtd, namespaces, replaces },
    check: (each) => validateDocument(each, sources),
  };
}
