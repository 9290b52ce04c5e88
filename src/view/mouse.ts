import { blockOf, isOpaque, type Range, wordAt } from "../edit/index.ts";
import { snapToCells } from "../features/tables/index.ts";
import { type Cursor, placeAt, toOffset } from "../model/index.ts";
import { rootOf } from "./dom.ts";
import { DropTarget } from "./drop-target.ts";
import type { Folding } from "./folding.ts";
import { holdIfBusy } from "./held-input.ts";
import { type Hit, hitTest } from "./hit-test.ts";
import { isRightClick } from "./keys.ts";
import { boxAround, type BoxView } from "./node-views.ts";
import type { Stage } from "./stage.ts";

/** Pixels per frame for each pixel that a drag is beyond the edge of the screen. */
const DRAG_SCROLL_SPEED = 0.35;

/** How many pixels a press on the selection must travel to be a drag, and not a click. */
const DRAG_THRESHOLD = 5;

/** What selects a node whole: its tag or picture, or the entity that it is part of. */
const HANDLES = ".tw-pill, .tw-image, .tw-missing-image, .tw-unresolved, .tw-reuse, .tw-fold-summary";

const copies = (event: MouseEvent): boolean => event.ctrlKey || event.altKey;

const endOfLastLine = ({ lastChild, contentEnd }: Cursor): number =>
  lastChild?.isBlock && lastChild.end === contentEnd ? endOfLastLine(lastChild) : contentEnd;

/** Selects by click and drag, and drags the selection. The browser's own selecting would stop at a fraction of the positions. */
export class Mouse {
  constructor(
    private readonly stage: Stage,
    private readonly folding: Folding,
  ) {
    stage.scroller.addEventListener("mousedown", (event) => this.down(event));
    stage.listen("dragstart", (event) => event.preventDefault());
  }

  private down(event: MouseEvent): void {
    const { stage } = this;
    const isOnScrollbar = event.target === stage.scroller && event.offsetX >= stage.scroller.clientWidth;
    if (isOnScrollbar || event.button === 1 || stage.review.margin.contains(event.target as Node)) return;
    event.preventDefault();
    stage.endComposition();
    stage.flush();
    const folded = this.nodeWithHandle(event, ".tw-fold, .tw-fold-summary");
    if (folded && !isRightClick(event)) this.folding.toggle(folded);
    else if (this.postpone(event)) return;
    else this.press(event);
    stage.surface.focus();
  }

  /** Keys that are held back were meant for the caret as it was. So a click waits its turn, and keeps its place in the text. */
  private postpone(event: MouseEvent): boolean {
    const { stage } = this;
    const { editor } = stage.doc;
    let chosen: { readonly anchor: number; readonly head: Hit } | undefined;
    let isWaiting = true;
    const replay = (): void => {
      isWaiting = false;
      stopFollowing();
      if (chosen) this.select(event.shiftKey ? editor.anchor : chosen.anchor, chosen.head);
      stage.surface.focus();
    };
    if (!holdIfBusy(event, replay)) return false;
    const stopFollowing = editor.subscribe(({ mapping }) => {
      if (!chosen) return;
      const { anchor, head } = chosen;
      // What is typed at the edges of a selection stays outside it.
      const moved = (pos: number, other: number): number =>
        pos > other ? Math.max(mapping.map(pos, -1), mapping.map(other)) : mapping.map(pos);
      chosen = { anchor: moved(anchor, head.pos), head: { ...head, pos: moved(head.pos, anchor) } };
    });
    const hit = this.hitAt(event);
    if (hit && !(isRightClick(event) && this.isInSelection(hit)))
      this.startSelecting(event, hit, (anchor, head) => {
        if (isWaiting) chosen = { anchor, head };
        else this.select(anchor, head);
      });
    return true;
  }

  private isInSelection({ pos }: Hit): boolean {
    const { from, to } = this.stage.doc.editor.draft().selection;
    return from < pos && pos < to;
  }

