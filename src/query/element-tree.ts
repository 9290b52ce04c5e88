/** XPath over a light tree of elements and text, for pointers and for published stylesheets. */
import type { StartTag } from "../xml/index.ts";
import { shownText } from "./model-query.ts";
import { NO_NAME, NO_NODES, NODE_TYPE, XPathNode } from "./node.ts";
import { XPath } from "./xpath/xpath.ts";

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

/** Its methods throw an `XPathError`. */
export class XPathTree<Element extends { readonly tag: StartTag }> {
  private readonly document: XPathNode;

  constructor(
    private readonly root: Element,
    childrenOf: ChildrenOf<Element>,
    url = "",
  ) {
    this.document = new XPathNode(NODE_TYPE.document, NO_NAME, null, { url });
    this.document.append(new ElementNode(root, this.document, childrenOf));
  }

  /** The elements and the texts that a path selects from the document. A pointer's XPath is version 1.0. */
  select(path: string, namespaceOf: Namespaces): (Element | string)[] {
    const items = new XPath(path, { namespaceOf, isVersion1: true }).evaluate(this.document);
    return items
      .filter((item) => item instanceof XPathNode)
      .flatMap((node): (Element | string)[] => {
        if (node instanceof ElementNode) return [node.source];
        return node === this.document ? [this.root] : node.nodeType === NODE_TYPE.text ? [node.text] : [];
      });
  }

  /** `lineage` runs from the root down to the context. */
  strings(expression: string, lineage: readonly Element[], namespaceOf: Namespaces): string[] {
    const context = lineage.reduce(
      (parent, element) =>
        parent.children.find((child) => (child as ElementNode<Element>).source === element)!,
      this.document,
    );
    return new XPath(expression, { namespaceOf, baseUrl: this.document.tree.url })
      .evaluate(context)
      .map(shownText);
  }
}
