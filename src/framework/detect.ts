import { type Grammar, SoundGrammars } from "../grammar/index.ts";
import { type Attribute, attributeValue, type Sniffed, type StartTag } from "../xml/index.ts";
import { BUILT_IN_FRAMEWORKS, loadBuiltIn, sharedBuiltIns } from "./built-in.ts";
import type { AssociationRule, DocumentType, InstalledFramework } from "./framework.ts";
import { namedSchemas } from "./named-schemas.ts";
import { resembles } from "./resemblance.ts";

export interface Association {
  readonly framework: InstalledFramework;
  readonly type: DocumentType;
  /** The document only looks like the type; it does not say that it is one. */
  readonly isGuess: boolean;
}

const builtIns = new SoundGrammars(loadBuiltIn);
const loadOnce = sharedBuiltIns((url) => builtIns.grammar(url));

export function builtInGrammar({
  framework,
  type,
}: Omit<Association, "isGuess">): Promise<Grammar> | undefined {
  return type.grammar === undefined ? undefined : loadOnce(new URL(type.grammar, framework.url).href);
}

type Defaults = (tag: StartTag) => readonly Attribute[];

/** Finds a document's type. Once its own DTD or grammar is at hand, the root's default attributes count too. */
export async function detect(
  text: string,
  sniffed: Sniffed,
  defaults?: Defaults,
): Promise<Association | undefined> {
  const matches = BUILT_IN_FRAMEWORKS.flatMap((framework) =>
    framework.documentTypes.flatMap((type) =>
      type.rules
        .filter((rule) => isMatch(rule, sniffed, defaults))
        .map(({ isGuess = false }) => ({ framework, type, isGuess })),
    ),
  );
  const certain = matches.find(({ isGuess }) => !isGuess);
  if (certain && (certain.type.grammar || defaults)) return certain;
  // A type with no grammar gives way to a narrower one of its framework that the document resembles.
  for (const guess of matches) {
    if (!guess.isGuess || (certain && certain.framework !== guess.framework)) continue;
    const grammar = await builtInGrammar(guess);
    if (!grammar || resembles(text, grammar)) return guess;
  }
  return certain;
}

function isMatch(rule: AssociationRule, sniffed: Sniffed, defaults: Defaults | undefined): boolean {
  const { doctype, root } = sniffed;
  if (!root) return false;
  const attribute = (name: string): string | undefined =>
    attributeValue(root, name) ?? defaults?.(root).find((each) => each.name === name)?.value;
  const value = rule.attribute && attribute(rule.attribute.name);
  return (
    (!rule.publicId || rule.publicId.test(doctype?.publicId ?? "")) &&
    (!rule.schema || namedSchemas(sniffed).some((href) => rule.schema!.test(href))) &&
    (!rule.roots || rule.roots.includes(root.localName)) &&
    (rule.namespace === undefined || rule.namespace === root.namespace) &&
    (!rule.attribute || (value !== undefined && rule.attribute.value.test(value)))
  );
}
