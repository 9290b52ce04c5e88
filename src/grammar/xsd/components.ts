import type { NamespaceScope } from "../../xml/index.ts";
import type { SimpleType } from "../datatypes/index.ts";
import type { ExpandedName } from "../names.ts";
import type { Assertion } from "./assertions.ts";
import { fail, type SchemaNode } from "./schema-node.ts";
import type { Wildcard } from "./wildcard.ts";

/** A `default` or `fixed` value. */
export interface Preset {
  readonly text: string;
  readonly scope: NamespaceScope;
  readonly fixed: boolean;
}

export interface AttributeUse {
  readonly name: ExpandedName;
  readonly type: SimpleType;
  readonly use: "optional" | "required" | "prohibited";
  readonly preset: Preset | undefined;
  readonly documentation: string | undefined;
  readonly node: SchemaNode;
}

export interface AttributeSet {
  /** By `nameKey`. */
  readonly uses: ReadonlyMap<string, AttributeUse>;
  readonly wildcard: Wildcard | undefined;
}

/** A simple or complex type. It holds its content model as source, so types never wait on elements. */
export interface TypeDefinition {
  /** For messages. An anonymous type has none. */
  readonly name: string | undefined;
  readonly complex: boolean;
  /** Only `anyType` has none. */
  readonly base: TypeDefinition | undefined;
  readonly derivation: "extension" | "restriction";
  /** Those of a union. */
  readonly members: readonly TypeDefinition[];
  readonly abstract: boolean;
  readonly block: readonly string[];
  readonly final: readonly string[];
  readonly attributes: AttributeSet;
  /** The type of its text, where it holds nothing else. */
  readonly text: SimpleType | undefined;
  readonly mixed: boolean;
  /** Matched one after another: those of the types it extends, then its own. "any" is `anyType`'s. */
  readonly particles: readonly (SchemaNode | "any")[];
  /** Its own and those of its bases. A simple type has them in `text` instead. */
  readonly assertions: readonly Assertion[];
  readonly documentation: string | undefined;
}

export interface ElementDeclaration {
  readonly name: ExpandedName;
  readonly type: TypeDefinition;
  /** The first whose test holds of the element's attributes, or that has none, gives the type in place of `type`. */
  readonly alternatives: readonly { readonly test: Assertion | undefined; readonly type: TypeDefinition }[];
  /** The element that this one may stand in for. */
  readonly head: ElementDeclaration | undefined;
  readonly abstract: boolean;
  readonly nillable: boolean;
  readonly block: readonly string[];
  readonly preset: Preset | undefined;
  readonly node: SchemaNode;
}

export function readPreset(node: SchemaNode, type: SimpleType | undefined): Preset | undefined {
  const fixed = node.attributes.has("fixed");
  const attribute = fixed ? "fixed" : "default";
  const text = node.attributes.get(attribute);
  if (text === undefined) return undefined;
  if (type && !type.allows(text, node.scope)) {
    fail(node, `The ${attribute} value "${text}" must be ${type.description}.`);
  }
  return { text, scope: node.scope, fixed };
}

/** The types from `type` up to, but without, `ancestor`; `undefined` where it does not derive from it. */
export function derivationSteps(
  type: TypeDefinition,
  ancestor: TypeDefinition,
): TypeDefinition[] | undefined {
  const steps: TypeDefinition[] = [];
  for (let step: TypeDefinition | undefined = type; step; step = step.base) {
    if (step === ancestor) return steps;
    steps.push(step);
    if (ancestor.members.includes(step)) return steps;
  }
  return undefined;
}
