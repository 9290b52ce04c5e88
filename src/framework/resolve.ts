/** Works out what a document's text must be read with: its type, its DTD and its schemas. */
import { canonicalUrl, fileNameOf, LineIndex, resolveUrl } from "../base/index.ts";
import { type Grammar, GrammarError } from "../grammar/index.ts";
import type { Rules } from "../rules/index.ts";
import {
  BASE_SCOPE,
  decodeXml,
  type Dtd,
  extendScope,
  loadDtd,
  type LoadResource,
  type NamespaceScope,
  type Problem,
  ResourceError,
  sniff,
  type Sniffed,
  XmlError,
} from "../xml/index.ts";
import { isBuiltIn } from "./built-in.ts";
import { chooseSchemas, isStandard, type Report, unchecked, unusable } from "./choose-schemas.ts";
import { attributeDefaults } from "./defaults.ts";
import { type Association, type Candidate, detect, standInGrammar } from "./detect.ts";
import { holdersOf } from "./host.ts";
import { frameworksOf } from "./installed.ts";
import { namedSchemas } from "./named-schemas.ts";
import { withSchemaModules } from "./schema-modules.ts";
import { type GivenSchema, SchemaStore } from "./schema-store.ts";

export interface ResolveOptions {
  readonly url: string;
  readonly load: LoadResource;
  /** Reads the DTD and the entities, where `load` is not to. */
  readonly loadEntity?: LoadResource;
  /** The URL of a schema to use whatever the document names, or such a schema already loaded. */
  readonly schema?: string | GivenSchema;
  /** Shared by documents that are read together. It must have the same `load`. */
  readonly store?: SchemaStore;
}

export interface Resolved {
  readonly sniffed: Sniffed;
  readonly association: Association | undefined;
  readonly dtd: Dtd;
  /** Guides editing, and gives attributes their defaults. */
  readonly grammar: Grammar | undefined;
  /** The document's own grammar is unusable, or is NVDL. `grammar` then only resembles it, and must not judge it. */
  readonly lacksOwnGrammar: boolean;
  /** Those of any further `xml-model` instructions. */
  readonly furtherGrammars: readonly Grammar[];
  readonly schematron: readonly Rules[];
  /** The DOCTYPE's name, where the grammar stands in for the DTD and so does not know it. */
  readonly rootName: string | undefined;
  /** The prefixes that count as declared above the root. */
  readonly namespaces: NamespaceScope | undefined;
  /** The files that could not be used. */
  readonly problems: readonly Problem[];
  /** The URL of the document whose entity this file is. All of the above is then that document's. */
  readonly holder?: string;
}

const hasNamedEntity = (text: string): boolean =>
  text.includes("&") && /&(?!(?:lt|gt|amp|quot|apos);)\w/.test(text);

/** Every other character keeps its line and column. */
export const withoutDeclaration = (text: string): string =>
  text.replace(/^<\?xml\s[^>]*>/, (declaration) => declaration.replace(/./g, " "));

/** Throws an `XmlError` if the DOCTYPE is ill-formed. */
export async function resolveDocument(text: string, options: ResolveOptions): Promise<Resolved> {
  const hasTextDeclaration = /^<\?xml\s+encoding/.test(text);
  const alone = await resolveAlone(hasTextDeclaration ? withoutDeclaration(text) : text, options);
  const { sniffed, association } = alone;
  const isUnsure = !!association?.isGuess && !!(await association.framework.references?.())?.sharesIds;
  if (sniffed.doctype || !(isUnsure || hasTextDeclaration || !sniffed.root || hasNamedEntity(text)))
    return alone;
  for (const holder of await holdersOf(options.url, options.load)) {
    const held = await resolveAsEntity(text, holder, options);
    if (held) return { ...held, sniffed };
  }
  return alone;
}

/** An entity has no DOCTYPE. It is read under that of its document, and with the namespaces of that one's root. */
async function resolveAsEntity(
  text: string,
  holder: string,
  options: ResolveOptions,
): Promise<Resolved | undefined> {
  try {
    const outer = decodeXml((await options.load({ href: holder, base: holder })).bytes).text;
    const { doctype, root, prologEnd } = sniff(outer);
    if (!doctype || !root) return undefined;
    const resolved = await resolveAlone(outer.slice(0, prologEnd) + root.raw + withoutDeclaration(text), {
      ...options,
      url: holder,
    });
    const own = canonicalUrl(options.url);
    if (
      ![...resolved.dtd.entities.values()].some(
        ({ systemId, url }) => systemId && resolveUrl(systemId, url) === own,
      )
    )
      return undefined;
    // What is wrong with the DOCTYPE is told where that is written.
    const dtd = { ...resolved.dtd, problems: [], validityProblems: [] };
    const namespaces = extendScope({ ...BASE_SCOPE, ...resolved.namespaces }, root);
    return { ...resolved, dtd, namespaces, rootName: undefined, problems: [], holder };
  } catch (error) {
    if (error instanceof XmlError || error instanceof ResourceError) return undefined;
    throw error;
  }
}

