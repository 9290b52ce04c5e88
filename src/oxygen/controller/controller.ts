import { Fragment } from "prosemirror-model";
import {
  clear,
  deleteSelection,
  type Edit,
  type Editor,
  firstLeafPosition,
  fit,
  InvalidEditException,
  joinEnds,
  outcomeOf,
  refuse,
  rename,
  setAttribute,
  surround,
  withUnusedIds,
} from "../../edit/index.ts";
import {
  type AttrValue,
  AuthorDocumentFragment,
  type AuthorElement,
  type AuthorNode,
  type Cursor,
  differencesBetween,
  dropRepeatedNamespaces,
  isElement,
  prologOf,
  rootElement,
  toOffset,
  withAttribute,
} from "../../model/index.ts";
import { type Doctype, isQName } from "../../xml/index.ts";
import { followDoctype, serializeDoctype } from "./doctype.ts";
import { AuthorOperationException } from "./errors.ts";
import { ControllerHooks } from "./hooks.ts";
import type { RelativePosition } from "./reader.ts";
import { AuthorSchemaManager } from "./schema-manager.ts";
import { TextContentIterator } from "./text-content.ts";

/** Null removes the attribute. */
export type AttributeValue = AttrValue | string | null;
export type AttributeValues = ReadonlyMap<string, AttributeValue> | Readonly<Record<string, AttributeValue>>;

/** An offset, a node or an XPath expression. With none, the caret. */
type Location = number | AuthorNode | string | null | undefined;

/** An options object or, as in Java, an optional action id and then `replaceSelection`. */
type SchemaAwareArguments = (SchemaAwareOptions | RelativePosition | number | boolean | undefined)[];

export interface SchemaAwareOptions {
  readonly replaceSelection?: boolean;
}

export class SchemaAwareHandlerResult {
  static readonly RESULT_ID_HANDLE_INSERT_FRAGMENT_OFFSET = "result.id.handle.insert.fragment.offset";

  /** @internal */
  constructor(
    /** Where the fragment starts now. */
    readonly offset: number,
  ) {}

  getResult(id: string): number | null {
    return id === SchemaAwareHandlerResult.RESULT_ID_HANDLE_INSERT_FRAGMENT_OFFSET ? this.offset : null;
  }
}

export interface RangeProcessor {
  /** Returns the content to have in the fragment's place, or nothing to keep it. */
  process(fragment: AuthorDocumentFragment): AuthorDocumentFragment | string | void;
}

export interface UndoManager {
  canUndo(): boolean;
  canRedo(): boolean;
  undo(): boolean;
  redo(): boolean;
}

/**
 * A program's way to read and change a document, under the names of Oxygen's Author API. Its edits
 * keep the document well-formed; only those named `SchemaAware` ask the grammar. One that cannot be
 * made changes nothing: it returns false where the method returns a boolean, and else throws an `AuthorOperationException`.
 */
export class AuthorDocumentController extends ControllerHooks {
  /** @internal Offers a fragment to the framework's handler, and says whether that has inserted it. */
  handlesInsertion: (offset: number, fragment: AuthorDocumentFragment) => boolean = () => false;

  /** @internal */
  constructor(editor: Editor) {
    super(editor);
    followDoctype(editor);
  }

  insertText(offset: number, text: string): void {
    const pos = this.position(offset);
    this.change((edit) => edit.select(edit.insertText(pos, text)));
  }

  /** Leaves the caret in the fragment's first leaf. With no location, inserts at the caret. */
  insertXMLFragment(xml: string, offset: number): void;
  insertXMLFragment(xml: string, location?: AuthorNode | string | null, position?: RelativePosition): void;
  insertXMLFragment(xml: string, location?: Location, position?: RelativePosition): void {
    const offset = this.offsetOf(location, position);
    this.insertFragment(offset, this.createNewDocumentFragmentInContext(xml, offset));
  }

  insertFragment(offset: number, fragment: AuthorDocumentFragment): void {
    const pos = this.position(offset);
    this.change((edit) => {
      edit.insert(pos, this.contentFor(edit, pos, fragment));
      edit.select(firstLeafPosition(pos, fragment.content));
    });
  }

