import { resolveQName } from "../datatypes/index.ts";
import { type ExpandedName, nameKey } from "../names.ts";
import {
  childNamed,
  definedName,
  fail,
  labelOf,
  referredName,
  required,
  type SchemaNode,
} from "./schema-node.ts";

/** A missing part matches anything. */
export type NameTest = Partial<ExpandedName>;

/** One alternative of the small part of XPath that selectors and fields may use. */
export interface Path {
  /** It starts with `.//`. */
  readonly anyDepth: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | undefined;
}

export interface Field {
  /** As written. */
  readonly xpath: string;
  readonly paths: readonly Path[];
}

export interface IdentityConstraint {
  readonly kind: "unique" | "key" | "keyref";
  readonly name: string;
  readonly selector: readonly Path[];
  readonly fields: readonly Field[];
  /** What a keyref refers to. */
  referenced?: IdentityConstraint;
}

/** The constraints of those `element` nodes that have any. */
export function readIdentityConstraints(
  elements: readonly SchemaNode[],
): Map<SchemaNode, IdentityConstraint[]> {
  const byElement = new Map<SchemaNode, IdentityConstraint[]>();
  const byName = new Map<string, IdentityConstraint>();
  const keyrefs = new Map<SchemaNode, IdentityConstraint>();
  for (const element of elements) {
    for (const node of element.children.filter(({ name }) => /^(unique|key|keyref)$/.test(name))) {
      const constraint = readConstraint(node);
      const key = nameKey(definedName(node));
      if (byName.has(key)) fail(node, `Another identity constraint is already named "${constraint.name}".`);
      byName.set(key, constraint);
      byElement.set(element, [...(byElement.get(element) ?? []), constraint]);
      if (constraint.kind === "keyref") keyrefs.set(node, constraint);
    }
  }
  for (const [node, keyref] of keyrefs) {
    const name = referredName(node, required(node, "refer"));
    const key = byName.get(nameKey(name));
    if (!key || key.kind === "keyref")
      fail(node, `No key or unique constraint "${name.localName}" is defined.`);
    if (key.fields.length !== keyref.fields.length) {
      fail(node, `The ${labelOf(node)} must have as many fields as "${key.name}".`);
    }
    keyref.referenced = key;
  }
  return byElement;
}

export function passes(
  name: ExpandedName,
  { namespace = name.namespace, localName = name.localName }: NameTest,
): boolean {
  return name.localName === localName && name.namespace === namespace;
}

/** Whether `path`, read from the open element at `depth`, leads to the last of the open elements. */
export function reaches(path: Path, open: readonly { readonly tag: ExpandedName }[], depth: number): boolean {
  const first = open.length - path.steps.length;
  if (path.anyDepth ? first <= depth : first !== depth + 1) return false;
  return path.steps.every((test, index) => passes(open[first + index]!.tag, test));
}

function readConstraint(node: SchemaNode): IdentityConstraint {
  const selector = childNamed(node, "selector");
  const fields = node.children.filter(({ name }) => name === "field");
  if (!selector || fields.length === 0)
    fail(node, `The ${labelOf(node)} needs a selector and at least one field.`);
  return {
    kind: node.name as IdentityConstraint["kind"],
    name: definedName(node).localName,
    selector: readPaths(selector),
    fields: fields.map((field) => ({ xpath: required(field, "xpath").trim(), paths: readPaths(field) })),
  };
}

function readPaths(node: SchemaNode): Path[] {
  const xpath = required(node, "xpath");
  const refuse = (): never => fail(node, `"${xpath}" is not a path that a ${node.name} may use.`);
  const readTest = (text: string): NameTest => {
    if (text === "*") return {};
    if (text.endsWith(":*")) return { namespace: node.scope[text.slice(0, -2)] ?? refuse() };
    const name = resolveQName(text, node.scope) ?? refuse();
    // The default namespace does not apply in XPath.
    return text.includes(":") ? name : { ...name, namespace: "" };
  };
  return xpath.split("|").map((alternative) => {
    const text = alternative.trim().replace(/\s*(\/|@|::)\s*/g, "$1");
    const anyDepth = text.startsWith(".//");
    const parts = (anyDepth ? text.slice(3) : text).split("/");
    const attribute = node.name === "field" ? /^(?:@|attribute::)(.*)/.exec(parts.at(-1)!)?.[1] : undefined;
    const steps = parts.slice(0, attribute === undefined ? undefined : -1).filter((part) => part !== ".");
    return {
      anyDepth,
      steps: steps.map((step) => readTest(step.replace(/^child::/, ""))),
      attribute: attribute === undefined ? undefined : readTest(attribute),
    };
  });
}
