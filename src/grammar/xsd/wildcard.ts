import { tokensOf } from "../../xml/index.ts";
import { exactName, type ExpandedName, type NameClass } from "../names.ts";
import { fail, keyword, type SchemaNode } from "./schema-node.ts";

export interface Wildcard {
  /** Whether it allows every namespace but those listed. "" stands for no namespace. */
  readonly negated: boolean;
  readonly namespaces: readonly string[];
  readonly process: "strict" | "lax" | "skip";
}

export const LAX_WILDCARD: Wildcard = { negated: true, namespaces: [], process: "lax" };

export function readWildcard(node: SchemaNode): Wildcard {
  const process = keyword(node, "processContents", ["strict", "lax", "skip"]) ?? "strict";
  const { targetNamespace } = node.file;
  const text = node.attributes.get("namespace")?.trim() ?? "##any";
  if (text === "##any") return { negated: true, namespaces: [], process };
  if (text === "##other") return { negated: true, namespaces: [targetNamespace, ""], process };
  const namespaces = tokensOf(text).map((word) => {
    if (word === "##targetNamespace") return targetNamespace;
    if (word === "##local") return "";
    return word.startsWith("##") ? fail(node, `"${word}" is not allowed in a list of namespaces.`) : word;
  });
  return { negated: false, namespaces, process };
}

export function allowsNamespace({ negated, namespaces }: Wildcard, namespace: string): boolean {
  return namespaces.includes(namespace) !== negated;
}

/** The result is processed as `first` is. */
export function combineWildcards(
  operation: "union" | "intersection",
  first: Wildcard,
  second: Wildcard,
): Wildcard {
  const combine = (a: boolean, b: boolean): boolean => (operation === "union" ? a || b : a && b);
  const negated = combine(first.negated, second.negated);
  const namespaces = [...new Set([...first.namespaces, ...second.namespaces])].filter(
    (namespace) => combine(allowsNamespace(first, namespace), allowsNamespace(second, namespace)) !== negated,
  );
  return { negated, namespaces, process: first.process };
}

/** The names that a wildcard allows, other than `taken`. */
export function wildcardNames(wildcard: Wildcard, taken: readonly ExpandedName[]): NameClass {
  const exact = (namespace?: string): NameClass[] =>
    taken
      .filter((name) =>
        namespace === undefined ? allowsNamespace(wildcard, name.namespace) : name.namespace === namespace,
      )
      .map((name) => exactName(name.namespace, name.localName));
  const namespaces = [...new Set(wildcard.namespaces)];
  if (wildcard.negated) {
    const excluded = namespaces.map((namespace): NameClass => ({ kind: "nsName", namespace }));
    return { kind: "anyName", except: anyOf([...excluded, ...exact()]) };
  }
  const members = namespaces.map((namespace): NameClass => ({
    kind: "nsName",
    namespace,
    except: anyOf(exact(namespace)),
  }));
  return anyOf(members) ?? { kind: "choice", members };
}

function anyOf(members: readonly NameClass[]): NameClass | undefined {
  return members.length > 1 ? { kind: "choice", members } : members[0];
}
