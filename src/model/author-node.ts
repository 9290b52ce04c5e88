import { attributeValue, type XmlName } from "../xml/index.ts";
import { offsetOfChild } from "./chunks.ts";
import { type Cursor, placeAt, rootElement } from "./cursor.ts";
import { idOf, type NodeKind, toOffset } from "./schema.ts";

/** An attribute's value, and whether the file states it or the grammar supplies it. */
export class AttrValue {
  constructor(
    private readonly value: string,
    private readonly specified = true,
  ) {}

  getValue(): string {
    return this.value;
  }

  isSpecified(): boolean {
    return this.specified;
  }

  toString(): string {
    return this.value;
  }
}

/**
 * A handle on a node. It follows the node through edits, and there is one for each node, so handles
 * can be compared with `===`. Once its node is deleted, it describes the node as it last stood.
 */
export class AuthorNode {
  static readonly NODE_TYPE_ELEMENT = 0;
  static readonly NODE_TYPE_TEXT = 1;
  static readonly NODE_TYPE_DOCUMENT = 2;
  static readonly NODE_TYPE_COMMENT = 3;
  static readonly NODE_TYPE_CDATA = 4;
  static readonly NODE_TYPE_PI = 5;
  static readonly NODE_TYPE_PSEUDO_ELEMENT = 6;
  static readonly NODE_TYPE_REFERENCE = 7;
  static readonly NODE_TYPE_PSEUDO_DOCTYPE = 8;
  static readonly NODE_NAME_CDATA = "#cdata";
  static readonly NODE_NAME_COMMENT = "#comment";
  static readonly NODE_NAME_DOCUMENT = "#document";
  static readonly NODE_NAME_PI = "#processing-instruction";

  #lastSeen: Cursor;
  #soughtIn: Cursor;
  #isPresent = true;
  readonly #registry: NodeRegistry;

  /** @internal */
  constructor(cursor: Cursor, registry: NodeRegistry) {
    this.#lastSeen = cursor;
    this.#soughtIn = cursor.root;
    this.#registry = registry;
  }

  /** @internal Where the node is now; undefined if it is no longer in the document. */
  locate(): Cursor | undefined {
    const root = this.#registry.root();
    if (root !== this.#soughtIn) {
      const found = relocate(this.#lastSeen, root);
      this.#isPresent = found !== undefined;
      this.#lastSeen = found ?? this.#lastSeen;
      this.#soughtIn = root;
    }
    return this.#isPresent ? this.#lastSeen : undefined;
  }

  /** @internal */
  get cursor(): Cursor {
    return this.locate() ?? this.#lastSeen;
  }

  /** @internal */
  protected handleOf(cursor: Cursor): AuthorNode {
    return this.#registry.nodeFor(cursor);
  }

  getType(): number {
    return NODE_TYPES[this.cursor.kind];
  }

  getName(): string {
    return this.cursor.kind === "instruction" ? AuthorNode.NODE_NAME_PI : this.cursor.tag.name;
  }

  /** As `getName`, but an instruction gives its target, and a framework may have a name of its own for an element. */
  getDisplayName(): string {
    const { cursor } = this;
    return (cursor.kind === "element" && cursor.context.labelOf?.(cursor)) || cursor.tag.name;
  }

  getNamespace(): string {
    return this.cursor.tag.namespace;
  }

  /** The offset of the start marker. */
  getStartOffset(): number {
    return toOffset(this.cursor.pos);
  }

  /** The offset of the end marker. */
  getEndOffset(): number {
    return toOffset(this.cursor.contentEnd);
  }

  getTextContent(): string {
    return this.cursor.node.textContent;
  }

  /** The root element's parent is the document, whose own is null. */
  getParent(): AuthorNode | null {
    const { parent } = this.cursor;
    return parent ? this.handleOf(parent) : null;
  }

  /** Null for a node of a fragment. */
  getOwnerDocument(): AuthorDocument | null {
    return this.#registry.isFragment ? null : (this.handleOf(this.#registry.root()) as AuthorDocument);
  }

  isDescendentOf(ancestor: AuthorNode): boolean {
    const parent = this.getParent();
    return parent !== null && (parent === ancestor || parent.isDescendentOf(ancestor));
  }

  getXMLBaseURL(): URL {
    return new URL(baseUrlOf(this.cursor));
  }
}

const NODE_TYPES: Record<NodeKind, number> = {
  element: AuthorNode.NODE_TYPE_ELEMENT,
  document: AuthorNode.NODE_TYPE_DOCUMENT,
  comment: AuthorNode.NODE_TYPE_COMMENT,
  cdata: AuthorNode.NODE_TYPE_CDATA,
  instruction: AuthorNode.NODE_TYPE_PI,
  reference: AuthorNode.NODE_TYPE_REFERENCE,
};

export class AuthorParentNode extends AuthorNode {
  /** The children other than text. */
  getContentNodes(): AuthorNode[] {
    return Array.from(this.cursor.children(), (child) => this.handleOf(child));
  }
}

export class AuthorReferenceNode extends AuthorParentNode {}

export class AuthorDocument extends AuthorParentNode {
  getRootElement(): AuthorElement {
    return this.handleOf(rootElement(this.cursor)) as AuthorElement;
  }

