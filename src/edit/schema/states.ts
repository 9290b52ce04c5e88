import type { Node } from "prosemirror-model";
import type { ContentState, Grammar } from "../../grammar/index.ts";
import { type Cursor, kindOf, type Place, type Chunk, chunksOf, tagOf } from "../../model/index.ts";
import { extendScope, type NamespaceScope } from "../../xml/index.ts";
import { TreeCheck } from "./tree-check.ts";

/** Finds the matcher's state at any point of the model, forgiving the errors on the way there. */
export class States {
  readonly tree: TreeCheck;
  private readonly runs = new WeakMap<Chunk, { start: ContentState; end: ContentState }>();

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
    const { scope, node } = parent;
    let state = this.inside(parent);
    let left = index;
    for (const run of chunksOf(node.content)) {
      if (left <= run.content.length) return this.afterAll(state, run.content.slice(0, left), scope);
      if (this.runs.get(run)?.start !== state)
        this.runs.set(run, { start: state, end: this.afterAll(state, run.content, scope) });
      state = this.runs.get(run)!.end;
      left -= run.content.length;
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
        return this.afterAll(state, node.children, scope);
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

  private afterAll(start: ContentState, nodes: readonly Node[], scope: NamespaceScope): ContentState {
    return nodes.reduce((state, node) => this.after(state, node, scope), start);
  }

  private finalOf(element: Node, state: ContentState, outer: NamespaceScope): ContentState | undefined {
    const tag = tagOf(element);
    if (!this.grammar.isAmbiguous(tag)) return undefined;
    const scope = extendScope(outer, tag);
    return this.tree.element(element, state.enter(tag, scope).content, scope).final;
  }
}
