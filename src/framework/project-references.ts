import { References, type SourceFile } from "../assembly/index.ts";
import { cached } from "../base/index.ts";
import { codecForText, type LoadResource } from "../xml/index.ts";
import { attributeDefaults } from "./defaults.ts";
import type { Framework } from "./framework.ts";
import { wordsFor } from "./installed.ts";
import { convertedSource } from "./other-syntax.ts";
import { type Resolved, resolveDocument } from "./resolve.ts";
import { SchemaStore } from "./schema-store.ts";
import { type Inspection, inspectorOf } from "./validate.ts";

const inspections = new WeakMap<SourceFile, Inspection>();

/** What checking a file alone gives, if that was done while it was read, or noted since. */
export const inspectionOf = (file: SourceFile): Inspection | undefined => inspections.get(file);

export const noteInspection = (file: SourceFile, found: Inspection): void =>
  void inspections.set(file, found);

/** For each project, by a framework's URL, the vocabulary that its trusted module gave. */
const adopted = new WeakMap<References, Map<string, Framework["references"]>>();

/** Those that the project has from its frameworks' modules so far, by a framework's URL. */
export const ownVocabularies = (project: References): Map<string, Framework["references"]> =>
  cached(adopted, project, () => new Map());

/**
 * Detection knows a framework without its modules, which run only as a document is opened. From then on the
 * project reads all that framework's files with the vocabulary that they gave.
 */
export function withVocabularyOf(
  project: References,
  extended: Framework | undefined,
  plain: Framework | undefined,
  url: string,
): References {
  if (!extended || extended.references === plain?.references) return project;
  const known = ownVocabularies(project);
  const isNew = !known.has(extended.url);
  known.set(extended.url, extended.references);
  if (isNew) project.changedUnder(new URL("/", url).href);
  return project;
}

/**
 * The references among the files that `load` reaches. Each file is read as the editor would read it. One that
 * `inspects` chooses is checked in that same reading, so a caller that wants both need not parse it twice.
 * `loadDocument` reads the files themselves, and leaves their DTDs and schemas to `load`.
 */
export function projectReferences(
  load: LoadResource,
  store = new SchemaStore(load),
  inspects: (url: string) => boolean = () => false,
  loadDocument = load,
): References {
  /** An open chapter keeps its book's entities while that book cannot be read. */
  const entities = new Map<string, Resolved>();
  const project: References = new References(
    loadDocument,
    async (text, url, unsaved) => {
      const loadEntity: LoadResource = async (request) => {
        const resource = await load(request);
        const edited = unsaved(resource.url);
        return edited === undefined ? resource : { ...resource, bytes: codecForText(edited).encode(edited) };
      };
      let resolved = await resolveDocument(text, { url, load, store, loadEntity });
      if (resolved.holder) entities.set(url, resolved);
      else if (!resolved.sniffed.doctype) resolved = entities.get(url) ?? resolved;
      const { dtd, namespaces, grammar, association } = resolved;
      const framework = association?.framework;
      const vocabulary = framework && (adopted.get(project)?.get(framework.url) ?? framework.references);
      const words = await wordsFor(text, load);
      const fault = resolved.lacksOwnGrammar
        ? resolved.problems.find(({ source, severity }) => source === "grammar" && severity === "error")
        : undefined;
      const defaults = attributeDefaults(dtd, grammar);
      const type = {
        dtd,
        namespaces,
        attributeDefaults: defaults,
        vocabulary,
        words,
        grammarFault: fault?.message,
      };
      if (resolved.holder || !inspects(url)) return { type };
      const { sink, finish } = await inspectorOf(text, { url, load, store }, resolved);
      return {
        type,
        listener: {
          sink,
          done: async (file, problems) => void inspections.set(file, await finish(problems)),
        },
      };
    },
    (text, url, format) => convertedSource(text, { url, load }, format),
  );
  return project;
}
