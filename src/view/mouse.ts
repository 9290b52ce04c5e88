import { blockOf, isOpaque, type Range, wordAt } from "../editing/index.ts";
import { type Cursor, placeAt, toOffset } from "../model/index.ts";
import { type Hit, hitTest } from "./hit-test.ts";
import { boxOf, type BoxView } from "./node-views.ts";
import type { Stage } from "./stage.ts";

/** Pixels per frame for each pixel that a drag is beyond the edge of the screen. */
const DRAG_SCROLL_SPEED = 0.35;

/** Selects by click and drag. The browser's own selecting would stop at a fraction of the positions. */
export class Mouse {
  constructor(private readonly stage: Stage) {
    stage.scroller.addEventListener("mousedown", (event) => this.down(event));
    stage.listen("dragstart", (event) => event.preventDefault());
  }

  private down(event: MouseEvent): void {
    const { stage } = this;
    const isOnScrollbar = event.target === stage.scroller && event.offsetX >= stage.scroller.clientWidth;
    if (isOnScrollbar || event.button === 1) return;
    event.preventDefault();
    stage.endComposition();
    stage.flush();
    const hit = this.hitAt(event);
    const { from, to } = stage.doc.editor.draft().selection;
    const keepsSelection = event.button === 2 && hit !== undefined && from < hit.pos && hit.pos < to;
    const tagged = event.shiftKey ? undefined : this.taggedNode(event.target as Element);
    if (tagged) stage.select(toOffset(tagged.pos), { pos: tagged.end, affinity: 1 }, false);
    else if (hit && !keepsSelection) this.startSelecting(event, hit);
    stage.surface.focus();
  }

  /** The node whose tag or picture this is, or the entity that it is part of. */
  private taggedNode(target: Element): Cursor | undefined {
    const isHandle = target.closest(".tw-pill, .tw-image, .tw-missing-image, .tw-unresolved");
    const box = isHandle ? boxAround(target) : undefined;
    return box && placeAt(this.stage.doc.editor.root, this.stage.surface.positionOf(box)).after;
  }

  private hitAt({ clientX: x, clientY: y }: MouseEvent): Hit | undefined {
    const { surface, scroller } = this.stage;
    const screen = scroller.getBoundingClientRect();
    const onScreenY = Math.min(Math.max(y, screen.top), screen.bottom - 1);
    let within = boxAround(document.elementFromPoint(x, onScreenY));
    const isInLine = (box: BoxView): boolean =>
      /^inline$|^contents$|^table-row/.test(getComputedStyle(box.dom).display);
    while (within && isInLine(within)) within = boxAround(within.dom.parentElement);
    const hit = hitTest(surface, x, onScreenY, { within, hitsTags: true }) ?? hitTest(surface, x, onScreenY);
    const opaque = hit && [...placeAt(surface.drawing.root, hit.pos).parent.ancestry()].findLast(isOpaque);
    // A short entity is one piece. A long one, such as a chapter, can be selected in.
    if (!opaque || opaque.isBlock) return hit;
    return { pos: hit.pos - opaque.pos < opaque.end - hit.pos ? opaque.pos : opaque.end, affinity: 1 };
  }

  private startSelecting(event: MouseEvent, start: Hit): void {
    const { stage } = this;
    const { editor } = stage.doc;
    const unitAt = ({ pos }: Hit): Range => {
      const block = blockOf(placeAt(editor.root, pos).parent);
      if (event.detail >= 3) return { from: block.contentStart, to: block.contentEnd };
      return (event.detail === 2 && wordAt(editor.root, pos)) || { from: pos, to: pos };
    };
    const origin = event.shiftKey ? { from: editor.anchor, to: editor.anchor } : unitAt(start);
    const extendTo = (hit: Hit): void => {
      const unit = unitAt(hit);
      const isBackward = unit.from < origin.from;
      const head = isBackward ? unit.from : Math.max(unit.to, origin.to);
      stage.select(toOffset(isBackward ? origin.to : origin.from), { ...hit, pos: head }, false);
    };
    extendTo(start);
    if (event.button === 0) this.drag(event, extendTo);
  }

  private drag(down: MouseEvent, extendTo: (hit: Hit) => void): void {
    const { stage } = this;
    const { doc } = stage.doc.editor;
    const dragging = new AbortController();
    const { signal } = dragging;
    let last = down;
    const follow = (): void => {
      // An edit while the button is down leaves the drag's origin behind.
      if (stage.doc.editor.doc !== doc) return dragging.abort();
      const hit = this.hitAt(last);
      if (hit) extendTo(hit);
    };
    const scroll = (): void => {
      if (signal.aborted) return;
      const { top, bottom } = stage.scroller.getBoundingClientRect();
      const beyond = last.clientY < top ? last.clientY - top : Math.max(last.clientY - bottom, 0);
      if (beyond && stage.scrollBy(beyond * DRAG_SCROLL_SPEED + Math.sign(beyond))) follow();
      requestAnimationFrame(scroll);
    };
    const move = (event: MouseEvent): void => {
      if (event.buttons === 0) return dragging.abort();
      last = event;
      follow();
    };
    addEventListener("mousemove", move, { signal });
    addEventListener("mouseup", () => dragging.abort(), { signal });
    requestAnimationFrame(scroll);
  }
}

function boxAround(element: Element | null): BoxView | undefined {
  return element ? (boxOf(element) ?? boxAround(element.parentElement)) : undefined;
}