async function resolveAlone(text: string, options: ResolveOptions): Promise<Resolved> {
  const { url, store = new SchemaStore(options.load) } = options;
  const sniffed = sniff(text);
  const problems: Problem[] = [];
  const report: Report = (mention, problem) => {
    problems.push({ ...locateMention(text, mention), ...problem });
  };
  const candidate = { url, text, sniffed, store };
  const frameworks = await frameworksOf(options.load);
  let association = await detect(candidate, frameworks.all);
  const dtd = await readDtd(text, sniffed, association, { ...options, store }, report);
  const given = await givenSchema(options, store, report);
  const isOfOtherTool =
    !association && frameworks.all.some(({ plugIns }) => plugIns?.descriptor === fileNameOf(url));
  const { grammars, schematron, nvdl } = await chooseSchemas(
    { url, sniffed, dtd, association, isOfOtherTool, store, report },
    given,
  );
  const [own, ...furtherGrammars] = grammars;
  if (association?.isGuess !== false && (own || dtd.attributes.size > 0))
    association = await detect({ ...candidate, defaults: attributeDefaults(dtd, own) }, frameworks.all);
  const standIn =
    own || !association ? undefined : await frameworkGrammar(association, candidate, dtd, report);
  if (standIn && !nvdl) reportUnknownVersion(association!, sniffed, report);

  problems.unshift(...dtd.problems.map((problem) => (own ? problem : withoutDtd(problem, dtd))));
  return {
    sniffed,
    association,
    dtd,
    grammar: own ?? nvdl?.grammarFor(sniffed.root?.namespace ?? "") ?? standIn,
    lacksOwnGrammar: !own && (nvdl !== undefined || problems.some(({ source }) => source === "grammar")),
    furtherGrammars,
    schematron,
    rootName: !own && dtd.externalSubset === "skipped" ? dtd.doctype?.name : undefined,
    namespaces: association?.framework.definition.namespaces,
    problems,
  };
}

/** The grammar still guides editing, as that of the nearest version. */
function reportUnknownVersion({ framework, type }: Association, sniffed: Sniffed, report: Report): void {
  const { doctype, root } = sniffed;
  if (!root || !isBuiltIn(type.grammar!)) return;
  const schemas = namedSchemas(sniffed);
  const version = framework.unknownVersion?.({ publicId: doctype?.publicId ?? "", schemas, root });
  if (!version) return;
  const message = `Tagwright does not know ${version}, so the document was not checked against a grammar. Map its DTD or schema to a local file in a catalog.`;
  report(schemas[0] ?? `<${root.name}`, { ...unchecked(""), message });
}

export function locateMention(text: string, mention: string): Pick<Problem, "line" | "column"> {
  const uncommented = text.replace(/<!--[^]*?-->/g, (comment) => " ".repeat(comment.length));
  const offset = Math.max(uncommented.indexOf(mention), 0);
  return new LineIndex(text.slice(0, offset)).locate(offset);
}

/** A missing DTD is a warning for the reader. Where it is the only grammar, nothing can be validated. */
function withoutDtd(problem: Problem, { subsetProblem }: Dtd): Problem {
  const isAboutDtd = problem.message === subsetProblem?.message;
  return isAboutDtd ? { ...problem, severity: "error", source: "grammar" } : problem;
}

async function readDtd(
  text: string,
  { doctype }: Sniffed,
  association: Association | undefined,
  { url, store, ...options }: ResolveOptions & { store: SchemaStore },
  report: Report,
): Promise<Dtd> {
  const load = withSchemaModules(options.loadEntity ?? options.load);
  const href = doctype?.systemId;
  const hasStandIn =
    association?.isGuess === false &&
    (association.type.grammar !== undefined || isStandard(href ?? "", association));
  const skipExternalSubset =
    href !== undefined &&
    hasStandIn &&
    !(await store.locate({ href, base: url, publicId: doctype!.publicId }));
  if (skipExternalSubset && !association.type.grammar) report(href, unchecked(href));
  const needsEntities = doctype !== undefined && hasNamedEntity(text);
  const fallbackEntities = needsEntities ? await association?.framework.entities?.() : undefined;
  try {
    return await loadDtd(text, { url, load, fallbackEntities, skipExternalSubset });
  } catch (error) {
    if (!(error instanceof XmlError) || error.url === url || href === undefined) throw error;
    const dtd = await loadDtd(text, { url, load, fallbackEntities, skipExternalSubset: true });
    report("<!DOCTYPE", new GrammarError(error.problem.message, error.place).asProblem());
    return dtd;
  }
}

async function frameworkGrammar(
  association: Association,
  candidate: Candidate,
  dtd: Dtd,
  report: Report,
): Promise<Grammar | undefined> {
  try {
    return await standInGrammar(association, candidate, dtd);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    const { framework, type } = association;
    const href = type.grammar!;
    const file = href.replace(new URL(".", framework.url).href, "");
    const message = `The grammar of the framework “${framework.definition.name}”, ${file}, cannot be read.`;
    const isThere = await candidate.store.locate({ href, base: href });
    report("", { ...error.asProblem(), ...(!isThere && { message }) });
    return undefined;
  }
}

async function givenSchema(
  { schema, url }: ResolveOptions,
  store: SchemaStore,
  report: Report,
): Promise<GivenSchema | undefined> {
  if (typeof schema !== "string") return schema;
  try {
    return await store.given({ href: schema, base: url });
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    report(schema, unusable(error, url, "grammar"));
    return undefined;
  }
}
