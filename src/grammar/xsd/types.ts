import { tokensOf } from "../../xml/index.ts";
import { type Facet, listOf, restrict, type SimpleType, unionOf, XSD_BUILT_INS } from "../datatypes/index.ts";
import { derived, readAssertion, withAssertions } from "./assertions.ts";
import { AttributeReader, extendAttributes, restrictAttributes } from "./attributes.ts";
import type { TypeDefinition } from "./components.ts";
import type { Definitions } from "./definitions.ts";
import {
  atNode,
  barredMethods,
  childNamed,
  childrenNamed,
  fail,
  flag,
  oncePerNode,
  referredName,
  required,
  type SchemaNode,
  token,
  XSD_NAMESPACE,
} from "./schema-node.ts";
import { FACETS, MODEL_GROUPS } from "./syntax.ts";
import { LAX_WILDCARD } from "./wildcard.ts";

export const ANY_TYPE: TypeDefinition = {
  name: "anyType",
  complex: true,
  base: undefined,
  derivation: "restriction",
  members: [],
  abstract: false,
  block: [],
  final: [],
  attributes: { uses: new Map(), wildcard: LAX_WILDCARD },
  text: undefined,
  mixed: true,
  particles: ["any"],
  assertions: [],
  documentation: undefined,
};

type SimpleDefinition = TypeDefinition & { readonly text: SimpleType };
type Content = Pick<TypeDefinition, "text" | "mixed" | "particles">;

function simpleDefinition(
  name: string | undefined,
  base: TypeDefinition,
  text: SimpleType,
): SimpleDefinition {
  const attributes = { uses: new Map(), wildcard: undefined };
  return { ...ANY_TYPE, name, complex: false, base, attributes, text, mixed: false, particles: [] };
}

/** For an alternative that says the element is wrong. */
export const ERROR_TYPE: TypeDefinition = { ...ANY_TYPE, name: "error", base: ANY_TYPE };

const builtIns = new Map([
  ["anyType", ANY_TYPE],
  ["error", ERROR_TYPE],
]);
for (const [name, { type, base = "anyType" }] of XSD_BUILT_INS) {
  builtIns.set(name, simpleDefinition(name, builtIns.get(base)!, type));
}
export const BUILT_IN_TYPES: ReadonlyMap<string, TypeDefinition> = builtIns;
const ANY_SIMPLE_TYPE = builtIns.get("anySimpleType")!;

/** Reads simple and complex type definitions. */
export class TypeReader {
  readonly attributes: AttributeReader;

  constructor(private readonly definitions: Definitions) {
    this.attributes = new AttributeReader(
      definitions,
      (node) => asSimple(node, this.given(node, "type") ?? ANY_SIMPLE_TYPE).text,
    );
  }

  readonly definition = oncePerNode((node): TypeDefinition => ({
    ...(node.name === "simpleType" ? this.simple(node) : this.complex(node)),
    name: token(node, "name"),
    final: barredMethods(node, "final"),
    documentation: node.documentation,
  }));

  /** The type that `node` names in `attribute`, or defines inside itself. */
  given(node: SchemaNode, attribute: string): TypeDefinition | undefined {
    const name = node.attributes.get(attribute);
    const inline = childNamed(node, "simpleType", "complexType");
    if (name === undefined) return inline && this.definition(inline);
    if (inline)
      fail(node, `This ${node.name} cannot have both "${attribute}" and a ${inline.name} of its own.`);
    return this.named(node, name);
  }

  private named(from: SchemaNode, text: string): TypeDefinition {
    const { namespace, localName } = referredName(from, text);
    const builtIn = namespace === XSD_NAMESPACE ? builtIns.get(localName) : undefined;
    return builtIn ?? this.definition(this.definitions.resolve("type", from, text));
  }

