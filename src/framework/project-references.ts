import { References } from "../references/index.ts";
import type { LoadResource } from "../xml/index.ts";
import { attributeDefaults } from "./defaults.ts";
import { resolveDocument } from "./resolve.ts";
import { SchemaStore } from "./schema-store.ts";

/** The references among the files that `load` reaches. Each file is read as the editor would read it. */
export function projectReferences(load: LoadResource, store = new SchemaStore(load)): References {
  return new References(load, async (text, url) => {
    const { dtd, namespaces, grammar, association } = await resolveDocument(text, { url, load, store });
    const vocabulary = association?.framework.references;
    return { dtd, namespaces, attributeDefaults: attributeDefaults(dtd, grammar), vocabulary };
  });
}
