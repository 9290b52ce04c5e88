/** Finds a document's framework and type, and the grammar that stands in where it has none of its own. */

import { cached, fileNameOf, percentDecoded } from "../base/index.ts";
import {
  type ContentState,
  EVERY_ELEMENT,
  extendGrammar,
  type Grammar,
  GrammarError,
  schemaLocations,
} from "../grammar/index.ts";
import { pseudoTag } from "../model/index.ts";
import {
  type Attribute,
  BASE_SCOPE,
  type Dtd,
  loadDtd,
  type NamespaceScope,
  type Sniffed,
  type StartTag,
  XmlError,
  XMLNS_NAMESPACE,
} from "../xml/index.ts";
import { BUILT_IN_GRAMMARS, isBuiltIn, loadBuiltIn, sharedBuiltIns, withBuiltInModules } from "./built-in.ts";
import {
  type AssociationRule,
  type DocumentType,
  matches,
  matchesSchema,
  type Pattern,
} from "./definition/definition.ts";
import type { Framework } from "./framework.ts";
import { withKnowledgeOf } from "./install.ts";
import { namedSchemas } from "./named-schemas.ts";
import type { SchemaStore } from "./schema-store.ts";

export interface Association {
  readonly framework: Framework;
  readonly type: DocumentType;
  /** The document only looks like the type; it does not say that it is one. */
  readonly isGuess: boolean;
}

export interface Candidate {
  readonly url: string;
  readonly text: string;
  readonly sniffed: Sniffed;
  readonly store: SchemaStore;
  /** Once the document's own DTD or grammar is at hand, the root's default attributes count too. */
  readonly defaults?: (tag: StartTag) => readonly Attribute[];
}

const loadOnce = sharedBuiltIns((url) => BUILT_IN_GRAMMARS.grammar(url));

/** Rejects with a `GrammarError`. */
export async function grammarOfType(
  { grammar: url }: DocumentType,
  store: SchemaStore,
): Promise<Grammar | undefined> {
  if (url === undefined) return undefined;
  return isBuiltIn(url) ? loadOnce(url) : (await store.schema({ href: url, base: url })).grammar;
}

/** Finds a document's framework, among some in the order of their priority, and its type there. */
export async function detect(
  candidate: Candidate,
  frameworks: readonly Framework[],
): Promise<Association | undefined> {
  const all = rulesFitting(candidate.sniffed, frameworks).flatMap((fitting) =>
    associationsBy(fitting, candidate),
  );
  const best = await bestOf(all, candidate);
  if (!best) return undefined;
  if (buildsOnBuiltIn(best.framework))
    return { ...best, framework: await withBuiltInModules(best.framework) };
  const kin = all.find(({ framework, isGuess }) => !isGuess && isBuiltIn(framework.url));
  return kin
    ? { ...best, framework: withKnowledgeOf(await withBuiltInModules(kin.framework), best.framework) }
    : best;
}

const buildsOnBuiltIn = ({ url, base }: Framework): boolean =>
  isBuiltIn(url) || (!!base && buildsOnBuiltIn(base));

/** Those rules of one framework that fit what a document's prolog and root are called. */
interface Fitting {
  readonly framework: Framework;
  readonly own: readonly (readonly [DocumentType, AssociationRule])[];
  readonly narrower: Fitting["own"];
}

/** The topics of a manual are of a few kinds, and the rules are hundreds. */
const knownFittings = new WeakMap<readonly Framework[], Map<string, Fitting[]>>();

function rulesFitting(sniffed: Sniffed, frameworks: readonly Framework[]): Fitting[] {
  const { root, doctype: { publicId = "" } = {} } = sniffed;
  if (!root) return [];
  const schemas = namedSchemas(sniffed);
  const fits = (rule: AssociationRule): boolean =>
    matches(rule.root, root.localName) &&
    matches(rule.namespace, root.namespace) &&
    matches(rule.publicId, publicId, { anyCase: true }) &&
    (rule.schema === undefined || schemas.some((href) => matchesSchema(rule.schema!, href)));
  const rulesOf = (types: readonly DocumentType[]): Fitting["own"] =>
    types.flatMap((type) => type.rules.filter(fits).map((rule) => [type, rule] as const));
  const known = cached(knownFittings, frameworks, () => new Map<string, Fitting[]>());
  return cached(known, JSON.stringify([root.localName, root.namespace, publicId, schemas]), () =>
    frameworks.flatMap((framework) => {
      const [own, narrower] = [rulesOf([framework.definition]), rulesOf(framework.definition.documentTypes)];
      return own.length + narrower.length > 0 ? { framework, own, narrower } : [];
    }),
  );
}

