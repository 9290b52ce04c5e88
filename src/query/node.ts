/** The one tree that XPath reads. The model, a stream of events and a light tree are each shown as these nodes. */
import {
  type Attribute,
  attributeValue,
  BASE_SCOPE,
  type Dtd,
  extendScope,
  type NamespaceScope,
  type StartTag,
  type XmlName,
  XMLNS_NAMESPACE,
} from "../xml/index.ts";

/** The DOM's numbers. */
export const NODE_TYPE = {
  element: 1,
  attribute: 2,
  text: 3,
  instruction: 7,
  comment: 8,
  document: 9,
  namespace: 13,
} as const;

export type NodeType = (typeof NODE_TYPE)[keyof typeof NODE_TYPE];

/** What the nodes of one tree share. */
export interface Tree {
  /** "" if it comes from no file. */
  readonly url: string;
  /** An expression made it. `url` is then only the base for addresses in it. */
  readonly isMade?: boolean;
  /** It holds records, whose values are each a `Datum`. */
  readonly isData?: boolean;
  readonly dtd?: Dtd;
  readonly attributeDefaults?: (tag: StartTag) => readonly Attribute[];
}

export const plainName = (name: string): XmlName => ({ name, prefix: "", localName: name, namespace: "" });

export const NO_NAME = plainName("");
export const NO_NODES: readonly XPathNode[] = [];

/** Attributes, and the children of a subclass, are made when they are first read. A tree never changes. */
export class XPathNode {
  /** Its place among its parent's children, or among the attributes. */
  index = 0;
  readonly depth: number;
  protected knownChildren: readonly XPathNode[] | undefined;
  private knownAttributes: readonly XPathNode[] | undefined;
  private knownScope: NamespaceScope | undefined;

  /** An element's `xmlName` is its start tag. `at` is a position in the terms of whoever made the tree. */
  constructor(
    readonly nodeType: NodeType,
    readonly xmlName: XmlName,
    readonly parent: XPathNode | null,
    readonly tree: Tree,
    readonly at = 0,
    /** The characters of a node that has no children. */
    public text = "",
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get tag(): StartTag | undefined {
    return this.nodeType === NODE_TYPE.element ? (this.xmlName as StartTag) : undefined;
  }

  get hasContent(): boolean {
    return this.nodeType === NODE_TYPE.element || this.nodeType === NODE_TYPE.document;
  }

  get children(): readonly XPathNode[] {
    return (this.knownChildren ??= this.hasContent ? this.readChildren() : NO_NODES);
  }

  /** With their defaults, and without the declarations of namespaces. */
  get attributes(): readonly XPathNode[] {
    return (this.knownAttributes ??= this.readAttributes());
  }

  /** The string value. */
  get data(): string {
    if (!this.hasContent) return this.text;
    let data = "";
    for (const child of this.children) if (child.nodeType <= NODE_TYPE.text) data += child.data;
    return data;
  }

  /** Only data that has booleans of its own, as JSON does, has nodes that are false. */
  get isTrue(): boolean {
    return true;
  }

  get root(): XPathNode {
    return this.parent?.root ?? this;
  }

  get scope(): NamespaceScope {
    const outer = (): NamespaceScope => this.parent?.scope ?? BASE_SCOPE;
    return (this.knownScope ??= this.tag ? extendScope(outer(), this.tag) : outer());
  }

  set scope(scope: NamespaceScope) {
    this.knownScope = scope;
  }

  get baseUrl(): string {
    const outer = this.parent?.baseUrl ?? this.tree.url;
    const base = this.tag && attributeValue(this.tag, "xml:base");
    return base === undefined ? outer : (URL.parse(base, outer || undefined)?.href ?? base);
  }

  /** For whoever builds the tree, before anything reads it. */
  append<Child extends XPathNode>(child: Child): Child {
    child.index = this.knownChildren?.length ?? 0;
    if (child.index === 0) this.knownChildren = [child];
    else (this.knownChildren as XPathNode[]).push(child);
    return child;
  }

  protected readChildren(): readonly XPathNode[] {
    return NO_NODES;
  }

  protected makeAttribute(attribute: Attribute): XPathNode {
    return new XPathNode(NODE_TYPE.attribute, attribute, this, this.tree, this.at, attribute.value);
  }

  protected readAttributes(): readonly XPathNode[] {
    const { tag } = this;
    if (!tag) return NO_NODES;
    const nodes: XPathNode[] = [];
    const add = (attribute: Attribute): void => {
      if (attribute.namespace === XMLNS_NAMESPACE) return;
      const node = this.makeAttribute(attribute);
      node.index = nodes.push(node) - 1;
    };
    tag.attributes.forEach(add);
    for (const each of this.tree.attributeDefaults?.(tag) ?? [])
      if (attributeValue(tag, each.name) === undefined) add(each);
    return nodes;
  }

  get name(): string {
    return this.xmlName.name;
  }

  get localName(): string {
    return this.xmlName.localName;
  }

  get prefix(): string | null {
    return this.xmlName.prefix || null;
  }

  get namespaceURI(): string | null {
    return this.xmlName.namespace || null;
  }
}

/** A node and all that it holds, attributes too, in document order. Recursion would pay for each level at each node. */
export function* nodesIn(top: XPathNode): Generator<XPathNode> {
  for (const waiting = [top]; waiting.length > 0;) {
    const node = waiting.pop()!;
    yield node;
    const { attributes, children } = node;
    for (let index = children.length - 1; index >= 0; index--) waiting.push(children[index]!);
    for (let index = attributes.length - 1; index >= 0; index--) waiting.push(attributes[index]!);
  }
}
