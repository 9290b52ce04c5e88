import type { Fragment, Node } from "prosemirror-model";
import type { Cascade, ComputedStyle, NodeState, Subject } from "../style/index.ts";
import {
  type Attribute,
  attributeValue,
  type Dtd,
  extendScope,
  type NamespaceScope,
  type StartTag,
} from "../xml/index.ts";
import { childAtOffset, commonEnds, cutChildren } from "./chunks.ts";
import { kindOf, type NodeKind, tagOf } from "./schema.ts";

/** What a document's nodes are read against. Fixed while it is open. */
export interface DocumentContext {
  readonly url: string;
  readonly cascade: Cascade;
  readonly dtd: Dtd;
  /** The bindings in force above the root element. */
  readonly namespaces: NamespaceScope;
  /** An extension's name for an element, to show in place of its own. */
  labelOf?: (element: Cursor) => string | undefined;
  /** Set only while a page draws. */
  readonly statesOf?: (node: Cursor) => readonly NodeState[];
  readonly attributeDefaults: (tag: StartTag) => readonly Attribute[];
  /** Whether an element stands for content that is written elsewhere. */
  readonly isReplaced?: (tag: StartTag) => boolean;
}

/** A node other than text at its place in one version of a document. Made as needed, never updated. */
export class Cursor implements Subject {
  private knownStyle: ComputedStyle | undefined;
  private knownScope: NamespaceScope | undefined;

  private constructor(
    readonly context: DocumentContext,
    readonly node: Node,
    readonly parent: Cursor | undefined,
    readonly index: number,
    /** The position just before the node; -1 for the document. */
    readonly pos: number,
  ) {}

  static root(doc: Node, context: DocumentContext): Cursor {
    return new Cursor(context, doc, undefined, 0, -1);
  }

  get kind(): NodeKind {
    return kindOf(this.node) as NodeKind;
  }

  get tag(): StartTag {
    return tagOf(this.node);
  }

  get states(): readonly NodeState[] | undefined {
    return this.context.statesOf?.(this);
  }

  get identity(): object {
    return this.node;
  }

  get lineage(): object {
    return this.node.attrs;
  }

  get childCount(): number {
    return this.node.childCount;
  }

  get contentStart(): number {
    return this.pos + 1;
  }

  get contentEnd(): number {
    return this.contentStart + this.node.content.size;
  }

  /** The position just after the node. */
  get end(): number {
    return this.contentEnd + 1;
  }

  get isEmpty(): boolean {
    return this.node.content.size === 0;
  }

  get hasText(): boolean {
    return this.node.children.some((child) => child.isText);
  }

  get isRootElement(): boolean {
    return this.kind === "element" && this.parent?.kind === "document";
  }

  get isReplaced(): boolean {
    return this.tag.attributes.length > 0 && (this.context.isReplaced?.(this.tag) ?? false);
  }

