import type { ProjectFiles, References } from "../assembly/index.ts";
import { atOnce, inSlices, nextTask } from "../base/index.ts";
import { DEFAULT_RULES, Editor, TagwrightDocument } from "../edit/index.ts";
import { FEATURES } from "../features/index.ts";
import type { RunJob } from "../features/transform/index.ts";
import { type Cursor, fitStylesheet, readModelInSlices } from "../model/index.ts";
import { authorApi } from "../oxygen/index.ts";
import { StyleFacts } from "../query/index.ts";
import { recordingIn } from "../review/index.ts";
import { Cascade } from "../style/index.ts";
import {
  BASE_SCOPE,
  type Codec,
  codecForText,
  decodeXml,
  isInclude,
  type LoadResource,
  type NamespaceScope,
  type Problem,
  ResourceError,
} from "../xml/index.ts";
import { INSERT_TEMPLATE } from "./actions/code-template.ts";
import { attributeDefaults } from "./defaults.ts";
import type { FrameworkProblem } from "./definition/definition.ts";
import { activate } from "./extensions/activate.ts";
import { type TrustsModule, withUserModules } from "./extensions/user-modules.ts";
import type { Framework } from "./framework.ts";
import {
  FOLDER_ENTRIES,
  HOLDERS,
  INSTALLED_FRAMEWORKS,
  listResource,
  PROJECT_RULES,
  PROJECT_WORDS,
} from "./host.ts";
import { frameworksOf, wordsFor } from "./installed.ts";
import { projectReferences, withVocabularyOf } from "./project-references.ts";
import { readableFiles } from "./readable-files.ts";
import { type Resolved, resolveDocument } from "./resolve.ts";
import { SchemaStore } from "./schema-store.ts";
import { loadStylesheets, type StyleChoice } from "./stylesheets.ts";
import { validateDocument } from "./validate.ts";

/** Gets an absolute URL. Gives nothing, or throws, where there is no such file. */
export type ReadResource = (
  url: string,
) => Promise<string | Uint8Array | null | undefined> | string | Uint8Array | null | undefined;

export interface ParseOptions {
  readonly author?: string;
  /** What the document's relative references are resolved against. */
  readonly url?: string;
  /** Reads the DTDs, entities, schemas and stylesheets that the document names. Without it, none is read. */
  readonly readResource?: ReadResource;
  /** In place of `readResource`, for a host that has catalogs. */
  readonly load?: LoadResource;
  /** Reads the bytes in this encoding, whatever they declare. */
  readonly encoding?: string;
  /** The URL of a schema to use, whatever the document names. */
  readonly schema?: string;
  /** The URL of the map or book that gives its keys and ids their meaning. */
  readonly rootMap?: string;
  /** @internal Shared by the documents of one project, so that each sees the others' edits. */
  readonly references?: References;
  /** @internal Lets it rename across the project. */
  readonly files?: ProjectFiles;
  /** @internal Lets its actions run XSLT. */
  readonly runJob?: RunJob;
  /** With `readResource`: the URLs of the files that define further frameworks. */
  readonly frameworks?: readonly string[];
  /** Says whether a module of the document's framework may run. Without it, only the built-in ones do. */
  readonly trustsModule?: TrustsModule;
  /** The titles of the framework's styles to show it in. */
  readonly styles?: readonly string[];
  /** Hears, now and then, what share of a long document has been read. It may throw, to give up. */
  readonly onProgress?: (share: number) => void;
}

/** What a page needs to know about a document, besides its content. */
export interface Presentation {
  readonly typeName: string | undefined;
  readonly framework: Framework | undefined;
  /** "fitted": it has no stylesheet, and is shown with one made up for it. */
  readonly stylesheet: "framework" | "own" | "fitted";
  readonly styles: readonly StyleChoice[];
  /** The URLs of the user's stylesheets that it was read with. */
  readonly styleFiles: readonly string[];
  readonly styleFacts: StyleFacts;
  readonly load: LoadResource;
}

const PROGRESS_INTERVAL_MS = 250;

const presentations = new WeakMap<TagwrightDocument, Presentation>();

export const presentationOf = (doc: TagwrightDocument): Presentation => presentations.get(doc)!;

