import { Fragment } from "prosemirror-model";
import { type AttributeProposal, type Editor, newElement, spellName, UsedIds } from "../../edit/index.ts";
import {
  AuthorDocumentFragment,
  type AuthorElement,
  type Cursor,
  isElement,
  type Place,
  placeAt,
  rootElement,
  tagOf,
  toPos,
} from "../../model/index.ts";
import { attributeValue, type XmlName } from "../../xml/index.ts";
import { BadLocationException } from "./errors.ts";

/** A proposal. It reads as its name. */
export class CIName {
  /** @internal */
  constructor(
    readonly name: string,
    readonly xmlName: XmlName,
    readonly annotation: string | null,
  ) {}

  getName = (): string => this.name;
  getQName = (): string => this.name;
  getNamespace = (): string => this.xmlName.namespace;
  getAnnotation = (): string | null => this.annotation;
  toString = (): string => this.name;
}

export class CIElement extends CIName {}

export class CIAttribute extends CIName {
  /** @internal */
  constructor(
    name: string,
    private readonly proposal: AttributeProposal,
  ) {
    super(name, proposal.name, proposal.description ?? null);
  }

  isRequired = (): boolean => this.proposal.required;
  getDefaultValue = (): string | null => this.proposal.defaultValue ?? null;
  getPossibleValues = (): string[] => [...this.proposal.values];
}

export class CIValue {
  constructor(readonly value: string) {}

  getValue = (): string => this.value;
  toString = (): string => this.value;
}

/** The contexts are opaque, and describe the document as it was when they were made. */
export interface WhatElementsCanGoHereContext {
  readonly place: Place;
}

export interface WhatAttributesCanGoHereContext {
  readonly element: Cursor;
}

export interface WhatPossibleValuesHasAttributeContext extends WhatAttributesCanGoHereContext {
  readonly attributeName: string;
}

/** Answers from the grammar or, with none, from what the document itself does. */
export class AuthorSchemaManager {
  /** Each element of a fragment must be a possible child of the parent. */
  static readonly VALIDATION_MODE_LAX = 0;
  /** As lax, and the first must also be allowed at that very place. */
  static readonly VALIDATION_MODE_STRICT_FIRST_CHILD_LAX_OTHERS = 1;

  /** @internal */
  constructor(private readonly editor: Editor) {}

  createWhatElementsCanGoHereContext(offset: number): WhatElementsCanGoHereContext | null {
    const place = this.place(offset);
    return place.parent.kind === "element" ? { place } : null;
  }

  createWhatAttributesCanGoHereContext(element: AuthorElement): WhatAttributesCanGoHereContext {
    return { element: element.cursor };
  }

  createWhatPossibleValuesHasAttributeContext(
    element: AuthorElement,
    attributeName: string,
  ): WhatPossibleValuesHasAttributeContext {
    return { element: element.cursor, attributeName };
  }

  /** Respects what follows the place as well as what precedes it. */
  whatElementsCanGoHere({ place }: WhatElementsCanGoHereContext): CIElement[] {
    return this.elements(this.editor.proposals.elementsAt(place), place.parent);
  }

  getChildrenElements({ place }: WhatElementsCanGoHereContext): CIElement[] {
    return this.elements(this.editor.proposals.childrenOf(place.parent), place.parent);
  }

  /** Leaves out those that the element has. */
  whatAttributesCanGoHere({ element }: WhatAttributesCanGoHereContext): CIAttribute[] {
    return this.attributes(element).filter(({ name }) => attributeValue(element.tag, name) === undefined);
  }

  /** For a reference to an id, the document's ids. */
  whatPossibleValuesHasAttribute({
    element,
    attributeName,
  }: WhatPossibleValuesHasAttributeContext): CIValue[] {
    const { proposals, root, context } = this.editor;
    const proposal = proposals
      .attributesOf(element)
      .find(({ name }) => spellName(name, element.scope, true).name === attributeName);
    const isReference = proposal?.idType !== undefined && proposal.idType !== "ID";
    return Array.from(
      isReference ? new UsedIds(root, context).all : (proposal?.values ?? []),
      (value) => new CIValue(value),
    );
  }

  whatPossibleValuesHasElement({ place }: WhatElementsCanGoHereContext): CIValue[] {
    return this.editor.proposals.textValues(place).map((value) => new CIValue(value));
  }

  getAttributeDescription({
    element,
    attributeName,
  }: WhatPossibleValuesHasAttributeContext): CIAttribute | null {
    return this.attributes(element).find(({ name }) => name === attributeName) ?? null;
  }

  /** Describes the element that the context is in. */
  getElementDescription(context: WhatElementsCanGoHereContext | WhatAttributesCanGoHereContext): CIElement {
    const element = "place" in context ? context.place.parent : context.element;
    return this.elements([element.tag], element)[0]!;
  }

  isElementDescriptionSupported(): boolean {
    return !this.isLearnSchema();
  }

