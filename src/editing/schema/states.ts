import type { Node } from "prosemirror-model";
import type { ContentState, Grammar } from "../../grammar/index.ts";
import { type Cursor, kindOf, type Place, tagOf } from "../../model/index.ts";
import { extendScope, type NamespaceScope, type StartTag } from "../../xml/index.ts";
import { TreeCheck } from "./tree-check.ts";

/** Finds the matcher's state at any point of the model, forgiving the errors on the way there. */
export class States {
  readonly tree: TreeCheck;

  constructor(readonly grammar: Grammar) {
    this.tree = new TreeCheck((name) => grammar.isAmbiguous(name));
  }

  /** At the start of a node's content. */
  inside(node: Cursor): ContentState {
    if (!node.parent) return this.grammar.start;
    if (node.kind !== "element") return this.before(node.parent, node.index);
    // A name with one definition means the same everywhere, which spares a walk over its siblings.
    const outer = this.grammar.isAmbiguous(node.tag)
      ? this.before(node.parent, node.index)
      : this.grammar.start;
    const { content } = outer.enter(node.tag, node.scope);
    return content.isUnknown
      ? this.before(node.parent, node.index).enter(node.tag, node.scope).content
      : content;
  }

  at({ parent, index }: Place): ContentState {
    return this.before(parent, index);
  }

  /** Before the child of `parent` with this index. */
  before(parent: Cursor, index: number): ContentState {
    const { children } = parent.node;
    let state = this.inside(parent);
    let repeatable: StartTag | undefined;
    for (let each = 0; each < index; each++) {
      const child = children[each]!;
      if (repeatable && !child.isText && tagOf(child) === repeatable) continue;
      const next = this.after(state, child, parent.scope);
      const isLoop = next === state && kindOf(child) === "element" && !this.grammar.isAmbiguous(tagOf(child));
      repeatable = isLoop ? tagOf(child) : undefined;
      state = next;
    }
    return state;
  }

  after(state: ContentState, node: Node, scope: NamespaceScope): ContentState {
    switch (kindOf(node)) {
      case "element": {
        const final = this.finalOf(node, state, scope);
        return state.afterChild(tagOf(node), final) ?? state.recover(tagOf(node), final);
      }
      case "reference":
        return node.children.reduce((current, child) => this.after(current, child, scope), state);
      case "text":
      case "cdata":
        return (state.hasTypedText ? undefined : state.afterText(node.textContent, scope)) ?? state;
      default:
        return state;
    }
  }

  /** Whether an element could come next, given what it requires before it and, if that matters, what it holds. */
  admits(state: ContentState, element: Node, outer: NamespaceScope): boolean {
    const tag = tagOf(element);
    const fillers = state.fillBefore(tag);
    if (!fillers || !this.grammar.isAmbiguous(tag)) return fillers !== undefined;
    const filled = fillers.reduce((current, { name }) => current.afterChild(name) ?? current, state);
    const scope = extendScope(outer, tag);
    const { content, errors } = filled.enter(tag, scope);
    return (
      errors.length === 0 && this.tree.element(element, content, scope).findings.every((each) => "id" in each)
    );
  }

  private finalOf(element: Node, state: ContentState, outer: NamespaceScope): ContentState | undefined {
    const tag = tagOf(element);
    if (!this.grammar.isAmbiguous(tag)) return undefined;
    const scope = extendScope(outer, tag);
    return this.tree.element(element, state.enter(tag, scope).content, scope).final;
  }
}
