import type { Mappable } from "prosemirror-transform";
import type { Range } from "../edit/index.ts";
import { caretRect } from "./caret-geometry.ts";
import type { Folds } from "./folds.ts";
import { hitTest } from "./hit-test.ts";
import type { Surface } from "./surface.ts";

/** A document up to this size is drawn whole. */
const SHORT_DOCUMENT = 25_000;
/** The estimate for prose, until the first screen has been measured. */
const USUAL_PIXELS_PER_POSITION = 0.45;
/** One screen of a document differs from another by this much, so it is no reason to draw again. */
const DENSITY_TOLERANCE = 0.25;
/** Browsers cannot lay out much more than twice this. */
const TALLEST_PAGE = 8_000_000;
/** In screens: how near a gap may come to the screen before more is drawn. */
const LEAST_MARGIN = 0.4;
/** How much is then drawn on the side that the writer scrolls to, and on any other. Each key pays for all of it. */
const [MARGIN_AHEAD, MARGIN] = [1.25, 0.65];
/** The first drawing goes by the window's height, which is more than the page gets. It need only keep the gaps off. */
const FIRST_REACH = 1.2;
/** How far down the screen a position is put that was far from it. */
const REVEALED_AT = 1 / 3;
/** The room that is kept around the caret when scrolling to it. */
const CARET_MARGIN = 48;
const MAX_ROUNDS = 6;

/** A position, and how far down the screen it must stay. */
export interface Anchor {
  readonly pos: number;
  readonly y: number;
}

interface ViewportHost {
  readonly scroller: HTMLElement;
  readonly folds: Folds;
  surface(): Surface;
  /** The size of the model's content. */
  size(): number;
  /** Draws the current window. */
  redraw(): void;
}

/** Moves the window with the scrolling, and the scrolling with the caret, without letting the text jump. */
export class Viewport {
  private range: Range;
  private density = USUAL_PIXELS_PER_POSITION;
  private isCalibrated = false;
  /** Undefined while the page is hidden. */
  private screenTop: number | undefined;

  constructor(
    private readonly host: ViewportHost,
    start: number,
  ) {
    this.range = this.around(start, FIRST_REACH);
  }

  get window(): Range {
    const size = this.host.size();
    return size <= SHORT_DOCUMENT ? { from: 0, to: size } : this.range;
  }

  get pixelsPerPosition(): number {
    return Math.min(this.density, TALLEST_PAGE / this.host.size());
  }

  /** Follows an edit. A window that a long insertion has stretched closes in on the caret. */
  map(mapping: Mappable, caret: number): void {
    const { from, to } = this.range;
    this.range = { from: mapping.map(from, -1), to: mapping.map(to, 1) };
    if (this.range.to - this.range.from > 2 * (to - from)) this.range = this.around(caret);
  }

  /** Centres the window afresh, for when the folds in it have changed. */
  moveTo(pos: number): void {
    this.range = this.around(pos);
  }

  /** The text at the top of the screen, or the given position if it is on the screen. */
  anchor(preferred?: number): Anchor | undefined {
    const { surface, scroller } = this;
    const screen = scroller.getBoundingClientRect();
    const onScreen = (pos: number | undefined): Anchor | undefined => {
      const rect = pos === undefined ? undefined : caretRect(surface, pos);
      return rect && rect.bottom >= screen.top && rect.top <= screen.bottom
        ? { pos: pos!, y: rect.top }
        : undefined;
    };
    const atTop = (): Anchor | undefined => {
      const hit = hitTest(surface, screen.left, screen.top, { accepts: ({ top }) => top >= screen.top });
      // If a gap has reached the screen, the hit may be its edge, which has no place of its own.
      return hit && (onScreen(hit.pos) ?? onScreen(hit.pos + 1));
    };
    return onScreen(preferred) ?? atTop();
  }

  restore(anchor: Anchor | undefined): void {
    const rect = anchor && caretRect(this.surface, anchor.pos);
    if (rect && Math.abs(rect.top - anchor.y) >= 0.5) this.scroller.scrollTop += rect.top - anchor.y;
  }

  /** A banner that comes or goes above the page moves the screen's edge, and must not move the text. */
  resized(): void {
    const { scroller } = this;
    const top = scroller.clientHeight > 0 ? scroller.getBoundingClientRect().top : undefined;
    const moved = top === undefined ? 0 : top - (this.screenTop ?? top);
    if (moved && scroller.scrollTop > 0) scroller.scrollTop += moved;
    this.screenTop = top;
  }