  /** As `insertXMLFragment`, but finds a valid way, as paste does. */
  insertXMLFragmentSchemaAware(
    xml: string,
    location: Location,
    ...args: SchemaAwareArguments
  ): SchemaAwareHandlerResult {
    const offset = this.offsetOf(
      location,
      args.find((each) => typeof each === "string"),
    );
    return this.insertFragmentSchemaAware(
      offset,
      this.createNewDocumentFragmentInContext(xml, offset),
      ...args,
    );
  }

  insertFragmentSchemaAware(
    offset: number,
    fragment: AuthorDocumentFragment,
    ...args: SchemaAwareArguments
  ): SchemaAwareHandlerResult {
    const replaceSelection = args.some((each) =>
      typeof each === "object" ? each?.replaceSelection : each === true,
    );
    const requested = this.position(offset);
    if (!replaceSelection && this.handlesInsertion(offset, fragment))
      return new SchemaAwareHandlerResult(offset);
    const start = this.change((edit) => {
      const target = edit.track(requested);
      if (replaceSelection) deleteSelection(edit);
      const pos = target();
      const content = withUnusedIds(
        edit.root,
        edit.context,
        this.contentFor(edit, pos, fragment),
        edit.at(pos).parent.scope,
      );
      if (content.size > 0) fit(edit, pos, content);
      return content.size > 0 ? Math.max(edit.head - content.size, 0) : pos;
    }, true);
    return new SchemaAwareHandlerResult(toOffset(start));
  }

  getAuthorSchemaManager(): AuthorSchemaManager {
    return new AuthorSchemaManager(this.editor);
  }

  /** An empty element that is in no document yet, for `insertElement`. */
  createElement(name: string): AuthorElement {
    if (!isQName(name)) throw new AuthorOperationException(`\`${name}\` is not a valid XML name.`);
    const inRoot = toOffset(rootElement(this.editor.root).contentStart);
    return this.createNewDocumentFragmentInContext(
      `<${name}/>`,
      inRoot,
    ).getContentNodes()[0] as AuthorElement;
  }

  insertElement(offset: number, element: AuthorNode): boolean {
    const pos = this.position(offset);
    return this.attempt((edit) => edit.insert(pos, Fragment.from(element.cursor.node)));
  }

  /** The offsets ascend, and all refer to the document as it is before the call. */
  insertMultipleFragments(
    _parent: AuthorElement,
    fragments: readonly AuthorDocumentFragment[],
    offsets: readonly number[],
  ): boolean {
    const positions = offsets.map((offset) => this.position(offset));
    return this.attempt((edit) => {
      if (fragments.length !== positions.length) refuse("Each fragment needs one offset.");
      for (let index = positions.length - 1; index >= 0; index--) {
        edit.insert(positions[index]!, this.contentFor(edit, positions[index]!, fragments[index]!));
      }
    });
  }

  insertMultipleElements(
    parent: AuthorElement,
    names: readonly string[],
    offsets: readonly number[],
    namespace?: string | null,
  ): void {
    const xml = names.map((name) =>
      namespace ? withAttribute(`<${name}/>`, "xmlns", namespace) : `<${name}/>`,
    );
    if (
      !this.insertMultipleFragments(parent, this.createNewDocumentFragmentsInContext(xml, offsets), offsets)
    ) {
      throw new AuthorOperationException("Elements cannot be inserted at one of those offsets.");
    }
  }

  /** Like elements that the range cuts through are joined; others keep their tags. */
  delete(startOffset: number, endOffset: number): boolean {
    const range = this.range(startOffset, endOffset);
    return this.attempt((edit) => this.deleteIn(edit, range.from, range.to));
  }

  multipleDelete(
    _parent: AuthorElement,
    startOffsets: readonly number[],
    endOffsets: readonly number[],
  ): void {
    const ranges = startOffsets.map((start, index) => this.range(start, endOffsets[index]!));
    this.change((edit) => ranges.toReversed().forEach(({ from, to }) => this.deleteIn(edit, from, to)));
  }

