import { isNCName, isQName, tokensOf, XML_NAMESPACE } from "../../../xml/index.ts";
import { NODE_TYPE, type XPathNode } from "../../node.ts";
import { AXES, inDocumentOrder, treeNumber } from "../axes.ts";
import { normalizeSpace, resolveQName } from "../cast.ts";
import { fail } from "../fault.ts";
import type { FunctionTable } from "../library.ts";
import { FUNCTIONS_NAMESPACE } from "../syntax.ts";
import { anyUri, QName, Typed } from "../values.ts";
import { ifGiven } from "./numbers.ts";

const ncName = (text: string): Typed | undefined => (text ? new Typed("NCName", text) : undefined);
const uriIfAny = (text: string | undefined): Typed | undefined => (text ? anyUri(text) : undefined);
const checkedQName = (text: string): string =>
  isQName(text) ? text : fail("FOCA0002", `"${text}" is not a name`);

/** `xml:id` and what the DTD declares. Where it declares nothing, as under other grammars, `id` counts. */
function declaredType({ name, parent, tree }: XPathNode): string | undefined {
  if (name === "xml:id") return "ID";
  return tree.dtd?.attributes.get(parent!.name)?.get(name)?.type ?? (name === "id" ? "ID" : undefined);
}

type IdIndex = Record<"ID" | "IDREF", Map<string, XPathNode[]>>;
const idIndexes = new WeakMap<XPathNode, IdIndex>();

/** The attributes of a node's document that give each id, or that refer to it. */
function attributesFor(kind: keyof IdIndex, { root }: XPathNode, id: string): XPathNode[] {
  if (root.nodeType !== NODE_TYPE.document) fail("FODC0001", "the node is in no document");
  if (!idIndexes.has(root)) {
    const index: IdIndex = { ID: new Map(), IDREF: new Map() };
    AXES.descendant(root, ({ attributes }) => {
      for (const attribute of attributes) {
        const byId = index[declaredType(attribute)?.replace(/S$/, "") as keyof IdIndex];
        for (const token of byId ? tokensOf(attribute.text) : [])
          if (!byId.get(token)?.push(attribute)) byId.set(token, [attribute]);
      }
      return false;
    });
    idIndexes.set(root, index);
  }
  return (isNCName(id) && idIndexes.get(root)![kind].get(id)) || [];
}

const elementsWithIds = (texts: string[], node: XPathNode): readonly XPathNode[] =>
  inDocumentOrder(texts.flatMap(tokensOf).flatMap((id) => attributesFor("ID", node, id)[0]?.parent ?? []));

function pathOf(node: XPathNode): string {
  const { parent, nodeType, xmlName, name } = node;
  if (!parent) return nodeType === NODE_TYPE.document ? "" : `Q{${FUNCTIONS_NAMESPACE}}root()`;
  const expanded = `Q{${xmlName.namespace}}${xmlName.localName}`;
  if (nodeType === NODE_TYPE.attribute) return `${pathOf(parent)}/@${xmlName.namespace ? expanded : name}`;
  if (nodeType === NODE_TYPE.namespace)
    return `${pathOf(parent)}/namespace::${name || `*[Q{${FUNCTIONS_NAMESPACE}}local-name()=""]`}`;
  const test = node.tag
    ? expanded
    : nodeType === NODE_TYPE.text
      ? "text()"
      : name
        ? `processing-instruction(${name})`
        : "comment()";
  const alike = parent.children.filter(
    (each) =>
      each.nodeType === nodeType &&
      each.localName === node.localName &&
      each.namespaceURI === node.namespaceURI,
  );
  return `${pathOf(parent)}/${test}[${alike.indexOf(node) + 1}]`;
}

const generatedId = (node: XPathNode): string =>
  node.parent
    ? `${generatedId(node.parent)}${node.nodeType === NODE_TYPE.attribute ? "a" : node.nodeType === NODE_TYPE.namespace ? "n" : "c"}${node.index}`
    : `t${treeNumber(node)}`;

