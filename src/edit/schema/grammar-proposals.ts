import type { ContentState } from "../../grammar/index.ts";
import { type Cursor, holdsRawText, isElement, type Place } from "../../model/index.ts";
import { BASE_SCOPE, type XmlName } from "../../xml/index.ts";
import type { AttributeProposal, Proposals } from "./proposals.ts";
import type { States } from "./states.ts";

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
      if (!verdicts.has(next)) verdicts.set(next, this.admitsFollowers(place, state, next));
      return verdicts.get(next);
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
    if (!this.children.has(state)) {
      this.children.set(
        state,
        this.allElements().filter((name) => state.table.mayContain(state, name)),
      );
    }
    return this.children.get(state)!;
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
