import { BASE_SCOPE, escapeAttribute, escapeText, type NamespaceScope } from "../xml/index.ts";
import { NODE_TYPE, XPathNode } from "./node.ts";
import { stringOf } from "./xpath/cast.ts";
import { fail } from "./xpath/fault.ts";
import { checkString } from "./xpath/limits.ts";
import { ArrayItem, concatenate, describe, isAtom, isCallable, type Sequence } from "./xpath/values.ts";

export const flatten = (items: Sequence): Sequence =>
  concatenate(items, (item) => (item instanceof ArrayItem ? flatten(item.members.flat()) : [item]));

export interface SerializeOptions {
  /** Goes between all items. Without it, a space goes between values that are no nodes. */
  readonly separator?: string;
  readonly indent?: boolean;
}

/** As XML. Each outermost element declares the namespaces that it has in scope. */
export function serialize(items: Sequence, { separator, indent = false }: SerializeOptions = {}): string {
  let xml = "";
  flatten(items).forEach((item, index, all) => {
    if (isCallable(item) || (item instanceof XPathNode && !isWritable(item)))
      fail("SENR0001", `${describe([item])} cannot be written as XML`);
    if (index > 0) xml += separator ?? (isAtom(item) && isAtom(all[index - 1]!) ? " " : "");
    xml +=
      item instanceof XPathNode ? write(item, BASE_SCOPE, indent ? "\n" : "") : escapeText(stringOf(item));
    checkString(xml.length);
  });
  return xml;
}

const isWritable = ({ nodeType }: XPathNode): boolean =>
  nodeType !== NODE_TYPE.attribute && nodeType !== NODE_TYPE.namespace;

/** `margin` is a line break and the node's indentation, or "" where none is to be added. */
function write(node: XPathNode, outer: NamespaceScope, margin: string): string {
  const { nodeType, name, text, children } = node;
  if (nodeType === NODE_TYPE.text) return escapeText(text);
  if (nodeType === NODE_TYPE.comment) return `<!--${text}-->`;
  if (nodeType === NODE_TYPE.instruction) return `<?${name}${text && " "}${text}?>`;
  if (nodeType === NODE_TYPE.document) return children.map((child) => write(child, outer, margin)).join("");

  const scope = { "": undefined, ...node.scope };
  const declarations = Object.entries<string | undefined>(scope)
    .filter(([prefix, uri]) => outer[prefix] !== uri)
    .map(([prefix, uri = ""]) => ({ name: prefix ? `xmlns:${prefix}` : "xmlns", text: uri }));
  const start =
    name +
    [...declarations, ...node.attributes]
      .map((each) => ` ${each.name}="${escapeAttribute(each.text)}"`)
      .join("");
  if (children.length === 0) return `<${start}/>`;
  const inner = margin && !children.some((child) => child.nodeType === NODE_TYPE.text) ? `${margin}  ` : "";
  return `<${start}>${children.map((child) => inner + write(child, scope, inner)).join("")}${inner && margin}</${name}>`;
}