  getSystemID(): string {
    return this.cursor.context.url;
  }

  /** The number of characters, markers included. */
  getLength(): number {
    return this.cursor.node.nodeSize;
  }
}

export class AuthorElement extends AuthorParentNode {
  getLocalName(): string {
    return this.cursor.tag.localName;
  }

  getAttribute(name: string): AttrValue | null {
    const value = this.cursor.attribute(name);
    return value === undefined
      ? null
      : new AttrValue(value, attributeValue(this.cursor.tag, name) !== undefined);
  }

  /** Counts the attributes written in the tag. */
  getAttributesCount(): number {
    return this.cursor.tag.attributes.length;
  }

  getAttributeAtIndex(index: number): string | null {
    return this.cursor.tag.attributes[index]?.name ?? null;
  }

  hasPseudoClass(name: string): boolean {
    return this.cursor.tag.pseudoClasses?.includes(name) ?? false;
  }

  getElementsByLocalName(localName: string): AuthorElement[] {
    return [...this.cursor.childElements()]
      .filter((child) => child.tag.localName === localName)
      .map((child) => this.handleOf(child) as AuthorElement);
  }
}

/** A run of text that XPath selected. It has no markers, and does not follow edits. */
export class AuthorTextNode extends AuthorNode {
  /** @internal */
  constructor(
    parent: Cursor,
    registry: NodeRegistry,
    private readonly run: { readonly from: number; readonly to: number; readonly text: string },
  ) {
    super(parent, registry);
  }

  override getType = (): number => AuthorNode.NODE_TYPE_TEXT;
  override getName = (): string => "#text";
  override getDisplayName = (): string => "#text";
  override getNamespace = (): string => "";
  override getStartOffset = (): number => toOffset(this.run.from);
  /** The offset of the last character. */
  override getEndOffset = (): number => toOffset(this.run.to) - 1;
  override getTextContent = (): string => this.run.text;
  override getParent = (): AuthorNode => this.handleOf(this.cursor);
}

/** An attribute that XPath selected. */
export class AuthorAttribute extends AttrValue {
  /** @internal */
  constructor(
    private readonly name: XmlName,
    value: string,
    private readonly owner: AuthorElement,
  ) {
    super(value, attributeValue(owner.cursor.tag, name.name) !== undefined);
  }

  getName(): string {
    return this.name.name;
  }

  getOwnerElement(): AuthorElement {
    return this.owner;
  }
}

const HANDLE_CLASSES: Record<NodeKind, typeof AuthorNode> = {
  document: AuthorDocument,
  element: AuthorElement,
  reference: AuthorReferenceNode,
  comment: AuthorNode,
  cdata: AuthorNode,
  instruction: AuthorNode,
};

/** Hands out the one `AuthorNode` of each node of a document or fragment. */
export class NodeRegistry {
  private readonly handles = new Map<number, WeakRef<AuthorNode>>();
  private readonly forgetting = new FinalizationRegistry<number>((id) => {
    if (!this.handles.get(id)?.deref()) this.handles.delete(id);
  });

  constructor(
    readonly root: () => Cursor,
    readonly isFragment = false,
  ) {}

  nodeFor(cursor: Cursor): AuthorNode {
    const id = idOf(cursor.node);
    let handle = this.handles.get(id)?.deref();
    if (!handle) {
      handle = new HANDLE_CLASSES[cursor.kind](cursor, this);
      this.handles.set(id, new WeakRef(handle));
      this.forgetting.register(handle, id);
    }
    return handle;
  }
}

/** The URL that references in a node are relative to, after `xml:base`. */
export function baseUrlOf(cursor: Cursor): string {
  const outer = cursor.parent ? baseUrlOf(cursor.parent) : cursor.context.url;
  const base = attributeValue(cursor.tag, "xml:base");
  return (base !== undefined && URL.parse(base, outer)?.href) || outer;
}

/** Finds a node in another version of its document: near where it was if possible, else anywhere. */
export function relocate(old: Cursor, root: Cursor): Cursor | undefined {
  if (!old.parent) return root;
  const id = idOf(old.node);
  const parent = relocate(old.parent, root);
  return (parent && childWithId(id, parent, old.index)) ?? descendantWithId(id, root);
}

/** Searches outwards from an index. */
function childWithId(id: number, parent: Cursor, near: number): Cursor | undefined {
  const { content } = parent.node;
  const hasId = (index: number): boolean => content.maybeChild(index)?.attrs.id === id;
  for (let distance = 0; distance <= near || near + distance < content.childCount; distance++) {
    const index = hasId(near + distance) ? near + distance : near - distance;
    if (hasId(index)) return parent.child(index, parent.contentStart + offsetOfChild(content, index));
  }
  return undefined;
}

function descendantWithId(id: number, root: Cursor): Cursor | undefined {
  let found: number | undefined;
  root.node.descendants((node, pos) => {
    if (idOf(node) === id) found = pos;
    return found === undefined;
  });
  return found === undefined ? undefined : placeAt(root, found).after;
}
