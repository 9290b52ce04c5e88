import { type NamespaceScope, type Place, tokensOf } from "../../xml/index.ts";
import { DatatypeError, resolveQName } from "../datatypes/index.ts";
import type { ExpandedName } from "../names.ts";
import { GrammarError } from "../source.ts";
import type { CompileTest } from "./xpath.ts";

export const XSD_NAMESPACE = "http://www.w3.org/2001/XMLSchema";
export const XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance";

/** One file of a schema. */
export interface SchemaDocument {
  readonly targetNamespace: string;
  /** It has no target namespace of its own, and takes that of the file that includes it. */
  readonly chameleon: boolean;
  /** The attributes of its `schema` element. */
  readonly settings: ReadonlyMap<string, string>;
  readonly compileTest: CompileTest | undefined;
}

/** An element of the XML Schema language. Annotations are not among its children. */
export interface SchemaNode {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly SchemaNode[];
  readonly parent: SchemaNode | undefined;
  readonly scope: NamespaceScope;
  readonly documentation: string | undefined;
  readonly file: SchemaDocument;
  readonly place: Place;
}

/** Definitions that build on each other further than this would overflow the stack. */
const MAX_DEFINITION_DEPTH = 500;

export function fail(node: SchemaNode, message: string): never {
  throw new GrammarError(message, node.place);
}

/** Gives the place of `node` to a fault in the datatype that `define` makes. */
export function atNode<T>(node: SchemaNode, define: () => T): T {
  try {
    return define();
  } catch (error) {
    if (error instanceof DatatypeError) fail(node, error.message);
    throw error;
  }
}

/** Builds each node's component once, and refuses one that needs itself. */
export function oncePerNode<T>(build: (node: SchemaNode) => T): (node: SchemaNode) => T {
  const built = new Map<SchemaNode, { component: T; depth: number }>();
  const building = new Set<SchemaNode>();
  /** The greatest depth among the parts of the node being built. */
  let deepestPart = 0;
  return (node) => {
    let entry = built.get(node);
    if (!entry) {
      if (building.has(node)) fail(node, `The ${labelOf(node)} is defined in terms of itself.`);
      checkDepth(node, building.size);
      const deepestSibling = deepestPart;
      deepestPart = 0;
      building.add(node);
      entry = { component: build(node), depth: deepestPart + 1 };
      building.delete(node);
      checkDepth(node, entry.depth);
      built.set(node, entry);
      deepestPart = deepestSibling;
    }
    deepestPart = Math.max(deepestPart, entry.depth);
    return entry.component;
  };
}

function checkDepth(node: SchemaNode, depth: number): void {
  if (depth > MAX_DEFINITION_DEPTH) {
    fail(node, `Definitions build on each other past the limit of ${MAX_DEFINITION_DEPTH} levels.`);
  }
}

export function labelOf(node: SchemaNode): string {
  const name = token(node, "name");
  return name === undefined ? node.name : `${node.name} "${name}"`;
}

export function childNamed(node: SchemaNode, ...names: string[]): SchemaNode | undefined {
  return node.children.find((child) => names.includes(child.name));
}

export const childrenNamed = (node: SchemaNode, name: string): SchemaNode[] =>
  node.children.filter((child) => child.name === name);

export function token(node: SchemaNode, attribute: string): string | undefined {
  return node.attributes.get(attribute)?.trim();
}

export function required(node: SchemaNode, attribute: string): string {
  return (
    node.attributes.get(attribute) ?? fail(node, `This ${node.name} needs the attribute "${attribute}".`)
  );
}

export function keyword<T extends string>(
  node: SchemaNode,
  attribute: string,
  allowed: readonly T[],
): T | undefined {
  const text = token(node, attribute);
  if (text === undefined) return undefined;
  return (
    allowed.find((word) => word === text) ??
    fail(node, `"${attribute}" cannot be "${text}". It must be one of ${allowed.join(", ")}.`)
  );
}

export function flag(node: SchemaNode, attribute: string): boolean {
  const text = keyword(node, attribute, ["true", "false", "1", "0"]);
  return text === "true" || text === "1";
}

export function isGlobal(node: SchemaNode): boolean {
  return ["schema", "redefine", "override"].includes(node.parent?.name ?? "");
}

/** The name that a node defines. A local element or attribute has a namespace only if it is qualified. */
export function definedName(node: SchemaNode): ExpandedName {
  const local = (node.name === "element" || node.name === "attribute") && !isGlobal(node);
  const form =
    keyword(node, "form", ["qualified", "unqualified"]) ?? node.file.settings.get(`${node.name}FormDefault`);
  const qualified = !local || form?.trim() === "qualified";
  return { namespace: qualified ? node.file.targetNamespace : "", localName: required(node, "name").trim() };
}

/** The name that `text`, written in `node`, refers to. */
export function referredName(node: SchemaNode, text: string): ExpandedName {
  const name =
    resolveQName(text.trim(), node.scope) ?? fail(node, `"${text}" is not a name with a declared prefix.`);
  return name.namespace === "" && node.file.chameleon
    ? { ...name, namespace: node.file.targetNamespace }
    : name;
}

const METHODS = ["extension", "restriction", "substitution", "list", "union"];

/** The ways of deriving that a definition's `block` or `final` rules out. */
export function barredMethods(node: SchemaNode, attribute: "block" | "final"): readonly string[] {
  const methods = tokensOf(
    node.attributes.get(attribute) ?? node.file.settings.get(`${attribute}Default`) ?? "",
  );
  if (methods.includes("#all")) return METHODS;
  const unknown = methods.find((method) => !METHODS.includes(method));
  return unknown === undefined ? methods : fail(node, `"${attribute}" cannot hold "${unknown}".`);
}
