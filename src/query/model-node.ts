import type { Cursor, NodeKind } from "../model/index.ts";
import type { Attribute, XmlName } from "../xml/index.ts";
import { NO_NAME, NO_NODES, NODE_TYPE, type NodeType, XPathNode } from "./node.ts";

/** The model as XPath sees it, built only as far as a query walks. Entities and CDATA are looked through. */
export class ModelNode extends XPathNode {
  /** The positions of a text node's characters. */
  run: { from: number; to: number } | undefined;

  /** For text and attributes, `cursor` is the element that holds them. */
  private constructor(
    nodeType: NodeType,
    name: XmlName,
    parent: ModelNode | null,
    readonly cursor: Cursor,
    text = "",
  ) {
    super(nodeType, name, parent, cursor.context, cursor.pos, text);
  }

  static root(cursor: Cursor): ModelNode {
    const root = new ModelNode(NODE_TYPE.document, NO_NAME, null, cursor);
    root.scope = cursor.scope;
    return root;
  }

  static at(cursor: Cursor): ModelNode {
    return ModelNode.root(cursor.root).find(cursor);
  }

  get attribute(): Attribute | undefined {
    return this.nodeType === NODE_TYPE.attribute ? (this.xmlName as Attribute) : undefined;
  }

  /** The node for `cursor` under this one, or the nearest above it that XPath can see. */
  find(cursor: Cursor): ModelNode {
    const child = (this.children as ModelNode[]).find(
      (node) => !node.run && node.cursor.pos <= cursor.pos && cursor.pos < node.cursor.end,
    );
    return child ? child.find(cursor) : this;
  }

  protected override makeAttribute(attribute: Attribute): XPathNode {
    return new ModelNode(NODE_TYPE.attribute, attribute, this, this.cursor, attribute.value);
  }

  protected override readChildren(): readonly XPathNode[] {
    this.collect(this.cursor);
    return this.knownChildren ?? NO_NODES;
  }

  private collect(holder: Cursor): void {
    let pos = holder.contentStart;
    holder.node.children.forEach((node, index) => {
      if (node.isText) {
        let last = this.knownChildren?.at(-1) as ModelNode | undefined;
        if (!last?.run) last = this.append(new ModelNode(NODE_TYPE.text, NO_NAME, this, this.cursor));
        last.run = { from: last.run?.from ?? pos, to: pos + node.nodeSize };
        last.text += node.text!;
      } else {
        const child = holder.child(index, pos);
        const type = (NODE_TYPE as Partial<Record<NodeKind, NodeType>>)[child.kind];
        const text = type && type !== NODE_TYPE.element ? node.textContent : "";
        if (type)
          this.append(
            new ModelNode(type, type === NODE_TYPE.comment ? NO_NAME : child.tag, this, child, text),
          );
        else this.collect(child);
      }
      pos += node.nodeSize;
    });
  }
}
