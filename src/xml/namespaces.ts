import type { NamespaceScope, StartTag } from "./events.ts";

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

export const BASE_SCOPE: NamespaceScope = Object.freeze(
  Object.assign(Object.create(null), { xml: XML_NAMESPACE }),
);

/** The prefix that an attribute of this name declares ("" for the default namespace), if any. */
export function declaredPrefix(attributeName: string): string | undefined {
  if (attributeName === "xmlns") return "";
  return attributeName.startsWith("xmlns:") ? attributeName.slice(6) : undefined;
}

/** An empty namespace undeclares the prefix. */
export type Binding = readonly [prefix: string, namespace: string | undefined];

/** Applies the bindings in order. Returns `scope` itself if none of them changes it. */
export function bind(scope: NamespaceScope, bindings: readonly Binding[]): NamespaceScope {
  if (bindings.every(([prefix, namespace]) => scope[prefix] === (namespace || undefined))) return scope;
  const extended: Record<string, string | undefined> = Object.assign(Object.create(null), scope);
  for (const [prefix, namespace] of bindings) {
    if (namespace) extended[prefix] = namespace;
    else delete extended[prefix];
  }
  return extended;
}

/** The scope inside an element. The same object when the tag declares nothing new. */
export function extendScope(scope: NamespaceScope, tag: StartTag): NamespaceScope {
  let bindings: Binding[] | undefined;
  for (const { name, value } of tag.attributes) {
    const prefix = declaredPrefix(name);
    if (prefix !== undefined) (bindings ??= []).push([prefix, value]);
  }
  return bindings ? bind(scope, bindings) : scope;
}

/** Why Namespaces in XML forbids this binding, if it does. */
export function bindingFault(prefix: string, namespace: string): string | undefined {
  if (prefix === "xmlns" || namespace === XMLNS_NAMESPACE) {
    return "The prefix `xmlns` and its namespace are reserved, and cannot be declared.";
  }
  if ((prefix === "xml") !== (namespace === XML_NAMESPACE)) {
    return `The prefix \`xml\` and the namespace ${XML_NAMESPACE} belong only to each other.`;
  }
  return undefined;
}

/** The value of the attribute written with this qualified name. */
export function attributeValue(tag: StartTag, name: string): string | undefined {
  for (const attribute of tag.attributes) if (attribute.name === name) return attribute.value;
  return undefined;
}
