/**
 * The model as XPath sees it, built only as far as a query walks. Entities are looked through, text
 * and CDATA merge into text nodes, and attributes include their defaults.
 */
import type { IDomFacade } from "fontoxpath";
import { type Attribute, XMLNS_NAMESPACE } from "../xml/index.ts";
import type { Cursor } from "./cursor.ts";
import type { NodeKind } from "./schema.ts";

const ATTRIBUTE_NODE = 2;
const TEXT_NODE = 3;
const NODE_TYPES: Partial<Record<NodeKind, number>> = { element: 1, instruction: 7, comment: 8, document: 9 };

export class XPathNode {
  nodeName = "";
  localName = "";
  prefix: string | null = null;
  namespaceURI: string | null = null;
  /** A text node's characters and positions. */
  run: { from: number; to: number; text: string } | undefined;
  attribute: Attribute | undefined;
  private knownChildren: XPathNode[] | undefined;
  private knownAttributes: XPathNode[] | undefined;

  /** For text and attributes, `cursor` is the element that holds them. */
  private constructor(
    readonly nodeType: number,
    readonly cursor: Cursor,
    readonly parent: XPathNode | null,
    readonly index: number,
  ) {}

  static root(cursor: Cursor): XPathNode {
    return XPathNode.of(cursor, null, 0);
  }

  private static of(cursor: Cursor, parent: XPathNode | null, index: number): XPathNode {
    return new XPathNode(NODE_TYPES[cursor.kind]!, cursor, parent, index).named(cursor.tag);
  }

  /** fontoxpath reads an attribute's `name` and `value`, and an instruction's `target`. */
  get name(): string {
    return this.nodeName;
  }

  get value(): string {
    return this.data;
  }

  get target(): string {
    return this.nodeName;
  }

  get data(): string {
    return this.run?.text ?? this.attribute?.value ?? this.cursor.node.textContent;
  }

  get children(): XPathNode[] {
    if (!this.knownChildren) {
      this.knownChildren = [];
      if (this.nodeType === NODE_TYPES.element || this.nodeType === NODE_TYPES.document) {
        this.collect(this.cursor, this.knownChildren);
      }
    }
    return this.knownChildren;
  }

  get attributes(): XPathNode[] {
    if (this.nodeType !== NODE_TYPES.element) return [];
    const { tag, context } = this.cursor;
    const isUnset = ({ name }: Attribute): boolean =>
      !tag.attributes.some((written) => written.name === name);
    return (this.knownAttributes ??= [...tag.attributes, ...context.attributeDefaults(tag).filter(isUnset)]
      .filter(({ namespace }) => namespace !== XMLNS_NAMESPACE)
      .map((attribute, index) => {
        const node = new XPathNode(ATTRIBUTE_NODE, this.cursor, this, index).named(attribute);
        node.attribute = attribute;
        return node;
      }));
  }

  /** The node for `cursor` under this one, or the nearest above it that XPath can see. */
  find(cursor: Cursor): XPathNode {
    const child = this.children.find(
      (node) => !node.run && node.cursor.pos <= cursor.pos && cursor.pos < node.cursor.end,
    );
    return child ? child.find(cursor) : this;
  }

  private named({ name, localName, prefix, namespace }: Omit<Attribute, "value">): this {
    this.nodeName = name;
    this.localName = localName;
    this.prefix = prefix || null;
    this.namespaceURI = namespace || null;
    return this;
  }

  private collect(holder: Cursor, children: XPathNode[]): void {
    let pos = holder.contentStart;
    holder.node.children.forEach((node, index) => {
      if (node.isText) {
        let text = children.at(-1);
        if (!text?.run) children.push((text = new XPathNode(TEXT_NODE, this.cursor, this, children.length)));
        text.run = {
          from: text.run?.from ?? pos,
          to: pos + node.nodeSize,
          text: (text.run?.text ?? "") + node.text!,
        };
      } else {
        const child = holder.child(index, pos);
        if (child.kind in NODE_TYPES) children.push(XPathNode.of(child, this, children.length));
        else this.collect(child, children);
      }
      pos += node.nodeSize;
    });
  }
}

const sibling = (node: XPathNode, step: number): XPathNode | null =>
  node.attribute ? null : (node.parent?.children[node.index + step] ?? null);

export const xpathFacade = {
  getAllAttributes: (node: XPathNode) => node.attributes,
  // fontoxpath's `id()` asks here for `id` alone. A step such as `@id` does not come this way.
  getAttribute: (node: XPathNode, name: string) =>
    node.attributes.find((each) => each.name === name || (name === "id" && each.name === "xml:id"))?.data ??
    null,
  getChildNodes: (node: XPathNode) => node.children,
  getData: (node: XPathNode) => node.data,
  getFirstChild: (node: XPathNode) => node.children[0] ?? null,
  getLastChild: (node: XPathNode) => node.children.at(-1) ?? null,
  getNextSibling: (node: XPathNode) => sibling(node, 1),
  getPreviousSibling: (node: XPathNode) => sibling(node, -1),
  getParentNode: (node: XPathNode) => node.parent,
} as unknown as IDomFacade;
