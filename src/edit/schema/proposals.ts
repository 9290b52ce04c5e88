/** What may be written at a place: by the grammar, or with none by what the document has so far. */
import type { Node } from "prosemirror-model";
import { cached } from "../../base/index.ts";
import type { ContentState, IdType } from "../../grammar/index.ts";
import {
  type Cursor,
  holdsRawText,
  isElement,
  kindOf,
  type Place,
  rootElement,
  tagOf,
} from "../../model/index.ts";
import { BASE_SCOPE, type XmlName, XMLNS_NAMESPACE } from "../../xml/index.ts";
import type { States } from "./states.ts";

export interface AttributeProposal {
  readonly name: XmlName;
  readonly required: boolean;
  readonly defaultValue: string | undefined;
  readonly values: readonly string[];
  /** Whether `values` is all that it may be. */
  readonly isEnumeration: boolean;
  readonly idType: IdType | undefined;
  readonly description: string | undefined;
}

/** What to offer the writer: from the grammar or, with none, from what the document already does. */
export interface Proposals {
  /** The elements that can be inserted at a place, given what precedes it and what follows. */
  elementsAt(place: Place): readonly XmlName[];
  /** The elements that can be somewhere among a node's children. */
  childrenOf(parent: Cursor): readonly XmlName[];
  allElements(): readonly XmlName[];
  rootElements(): readonly XmlName[];
  allowsText(place: Place): boolean;
  /** The values that an element's text may have, where they are listed. */
  textValues(place: Place): readonly string[];
  attributesOf(element: Cursor): readonly AttributeProposal[];
  describe(name: XmlName): string | undefined;
  /** The names that an element of this name can hold, wherever it stands. */
  childrenOfName(name: XmlName): readonly XmlName[];
}

export class GrammarProposals implements Proposals {
  private readonly children = new WeakMap<ContentState, readonly XmlName[]>();

  constructor(private readonly states: States) {}

  elementsAt(place: Place): readonly XmlName[] {
    if (holdsRawText(place.parent.node) || place.parent.kind === "document") return [];
    const state = this.states.at(place);
    if (state.isUnknown) return this.allElements();
    const verdicts = new Map<ContentState, boolean>();
    return state.allowedElements().filter((name) => {
      const next = state.afterChild(name)!;
      return cached(verdicts, next, () => this.admitsFollowers(place, state, next));
    });
  }

  /** Whether every following sibling that fits after `old` also fits after `changed`, with what it requires. */
  private admitsFollowers({ parent, index }: Place, old: ContentState, changed: ContentState): boolean {
    const { children } = parent.node;
    let [before, after] = [old, changed];
    for (let each = index; each < children.length && before !== after; each++) {
      const follower = children[each]!;
      const fits = (state: ContentState): boolean =>
        isElement(follower)
          ? this.states.admits(state, follower, parent.scope)
          : !follower.text?.trim() || state.allowsText;
      if (fits(before) && !fits(after)) return false;
      before = this.states.after(before, follower, parent.scope);
      after = this.states.after(after, follower, parent.scope);
    }
    return true;
  }

  childrenOf(parent: Cursor): readonly XmlName[] {
    return holdsRawText(parent.node) ? [] : this.childrenIn(this.states.inside(parent));
  }

  childrenOfName(name: XmlName): readonly XmlName[] {
    return this.childrenIn(
      this.states.grammar.start.enter({ ...name, attributes: [], raw: "" }, BASE_SCOPE).content,
    );
  }

  private childrenIn(state: ContentState): readonly XmlName[] {
    return cached(this.children, state, () =>
      this.allElements().filter((name) => state.table.mayContain(state, name)),
    );
  }

  allElements(): readonly XmlName[] {
    return this.states.grammar.elementNames();
  }

  rootElements(): readonly XmlName[] {
    return this.states.grammar.start.allowedElements();
  }

  allowsText(place: Place): boolean {
    return holdsRawText(place.parent.node) || this.states.at(place).allowsText;
  }

  textValues({ parent }: Place): readonly string[] {
    return this.states.inside(parent).textValues.values;
  }

  attributesOf(element: Cursor): readonly AttributeProposal[] {
    const state = this.states.before(element.parent!, element.index);
    return state
      .attributesOf(element.tag)
      .map(({ name, required, defaultValue, values, types, idType, documentation }) => ({
        name,
        required,
        defaultValue,
        values,
        isEnumeration: types.length === 0,
        idType,
        description: documentation,
      }));
  }

  describe(name: XmlName): string | undefined {
    return this.states.grammar.describe(name);
  }
}

interface Usage {
  readonly name: XmlName;
  readonly children: Map<string, XmlName>;
  readonly attributes: Map<string, { readonly name: XmlName; readonly values: Set<string> }>;
}

/** More distinct values than this are no help as a list. */
const MAX_VALUES = 30;

/** For a document with no grammar: proposes what it has done before. What is learned is never forgotten. */
export class LearnedProposals implements Proposals {
  private readonly usages = new Map<string, Usage>();
  private readonly learned = new WeakSet<Node>();

  constructor(private readonly root: () => Cursor) {}

  elementsAt({ parent }: Place): readonly XmlName[] {
    return this.childrenOf(parent);
  }

  childrenOf(parent: Cursor): readonly XmlName[] {
    if (holdsRawText(parent.node) || parent.kind === "document") return [];
    const known = this.childrenOfName(parent.tag);
    return known.length > 0 ? known : this.allElements();
  }

  childrenOfName({ name }: XmlName): readonly XmlName[] {
    return [...(this.current().get(name)?.children.values() ?? [])];
  }

  allElements(): readonly XmlName[] {
    return Array.from(this.current().values(), ({ name }) => name);
  }

  rootElements(): readonly XmlName[] {
    return [rootElement(this.root()).tag];
  }

  allowsText({ parent }: Place): boolean {
    return parent.kind !== "document";
  }

  textValues(): readonly string[] {
    return [];
  }

  attributesOf({ tag }: Cursor): readonly AttributeProposal[] {
    return Array.from(this.current().get(tag.name)?.attributes.values() ?? [], ({ name, values }) => ({
      name,
      required: false,
      defaultValue: undefined,
      values: values.size > MAX_VALUES ? [] : [...values],
      isEnumeration: false,
      idType: undefined,
      description: undefined,
    }));
  }

  describe(): undefined {
    return undefined;
  }

  private current(): ReadonlyMap<string, Usage> {
    this.learn(this.root().node, undefined);
    return this.usages;
  }

  private learn(node: Node, parent: Usage | undefined): void {
    const usage = isElement(node) ? this.usageOf(node) : parent;
    if (isElement(node)) parent?.children.set(usage!.name.name, usage!.name);
    if (this.learned.has(node)) return;
    this.learned.add(node);
    for (const child of node.children)
      if (isElement(child) || kindOf(child) === "reference") this.learn(child, usage);
  }

  private usageOf(element: Node): Usage {
    const tag = tagOf(element);
    if (!this.usages.has(tag.name))
      this.usages.set(tag.name, { name: tag, children: new Map(), attributes: new Map() });
    const usage = this.usages.get(tag.name)!;
    for (const attribute of tag.attributes.filter(({ namespace }) => namespace !== XMLNS_NAMESPACE)) {
      if (!usage.attributes.has(attribute.name))
        usage.attributes.set(attribute.name, { name: attribute, values: new Set() });
      const { values } = usage.attributes.get(attribute.name)!;
      if (values.size <= MAX_VALUES) values.add(attribute.value);
    }
    return usage;
  }
}
