import {
  type NamespaceScope,
  normalizeLineEnds,
  type StartTag,
  type XmlName,
  type XmlSink,
} from "../xml/index.ts";
import { NO_NAME, NODE_TYPE, type NodeType, plainName, type Tree, XPathNode } from "./node.ts";

/** Makes a tree of a stream of events, with whitespace as it is written. */
export class TreeBuilder implements XmlSink {
  readonly document: XPathNode;
  /** How many nodes it has made, without the attributes. */
  size = 1;
  private current: XPathNode;
  /** The text that further characters join. */
  private openText: XPathNode | undefined;

  /** Only a fragment has text outside its elements. */
  constructor(
    tree: Tree,
    private readonly isFragment = false,
  ) {
    this.current = this.document = new XPathNode(NODE_TYPE.document, NO_NAME, null, tree);
  }

  startElement(tag: StartTag, scope: NamespaceScope, at: number): void {
    this.current = this.append(NODE_TYPE.element, tag, at);
    this.current.scope = scope;
  }

  endElement(): void {
    this.current = this.current.parent!;
    this.openText = undefined;
  }

  text(raw: string, at: number): void {
    this.character(raw.includes("\r") ? normalizeLineEnds(raw) : raw, raw, at);
  }

  cdata(raw: string, at: number): void {
    this.text(raw, at);
  }

  character(value: string, _raw: string, at: number): void {
    if ((this.current === this.document && !this.isFragment) || value === "") return;
    if (this.openText) this.openText.text += value;
    else this.openText = this.append(NODE_TYPE.text, NO_NAME, at, value);
  }

  comment(raw: string, at: number): void {
    this.append(NODE_TYPE.comment, NO_NAME, at, normalizeLineEnds(raw));
  }

  instruction(target: string, _gap: string, raw: string, at: number): void {
    this.append(NODE_TYPE.instruction, plainName(target), at, normalizeLineEnds(raw));
  }

  declaration(): void {}

  doctype(): void {}

  startEntity(): void {}

  endEntity(): void {}

  private append(nodeType: NodeType, name: XmlName, at: number, text?: string): XPathNode {
    const { current } = this;
    this.size++;
    this.openText = undefined;
    return current.append(new XPathNode(nodeType, name, current, current.tree, at, text));
  }
}
