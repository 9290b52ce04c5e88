import { References, type SourceFile } from "../assembly/index.ts";
import { codecForText, type LoadResource } from "../xml/index.ts";
import { attributeDefaults } from "./defaults.ts";
import { type Resolved, resolveDocument } from "./resolve.ts";
import { SchemaStore } from "./schema-store.ts";
import { type FileProblems, inspectorOf } from "./validate.ts";

const inspections = new WeakMap<SourceFile, FileProblems>();

/** What checking a file alone gives, if that was done while it was read. */
export const inspectionOf = (file: SourceFile): FileProblems | undefined => inspections.get(file);

/**
 * The references among the files that `load` reaches. Each file is read as the editor would read it. One that
 * `inspects` chooses is checked in that same reading, so a caller that wants both need not parse it twice.
 */
export function projectReferences(
  load: LoadResource,
  store = new SchemaStore(load),
  inspects: (url: string) => boolean = () => false,
): References {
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
    if (resolved.holder || !inspects(url)) return { type };
    const { sink, finish } = await inspectorOf(text, { url, load, store }, resolved);
    return {
      type,
      listener: { sink, done: async (file, problems) => void inspections.set(file, await finish(problems)) },
    };
  });
}
