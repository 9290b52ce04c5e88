/** New nodes, as XSLT makes them. Each has no parent; what is put into an element or a document is copied. */
import {
  type Attribute,
  BASE_SCOPE,
  type NamespaceScope,
  type StartTag,
  type XmlName,
} from "../xml/index.ts";
import { NO_NAME, NODE_TYPE, type NodeType, type Tree, XPathNode } from "./node.ts";
import { flatten } from "./serialize.ts";
import { stringOf } from "./xpath/cast.ts";
import { fail } from "./xpath/fault.ts";
import { allotItems, checkString } from "./xpath/limits.ts";
import { isAtom, type Sequence } from "./xpath/values.ts";

const NO_FILE: Tree = { url: "" };

/** An attribute, a text, a comment or an instruction. */
export function makeLeaf(type: NodeType, text: string, name = NO_NAME): XPathNode {
  checkString(text.length);
  return new XPathNode(type, name, null, NO_FILE, 0, text);
}

export const makeDocument = (content: Sequence): XPathNode =>
  fill(new XPathNode(NODE_TYPE.document, NO_NAME, null, NO_FILE), flatten(content));

/** The attributes among the content become its own. Of two with one name, the later counts. */
export function makeElement(name: XmlName, content: Sequence, scope = BASE_SCOPE): XPathNode {
  const items = flatten(content);
  const isAttribute = (item: unknown): item is XPathNode =>
    item instanceof XPathNode && item.nodeType === NODE_TYPE.attribute;
  const byName = new Map(
    items.filter(isAttribute).map((node) => [`${node.namespaceURI} ${node.localName}`, node]),
  );
  return fill(
    startElement(name, [...byName.values()], scope, null),
    items.filter((item) => !isAttribute(item)),
  );
}

const partsOf = ({ name, prefix, localName, namespace }: XmlName): XmlName => ({
  name,
  prefix,
  localName,
  namespace,
});

function startElement(
  name: XmlName,
  nodes: readonly XPathNode[],
  inherited: NamespaceScope,
  parent: XPathNode | null,
): XPathNode {
  const attributes = nodes.map(({ xmlName, text }): Attribute => ({ ...partsOf(xmlName), value: text }));
  const tag: StartTag = { ...partsOf(name), attributes, raw: "" };
  const scope: Record<string, string> = Object.assign(Object.create(null), inherited);
  for (const { prefix, namespace } of [...attributes.filter((each) => each.prefix), name]) {
    if (namespace) scope[prefix] = namespace;
    else delete scope[prefix];
  }
  const element = new XPathNode(NODE_TYPE.element, tag, parent, NO_FILE);
  element.scope = scope;
  return element;
}

/** Values that stand side by side are parted by a space, and texts that do are joined. */
function fill(parent: XPathNode, items: Sequence): XPathNode {
  let openText: XPathNode | undefined;
  const add = (node: XPathNode): void => {
    const { nodeType, xmlName, text } = node;
    allotItems(1);
    if (nodeType === NODE_TYPE.document) return node.children.forEach(add);
    if (nodeType === NODE_TYPE.attribute) fail("XTDE0420", "an attribute needs an element to belong to");
    if (nodeType === NODE_TYPE.text && openText) return checkString((openText.text += text).length);
    if (nodeType === NODE_TYPE.text && text === "") return;
    const copy = node.tag
      ? fill(startElement(xmlName, node.attributes, node.scope, parent), node.children)
      : new XPathNode(nodeType, xmlName, parent, NO_FILE, 0, text);
    parent.append(copy);
    openText = nodeType === NODE_TYPE.text ? copy : undefined;
  };
  items.forEach((item, index) => {
    const gap = index > 0 && isAtom(items[index - 1]!) ? " " : "";
    add(item instanceof XPathNode ? item : makeLeaf(NODE_TYPE.text, gap + stringOf(item)));
  });
  return parent;
}