function associationsBy({ framework, ...fitting }: Fitting, candidate: Candidate): Association[] {
  const { definition } = framework;
  const matching = (rules: Fitting["own"]): Association[] =>
    rules.flatMap(([type, rule]) =>
      fitsFile(rule, candidate) ? { framework, type, isGuess: rule.guess ?? false } : [],
    );
  const own = matching(fitting.own);
  if (own.length === 0 && definition.needsOwnRule) return [];
  const narrower = matching(fitting.narrower);
  return definition.grammar ? [...own, ...narrower] : [...narrower, ...own];
}

async function bestOf(
  all: Association[],
  { text, store, defaults }: Candidate,
): Promise<Association | undefined> {
  const certain = all.find(({ isGuess }) => !isGuess);
  if (certain && (certain.type.grammar || defaults)) return certain;
  // A type with no grammar gives way to a narrower one of its framework that the document resembles.
  for (const guess of all) {
    if (!guess.isGuess || (certain && certain.framework !== guess.framework)) continue;
    const grammar = await grammarOfType(guess.type, store).catch((error) => {
      // It is reported when the document is read with it.
      if (!(error instanceof GrammarError)) throw error;
    });
    if (!grammar || resembles(text, grammar)) return guess;
  }
  return certain;
}

function fitsFile({ fileName, attribute }: AssociationRule, { url, sniffed, defaults }: Candidate): boolean {
  const root = sniffed.root!;
  return (
    (fileName === undefined ||
      [fileNameOf(url), percentDecoded(url)].some((name) => matches(fileName, name, { anyCase: true }))) &&
    (attribute === undefined || hasAttribute(root, defaults?.(root) ?? [], attribute))
  );
}

function hasAttribute(
  { attributes }: StartTag,
  defaults: readonly Attribute[],
  wanted: NonNullable<AssociationRule["attribute"]>,
): boolean {
  const unset = defaults.filter(({ name }) => !attributes.some((written) => written.name === name));
  return [...attributes, ...unset].some(
    ({ name, localName, namespace, value }) =>
      namespace !== XMLNS_NAMESPACE &&
      (matches(wanted.name, name) || matches(wanted.name, localName)) &&
      matches(wanted.namespace, namespace) &&
      matches(wanted.value, value.trim().replace(/\s+/g, " ")),
  );
}

const SAMPLE_LENGTH = 20_000;
const FITTING_SHARE = 0.7;
const NOT_CONTENT =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?\?>|<!DOCTYPE[^[>]*\[[^]*?\]\s*>/g;
const TAG = /<(\/?)([\p{L}_][^\s/<>]*)(?:[^<>"']|"[^"<]*"|'[^'<]*')*?(\/?)>/gu;

/**
 * Whether most kinds of element at the start of a text have a parent that the grammar would give them.
 * Names alone would not do: many vocabularies have a `book` with a `title` and an `author`.
 */
function resembles(text: string, grammar: Grammar): boolean {
  const open: { name: string; content: ContentState | undefined }[] = [{ name: "", content: grammar.start }];
  const fits = new Map<string, boolean>();
  for (const [, closes, name, isEmpty] of text
    .slice(0, SAMPLE_LENGTH)
    .replace(NOT_CONTENT, "")
    .matchAll(TAG)) {
    // Prefixed elements are guests from other vocabularies, and say nothing about this one.
    if (name!.includes(":")) continue;
    if (closes) {
      if (open.length > 1) open.pop();
      continue;
    }
    const tag = pseudoTag(name!);
    const parent = open.at(-1)!;
    const pair = `${parent.name} ${name}`;
    if (!fits.has(pair)) fits.set(pair, parent.content?.fillBefore(tag) !== undefined);
    const { content } = (parent.content ?? grammar.start).enter(tag, BASE_SCOPE);
    if (!isEmpty) open.push({ name: name!, content: content.isUnknown ? undefined : content });
  }
  return [...fits.values()].filter(Boolean).length >= FITTING_SHARE * fits.size;
}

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
