import { type Grammar, loadGrammar } from "../grammar/index.ts";
import { attributeValue, type Dtd, type Sniffed } from "../xml/index.ts";
import { BUILT_IN_FRAMEWORKS, loadBuiltIn, sharedBuiltIns } from "./built-in.ts";
import type { AssociationRule, DocumentType, InstalledFramework } from "./framework.ts";
import { namedSchemas } from "./named-schemas.ts";

export interface Association {
  readonly framework: InstalledFramework;
  readonly type: DocumentType;
  /** The document only looks like the type; it does not say that it is one. */
  readonly isGuess: boolean;
}

const loadOnce = sharedBuiltIns((url) => loadGrammar({ href: url, base: url }, loadBuiltIn));

export function builtInGrammar({
  framework,
  type,
}: Omit<Association, "isGuess">): Promise<Grammar> | undefined {
  return type.grammar === undefined ? undefined : loadOnce(new URL(type.grammar, framework.url).href);
}

/** Finds a document's type. With its DTD at hand, the root's default attributes count too. */
export async function detect(text: string, sniffed: Sniffed, dtd?: Dtd): Promise<Association | undefined> {
  const matches = BUILT_IN_FRAMEWORKS.flatMap((framework) =>
    framework.documentTypes.flatMap((type) =>
      type.rules
        .filter((rule) => isMatch(rule, sniffed, dtd))
        .map(({ isGuess = false }) => ({ framework, type, isGuess })),
    ),
  );
  const certain = matches.find(({ isGuess }) => !isGuess);
  if (certain) return certain;
  for (const guess of matches) {
    const grammar = await builtInGrammar(guess);
    if (!grammar || knowsMostNames(grammar, text)) return guess;
  }
  return undefined;
}

function isMatch(rule: AssociationRule, sniffed: Sniffed, dtd: Dtd | undefined): boolean {
  const { doctype, root } = sniffed;
  if (!root) return false;
  const schemas = [doctype?.systemId ?? "", ...namedSchemas(sniffed).map(({ href }) => href)];
  const attribute = (name: string): string | undefined =>
    attributeValue(root, name) ?? dtd?.attributes.get(root.name)?.get(name)?.defaultValue;
  const value = rule.attribute && attribute(rule.attribute.name);
  return (
    (!rule.publicId || rule.publicId.test(doctype?.publicId ?? "")) &&
    (!rule.schema || schemas.some((href) => rule.schema!.test(href))) &&
    (!rule.roots || rule.roots.includes(root.localName)) &&
    (rule.namespace === undefined || rule.namespace === root.namespace) &&
    (!rule.attribute || (value !== undefined && rule.attribute.value.test(value)))
  );
}

const SAMPLE_LENGTH = 20_000;
const KNOWN_SHARE = 0.7;

function knowsMostNames(grammar: Grammar, text: string): boolean {
  const known = new Set(grammar.elementNames().map(({ localName }) => localName));
  const tags = text.slice(0, SAMPLE_LENGTH).matchAll(/<([A-Za-z][\w.-]*)[\s/>]/g);
  const names = [...new Set(Array.from(tags, ([, name]) => name!))];
  return names.filter((name) => known.has(name)).length >= KNOWN_SHARE * names.length;
}
