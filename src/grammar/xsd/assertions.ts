/** XML Schema 1.1's tests, and the typed values that they see: `@min le @max` compares numbers if the schema says so. */
import { type NamespaceScope, type StartTag, tokensOf, XMLNS_NAMESPACE } from "../../xml/index.ts";
import { normalizeWhiteSpace } from "../datatypes/datatype.ts";
import { SimpleType, XSD_BUILT_INS } from "../datatypes/index.ts";
import { nameKey } from "../names.ts";
import { fail, required, type SchemaNode, token } from "./schema-node.ts";
import type { Lexical, SchemaTest, TestedElement } from "./xpath.ts";

export interface Assertion {
  readonly source: string;
  readonly holds: SchemaTest;
  /** The schema's own words for it. */
  readonly documentation: string | undefined;
}

/** Of an `assert`, an `assertion` or an `alternative`. */
export function readAssertion(node: SchemaNode): Assertion {
  const { scope, file, documentation } = node;
  const source = required(node, "test").replace(/\s+/g, " ").trim();
  const written =
    token(node, "xpathDefaultNamespace") ?? file.settings.get("xpathDefaultNamespace")?.trim() ?? "##local";
  const keywords: NamespaceScope = {
    "##local": "",
    "##defaultNamespace": scope[""] ?? "",
    "##targetNamespace": file.targetNamespace,
  };
  const compile =
    file.compileTest ??
    fail(node, `"${node.name}" cannot be used in this schema, which is read without XPath.`);
  const holds = compile(required(node, "test"), { ...scope, "": keywords[written] ?? written });
  return typeof holds === "string" ? fail(node, holds) : { source, holds, documentation };
}

type Derivation =
  | { readonly builtIn: string }
  | { readonly base: SimpleType }
  | { readonly item: SimpleType }
  | { readonly members: readonly SimpleType[] };

const derivations = new WeakMap<SimpleType, Derivation>();

/** Notes how a type was made, for `typedValue`. */
export function derived(type: SimpleType, derivation: Derivation): SimpleType {
  if (!derivations.has(type)) derivations.set(type, derivation);
  return type;
}

for (const [name, { type }] of XSD_BUILT_INS) {
  const item =
    type.spec.variety === "list" && XSD_BUILT_INS.get(name.replace(/IES$/, "YS").slice(0, -1))!.type;
  derived(type, item ? { item } : { builtIn: name });
}

/** Undefined if the type does not allow the text. That is reported elsewhere. */
export function typedValue(type: SimpleType, written: string, scope: NamespaceScope): Lexical[] | undefined {
  const derivation = derivations.get(type);
  if (!derivation || !type.allows(written, scope)) return undefined;
  const text = normalizeWhiteSpace(written, type.spec.whiteSpace);
  if ("builtIn" in derivation) return [{ type: derivation.builtIn, text }];
  if ("item" in derivation)
    return tokensOf(text).flatMap((each) => typedValue(derivation.item, each, scope) ?? []);
  const source =
    "base" in derivation ? derivation.base : derivation.members.find((member) => member.allows(text, scope))!;
  return typedValue(source, text, scope);
}

/** A simple type's assertions are facets like the others, so the editor holds values to them as they are typed. */
export function withAssertions(base: SimpleType, assertions: readonly Assertion[]): SimpleType {
  if (assertions.length === 0) return base;
  const sources = assertions.map(({ source }) => source);
  const phrase = `such that ${sources.map((source) => `\`${source}\``).join(" and ")}`;
  const parse: SimpleType["spec"]["parse"] = (text, scope) => {
    const value = typedValue(base, text, scope);
    return value && assertions.every(({ holds }) => holds(undefined, value, scope) === true)
      ? base.spec.parse(text, scope)
      : undefined;
  };
  const values = base.values?.filter((text) => base.needsScope || parse(text, {}));
  const constraints = new Map(base.spec.constraints).set(phrase, { text: sources.join(" "), phrase });
  return derived(
    new SimpleType({ ...base.spec, key: base.key + JSON.stringify(sources), values, constraints, parse }),
    { base },
  );
}

interface DeclaredAttribute {
  readonly name: { readonly namespace: string; readonly localName: string };
  readonly type: SimpleType;
  readonly preset: { readonly text: string } | undefined;
}

/** With no `declared` attributes, they are untyped and have no defaults, as a type alternative sees them. */
export function testedAttributes(
  tag: StartTag,
  scope: NamespaceScope,
  declared: ReadonlyMap<string, DeclaredAttribute> = new Map(),
): TestedElement["attributes"] {
  const written = tag.attributes.filter(({ namespace }) => namespace !== XMLNS_NAMESPACE);
  const defaults = [...declared]
    .filter(([key, { preset }]) => preset && !written.some((each) => nameKey(each) === key))
    .map(([, { name, preset }]) => ({ ...name, name: name.localName, prefix: "", value: preset!.text }));
  return [...written, ...defaults].map(({ value: text, ...name }) => {
    const type = declared.get(nameKey(name))?.type;
    return { ...name, text, value: type && typedValue(type, text, scope) };
  });
}
