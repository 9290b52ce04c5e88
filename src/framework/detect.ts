import { type Grammar, GrammarError, SoundGrammars } from "../grammar/index.ts";
import { type Attribute, type Sniffed, type StartTag, XMLNS_NAMESPACE } from "../xml/index.ts";
import { isBuiltIn, loadPackedGrammar, sharedBuiltIns } from "./built-in.ts";
import type { AssociationRule, DocumentType } from "./definition/definition.ts";
import { matches, matchesSchema } from "./definition/pattern.ts";
import type { Framework } from "./framework.ts";
import { withKnowledgeOf } from "./install.ts";
import { namedSchemas } from "./named-schemas.ts";
import { resembles } from "./resemblance.ts";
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

const builtIns = new SoundGrammars(loadPackedGrammar);
const loadOnce = sharedBuiltIns((url) => builtIns.grammar(url));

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
  const all = frameworks.flatMap((framework) => associationsWith(framework, candidate));
  const best = await bestOf(all, candidate);
  if (!best || buildsOnBuiltIn(best.framework)) return best;
  const kin = all.find(({ framework, isGuess }) => !isGuess && isBuiltIn(framework.url));
  return kin ? { ...best, framework: withKnowledgeOf(kin.framework, best.framework) } : best;
}

const buildsOnBuiltIn = ({ url, base }: Framework): boolean =>
  isBuiltIn(url) || (!!base && buildsOnBuiltIn(base));

function associationsWith(framework: Framework, candidate: Candidate): Association[] {
  const { definition } = framework;
  const byRulesOf = (type: DocumentType): Association[] =>
    type.rules
      .filter((rule) => isMatch(rule, candidate))
      .map(({ guess = false }) => ({ framework, type, isGuess: guess }));
  const own = byRulesOf(definition);
  if (own.length === 0 && definition.needsOwnRule) return [];
  const narrower = definition.documentTypes.flatMap(byRulesOf);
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

function isMatch(rule: AssociationRule, { url, sniffed, defaults }: Candidate): boolean {
  const { doctype, root } = sniffed;
  const { schema, fileName, attribute } = rule;
  return (
    root !== undefined &&
    matches(rule.root, root.localName) &&
    matches(rule.namespace, root.namespace) &&
    matches(rule.publicId, doctype?.publicId ?? "", { anyCase: true }) &&
    (schema === undefined || namedSchemas(sniffed).some((href) => matchesSchema(schema, href))) &&
    (fileName === undefined || spellingsOf(url).some((name) => matches(fileName, name, { anyCase: true }))) &&
    (attribute === undefined || hasAttribute(root, defaults?.(root) ?? [], attribute))
  );
}

function spellingsOf(url: string): string[] {
  const path = url.replace(/(%[\da-f]{2})+/gi, (escapes) => new URLSearchParams(`_=${escapes}`).get("_")!);
  return [path.replace(/.*\//, ""), path];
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