  deleteNode(node: AuthorNode): boolean {
    const cursor = node.locate();
    if (cursor?.root !== this.editor.root || !cursor.parent) return false;
    const { from, to } = this.range(node.getStartOffset(), node.getEndOffset());
    return this.attempt((edit) => clear(edit, { from, to }));
  }

  replaceRoot(fragment: AuthorDocumentFragment): void {
    const { content } = fragment;
    this.change((edit) => {
      if (content.childCount !== 1 || !isElement(content.firstChild))
        refuse("The fragment must be one element.");
      edit.replaceRoot(content.firstChild!);
    });
  }

  /** Splits a node, and those in it down to the offset. */
  split(node: AuthorNode, offset: number): boolean {
    const [cursor, pos] = [this.cursorOf(node), this.position(offset)];
    return cursor.contains(pos) && this.attempt((edit) => edit.split(pos, cursor));
  }

  /** The range moves into the fragment's first leaf. With the end before the start, this only inserts. */
  surroundInFragment(xml: string | AuthorDocumentFragment, startOffset: number, endOffset: number): void {
    const fragment =
      typeof xml === "string" ? this.createNewDocumentFragmentInContext(xml, startOffset) : xml;
    if (endOffset < startOffset) return this.insertFragment(startOffset, fragment);
    const range = this.range(startOffset, endOffset);
    this.change((edit) => surround(edit, range, this.contentFor(edit, range.from, fragment)));
  }

  surroundInText(header: string, footer: string, startOffset: number, endOffset: number): void {
    const { from, to } = this.range(startOffset, endOffset);
    this.change((edit) => {
      edit.insertText(to, footer);
      edit.insertText(from, header);
    });
  }

  renameElement(element: AuthorElement, name: string): void {
    const cursor = this.cursorOf(element);
    this.change((edit) => rename(edit, cursor, name));
  }

  setAttribute(name: string, value: AttributeValue, element: AuthorElement): void {
    this.setAttributes([[this.cursorOf(element), new Map([[name, value]])]]);
  }

  removeAttribute(name: string, element: AuthorElement): void {
    this.setAttribute(name, null, element);
  }

  setMultipleAttributes(
    parentOffset: number,
    elementOffsets: readonly number[],
    values: AttributeValues,
  ): void {
    this.setMultipleDistinctAttributes(
      parentOffset,
      elementOffsets,
      Array(elementOffsets.length).fill(values),
    );
  }

  setMultipleDistinctAttributes(
    _parentOffset: number,
    elementOffsets: readonly number[],
    values: readonly AttributeValues[],
  ): void {
    this.setAttributes(
      elementOffsets.map((offset, index) => {
        const element = this.place(offset).after;
        if (!element) throw new AuthorOperationException(`No element starts at offset ${offset}.`);
        return [element, values[index] ?? {}];
      }),
    );
  }

  /** Changes only what differs. False if that lies outside the range or cannot be edited. */
  processContentRange(startOffset: number, endOffset: number, processor: RangeProcessor): boolean {
    const { from, to } = this.range(startOffset, endOffset);
    const { content, openStart } = this.editor.doc.slice(from, to);
    const result = processor.process(this.fragment(content));
    if (result === undefined) return true;
    const fragment =
      typeof result === "string" ? this.createNewDocumentFragmentInContext(result, startOffset) : result;
    return this.attempt((edit) => {
      for (const change of differencesBetween(
        content,
        this.contentFor(edit, from, fragment),
        from - openStart,
      )) {
        if ("content" in change) {
          if (change.from < from || change.to > to) refuse("That changes more than the range.");
          edit.remove(change.from, change.to);
          edit.insert(change.from, change.content);
        } else if (change.attr === "tag" && change.pos >= from) {
          edit.retag(edit.nodeAt(change.pos), change.value.raw);
        }
      }
    });
  }

  getTextContentIterator(startOffset: number, endOffset: number): TextContentIterator {
    return new TextContentIterator(this.editor, this.range(startOffset, endOffset), ({ from, to }, text) =>
      this.change((edit) => {
        edit.remove(from, to);
        edit.insertText(from, text);
      }),
    );
  }

