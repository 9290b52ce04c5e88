/** The grammar as handlers see it: what fits at a place, and what must be added to make it fit. */
import type { Fragment, Node } from "prosemirror-model";
import { waitFor } from "../../base/index.ts";
import { type ContentState, type Filler, GrammarError } from "../../grammar/index.ts";
import { type Cursor, holdsRawText, isElement, type Place, tagOf } from "../../model/index.ts";
import type { StartTag, XmlName } from "../../xml/index.ts";
import { refuse } from "../refusal.ts";
import type { EditContext } from "../rules.ts";
import { ElementMaker } from "./new-elements.ts";
import { regressionSearch } from "./regression.ts";
import type { States } from "./states.ts";

export interface Insertion {
  readonly pos: number;
  readonly content: Fragment;
}

/** What the handlers ask of a grammar. An edit with no guide is limited only by well-formedness. */
export interface Guide {
  /** Refuses a new version of the document that breaks the grammar where the old one did not. */
  check(before: Cursor, after: Cursor): void;
  /**
   * Chains of empty elements, outermost first, through which `node` could stand at a place.
   * `naturalOnly` keeps to the chains that a writer would not be surprised by.
   */
  wrappers(place: Place, node: Node, naturalOnly: boolean): Iterable<readonly Node[]>;
  /** A new element for a place, with all that it requires; undefined if the grammar does not know the name. */
  create(place: Place, name: XmlName): Node | undefined;
  /** Whether text may stand at a place. */
  takesText(place: Place): boolean;
  /** False for an element that must stay empty. */
  takesContent(element: Cursor): boolean;
  /** The required children that an element lacks, in document order. */
  missingChildren(element: Cursor): readonly Insertion[];
}

/** Deep enough for text to reach the command of a step from outside a task's body. */
const MAX_WRAPPERS = 4;
const MAX_CHAINS = 12;

export class GrammarGuide implements Guide {
  constructor(
    readonly states: States,
    private readonly context: EditContext,
  ) {}

  check(before: Cursor, after: Cursor): void {
    let problem: string | undefined;
    try {
      const { size, work } = regressionSearch(this.states, before, after);
      problem = waitFor("grammar", size, work);
    } catch (error) {
      // Validation reports a grammar that turns out unusable. Editing goes on without it.
      if (!(error instanceof GrammarError)) throw error;
    }
    if (problem) refuse(problem);
  }

  /** Breadth first, so that the shortest chains come first, and among those the most natural. */
  *wrappers(place: Place, node: Node, naturalOnly: boolean): Generator<readonly Node[]> {
    const { parent } = place;
    const start = this.states.at(place);
    // A new row or cell would upset a table's grid.
    if (/^(inline-)?table($|-.*(row|group))/.test(parent.style.display) || holdsRawText(parent.node)) return;
    if (!naturalOnly && start.allowsText) return;
    const target = isElement(node) ? tagOf(node) : undefined;
    const neighbours = start.allowsText
      ? []
      : [place.before, place.after].flatMap((each) => each?.tag.localName ?? []);
    const preferred = [
      ...this.context.rules.naturalElements,
      ...(this.context.rules.naturalElements.length ? [] : neighbours),
    ];
    const maker = new ElementMaker(parent.root, this.context);
    const seen = new Set<string>();
    let found = 0;
    let level = [{ state: start, chain: [] as Node[] }];
    for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
      const next: typeof level = [];
      for (const { state, chain } of level) {
        for (const name of candidates(state, preferred, naturalOnly)) {
          const filler = seen.has(name.name) ? undefined : state.fill(name);
          seen.add(name.name);
          if (!filler || filler.attributes.some(({ idType }) => idType !== "ID")) continue;
          const wrapper = maker.make({ ...filler, children: [], text: undefined }, parent.scope);
          const inner = state.enter(tagOf(wrapper), parent.scope).content;
          if (!naturalOnly && target && inner.allowsText) continue;
          if (takes(inner, target)) {
            yield [...chain, wrapper];
            if (++found === MAX_CHAINS) return;
          } else if (!inner.allowsText) {
            next.push({ state: inner, chain: [...chain, wrapper] });
          }
        }
      }
      level = next;
    }
  }

  missingChildren(element: Cursor): Insertion[] {
    const maker = new ElementMaker(element.root, this.context);
    const insertions: Insertion[] = [];
    let state = this.states.inside(element);
    let pos = element.contentStart;
    const add = (fillers: readonly Filler[] | undefined): void => {
      if (!fillers?.length) return;
      const content = maker.makeAll(fillers, element.scope);
      insertions.push({ pos, content });
      for (const child of content.content) state = this.states.after(state, child, element.scope);
    };
    /** Many children in a row may be out of place for one reason, which is dear to find. */
    let misfit: { state: typeof state; name: string } | undefined;
    for (const child of element.node.children) {
      const tag = isElement(child) ? tagOf(child) : undefined;
      if (tag && !(misfit?.state === state && misfit.name === tag.name) && !state.afterChild(tag)) {
        const fillers = state.fillBefore(tag);
        if (!fillers?.length) misfit = { state, name: tag.name };
        add(fillers);
      }
      state = this.states.after(state, child, element.scope);
      pos += child.nodeSize;
    }
    if (!state.canEnd) add(state.fillToEnd());
    return insertions;
  }

  takesText(place: Place): boolean {
    return this.states.at(place).allowsText;
  }

  takesContent(element: Cursor): boolean {
    const state = this.states.inside(element);
    return state.allowsText || state.allowedElements().length > 0;
  }

  create(place: Place, name: XmlName): Node | undefined {
    const state = this.states.at(place);
    const filler = state.fill(name);
    const maker = new ElementMaker(place.parent.root, this.context);
    return (
      filler &&
      this.withPlaceToType(maker.make(filler, place.parent.scope), state, place, maker, MAX_WRAPPERS)
    );
  }

  /** An element that takes no text, and needs no paragraph or item, still gets one: the writer would add it next. */
  private withPlaceToType(
    node: Node,
    outer: ContentState,
    place: Place,
    maker: ElementMaker,
    levels: number,
  ): Node {
    const { scope } = place.parent;
    const { naturalElements } = this.context.rules;
    const inner = outer.enter(tagOf(node), scope).content;
    const hasOne = node.children.some(
      (child) => child.isText || naturalElements.includes(tagOf(child).localName),
    );
    if (hasOne || inner.allowsText || levels === 0) return node;
    const state = node.children.reduce((current, child) => this.states.after(current, child, scope), inner);
    const [name] = candidates(state, naturalElements, true);
    const filler = name && state.afterChild(name)?.canEnd ? state.fill(name) : undefined;
    const child = filler && this.withPlaceToType(maker.make(filler, scope), state, place, maker, levels - 1);
    return child ? node.copy(node.content.addToEnd(child)) : node;
  }
}

function candidates(state: ContentState, preferred: readonly string[], naturalOnly: boolean): XmlName[] {
  const allowed = state.allowedElements();
  const natural = preferred.flatMap(
    (localName) => allowed.find((name) => name.localName === localName) ?? [],
  );
  return naturalOnly && (allowed.length > 1 || state.canEnd)
    ? natural
    : [...new Set([...natural, ...allowed])];
}

function takes(state: ContentState, element: StartTag | undefined): boolean {
  return element ? state.fillBefore(element) !== undefined : state.allowsText;
}
