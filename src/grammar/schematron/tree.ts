import type { IDomFacade } from "fontoxpath";
import {
  type Attribute,
  type NamespaceScope,
  type StartTag,
  type XmlName,
  XMLNS_NAMESPACE,
  type XmlSink,
} from "../../xml/index.ts";
import { nameKey } from "../name-class.ts";
import { normalizeLineEnds } from "../text.ts";

export const NODE_TYPE = {
  element: 1,
  attribute: 2,
  text: 3,
  instruction: 7,
  comment: 8,
  document: 9,
} as const;

const NO_NAME: XmlName = { name: "", prefix: "", localName: "", namespace: "" };
const NO_NODES: RuleNode[] = [];

/** A node with the fields that fontoxpath reads. `at` is whatever position the sink was given. */
export class RuleNode {
  children = NO_NODES;
  attributes = NO_NODES;
  index = 0;
  scope: NamespaceScope | undefined;

  constructor(
    readonly nodeType: number,
    readonly xmlName: XmlName,
    readonly parent: RuleNode | null,
    readonly at: number,
    public data = "",
  ) {}

  get nodeName(): string {
    return this.xmlName.name;
  }

  get name(): string {
    return this.xmlName.name;
  }

  get target(): string {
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

/** A document as Schematron sees it: whitespace as written, attributes with their defaults, and indexes. */
export class RuleTree implements XmlSink {
  readonly document = new RuleNode(NODE_TYPE.document, NO_NAME, null, 0);
  /** In document order, without the attributes. */
  readonly nodes = [this.document];
  private readonly byName = new Map<string, RuleNode[]>();
  private readonly byAttribute = new Map<string, Map<string, RuleNode[]>>();
  private current = this.document;

  constructor(
    private readonly defaultsOf: (tag: StartTag) => readonly Attribute[],
    readonly url = "",
  ) {}

  /** Every node, in document order. */
  *withAttributes(): Generator<RuleNode> {
    for (const node of this.nodes) {
      yield node;
      yield* node.attributes;
    }
  }

  /** `name` is a `nameKey`. */
  elementsNamed(name: string): readonly RuleNode[] {
    return this.byName.get(name) ?? NO_NODES;
  }

  elementsWith(attribute: string, value: string): readonly RuleNode[] {
    let byValue = this.byAttribute.get(attribute);
    if (!byValue) {
      this.byAttribute.set(attribute, (byValue = new Map()));
      for (const node of this.nodes) {
        for (const { xmlName, data } of node.attributes)
          if (nameKey(xmlName) === attribute) addTo(byValue, data, node);
      }
    }
    return byValue.get(value) ?? NO_NODES;
  }

  startElement(tag: StartTag, scope: NamespaceScope, at: number): void {
    const element = this.append(NODE_TYPE.element, tag, at);
    element.scope = scope;
    const unset = this.defaultsOf(tag).filter(
      ({ name }) => !tag.attributes.some((each) => each.name === name),
    );
    if (tag.attributes.length + unset.length > 0) {
      element.attributes = [...tag.attributes, ...unset]
        .filter(({ namespace }) => namespace !== XMLNS_NAMESPACE)
        .map((each) => new RuleNode(NODE_TYPE.attribute, each, element, at, each.value));
    }
    addTo(this.byName, nameKey(tag), element);
    this.current = element;
  }

  endElement(): void {
    this.current = this.current.parent!;
  }

  text(raw: string, at: number): void {
    this.character(normalizeLineEnds(raw), raw, at);
  }

  cdata(raw: string, at: number): void {
    this.text(raw, at);
  }

  character(value: string, _raw: string, at: number): void {
    if (this.current === this.document || value === "") return;
    const last = this.current.children.at(-1);
    if (last?.nodeType === NODE_TYPE.text) last.data += value;
    else this.append(NODE_TYPE.text, NO_NAME, at, value);
  }

  comment(raw: string, at: number): void {
    this.append(NODE_TYPE.comment, NO_NAME, at, normalizeLineEnds(raw));
  }

  instruction(target: string, _gap: string, raw: string, at: number): void {
    this.append(
      NODE_TYPE.instruction,
      { ...NO_NAME, name: target, localName: target },
      at,
      normalizeLineEnds(raw),
    );
  }

  declaration(): void {}

  doctype(): void {}

  startEntity(): void {}

  endEntity(): void {}

  private append(nodeType: number, name: XmlName, at: number, data?: string): RuleNode {
    const { current } = this;
    const node = new RuleNode(nodeType, name, current, at, data);
    node.index = current.children.length;
    if (node.index === 0) current.children = [node];
    else current.children.push(node);
    this.nodes.push(node);
    return node;
  }
}

export function addTo(index: Map<string, RuleNode[]>, key: string, node: RuleNode): void {
  const known = index.get(key);
  if (known) known.push(node);
  else index.set(key, [node]);
}

const sibling = (node: RuleNode, step: number): RuleNode | null =>
  node.nodeType === NODE_TYPE.attribute ? null : (node.parent?.children[node.index + step] ?? null);

export const ruleFacade = {
  getAllAttributes: (node: RuleNode) => node.attributes,
  getAttribute: (node: RuleNode, name: string) =>
    node.attributes.find((each) => each.name === name)?.data ?? null,
  getChildNodes: (node: RuleNode) => node.children,
  getData: (node: RuleNode) => node.data,
  getFirstChild: (node: RuleNode) => node.children[0] ?? null,
  getLastChild: (node: RuleNode) => node.children.at(-1) ?? null,
  getNextSibling: (node: RuleNode) => sibling(node, 1),
  getPreviousSibling: (node: RuleNode) => sibling(node, -1),
  getParentNode: (node: RuleNode) => node.parent,
} as unknown as IDomFacade;
