import { Fragment } from "prosemirror-model";
import { balancedRange, type Editor, nodesIn, type Range } from "../../edit/index.ts";
import {
  AuthorAttribute,
  type AuthorDocument,
  AuthorDocumentFragment,
  AuthorNode,
  commonParent,
  type Cursor,
  isBetweenBlocks,
  markedText,
  MARKER,
  type Place,
  placeAt,
  readNodes,
  rootElement,
  schema,
  splitsCharacter,
  standaloneXml,
  toOffset,
  toPos,
  withNewIds,
} from "../../model/index.ts";
import {
  evaluateXPath,
  evaluateXPathAsync,
  pathTo,
  unparsedEntityUri,
  type XPathItem,
} from "../../query/index.ts";
import { withoutIllegalCharacters, XmlError } from "../../xml/index.ts";
import { AuthorDocumentType } from "./doctype.ts";
import { AuthorOperationException, BadLocationException } from "./errors.ts";
import { type AuthorFilteredContent, type AuthorNodesFilter, filteredContent } from "./text-content.ts";

export const AuthorConstants = {
  POSITION_BEFORE: "Before",
  POSITION_AFTER: "After",
  POSITION_INSIDE_FIRST: "Inside as first child",
  POSITION_INSIDE_LAST: "Inside as last child",
} as const;

export type RelativePosition = (typeof AuthorConstants)[keyof typeof AuthorConstants];

export interface XPathOptions {
  /** By default, the node at the caret. */
  readonly contextNode?: AuthorNode | null;
  readonly ignoreTexts?: boolean;
  readonly ignoreComments?: boolean;
}

/** An options object or, as in Java, an optional context node and then `ignoreTexts, ignoreCData, ignoreComments`. */
type XPathArguments =
  [options?: XPathOptions] | [contextNode: AuthorNode | null, ...flags: boolean[]] | boolean[];

function xpathOptions(args: XPathArguments): XPathOptions {
  const [first] = args;
  if (first && typeof first === "object" && !(first instanceof AuthorNode)) return first;
  const [ignoreTexts, , ignoreComments] = args.filter((each) => typeof each === "boolean");
  return { contextNode: first instanceof AuthorNode ? first : null, ignoreTexts, ignoreComments };
}

/** What lies at an offset. */
export class OffsetInformation {
  static readonly IN_CONTENT = 0;
  static readonly ON_START_MARKER = 1;
  static readonly ON_END_MARKER = 2;

  /** @internal */
  constructor(
    private readonly positionType: number,
    private readonly container: AuthorNode,
    private readonly marked: AuthorNode | null,
  ) {}

  getPositionType(): number {
    return this.positionType;
  }

  /** As `getNodeAtOffset` gives it. */
  getNodeForOffset(): AuthorNode {
    return this.container;
  }

  /** The node whose marker is at the offset; null in text. */
  getNodeForMarkerOffset(): AuthorNode | null {
    return this.marked;
  }
}

/** The controller's methods that change nothing. An end offset is inclusive unless it says otherwise. */
export class ControllerReader {
  /** @internal */
  constructor(protected readonly editor: Editor) {}

  getAuthorDocumentNode(): AuthorDocument {
    return this.handle(this.editor.root) as AuthorDocument;
  }

  /** The whole content, with "\0" for each marker. */
  getContentCharSequence(): string {
    return MARKER + markedText(this.editor.doc.content) + MARKER;
  }

  /** Part of `getContentCharSequence`. */
  getChars(offset: number, length: number): string {
    const { nodeSize, content } = this.editor.doc;
    if (offset < 0 || length < 0 || offset + length > nodeSize) throw this.badLocation(offset + length);
    const inner = markedText(content, toPos(offset), toPos(offset + length));
    return length ? (offset === 0 ? MARKER : "") + inner + (offset + length === nodeSize ? MARKER : "") : "";
  }

  /** As `getChars`, without the markers. */
  getFilteredText(offset: number, length: number): string {
    return this.getChars(offset, length).replaceAll(MARKER, "");
  }

  /** Leaves out hidden and filtered nodes, and the markers of inline ones. */
  getFilteredContent(
    startOffset: number,
    endOffset: number,
    filter?: AuthorNodesFilter | null,
  ): AuthorFilteredContent {
    return filteredContent(this.editor, this.range(startOffset, endOffset), filter);
  }

  /** `offset` and `length` count text alone, with no markers. */
  getText(offset: number, length: number): string {
    const text = this.editor.doc.textContent;
    if (offset < 0 || length < 0 || offset + length > text.length) {
      throw new BadLocationException(
        `The text ends at ${text.length}, so it has no ${length} characters at ${offset}.`,
      );
    }
    return text.slice(offset, offset + length);
  }

  getTextContentLength(): number {
    return this.editor.doc.textContent.length;
  }

  /** The node that a caret at the offset is in. */
  getNodeAtOffset(offset: number): AuthorNode {
    return this.handle(offset === 0 ? this.editor.root : this.place(offset).parent);
  }