  private press(event: MouseEvent): void {
    const { stage } = this;
    const hit = this.hitAt(event);
    const isInSelection = hit !== undefined && this.isInSelection(hit);
    const mayDrag = !isRightClick(event) && event.detail === 1 && !event.shiftKey;
    const tagged = event.shiftKey ? undefined : this.nodeWithHandle(event, HANDLES);
    const shrunk = event.shiftKey ? undefined : this.nodeWithHandle(event, ".tw-as-mark");
    if (shrunk && !tagged) {
      const pos = endOfLastLine(shrunk);
      stage.select(toOffset(pos), { pos, affinity: 1 }, false);
    } else if (tagged) {
      stage.select(toOffset(tagged.pos), { pos: tagged.end, affinity: 1 }, false);
      if (mayDrag) this.dragSelection(event);
    } else if (isInSelection && mayDrag)
      this.dragSelection(event, () => stage.select(toOffset(hit.pos), hit, false));
    else if (hit && !(isInSelection && isRightClick(event))) this.startSelecting(event, hit);
  }

  private nodeWithHandle({ target }: MouseEvent, selector: string): Cursor | undefined {
    const box = boxAround((target as Element).closest(selector));
    return box && placeAt(this.stage.doc.root, this.stage.surface.positionOf(box)).after;
  }

  private hitAt({ clientX: x, clientY: y }: MouseEvent): Hit | undefined {
    const { surface, scroller } = this.stage;
    const screen = scroller.getBoundingClientRect();
    const onScreenY = Math.min(Math.max(y, screen.top), screen.bottom - 1);
    const target = rootOf(scroller).elementFromPoint(x, onScreenY);
    const onMark = this.stage.review.hitAt(target, x, onScreenY);
    if (onMark) return onMark;
    let within = boxAround(target);
    const isInLine = (box: BoxView): boolean =>
      /^inline$|^contents$|^table-row/.test(getComputedStyle(box.dom).display);
    while (within && isInLine(within)) within = boxAround(within.dom.parentElement);
    const hit = hitTest(surface, x, onScreenY, { within, hitsTags: true }) ?? hitTest(surface, x, onScreenY);
    const opaque = hit && [...placeAt(surface.drawing.root, hit.pos).parent.ancestry()].findLast(isOpaque);
    // A short entity is one piece. A long one, such as a chapter, can be selected in.
    if (!opaque || opaque.isBlock) return hit;
    return { pos: hit.pos - opaque.pos < opaque.end - hit.pos ? opaque.pos : opaque.end, affinity: 1 };
  }

  /** A selection that leaves a table's cell takes whole cells. */
  private select(anchor: number, head: Hit): void {
    const { stage } = this;
    const { editor } = stage.doc;
    stage.select(toOffset(anchor), head, false);
    const cells = editor.draft();
    snapToCells(cells);
    if (cells.head !== head.pos || cells.anchor !== editor.anchor)
      stage.select(toOffset(cells.anchor), { ...head, pos: cells.head }, false);
  }

  private startSelecting(event: MouseEvent, start: Hit, select = this.select.bind(this)): void {
    const { editor } = this.stage.doc;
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
      select(isBackward ? origin.to : origin.from, { ...hit, pos: head });
    };
    extendTo(start);
    if (!isRightClick(event)) this.drag(event, extendTo);
  }

  private dragSelection(down: MouseEvent, onClick?: () => void): void {
    const { stage } = this;
    let target: DropTarget | undefined;
    const dragging = this.drag(
      down,
      (hit, event) => {
        if (Math.hypot(event.x - down.x, event.y - down.y) > DRAG_THRESHOLD) target ??= new DropTarget(stage);
        const isOverPage = stage.scroller.contains(rootOf(stage.scroller).elementFromPoint(event.x, event.y));
        target?.follow(isOverPage ? hit : undefined, event.y, copies(event));
      },
      (up) => (target ? void target.drop(copies(up)) : onClick?.()),
    );
    const { signal } = dragging;
    signal.addEventListener("abort", () => target?.remove());
    addEventListener("keydown", ({ key }) => key === "Escape" && dragging.abort(), { signal });
  }

  private drag(
    down: MouseEvent,
    onMove: (hit: Hit, event: MouseEvent) => void,
    onUp?: (event: MouseEvent) => void,
  ): AbortController {
    const { stage } = this;
    const { doc } = stage.doc.editor;
    const dragging = new AbortController();
    const { signal } = dragging;
    let last = down;
    const follow = (): void => {
      // An edit while the button is down leaves the drag's origin behind.
      if (stage.doc.version !== doc) return dragging.abort();
      const hit = this.hitAt(last);
      if (hit) onMove(hit, last);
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
    const up = (event: MouseEvent): void => {
      dragging.abort();
      if (stage.doc.version === doc) onUp?.(event);
    };
    addEventListener("mouseup", up, { signal });
    requestAnimationFrame(scroll);
    return dragging;
  }
}