/** Opens a document anywhere, with or without a DOM. Rejects with an `XmlError` if it is ill-formed. */
export async function parseDocument(
  input: string | Uint8Array,
  options: ParseOptions = {},
): Promise<TagwrightDocument> {
  const url = new URL(options.url ?? "document.xml", "file:///").href;
  const load =
    options.load ??
    loaderFrom(
      options.readResource,
      options.frameworks?.map((file) => new URL(file, url).href),
    );
  const { text, codec } = decode(input, url, options.encoding);
  const sources = { url, load, schema: options.schema };
  const store = new SchemaStore(load);
  const resolved = await resolveDocument(text, { ...sources, store });
  const { association, dtd, grammar } = resolved;
  const extended = association && (await withUserModules(association.framework, load, options.trustsModule));
  const framework = extended?.framework;
  const [styles, vocabulary, words] = await Promise.all([
    loadStylesheets(text, resolved, { url, load }, options.styles),
    framework?.references?.(),
    wordsFor(text, load),
  ]);
  const defaults = attributeDefaults(dtd, grammar);
  const styleFacts = new StyleFacts();
  const reading = readModelInSlices(text, {
    url,
    dtd,
    namespaces: resolved.namespaces,
    cascadeFor: (source) =>
      new Cascade(styles.sheets.length > 0 ? styles.sheets : [fitStylesheet(source, url)], {
        attributeDefaults: defaults,
        factsOf: (subject) => styleFacts.about(subject as Cursor),
        words,
      }),
  });
  const { onProgress } = options;
  // What a `WeakRef` has reached stays alive until the task ends. A loop over files would keep every document.
  if (!onProgress) await nextTask();
  const { doc, cascade, problems } = onProgress
    ? await inSlices(reading, PROGRESS_INTERVAL_MS, onProgress)
    : atOnce(reading);
  // A framework that could not be read might have been this document's.
  const faults = [...faultsOf(framework), ...(await frameworksOf(load)).failures];
  const editor = new Editor(doc, {
    url,
    cascade,
    dtd,
    grammar,
    hasGrammarErrors: resolved.problems.some(({ source }) => source === "grammar"),
    codec,
    namespaces: outermostScope(resolved),
    attributeDefaults: defaults,
    files: readableFiles({ load, store }),
    isReplaced: (tag) => isInclude(tag) || (vocabulary?.replaces(tag) ?? false),
    rules: framework?.editingRules ?? DEFAULT_RULES,
    features: [...FEATURES, authorApi],
    startRecording: recordingIn(codec),
  });
  const opened: TagwrightDocument = new TagwrightDocument(editor, {
    author: options.author ?? "",
    actions: [INSERT_TEMPLATE, ...(framework?.actions ?? [])],
    runJob: options.runJob,
    schemaAwareHandler: framework?.schemaAwareHandler,
    validationRules: {
      standingProblems: [...resolved.problems, ...dtd.validityProblems],
      trustsGrammar: !resolved.lacksOwnGrammar,
      rootName: resolved.rootName,
      isEntity: resolved.holder !== undefined,
      furtherGrammars: resolved.furtherGrammars,
      schematron: resolved.schematron,
      validateText: (xml) => validateDocument(xml, sources),
    },
    references: {
      project: withVocabularyOf(
        options.references ?? projectReferences(load, store),
        framework,
        association?.framework,
        url,
      ),
      files: options.files,
      vocabulary,
      canRead: (options.load ?? options.readResource) !== undefined,
      text: () => (editor.doc === doc ? text : [...opened.sourcePieces()].join("")),
    },
    notices: [
      ...resolved.problems,
      ...styles.problems,
      ...problems,
      ...faults.map(asNotice),
      ...(extended?.notices ?? []).map(noticeOf),
    ],
  });
  styleFacts.linkText = (link) => opened.references.resolutionOf(link)?.text ?? "";
  const root = options.rootMap ? new URL(options.rootMap, url).href : resolved.holder;
  if (root) opened.references.context = { root };
  const stylesheet = styles.hasOwn ? "own" : styles.sheets.length > 0 ? "framework" : "fitted";
  if (stylesheet === "fitted") opened.tagMode = "full";
  presentations.set(opened, {
    typeName: association?.type.name,
    framework,
    stylesheet,
    styles: styles.choices,
    styleFiles: styles.files,
    styleFacts,
    load,
  });
  for (const bundle of extended?.bundles ?? []) activate(opened, bundle, styleFacts);
  return opened;
}

function faultsOf(framework: Framework | undefined): FrameworkProblem[] {
  return framework
    ? [...framework.problems.filter(({ kind }) => kind === "error"), ...faultsOf(framework.base)]
    : [];
}

function asNotice({ url, line, column, message }: FrameworkProblem): Problem {
  const place = `${decodeURIComponent(url.split("/").slice(-2).join("/"))}:${line}:${column}`;
  return noticeOf(`${place}: ${message}`);
}

function noticeOf(message: string): Problem {
  return { line: 1, column: 1, severity: "warning", source: "reference", code: "bad-framework", message };
}

function decode(input: string | Uint8Array, url: string, encoding?: string): { text: string; codec: Codec } {
  if (typeof input !== "string") return decodeXml(input, { url, encoding });
  return { text: input.replace(/^\uFEFF/, ""), codec: codecForText(input) };
}

/** The bindings that the framework and the DTD give the root without its declaring them. */
function outermostScope({ namespaces, dtd, sniffed }: Resolved): NamespaceScope {
  const scope = Object.assign(Object.create(null), BASE_SCOPE, namespaces);
  for (const { name, defaultValue } of dtd.attributes.get(sniffed.root?.name ?? "")?.values() ?? []) {
    if (defaultValue !== undefined && /^xmlns(:|$)/.test(name))
      scope[name.slice("xmlns:".length)] = defaultValue;
  }
  return scope;
}

function loaderFrom(
  readResource: ReadResource | undefined,
  frameworks: readonly string[] = [],
): LoadResource {
  return async ({ href, base }) => {
    if (href === INSTALLED_FRAMEWORKS) return listResource(href, frameworks);
    if (href === HOLDERS || href === PROJECT_RULES) return listResource(href, []);
    if (href === PROJECT_WORDS) return listResource(href, {});
    if (href === FOLDER_ENTRIES) throw new ResourceError("refused", "Folders cannot be listed.");
    const url = URL.canParse(href, base) ? new URL(href, base).href : undefined;
    let content;
    try {
      content = url && (await readResource?.(url));
    } catch (error) {
      throw new ResourceError("unreadable", error instanceof Error ? error.message : String(error));
    }
    if (!url || content === null || content === undefined)
      throw new ResourceError("missing", `${href} was not found.`);
    return {
      url,
      bytes:
        typeof content === "string" ? codecForText(content).encode(content.replace(/^\uFEFF/, "")) : content,
    };
  };
}
