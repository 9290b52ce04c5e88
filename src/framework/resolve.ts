/** Works out what a document's text must be read with: its type, its DTD and its grammar. */
import { type Grammar, GrammarError, grammarFromDtd, loadGrammar } from "../grammar/index.ts";
import {
  type Dtd,
  LineIndex,
  loadDtd,
  type LoadResource,
  type NamespaceScope,
  type Problem,
  ResourceError,
  type ResourceRequest,
  sniff,
  type Sniffed,
  XmlError,
} from "../xml/index.ts";
import { type Association, builtInGrammar, detect } from "./detect.ts";
import { namedSchemas } from "./named-schemas.ts";

export interface ResolveOptions {
  readonly url: string;
  readonly load: LoadResource;
  /** A schema to use, whatever the document names. */
  readonly schema?: string;
}

export interface Resolved {
  readonly sniffed: Sniffed;
  readonly association: Association | undefined;
  readonly dtd: Dtd;
  readonly grammar: Grammar | undefined;
  /** The prefixes that count as declared above the root. */
  readonly namespaces: NamespaceScope | undefined;
  /** The files that could not be used. */
  readonly problems: readonly Problem[];
}

/** Throws an `XmlError` if the DOCTYPE is ill-formed. */
export async function resolveDocument(text: string, options: ResolveOptions): Promise<Resolved> {
  const sniffed = sniff(text);
  const problems: Problem[] = [];
  const report: Report = (mention, problem) => {
    problems.push({ ...new LineIndex(text).locate(Math.max(text.indexOf(mention), 0)), ...problem });
  };
  let association = await detect(text, sniffed);
  const dtd = await readDtd(text, sniffed, association, options, report);
  if (dtd.attributes.size > 0 && association?.isGuess !== false)
    association = await detect(text, sniffed, dtd);
  const grammar = await chooseGrammar(sniffed, dtd, association, options, report);
  return {
    sniffed,
    association,
    dtd,
    grammar,
    namespaces: association?.type.namespaces,
    problems: [...dtd.problems, ...problems],
  };
}

/** Reports a problem at the place where the document mentions something. */
type Report = (mention: string, problem: Omit<Problem, "line" | "column">) => void;

async function readDtd(
  text: string,
  { doctype }: Sniffed,
  association: Association | undefined,
  { url, load }: ResolveOptions,
  report: Report,
): Promise<Dtd> {
  const href = doctype?.systemId;
  const hasStandIn = association?.isGuess === false && association.type.grammar !== undefined;
  const skipExternalSubset =
    href !== undefined &&
    hasStandIn &&
    !(await exists({ href, base: url, publicId: doctype!.publicId }, load));
  const needsEntities = doctype !== undefined && /&(?!(?:lt|gt|amp|quot|apos);)\w/.test(text);
  const fallbackEntities = needsEntities ? await association?.type.entities?.() : undefined;
  try {
    return await loadDtd(text, { url, load, fallbackEntities, skipExternalSubset });
  } catch (error) {
    if (!(error instanceof XmlError) || error.url === url || href === undefined) throw error;
    const dtd = await loadDtd(text, { url, load, fallbackEntities, skipExternalSubset: true });
    report("<!DOCTYPE", unusable(error.url, error.problem, error.problem.message));
    return dtd;
  }
}

async function exists(request: ResourceRequest, load: LoadResource): Promise<boolean> {
  try {
    await load(request);
    return true;
  } catch (error) {
    if (error instanceof ResourceError) return false;
    throw error;
  }
}

/** The first that can be had of: the one asked for, `xml-model`, the DOCTYPE, `xsi:*`, the framework's. */
async function chooseGrammar(
  sniffed: Sniffed,
  dtd: Dtd,
  association: Association | undefined,
  { url, load, schema }: ResolveOptions,
  report: Report,
): Promise<Grammar | undefined> {
  const builtIn = association && association.type.grammar !== undefined ? association : undefined;
  const named = namedSchemas(sniffed).filter(({ isSchematron }) => !isSchematron);
  const tryToLoad = async (href: string | undefined, hasStandIn: boolean): Promise<Grammar | undefined> => {
    if (href === undefined || (hasStandIn && !(await exists({ href, base: url }, load)))) return undefined;
    return attempt(href, () => loadGrammar({ href, base: url }, load));
  };
  const attempt = async (
    mention: string,
    get: () => Promise<Grammar> | Grammar,
  ): Promise<Grammar | undefined> => {
    try {
      return await get();
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
      const isInDocument = error.url === url;
      report(
        mention,
        isInDocument
          ? { ...GRAMMAR_ERROR, message: error.message }
          : unusable(error.url, error, error.message),
      );
      return undefined;
    }
  };
  if (schema !== undefined) return tryToLoad(schema, false);
  const hasStandIn = builtIn?.isGuess === false;
  const isDtdWhole =
    dtd.externalSubset === "loaded" || (dtd.externalSubset === "none" && dtd.parameterEntities !== "missing");
  return (
    (await tryToLoad(named.find(({ by }) => by === "xml-model")?.href, hasStandIn)) ??
    (isDtdWhole && dtd.elements.size > 0
      ? await attempt("<!DOCTYPE", () => grammarFromDtd(dtd))
      : undefined) ??
    (await tryToLoad(named.find(({ by }) => by === "xsi")?.href, hasStandIn)) ??
    (builtIn && builtInGrammar(builtIn))
  );
}

const GRAMMAR_ERROR = { severity: "error", source: "grammar" } as const;

function unusable(
  url: string,
  place: Pick<Problem, "line" | "column">,
  cause: string,
): Omit<Problem, "line" | "column"> {
  const name = url.slice(url.lastIndexOf("/") + 1);
  return {
    ...GRAMMAR_ERROR,
    message: `The grammar cannot be used. ${name}:${place.line}:${place.column}: ${cause}`,
  };
}