  canInsertText(offset: number): boolean {
    return this.editor.proposals.allowsText(this.place(offset));
  }

  canInsertDocumentFragment(fragment: AuthorDocumentFragment, offset: number, mode?: number): boolean {
    return this.canInsertDocumentFragments([fragment], offset, mode);
  }

  canInsertDocumentFragments(
    fragments: readonly AuthorDocumentFragment[],
    where: number | WhatElementsCanGoHereContext,
    mode: number = AuthorSchemaManager.VALIDATION_MODE_STRICT_FIRST_CHILD_LAX_OTHERS,
  ): boolean {
    const { proposals } = this.editor;
    const place = typeof where === "number" ? this.place(where) : where.place;
    const nodes = fragments.flatMap(({ content }) => content.content);
    if (nodes.some((node) => node.text?.trim()) && !proposals.allowsText(place)) return false;
    if (this.isLearnSchema()) return place.parent.kind === "element";
    return nodes.filter(isElement).every((node, index) => {
      const isStrict = index === 0 && mode !== AuthorSchemaManager.VALIDATION_MODE_LAX;
      const { localName, namespace, name } = tagOf(node);
      return (isStrict ? proposals.elementsAt(place) : proposals.childrenOf(place.parent)).some(
        (each) => each.name === name || (each.localName === localName && each.namespace === namespace),
      );
    });
  }

  /** The element with its required attributes and children, as it would be made at the caret. */
  createAuthorDocumentFragment(element: CIElement): AuthorDocumentFragment {
    const edit = this.editor.draft();
    const pos = edit.caret.parent.kind === "element" ? edit.head : rootElement(edit.root).contentStart;
    return new AuthorDocumentFragment(Fragment.from(newElement(edit, pos, element.xmlName)), edit.context);
  }

  isRequiredElement(element: AuthorElement): boolean {
    const { pos, end } = element.cursor;
    return this.editor.refusalOf((edit) => edit.remove(pos, end)) !== undefined;
  }

  getGlobalElements(): CIElement[] {
    return this.elements(this.editor.proposals.rootElements());
  }

  getAllPossibleElements(): CIElement[] {
    return this.elements(this.editor.proposals.allElements());
  }

  /** By name, the names of the elements that can hold it. */
  getElementToParentsMap(): Map<string, string[]> {
    const parents = new Map<string, string[]>();
    for (const [parent, children] of Object.entries(this.contentByName())) {
      for (const child of children) parents.set(child, [...(parents.get(child) ?? []), parent]);
    }
    return parents;
  }

  /** An object from each element's name to the names of its possible children. */
  getSchemaRepresentationAsJson(): string {
    return JSON.stringify(this.contentByName());
  }

  /** The entities that the DOCTYPE declares. An external one gives its system id. */
  getEntities(): { name: string; value: string }[] {
    return Array.from(this.editor.context.dtd.entities.values(), ({ name, value, systemId }) => ({
      name,
      value: value ?? systemId ?? "",
    }));
  }

  getGrammarURLs(): URL[] | null {
    const url = this.editor.context.grammar?.schema.url;
    return url ? [new URL(url)] : null;
  }

  isLearnSchema(): boolean {
    return this.editor.context.grammar === undefined;
  }

  hasLoadingErrors(): boolean {
    return this.editor.context.hasGrammarErrors;
  }

  /** One switch serves for all. */
  getAuthorSchemaAwareOptions(): Record<
    "isEnableSmartTyping" | "isEnableSmartPaste" | "isEnableSmartDelete",
    () => boolean
  > {
    const isOn = (): boolean => this.editor.isSchemaAware;
    return { isEnableSmartTyping: isOn, isEnableSmartPaste: isOn, isEnableSmartDelete: isOn };
  }

  private contentByName(): Record<string, string[]> {
    const { proposals } = this.editor;
    const childrenOf = ({ xmlName }: CIElement): string[] =>
      this.elements(proposals.childrenOfName(xmlName)).map(String);
    return Object.fromEntries(
      this.getAllPossibleElements().map((element) => [element.name, childrenOf(element)]),
    );
  }

  private elements(names: readonly XmlName[], { scope } = rootElement(this.editor.root)): CIElement[] {
    return names.map(
      (name) =>
        new CIElement(spellName(name, scope).name, name, this.editor.proposals.describe(name) ?? null),
    );
  }

  private attributes(element: Cursor): CIAttribute[] {
    return this.editor.proposals
      .attributesOf(element)
      .map((proposal) => new CIAttribute(spellName(proposal.name, element.scope, true).name, proposal));
  }

  private place(offset: number): Place {
    if (!Number.isInteger(offset) || offset < 0 || toPos(offset) > this.editor.doc.content.size) {
      throw new BadLocationException(`Offset ${offset} is outside the document.`);
    }
    return placeAt(this.editor.root, Math.max(toPos(offset), 0));
  }
}
