/** XPath over a source file, for the `xpointer()` scheme. */
import fontoxpath, { type IDomFacade } from "fontoxpath";
import { XML_NAMESPACE, type XmlName, XMLNS_NAMESPACE } from "../xml/index.ts";
import { isSourceElement, type SourceFile, type SourceNode } from "./source.ts";

const [ELEMENT, ATTRIBUTE, TEXT, DOCUMENT] = [1, 2, 3, 9];

interface PathNode {
  readonly nodeType: number;
  readonly name?: string;
  readonly parent: PathNode | null;
  readonly index: number;
  readonly source?: SourceNode;
  readonly value?: string;
  children: PathNode[];
  attributes: PathNode[];
}

function pathNode(nodeType: number, parent: PathNode | null, index: number, fields?: object): PathNode {
  return { nodeType, parent, index, children: [], attributes: [], ...fields };
}

function named({ name, localName, prefix, namespace }: XmlName): object {
  return { name, nodeName: name, localName, prefix: prefix || null, namespaceURI: namespace || null };
}

function wrap(source: SourceNode, parent: PathNode, index: number): PathNode {
  if (!isSourceElement(source)) return pathNode(TEXT, parent, index, { source, value: source });
  const node = pathNode(ELEMENT, parent, index, { source, ...named(source.tag) });
  node.children = source.children.map((child, at) => wrap(child, node, at));
  node.attributes = source.tag.attributes
    .filter(({ namespace }) => namespace !== XMLNS_NAMESPACE)
    .map((attribute) => pathNode(ATTRIBUTE, node, NaN, { ...named(attribute), value: attribute.value }));
  return node;
}

const facade = {
  getAllAttributes: (node: PathNode) => node.attributes,
  getAttribute: (node: PathNode, name: string) =>
    node.attributes.find((each) => each.name === name)?.value ?? null,
  getChildNodes: (node: PathNode) => node.children,
  getData: (node: PathNode) => node.value,
  getFirstChild: (node: PathNode) => node.children[0] ?? null,
  getLastChild: (node: PathNode) => node.children.at(-1) ?? null,
  getNextSibling: (node: PathNode) => node.parent?.children[node.index + 1] ?? null,
  getPreviousSibling: (node: PathNode) => node.parent?.children[node.index - 1] ?? null,
  getParentNode: (node: PathNode) => node.parent,
} as unknown as IDomFacade;

const documents = new WeakMap<SourceFile, PathNode>();

/** An expression that is wrong selects nothing. */
export function selectNodes(
  path: string,
  file: SourceFile,
  namespaces: ReadonlyMap<string, string>,
): SourceNode[] {
  if (!documents.has(file)) {
    const top = pathNode(DOCUMENT, null, 0);
    top.children = [wrap(file.root, top, 0)];
    documents.set(file, top);
  }
  // The engine's own id() does not know xml:id.
  const expression = path.replace(/^\s*id\(\s*("[^"]*"|'[^']*')\s*\)/, "//*[(@id, @xml:id) = $1]");
  const namespaceResolver = (prefix: string): string | null =>
    prefix === "xml" ? XML_NAMESPACE : (namespaces.get(prefix) ?? null);
  try {
    return fontoxpath
      .evaluateXPathToNodes<PathNode>(expression, documents.get(file), facade, null, { namespaceResolver })
      .flatMap(({ nodeType, source }) => (nodeType === DOCUMENT ? file.root : (source ?? [])));
  } catch {
    return [];
  }
}
