import { Job } from "../base/index.ts";
import { caretRect } from "./caret-geometry.ts";
import { element, hasFocus } from "./dom.ts";
import type { Surface } from "./surface.ts";

/** The name that the stylesheet gives to the selection of a page that has lost the focus. */
const RESTING_SELECTION = "tw-selection";

/** A caret that has just moved stays lit for this long before it starts to blink. */
const LIT_MS = 500;

/** Draws the caret. The browser's own cannot stand between blocks, or on both sides of a tag. */
export class Caret {
  private readonly dom = element("tw-caret");
  private resting: Range | undefined;
  private lastPlace = "";
  private readonly blinking = new Job(() => this.dom.classList.add("tw-resting"));

  constructor(
    private readonly sheet: HTMLElement,
    private readonly surface: Surface,
  ) {
    sheet.append(this.dom);
  }

  place(anchor: number, head: number, affinity: -1 | 1): void {
    this.keepSelectionVisible(Math.min(anchor, head), Math.max(anchor, head));
    const rect = anchor === head ? caretRect(this.surface, head, affinity) : undefined;
    if (!rect) return this.hide();
    const origin = this.sheet.getBoundingClientRect();
    const [x, y] = [rect.left - origin.left - 1, rect.top - origin.top].map(Math.round);
    const css = `translate: ${x}px ${y}px; width: ${rect.width || 2}px; height: ${rect.height || 2}px`;
    if (css === this.lastPlace) return;
    this.dom.style.cssText = this.lastPlace = css;
    this.dom.classList.toggle("tw-resting", false);
    this.blinking.schedule(LIT_MS);
  }

  hide(): void {
    this.dom.style.cssText = this.lastPlace = "display: none";
  }

  destroy(): void {
    this.blinking.cancel();
    this.keepSelectionVisible(0, 0);
  }

  /** The browser paints the selection only while the page has the focus. */
  private keepSelectionVisible(from: number, to: number): void {
    const highlights = CSS.highlights as HighlightRegistry | undefined;
    if (!highlights) return;
    if (!highlights.has(RESTING_SELECTION)) highlights.set(RESTING_SELECTION, new Highlight());
    const highlight = highlights.get(RESTING_SELECTION)!;
    if (this.resting) highlight.delete(this.resting);
    this.resting = undefined;
    if (from === to || hasFocus(this.surface.dom)) return;
    const [start, end] = [this.surface.domAt(from, 1), this.surface.domAt(to, -1)];
    this.resting = new Range();
    this.resting.setStart(start.node, start.offset);
    this.resting.setEnd(end.node, end.offset);
    highlight.add(this.resting);
  }
}