  get root(): Cursor {
    return this.parent?.root ?? this;
  }

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }

  get firstChild(): Cursor | undefined {
    return this.childFrom(0, this.contentStart);
  }

  get lastChild(): Cursor | undefined {
    return this.childUpTo(this.node.childCount, this.contentEnd);
  }

  get nextSibling(): Cursor | undefined {
    return this.parent?.childFrom(this.index + 1, this.end);
  }

  get previousSibling(): Cursor | undefined {
    return this.parent?.childUpTo(this.index, this.pos);
  }

  get style(): ComputedStyle {
    return (this.knownStyle ??= this.context.cascade.styleOf(this, this.parent?.style));
  }

  get scope(): NamespaceScope {
    return (this.knownScope ??= extendScope(this.parent?.scope ?? this.context.namespaces, this.tag));
  }

  /** Whether it takes lines of its own. A comment does among blocks, and an entity that holds one. */
  get isBlock(): boolean {
    if (!this.parent || this.parent.kind === "document" || this.style.isBlock) return true;
    if (this.kind === "reference" && !this.isEmpty)
      return [...this.children()].some((child) => child.style.isBlock);
    return this.isAside && this.isClearOn(-1) && this.isClearOn(1);
  }

  /** The value as written, or else the default that the DTD or grammar gives. */
  attribute(name: string): string | undefined {
    return (
      attributeValue(this.tag, name) ??
      this.context.attributeDefaults(this.tag).find((attribute) => attribute.name === name)?.value
    );
  }

  /** `pos` is the position before the child, which the caller knows. */
  child(index: number, pos: number): Cursor {
    return new Cursor(this.context, this.node.child(index), this, index, pos);
  }

  /** The first child other than text that starts at or after a position. */
  childAfter(pos: number): Cursor | undefined {
    if (pos <= this.contentStart) return this.firstChild;
    const { index, start } = childAtOffset(this.node.content, pos - 1 - this.contentStart);
    return this.childFrom(
      index + 1,
      this.contentStart + start + (this.node.maybeChild(index)?.nodeSize ?? 0),
    );
  }

  childrenKeptFrom(identity: object): number {
    return commonEnds((identity as Node).content, this.node.content).head;
  }

  /** What it holds between two positions of the document. */
  contentBetween(from: number, to: number): Fragment {
    return cutChildren(this.node.content, from - this.contentStart, to - this.contentStart);
  }

  /** This node as it would be with other content, to see how that content would be styled. */
  holding(content: Fragment): Cursor {
    return new Cursor(this.context, this.node.copy(content), this.parent, this.index, this.pos);
  }

  /** Another node at this one's place, to see how it would be styled and numbered there. */
  replacedBy(node: Node): Cursor {
    return new Cursor(this.context, node, this.parent, this.index, this.pos);
  }

  *children(): Generator<Cursor> {
    for (let child = this.firstChild; child; child = child.nextSibling) yield child;
  }

  /** The child elements, those that entities bring in included. */
  *childElements(): Generator<Cursor> {
    for (const child of this.children()) {
      if (child.kind === "element") yield child;
      else if (child.kind === "reference") yield* child.childElements();
    }
  }

  /** This node and those around it, innermost first. */
  *ancestry(): Generator<Cursor> {
    yield this;
    for (let cursor = this.parent; cursor; cursor = cursor.parent) yield cursor;
  }

  closest(test: (cursor: Cursor) => boolean): Cursor | undefined {
    return test(this) ? this : this.parent?.closest(test);
  }

  contains(pos: number): boolean {
    return this.contentStart <= pos && pos <= this.contentEnd;
  }

  private childFrom(firstIndex: number, firstPos: number): Cursor | undefined {
    const { content } = this.node;
    for (let index = firstIndex, pos = firstPos; index < content.childCount; index++) {
      const { isText, nodeSize } = content.child(index);
      if (!isText) return this.child(index, pos);
      pos += nodeSize;
    }
    return undefined;
  }

  private childUpTo(endIndex: number, endPos: number): Cursor | undefined {
    const { content } = this.node;
    for (let index = endIndex - 1, pos = endPos; index >= 0; index--) {
      const { isText, nodeSize } = content.child(index);
      pos -= nodeSize;
      if (!isText) return this.child(index, pos);
    }
    return undefined;
  }

  /** A node that says nothing about the line it is in. */
  private get isAside(): boolean {
    return (
      this.kind === "comment" || this.kind === "instruction" || (this.kind === "reference" && this.isEmpty)
    );
  }

  private isClearOn(side: -1 | 1): boolean {
    const parent = this.parent!;
    let { index } = this;
    let sibling = side < 0 ? this.previousSibling : this.nextSibling;
    while (sibling?.index === index + side) {
      if (!sibling.isAside) return sibling.isBlock;
      index = sibling.index;
      sibling = side < 0 ? sibling.previousSibling : sibling.nextSibling;
    }
    return !parent.node.maybeChild(index + side) && parent.isBlock;
  }
}

/** A position, with the nodes that meet there. */
export interface Place {
  readonly pos: number;
  readonly parent: Cursor;
  /** The index of the child that the position is in or before. */
  readonly index: number;
  /** The nodes that touch the position; undefined beside text and at the parent's edges. */
  readonly before: Cursor | undefined;
  readonly after: Cursor | undefined;
  readonly atStart: boolean;
  readonly atEnd: boolean;
}

export function placeAt(root: Cursor, pos: number): Place {
  if (!root.contains(pos)) throw new RangeError(`Position ${pos} is outside the document.`);
  return placeIn(root, pos);
}

function placeIn(parent: Cursor, pos: number): Place {
  const { index, start } = childAtOffset(parent.node.content, pos - parent.contentStart);
  const isInChild = parent.contentStart + start < pos;
  const next = parent.node.maybeChild(index);
  if (isInChild && !next!.isText) return placeIn(parent.child(index, parent.contentStart + start), pos);
  const previous = isInChild ? null : parent.node.maybeChild(index - 1);
  return {
    pos,
    parent,
    index,
    before: previous && !previous.isText ? parent.child(index - 1, pos - previous.nodeSize) : undefined,
    after: next && !next.isText ? parent.child(index, pos) : undefined,
    atStart: pos === parent.contentStart,
    atEnd: pos === parent.contentEnd,
  };
}

/** Whether the position is on no line: beside a block, with a block or an edge on its other side. */
export function isBetweenBlocks({ before, after, atStart, atEnd }: Place): boolean {
  if (atStart && atEnd) return false;
  return (atStart || before?.isBlock === true) && (atEnd || after?.isBlock === true);
}

/** The innermost node that holds both positions. */
export function commonParent(root: Cursor, from: number, to: number): Cursor {
  return placeAt(root, from).parent.closest((cursor) => cursor.contains(to))!;
}

export function rootElement(root: Cursor): Cursor {
  return root.childElements().next().value!;
}
