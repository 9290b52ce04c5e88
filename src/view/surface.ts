import { EditorState, TextSelection } from "prosemirror-state";
import { EditorView } from "prosemirror-view";
import type { Cursor } from "../model/index.ts";
import { selectionAround } from "./dom.ts";
import type { Drawing } from "./drawing.ts";
import { boxOf, type BoxView, nodeViews } from "./node-views.ts";

/** ProseMirror would act on these. They are all handled against the model instead. */
// prettier-ignore
const TAKEN_EVENTS = [
  "keydown", "keyup", "keypress", "beforeinput", "mousedown", "touchstart", "contextmenu", "compositionstart",
  "compositionupdate", "compositionend", "copy", "cut", "paste", "dragstart", "dragover", "dragenter", "drop",
];

interface DomPoint {
  readonly node: Node;
  readonly offset: number;
}

/** The DOM of a drawing, addressed by the model's positions. ProseMirror's view keeps it up to date. */
export class Surface {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    public drawing: Drawing,
  ) {
    this.view = new EditorView(parent, {
      state: EditorState.create({ doc: drawing.doc }),
      nodeViews,
      attributes: {
        class: "tw-content",
        role: "textbox",
        tabindex: "0",
        "aria-multiline": "true",
        "aria-label": "Document",
        spellcheck: "false",
        autocorrect: "off",
      },
      handleDOMEvents: Object.fromEntries(TAKEN_EVENTS.map((type) => [type, () => true])),
      dispatchTransaction() {},
    });
  }

  get dom(): HTMLElement {
    return this.view.dom;
  }

  /** Also mirrors the selection in the DOM, for the browser to paint and for screen readers. */
  show(drawing: Drawing, anchor: number, head: number): void {
    this.drawing = drawing;
    const selection = TextSelection.create(drawing.doc, drawing.toView(anchor), drawing.toView(head));
    this.view.updateState(EditorState.create({ doc: drawing.doc, selection }));
  }

  /** A range that the browser selected by itself: from its menu, its search, or a long touch. */
  browserSelection(): { anchor: number; head: number } | undefined {
    const { view, drawing } = this;
    const { anchorNode, anchorOffset, focusNode, focusOffset, isCollapsed } = selectionAround(view.dom);
    if (!view.hasFocus() || isCollapsed || !view.dom.contains(anchorNode) || !view.dom.contains(focusNode))
      return undefined;
    const [anchor, head] = [view.posAtDOM(anchorNode!, anchorOffset), view.posAtDOM(focusNode!, focusOffset)];
    const isOurs = anchor === view.state.selection.anchor && head === view.state.selection.head;
    return isOurs ? undefined : { anchor: drawing.toModel(anchor), head: drawing.toModel(head) };
  }

  focus(): void {
    this.view.focus();
  }

  /** Undefined for a node that is not drawn. */
  box(node: Cursor): BoxView | undefined {
    const { drawing } = this;
    if (!node.parent) return boxOf(this.dom.firstChild);
    const isInGap = drawing.gaps.some(({ from, to }) => from <= node.pos && node.pos < to);
    return isInGap ? undefined : boxOf(this.view.nodeDOM(drawing.toView(node.pos)));
  }

  /** The first (-1) or last (1) of the sketches at a position. */
  sketchAt(pos: number, side: -1 | 1): Element | undefined {
    const { drawing } = this;
    if (!drawing.options.markup) return undefined;
    const [before, after] = [drawing.toView(pos, -1), drawing.toView(pos, 1)];
    const dom = before < after ? this.view.nodeDOM(side < 0 ? before : after - 1) : undefined;
    return dom instanceof Element && dom.matches(".tw-sketch") ? dom : undefined;
  }

  /** The position before the node that a box shows; -1 for the document. */
  positionOf(box: BoxView): number {
    const viewPos = box.getPos()!;
    return viewPos === 0 ? -1 : this.drawing.toModel(viewPos);
  }

  /** The point in the DOM, in the text on the given side where there is some. */
  domAt(pos: number, side: -1 | 1): DomPoint {
    return this.view.domAtPos(this.drawing.toView(pos, side), side);
  }

  positionAt({ node, offset }: DomPoint): number {
    return this.drawing.toModel(this.view.posAtDOM(node, offset));
  }

  destroy(): void {
    this.view.destroy();
  }
}