  /** Draws whatever has come near the screen. */
  settle(): void {
    const { scroller, surface } = this;
    if (scroller.clientHeight === 0 || surface.drawing.gaps.length === 0) return;
    this.calibrate();
    const isAtEnd =
      scroller.scrollTop > 0 && scroller.scrollTop + scroller.clientHeight >= scroller.scrollHeight - 1;
    const isAtStart = scroller.scrollTop === 0;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const near = this.nearGap();
      if (!near) return;
      const anchor = this.anchor() ?? near;
      const [above, below] = near.pos <= this.range.from ? [MARGIN_AHEAD, MARGIN] : [MARGIN, MARGIN_AHEAD];
      const growth = 2 ** round;
      this.range = isAtEnd
        ? this.around(this.host.size(), growth * (1 + MARGIN))
        : this.around(isAtStart ? 0 : anchor.pos, growth * above, growth * (1 + below));
      this.host.redraw();
      if (isAtEnd || isAtStart) scroller.scrollTop = isAtEnd ? scroller.scrollHeight : 0;
      else this.restore(anchor);
    }
  }

  /** Scrolls as little as will show a position; from afar, until it is a third of the way down. */
  reveal(pos: number, affinity: -1 | 1): void {
    const { scroller, surface } = this;
    if (scroller.clientHeight === 0) return;
    const wasDrawn = surface.drawing.isDrawn(pos);
    if (!wasDrawn) {
      this.range = this.around(pos, REVEALED_AT + MARGIN, 1 - REVEALED_AT + MARGIN);
      this.host.redraw();
    }
    const rect = caretRect(surface, pos, affinity);
    if (!rect) return;
    const screen = scroller.getBoundingClientRect();
    const margin = Math.min(CARET_MARGIN, screen.height / 4);
    const excess = (low: number, high: number): number => (low < 0 ? low : Math.max(Math.min(high, low), 0));
    const down = excess(rect.top - screen.top - margin, rect.bottom - screen.bottom + margin);
    const across = excess(rect.left - screen.left - 8, rect.right - screen.left - scroller.clientWidth + 8);
    const isFar = !wasDrawn || Math.abs(down) > screen.height;
    if (isFar || down || across)
      scroller.scrollBy(across, isFar ? rect.top - screen.top - screen.height * REVEALED_AT : down);
  }

  /** Shows as much of a range as fits, from its start. One that is on the screen already stays still. */
  revealRange({ from, to }: Range): void {
    if (this.scroller.clientHeight === 0) return;
    const top = this.anchor(from);
    const isLong = !this.fitsScreen(from, to);
    if (isLong && top && from <= top.pos && top.pos < to) return;
    if (!isLong) this.reveal(to, -1);
    this.reveal(from, 1);
  }

  private fitsScreen(from: number, to: number): boolean {
    const [start, end] = [caretRect(this.surface, from), caretRect(this.surface, to, -1)];
    const height = start && end ? end.bottom - start.top : (to - from) * this.density;
    return height < this.scroller.clientHeight - 2 * CARET_MARGIN;
  }

  private get surface(): Surface {
    return this.host.surface();
  }

  private get scroller(): HTMLElement {
    return this.host.scroller;
  }

  /** So many screens above and below a position. By default, enough wherever on the screen that is. */
  private around(pos: number, above = 1 + MARGIN, below = above): Range {
    const screen = (this.scroller.clientHeight || innerHeight) / this.density;
    return {
      from: this.host.folds.advance(pos, -above * screen),
      to: this.host.folds.advance(pos, below * screen),
    };
  }

  /** The point nearest the top of the screen in a gap that is too near it. */
  private nearGap(): Anchor | undefined {
    const { scroller, surface } = this;
    const screen = scroller.getBoundingClientRect();
    const margin = LEAST_MARGIN * screen.height;
    const elements = surface.dom.getElementsByClassName("tw-gap");
    for (const [index, { from, to }] of surface.drawing.gaps.entries()) {
      const { top, bottom, height } = elements[index]!.getBoundingClientRect();
      if (height === 0 || bottom < screen.top - margin || top > screen.bottom + margin) continue;
      const y = Math.min(Math.max(screen.top, top), bottom);
      const { folds } = this.host;
      return { pos: folds.advance(from, (folds.shownSize({ from, to }) * (y - top)) / height), y };
    }
    return undefined;
  }

  /** Estimates the undrawn from the first screens drawn. Done once, so that the scrollbar stays still. */
  private calibrate(): void {
    if (this.isCalibrated) return;
    this.isCalibrated = true;
    const { surface } = this;
    const hidden = surface.drawing.gaps.reduce((sum, { from, to }) => sum + to - from, 0);
    const estimated = surface.drawing.gaps.reduce((sum, gap) => sum + this.host.folds.shownSize(gap), 0);
    const height = surface.dom.offsetHeight - estimated * surface.drawing.options.pixelsPerPosition;
    const density = Math.min(Math.max(height / (this.host.size() - hidden), 0.15), 3);
    if (Math.abs(density / this.density - 1) < DENSITY_TOLERANCE) return;
    const anchor = this.scroller.scrollTop > 0 ? this.anchor() : undefined;
    this.density = density;
    this.host.redraw();
    this.restore(anchor);
  }
}
