/** XPath over a light tree of elements and text, for pointers and for published stylesheets. */
import fontoxpath from "fontoxpath";
import { type StartTag, XML_NAMESPACE } from "../xml/index.ts";
import { NO_NAME, NO_NODES, NODE_TYPE, XPathNode } from "./node.ts";
import { evaluateLimited } from "./xquery/limited.ts";

type Namespaces = (prefix: string) => string | undefined;
type ChildrenOf<Element> = (element: Element) => readonly (Element | string)[];

class ElementNode<Element extends { readonly tag: StartTag }> extends XPathNode {
  constructor(
    readonly source: Element,
    parent: XPathNode,
    private readonly childrenOf: ChildrenOf<Element>,
  ) {
    super(NODE_TYPE.element, source.tag, parent, parent.tree);
  }

  protected override readChildren(): readonly XPathNode[] {
    for (const child of this.childrenOf(this.source)) {
      if (typeof child !== "string") this.append(new ElementNode(child, this, this.childrenOf));
      else this.append(new XPathNode(NODE_TYPE.text, NO_NAME, this, this.tree, 0, child));
    }
    return this.knownChildren ?? NO_NODES;
  }
}

/** Its methods throw a `LimitError` past the limits on XPath, and another error for an expression that is wrong. */
export class XPathTree<Element extends { readonly tag: StartTag }> {
  private readonly document = new XPathNode(NODE_TYPE.document, NO_NAME, null, { url: "" });

  constructor(
    private readonly root: Element,
    childrenOf: ChildrenOf<Element>,
  ) {
    this.document.append(new ElementNode(root, this.document, childrenOf));
  }

  /** The elements and the texts that a path selects from the document. */
  select(path: string, namespaces: Namespaces): (Element | string)[] {
    const nodes = evaluate(path, this.document, fontoxpath.evaluateXPath.NODES_TYPE, namespaces);
    return (nodes as XPathNode[]).flatMap((node): (Element | string)[] => {
      if (node instanceof ElementNode) return [node.source];
      return node === this.document ? [this.root] : node.nodeType === NODE_TYPE.text ? [node.text] : [];
    });
  }

  /** `lineage` runs from the root down to the context. */
  strings(expression: string, lineage: readonly Element[], namespaces: Namespaces): string[] {
    const context = lineage.reduce(
      (parent, element) =>
        parent.children.find((child) => (child as ElementNode<Element>).source === element)!,
      this.document,
    );
    return evaluate(expression, context, fontoxpath.evaluateXPath.STRINGS_TYPE, namespaces) as string[];
  }
}

function evaluate(expression: string, context: XPathNode, type: number, namespaces: Namespaces): unknown {
  const namespaceResolver = (prefix: string): string | null =>
    prefix === "xml" ? XML_NAMESPACE : namespaces(prefix) || null;
  return evaluateLimited(expression, context, null, type, { namespaceResolver });
}