function languageOf(node: XPathNode | null): string | undefined {
  if (!node) return undefined;
  const own = node.attributes.find(
    ({ localName, namespaceURI }) => localName === "lang" && namespaceURI === XML_NAMESPACE,
  );
  return own?.text ?? languageOf(node.parent);
}

export const NODE_FUNCTIONS: FunctionTable = {
  "name(node()? = .): string": (node?: XPathNode) => node?.name ?? "",
  "local-name(node()? = .): string": (node?: XPathNode) => node?.localName ?? "",
  "namespace-uri(node()? = .): anyURI": (node?: XPathNode) => anyUri(node?.namespaceURI ?? ""),
  "node-name(node()? = .): QName?": ifGiven(({ xmlName: { namespace, localName, prefix } }: XPathNode) =>
    localName ? new QName(namespace, localName, prefix) : undefined,
  ),
  "nilled(node()? = .): boolean?": (node?: XPathNode) => node?.tag && false,
  "root(node()? = .): node()?": (node?: XPathNode) => node?.root,
  "base-uri(node()? = .): anyURI?": (node?: XPathNode) =>
    uriIfAny(node?.nodeType === NODE_TYPE.namespace ? "" : node?.baseUrl),
  "document-uri(node()? = .): anyURI?": (node?: XPathNode) =>
    uriIfAny(node?.nodeType === NODE_TYPE.document && !node.tree.isMade ? node.tree.url : ""),
  "has-children(node()? = .): boolean": (node?: XPathNode) => !!node?.children.length,
  "path(node()? = .): string?": ifGiven((node: XPathNode) => pathOf(node) || "/"),
  "generate-id(node()? = .): string": (node?: XPathNode) => (node ? generatedId(node) : ""),
  "lang(string?, node() = .): boolean"(wanted: string = "", node: XPathNode) {
    const language = languageOf(node);
    return language !== undefined && `${language}-`.toLowerCase().startsWith(`${wanted.toLowerCase()}-`);
  },
  "id(string*, node() = .): element()*": elementsWithIds,
  "element-with-id(string*, node() = .): element()*": elementsWithIds,
  "idref(string*, node() = .): node()*": (ids: string[], node: XPathNode) =>
    inDocumentOrder(ids.flatMap((id) => attributesFor("IDREF", node, normalizeSpace(id)))),
  "outermost(node()*): node()*"(nodes: XPathNode[]) {
    const all = new Set(nodes);
    return inDocumentOrder(nodes.filter((node) => !AXES.ancestor(node, (each) => all.has(each))));
  },
  "innermost(node()*): node()*"(nodes: XPathNode[]) {
    const outer = new Set<XPathNode>();
    for (const node of nodes) AXES.ancestor(node, (each) => outer.size === outer.add(each).size);
    return inDocumentOrder(nodes.filter((node) => !outer.has(node)));
  },
  "unparsed-entity-uri(string, node() = .): anyURI"(name: string, { tree }: XPathNode) {
    const { notation, systemId = "", url } = tree.dtd?.entities.get(name) ?? {};
    return anyUri(notation ? (URL.parse(systemId, url)?.href ?? systemId) : "");
  },

  "in-scope-prefixes(element()): string*": ({ scope }: XPathNode) => Object.keys(scope),
  "namespace-uri-for-prefix(string?, element()): anyURI?": (prefix: string = "", { scope }: XPathNode) =>
    uriIfAny(scope[prefix]),
  "resolve-QName(string?, element()): QName?": ifGiven((text: string, { scope }: XPathNode) =>
    resolveQName(checkedQName(text), (prefix) => scope[prefix]),
  ),
  "QName(string?, string): QName": (namespace: string = "", text: string) =>
    resolveQName(checkedQName(text), (prefix) =>
      prefix && !namespace ? fail("FOCA0002", `"${text}" has a prefix and no namespace`) : namespace,
    ),
  "prefix-from-QName(QName?): NCName?": ifGiven(({ prefix }: QName) => ncName(prefix)),
  "local-name-from-QName(QName?): NCName?": ifGiven(({ localName }: QName) => ncName(localName)),
  "namespace-uri-from-QName(QName?): anyURI?": ifGiven(({ namespace }: QName) => anyUri(namespace)),
};