  getContentInformationAtOffset(offset: number): OffsetInformation {
    const container = this.getNodeAtOffset(offset);
    if (offset === 0) return new OffsetInformation(OffsetInformation.ON_START_MARKER, container, container);
    const { after, atEnd } = this.place(offset);
    if (after) return new OffsetInformation(OffsetInformation.ON_START_MARKER, container, this.handle(after));
    if (atEnd) return new OffsetInformation(OffsetInformation.ON_END_MARKER, container, container);
    return new OffsetInformation(OffsetInformation.IN_CONTENT, container, null);
  }

  getCommonParentNode(doc: AuthorDocument, startOffset: number, endOffset: number): AuthorNode;
  getCommonParentNode(startOffset: number, endOffset: number): AuthorNode;
  getCommonParentNode(...args: (AuthorDocument | number)[]): AuthorNode {
    const [from, to] = (args.slice(-2) as number[]).map((offset) => this.position(offset || 1));
    return this.handle(commonParent(this.editor.root, from!, to!));
  }

  /** The innermost node that is or holds each of the nodes. */
  getCommonAncestor(nodes: readonly AuthorNode[]): AuthorNode | null {
    let ancestor = nodes[0] ?? null;
    while (ancestor && !nodes.every((node) => node === ancestor || node.isDescendentOf(ancestor!))) {
      ancestor = ancestor.getParent();
    }
    return ancestor;
  }

  getStrictCommonAncestor(nodes: readonly AuthorNode[]): AuthorNode | null {
    const ancestor = this.getCommonAncestor(nodes);
    return ancestor && nodes.includes(ancestor) ? ancestor.getParent() : ancestor;
  }

  /** The sibling nodes that a selection covers once it is balanced. `selectionEnd` is exclusive. */
  getNodesToSelect(selectionStart: number, selectionEnd: number): AuthorNode[] {
    const range = balancedRange(this.editor.root, this.range(selectionStart, selectionEnd - 1));
    const { parent } = placeAt(this.editor.root, range.from);
    const nodes = nodesIn(parent, range);
    return (nodes.length > 0 ? nodes : [parent]).map((node) => this.handle(node));
  }

  inInlineContext(offset: number): boolean {
    return !isBetweenBlocks(this.place(offset));
  }

  isEditable(node: AuthorNode): boolean {
    const cursor = node.locate();
    return (
      cursor !== undefined && !cursor.style.isLocked && !cursor.closest(({ kind }) => kind === "reference")
    );
  }

  getDoctype(): AuthorDocumentType | null {
    const { doctype } = this.editor.context.dtd;
    return doctype
      ? new AuthorDocumentType(doctype.name, doctype.systemId, doctype.publicId, doctype.internalSubset)
      : null;
  }

  getUnparsedEntityUri(_context: AuthorNode | null, name: string): string | null {
    return unparsedEntityUri(this.editor.root, name) ?? null;
  }

  createNewDocumentTextFragment(text: string): AuthorDocumentFragment {
    const legal = withoutIllegalCharacters(text);
    return this.fragment(legal ? Fragment.from(schema.text(legal)) : Fragment.empty);
  }

  /** A fragment holds its content with the tracked changes accepted. */
  createDocumentFragment(startOffset: number, endOffset: number): AuthorDocumentFragment;
  createDocumentFragment(
    node: AuthorNode,
    options?: boolean | { copyContent?: boolean },
  ): AuthorDocumentFragment;
  createDocumentFragment(
    start: number | AuthorNode,
    end: number | boolean | { copyContent?: boolean } = true,
  ): AuthorDocumentFragment {
    if (typeof start === "number") {
      const { from, to } = this.range(start, end as number);
      if (from === to)
        throw new BadLocationException(`The range ${start} to ${end as number} runs backwards.`);
      if (splitsCharacter(this.editor.doc, from) || splitsCharacter(this.editor.doc, to))
        throw new BadLocationException(`The range ${start} to ${end as number} cuts a character in half.`);
      return this.fragment(this.editor.doc.slice(from, to).content);
    }
    const { node, kind } = start.cursor;
    const copiesContent = typeof end === "object" ? (end.copyContent ?? true) : end;
    if (kind === "document") return this.fragment(node.content);
    return this.fragment(Fragment.from(copiesContent ? node : node.copy(Fragment.empty)));
  }

  /** Reads XML with the namespaces and entities that hold at an offset. */
  createNewDocumentFragmentInContext(xml: string, offset: number): AuthorDocumentFragment {
    const { parent } = this.place(offset);
    const context = parent.closest(({ kind }) => kind === "element") ?? rootElement(this.editor.root);
    try {
      return this.fragment(readNodes(xml, context));
    } catch (error) {
      if (error instanceof XmlError) throw new AuthorOperationException(error.message, { cause: error });
      throw error;
    }
  }

  createNewDocumentFragmentsInContext(
    xml: readonly string[],
    offsets: readonly number[],
  ): AuthorDocumentFragment[] {
    if (xml.length !== offsets.length) throw new AuthorOperationException("Each fragment needs one offset.");
    return xml.map((each, index) => this.createNewDocumentFragmentInContext(each, offsets[index]!));
  }

  serializeFragmentToXML(fragment: AuthorDocumentFragment): string {
    return standaloneXml(fragment.content, this.editor.context);
  }

