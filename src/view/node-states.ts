/** `:hover`, `:focus` and Oxygen's selection pseudo-classes. They change only how the page is drawn. */
import type { Editor } from "../edit/index.ts";
import { Cursor, idOf, placeAt } from "../model/index.ts";
import type { NodeState } from "../style/index.ts";

export class NodeStates {
  /** The position of the node under the pointer. */
  hovered: number | undefined;
  private drawnFocus: number | undefined;

  constructor(private readonly editor: Editor) {}

  get followsPointer(): boolean {
    return this.editor.context.cascade.states.has("hover");
  }

  /** Whether the caret has left the element that it was last drawn in, and a stylesheet cares. */
  get hasFocusMoved(): boolean {
    return this.editor.context.cascade.states.has("focus") && this.focused !== this.drawnFocus;
  }

  /** The document, with nodes that know their states. */
  root(): Cursor {
    const { root, context, anchor, head } = this.editor;
    if (context.cascade.states.size === 0) return root;
    const [from, to] = [Math.min(anchor, head), Math.max(anchor, head)];
    const { hovered } = this;
    const focused = (this.drawnFocus = this.focused);
    const statesOf = (node: Cursor): NodeState[] => {
      const states: NodeState[] = [];
      if (hovered !== undefined && node.pos <= hovered && hovered < node.end) states.push("hover");
      if (idOf(node.node) === focused) states.push("focus");
      if (node.contains(head)) states.push("focus-within");
      if (node.pos === from && node.end === to) states.push("-oxy-selected");
      if (from < to && node.contains(from) && node.contains(to)) states.push("-oxy-selection-inside");
      return states;
    };
    return Cursor.root(root.node, { ...context, statesOf });
  }

  private get focused(): number {
    return idOf(placeAt(this.editor.root, this.editor.head).parent.node);
  }
}