  /** Its entities can be used at once. The grammar, and references that are already expanded, follow on reopening. */
  setDoctype(doctype: Doctype): void {
    const { declaration, doctype: old, lineEnd } = prologOf(this.editor.doc);
    const lead = old ? old.slice(0, old.indexOf("<")) : declaration && lineEnd;
    this.change((edit) => edit.setDoctype(lead + serializeDoctype(doctype)));
  }

  /** For stylesheets to match as `:name`. It is neither saved nor undone. */
  setPseudoClass(name: string, element: AuthorElement): void {
    this.editor.setPseudoClass(this.cursorOf(element), name, true);
  }

  removePseudoClass(name: string, element: AuthorElement): void {
    this.editor.setPseudoClass(this.cursorOf(element), name, false);
  }

  setPseudoClassUndoable(name: string, element: AuthorElement): void {
    this.editor.setPseudoClass(this.cursorOf(element), name, true, true);
  }

  removePseudoClassUndoable(name: string, element: AuthorElement): void {
    this.editor.setPseudoClass(this.cursorOf(element), name, false, true);
  }

  /** The edits up to the matching `endCompoundEdit` are one undo step. Compound edits nest. */
  beginCompoundEdit(): void {
    this.editor.beginCompound();
  }

  endCompoundEdit(): void {
    this.editor.endCompound();
  }

  /** Takes back the edits since `beginCompoundEdit`. `endCompoundEdit` must still be called. */
  cancelCompoundEdit(): void {
    this.editor.cancelCompound();
  }

  getUndoManager(): UndoManager {
    const { editor } = this;
    return {
      canUndo: () => editor.canUndo,
      canRedo: () => editor.canRedo,
      undo: () => editor.undo(),
      redo: () => editor.redo(),
    };
  }

  /** Selects the first of the intervals, whose ends are exclusive. Undo restores the selection that an edit began with. */
  markSelection(intervals: readonly (readonly number[])[] | null, caretOffset: number): void {
    const [start = caretOffset, end = caretOffset] = intervals?.[0] ?? [];
    const [anchor, head] = caretOffset === start ? [end, start] : [start, end];
    this.editor.select(this.position(anchor), this.position(head));
  }

  protected offsetOf(location: Location, position: RelativePosition = "Inside as first child"): number {
    if (typeof location === "number") return location;
    if (!location) return toOffset(this.editor.head);
    if (typeof location !== "string")
      return this.offsetBeside(this.handle(this.cursorOf(location)), position);
    const offset = this.getXPathLocationOffset(location, position);
    if (offset < 0) throw new AuthorOperationException(`\`${location}\` selects no node.`);
    return offset;
  }

  protected contentFor(edit: Edit, pos: number, fragment: AuthorDocumentFragment): Fragment {
    return dropRepeatedNamespaces(fragment.content, edit.at(pos).parent.scope, edit.context.dtd);
  }

  private deleteIn(edit: Edit, from: number, to: number): void {
    const { root } = edit;
    const end = edit.track(to);
    clear(edit, { from, to });
    joinEnds(edit, from, end());
    if (edit.root === root) refuse("The range holds only one tag of an element.");
  }

  private setAttributes(changes: readonly (readonly [Cursor, AttributeValues])[]): void {
    this.change((edit) => {
      for (const [{ pos }, values] of changes.toSorted(([a], [b]) => b.pos - a.pos)) {
        for (const [name, value] of values instanceof Map ? values : Object.entries(values)) {
          setAttribute(edit, edit.nodeAt(pos), name, value?.toString() ?? null);
        }
      }
    });
  }

  private change<Result>(build: (edit: Edit) => Result, isGuided = false): Result {
    try {
      return this.editor.change(build, { isGuided });
    } catch (error) {
      if (error instanceof InvalidEditException)
        throw new AuthorOperationException(error.message, { cause: error });
      throw error;
    }
  }

  private attempt(build: (edit: Edit) => unknown): boolean {
    return outcomeOf(() => this.editor.change(build)) === undefined;
  }
}