  /** The content of the fragment's one root, null if that is empty; the fragment itself if it has no such root. */
  unwrapDocumentFragment(fragment: AuthorDocumentFragment): AuthorDocumentFragment | null {
    const root = fragment.content.childCount === 1 ? fragment.content.firstChild! : undefined;
    if (!root || root.isText) return fragment;
    return root.content.size > 0 ? this.fragment(root.content) : null;
  }

  /** Throws an `XPathError` if the expression is bad. */
  evaluateXPath(expression: string, ...args: XPathArguments): XPathItem[] {
    const { context, isWanted } = this.xpathSetting(args);
    return evaluateXPath(expression, context, this.editor.nodes).filter(isWanted);
  }

  /** For an expression that reads other files. */
  async evaluateXPathAsync(expression: string, ...args: XPathArguments): Promise<XPathItem[]> {
    const { context, isWanted } = this.xpathSetting(args);
    return (await evaluateXPathAsync(expression, context, this.editor.nodes)).filter(isWanted);
  }

  private xpathSetting(args: XPathArguments): { context: Cursor; isWanted: (item: XPathItem) => boolean } {
    const options = xpathOptions(args);
    const { root, head } = this.editor;
    const ignored: number[] = [];
    if (options.ignoreTexts) ignored.push(AuthorNode.NODE_TYPE_TEXT);
    if (options.ignoreComments) ignored.push(AuthorNode.NODE_TYPE_COMMENT);
    return {
      context: options.contextNode ? this.cursorOf(options.contextNode) : placeAt(root, head).parent,
      isWanted: (item) => !(item instanceof AuthorNode && ignored.includes(item.getType())),
    };
  }

  /** An attribute has no offsets of its own, so its element stands for it. */
  findNodesByXPath(expression: string, ...args: XPathArguments): AuthorNode[] {
    const items = this.evaluateXPath(expression, ...args).map((item) =>
      item instanceof AuthorAttribute ? item.getOwnerElement() : item,
    );
    return [...new Set(items.filter((item) => item instanceof AuthorNode))];
  }

  /** The offset beside or inside the first node that the expression selects; -1 if it selects none. */
  getXPathLocationOffset(expression: string, position: RelativePosition): number {
    const node = this.findNodesByXPath(expression)[0];
    return node ? this.offsetBeside(node, position) : -1;
  }

  protected offsetBeside(node: AuthorNode, position: RelativePosition): number {
    const offsets: Record<RelativePosition, number> = {
      Before: node.getStartOffset(),
      After: node.getEndOffset() + 1,
      "Inside as first child": node.getStartOffset() + 1,
      "Inside as last child": node.getEndOffset(),
    };
    if (position in offsets) return offsets[position];
    throw new AuthorOperationException(`\`${position}\` is none of ${Object.keys(offsets).join(", ")}.`);
  }

  getXPathExpression(offset: number): string {
    return pathTo(this.place(offset).parent);
  }

  getXPathExpressionBuilder(offset: number): AuthorXPathExpressionBuilder {
    return new AuthorXPathExpressionBuilder(this.place(offset).parent);
  }

  protected handle(cursor: Cursor): AuthorNode {
    return this.editor.nodes.nodeFor(cursor);
  }

  protected cursorOf(node: AuthorNode): Cursor {
    const cursor = node.locate();
    if (cursor?.root !== this.editor.root)
      throw new AuthorOperationException("That node is not in the document.");
    return cursor;
  }

  protected fragment(content: Fragment): AuthorDocumentFragment {
    return new AuthorDocumentFragment(withNewIds(content), this.editor.context);
  }

  protected position(offset: number): number {
    if (!Number.isInteger(offset) || offset < 1 || toPos(offset) > this.editor.doc.content.size) {
      throw this.badLocation(offset);
    }
    return toPos(offset);
  }

  protected place(offset: number): Place {
    return placeAt(this.editor.root, this.position(offset));
  }

  /** An end just before the start gives an empty range. */
  protected range(startOffset: number, endOffset: number): Range {
    const last = toOffset(this.editor.doc.content.size);
    const from = this.position(startOffset === 0 ? 1 : startOffset);
    const to = this.position(endOffset === last ? last : endOffset + 1);
    if (to < from) throw new BadLocationException(`The range ${startOffset} to ${endOffset} runs backwards.`);
    return { from, to };
  }

  private badLocation(offset: number): BadLocationException {
    const last = toOffset(this.editor.doc.content.size);
    return new BadLocationException(
      `Offset ${offset} is not between the document's markers, at 0 and ${last}.`,
    );
  }
}

/** Makes the path to an element, with options. */
export class AuthorXPathExpressionBuilder {
  private includesIndexes = true;

  /** @internal */
  constructor(private readonly element: Cursor) {}

  /** Without indexes, the path selects the element's namesakes too. */
  includeIndexInParent(includes: boolean): this {
    this.includesIndexes = includes;
    return this;
  }

  getXpathExpression(): string {
    const path = pathTo(this.element);
    return this.includesIndexes ? path : path.replace(/\[\d+\](?=\/|$)/g, "");
  }
}
