/** XPath over a tree of elements and text, for pointers and for published stylesheets. */
import fontoxpath, { type IDomFacade } from "fontoxpath";
import { evaluateLimited } from "../../query/index.ts";
import { type StartTag, XML_NAMESPACE, type XmlName, XMLNS_NAMESPACE } from "../../xml/index.ts";

const [ELEMENT, ATTRIBUTE, TEXT, DOCUMENT] = [1, 2, 3, 9];

interface PathNode<Element = unknown> {
  readonly nodeType: number;
  readonly name?: string;
  readonly parent: PathNode<Element> | null;
  readonly index: number;
  readonly source?: Element | string;
  readonly value?: string;
  children(): PathNode<Element>[];
  attributes(): PathNode<Element>[];
}

const none = (): never[] => [];

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

function named({ name, localName, prefix, namespace }: XmlName): object {
  return { name, nodeName: name, localName, prefix: prefix || null, namespaceURI: namespace || null };
}

const facade = {
  getAllAttributes: (node: PathNode) => node.attributes(),
  getAttribute: (node: PathNode, name: string) =>
    node.attributes().find((each) => each.name === name)?.value ?? null,
  getChildNodes: (node: PathNode) => node.children(),
  getData: (node: PathNode) => node.value,
  getFirstChild: (node: PathNode) => node.children()[0] ?? null,
  getLastChild: (node: PathNode) => node.children().at(-1) ?? null,
  getNextSibling: (node: PathNode) => node.parent?.children()[node.index + 1] ?? null,
  getPreviousSibling: (node: PathNode) => node.parent?.children()[node.index - 1] ?? null,
  getParentNode: (node: PathNode) => node.parent,
} as unknown as IDomFacade;

type Namespaces = (prefix: string) => string | undefined;

/** Its methods throw a `LimitError` past the limits on XPath, and another error for an expression that is wrong. */
export class XPathTree<Element extends { readonly tag: StartTag }> {
  private readonly document: PathNode<Element>;
  private readonly nodes = new Map<Element, PathNode<Element>>();

  constructor(
    private readonly root: Element,
    private readonly childrenOf: (element: Element) => readonly (Element | string)[],
  ) {
    const children = once(() => [this.wrap(root, this.document, 0)]);
    this.document = { nodeType: DOCUMENT, parent: null, index: 0, children, attributes: none };
  }

  /** The elements and the texts that a path selects from the document. */
  select(path: string, namespaces: Namespaces): (Element | string)[] {
    const nodes = this.evaluate(path, this.document, fontoxpath.evaluateXPath.NODES_TYPE, namespaces);
    return (nodes as PathNode<Element>[]).flatMap(({ nodeType, source }) =>
      nodeType === DOCUMENT ? [this.root] : source === undefined ? [] : [source],
    );
  }

  /** `lineage` runs from the root down to the context. */
  strings(expression: string, lineage: readonly Element[], namespaces: Namespaces): string[] {
    let context = this.document;
    for (const element of lineage) {
      context.children();
      context = this.nodes.get(element)!;
    }
    return this.evaluate(expression, context, fontoxpath.evaluateXPath.STRINGS_TYPE, namespaces) as string[];
  }

  private evaluate(
    expression: string,
    context: PathNode<Element>,
    type: number,
    namespaces: Namespaces,
  ): unknown {
    const namespaceResolver = (prefix: string): string | null =>
      prefix === "xml" ? XML_NAMESPACE : namespaces(prefix) || null;
    return evaluateLimited(expression, context, facade, null, type, { namespaceResolver });
  }

  private wrap(source: Element | string, parent: PathNode<Element>, index: number): PathNode<Element> {
    if (typeof source === "string")
      return { nodeType: TEXT, parent, index, source, value: source, children: none, attributes: none };
    const node: PathNode<Element> = {
      nodeType: ELEMENT,
      parent,
      index,
      source,
      ...named(source.tag),
      children: once(() => this.childrenOf(source).map((child, at) => this.wrap(child, node, at))),
      attributes: once(() =>
        source.tag.attributes
          .filter(({ namespace }) => namespace !== XMLNS_NAMESPACE)
          .map(({ value, ...name }) => ({
            nodeType: ATTRIBUTE,
            parent: node,
            index: NaN,
            ...named(name),
            value,
            children: none,
            attributes: none,
          })),
      ),
    };
    this.nodes.set(source, node);
    return node;
  }
}
