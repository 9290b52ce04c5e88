import { ident } from "css-tree/utils";
import type { Attribute, XmlName } from "../xml/index.ts";

export const OXYGEN_NAMESPACE = "http://www.oxygenxml.com/extensions/author";

/** What a sheet's `@namespace` rules declare; the key "" is the default namespace. */
export type Namespaces = ReadonlyMap<string, string>;

/** The parts of a name that must be equal. A missing part matches anything. */
export type NamePattern = Partial<Pick<XmlName, "name" | "localName" | "namespace">>;

/**
 * Reads `name`, `prefix|name` or `prefix\:name`. `implied` is the namespace of a name without a prefix.
 * A prefix that the sheet does not declare stands for the same prefix in the document.
 */
export function namePattern(
  source: string,
  namespaces: Namespaces,
  implied: string | undefined,
): NamePattern {
  const name = ident.decode(source);
  const bar = name.indexOf("|");
  if (bar < 0 && name.includes(":")) return { name };
  const local = name.slice(bar + 1);
  const localName = local === "*" ? undefined : local;
  if (bar < 0) return { localName, namespace: implied };
  const prefix = name.slice(0, bar);
  if (prefix === "*") return { localName };
  const namespace = prefix === "" ? "" : namespaces.get(prefix);
  return namespace === undefined ? { name: `${prefix}:${local}` } : { localName, namespace };
}

export function matchesName(pattern: NamePattern, name: XmlName): boolean {
  return (
    (pattern.localName === undefined || pattern.localName === name.localName) &&
    (pattern.name === undefined || pattern.name === name.name) &&
    (pattern.namespace === undefined || pattern.namespace === name.namespace)
  );
}

export function attributeValue(attributes: readonly Attribute[], pattern: NamePattern): string | undefined {
  return attributes.find((attribute) => matchesName(pattern, attribute))?.value;
}