  private simple(node: SchemaNode): TypeDefinition {
    const step = node.children[0] ?? fail(node, "A simpleType needs a restriction, a list or a union.");
    const source = (type: TypeDefinition): SimpleDefinition => asSimple(step, derivable(step, type));
    if (step.name === "union") {
      const named = tokensOf(step.attributes.get("memberTypes") ?? "").map((name) => this.named(step, name));
      const members = [...named, ...step.children.map(this.definition)].map(source);
      const texts = members.map((member) => member.text);
      const text = atNode(step, () => derived(unionOf(texts), { members: texts }));
      const nested = members.flatMap((member) => [member, ...member.members]);
      return { ...simpleDefinition(undefined, ANY_SIMPLE_TYPE, text), members: [...new Set(nested)] };
    }
    const attribute = step.name === "list" ? "itemType" : "base";
    const type = source(
      this.given(step, attribute) ?? fail(step, `This ${step.name} needs "${attribute}" or a simpleType.`),
    );
    if (step.name === "restriction") return simpleDefinition(undefined, type, applyFacets(step, type.text));
    return simpleDefinition(
      undefined,
      ANY_SIMPLE_TYPE,
      atNode(step, () => derived(listOf(type.text), { item: type.text })),
    );
  }

  private complex(node: SchemaNode): TypeDefinition {
    const wrapper = childNamed(node, "simpleContent", "complexContent");
    // Without a wrapper, the type is short for a restriction of anyType.
    const step = wrapper
      ? (wrapper.children[0] ?? fail(wrapper, `A ${wrapper.name} needs a restriction or an extension.`))
      : node;
    const base = wrapper ? derivable(step, this.named(step, required(step, "base"))) : ANY_TYPE;
    const derivation = step.name === "extension" ? "extension" : "restriction";
    const derive = derivation === "extension" ? extendAttributes : restrictAttributes;
    const mixed = flag(wrapper?.attributes.has("mixed") ? wrapper : node, "mixed");
    return {
      ...ANY_TYPE,
      ...(wrapper?.name === "simpleContent"
        ? this.simpleContent(step, base)
        : complexContent(step, base, mixed)),
      base,
      derivation,
      abstract: flag(node, "abstract"),
      block: barredMethods(node, "block"),
      assertions: [...base.assertions, ...childrenNamed(step, "assert").map(readAssertion)],
      attributes: derive(base.attributes, this.attributes.declaredIn(step)),
    };
  }

  private simpleContent(step: SchemaNode, base: TypeDefinition): Content {
    const inline = childNamed(step, "simpleType");
    const text = inline && (base.text || base.mixed) ? this.definition(inline).text : base.text;
    if (!text) fail(step, `"${base.name}" cannot be the base of simpleContent: it does not hold only text.`);
    return { text: applyFacets(step, text), mixed: false, particles: [] };
  }
}

function complexContent(step: SchemaNode, base: TypeDefinition, mixed: boolean): Content {
  if (!base.complex) fail(step, `The simple type "${base.name}" cannot be the base of complexContent.`);
  const model = childNamed(step, ...MODEL_GROUPS);
  const own = model && !isEmptyModel(model) ? [model] : [];
  if (step.name !== "extension") return { text: undefined, mixed, particles: own };
  if (own.length === 0)
    return { text: base.text, mixed: base.mixed || (mixed && !base.text), particles: base.particles };
  if (base.text) fail(step, `"${base.name}" holds only text, so an extension cannot add elements.`);
  if (mixed !== base.mixed && (base.mixed || base.particles.length > 0)) {
    fail(step, `This extension and its base "${base.name}" must both be mixed, or neither.`);
  }
  return { text: undefined, mixed, particles: [...base.particles, ...own] };
}

function isEmptyModel(model: SchemaNode): boolean {
  if (model.name === "group" || model.children.length > 0) return false;
  return model.name !== "choice" || token(model, "minOccurs") === "0";
}

function applyFacets(step: SchemaNode, base: SimpleType): SimpleType {
  const facets = step.children
    .filter(({ name }) => FACETS.includes(name))
    .map((node): Facet => ({
      name: node.name,
      value: required(node, "value"),
      scope: node.scope,
      fixed: flag(node, "fixed"),
    }));
  const restricted = atNode(step, () => derived(restrict(base, facets), { base }));
  return withAssertions(restricted, childrenNamed(step, "assertion").map(readAssertion));
}

function derivable(step: SchemaNode, type: TypeDefinition): TypeDefinition {
  if (type.name !== undefined && type.final.includes(step.name)) {
    fail(step, `The type "${type.name}" is final: it allows no ${step.name}.`);
  }
  return type;
}

function asSimple(node: SchemaNode, type: TypeDefinition): SimpleDefinition {
  if (type.complex) fail(node, `"${type.name}" is a complex type, and this ${node.name} needs a simple one.`);
  return type as SimpleDefinition;
}
