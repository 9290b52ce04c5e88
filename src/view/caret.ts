import { Job } from "../base/index.ts";
import { caretRect } from "./caret-geometry.ts";
import { element, hasFocus } from "./dom.ts";
import type { Surface } from "./surface.ts";

/** The name that the stylesheet gives to the selection of a page that has lost the focus. */
const RESTING_SELECTION = "tw-selection";

/** How long it is lit, and how long unlit. */
const BLINK_MS = 550;
/** It then stays lit, as a system's own caret does, and a page that is left alone does no work. */
const MOST_BLINKS = 15;

/** Draws the caret. The browser's own cannot stand between blocks, or on both sides of a tag. */
export class Caret {
  private readonly dom = element("tw-caret");
  private resting: Range | undefined;
  private lastPlace = "";
  private togglesLeft = 0;
  /** While a CSS animation runs the browser keeps a beat, and the first key after a pause would wait for the next. */
  private readonly blinking = new Job(() => {
    this.dom.classList.toggle("tw-unlit", --this.togglesLeft % 2 === 1);
    if (this.togglesLeft > 0) this.blinking.schedule(BLINK_MS);
  });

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
    const [width, height] = [rect.width || 2, rect.height || 2];
    const isFocused = hasFocus(this.surface.dom);
    const place = [x, y, width, height, isFocused].join();
    if (place === this.lastPlace) return;
    this.lastPlace = place;
    // A property at a time, which spares the browser from matching the stylesheets again.
    Object.assign(this.dom.style, {
      display: "",
      transform: `translate(${x}px, ${y}px)`,
      width: `${width}px`,
      height: `${height}px`,
    });
    this.dom.classList.toggle("tw-unlit", false);
    this.togglesLeft = 2 * MOST_BLINKS;
    if (isFocused) this.blinking.schedule(BLINK_MS);
    else this.blinking.cancel();
  }

  hide(): void {
    this.lastPlace = "";
    this.dom.style.display = "none";
    this.blinking.cancel();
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
