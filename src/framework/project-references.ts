import { type FileType, References, type SourceFile } from "../assembly/index.ts";
import { codecForText, type LoadResource } from "../xml/index.ts";
import { attributeDefaults } from "./defaults.ts";
import { type Resolved, resolveDocument } from "./resolve.ts";
import { SchemaStore } from "./schema-store.ts";

const resolutions = new WeakMap<FileType, Resolved>();

/** What a file was read with, so that checking it need not work that out again. */
export const resolutionOf = (file: SourceFile): Resolved | undefined => resolutions.get(file.type);

/** The references among the files that `load` reaches. Each file is read as the editor would read it. */
export function projectReferences(load: LoadResource, store = new SchemaStore(load)): References {
  /** An open chapter keeps its book's entities while that book cannot be read. */
  const entities = new Map<string, Resolved>();
  return new References(load, async (text, url, unsaved) => {
    const loadEntity: LoadResource = async (request) => {
      const resource = await load(request);
      const edited = unsaved(resource.url);
      return edited === undefined ? resource : { ...resource, bytes: codecForText(edited).encode(edited) };
    };
    let resolved = await resolveDocument(text, { url, load, store, loadEntity });
    if (resolved.holder) entities.set(url, resolved);
    else if (!resolved.sniffed.doctype) resolved = entities.get(url) ?? resolved;
    const { dtd, namespaces, grammar, association } = resolved;
    const vocabulary = association?.framework.references;
    const type = { dtd, namespaces, attributeDefaults: attributeDefaults(dtd, grammar), vocabulary };
    resolutions.set(type, resolved);
    return type;
  });
}
