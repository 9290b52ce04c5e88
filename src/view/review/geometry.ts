/** Where the drawn marks are. Coordinates count from the sheet's corner. */
import type { ReviewMark } from "../../features/review/index.ts";
import { toPos } from "../../model/index.ts";
import { caretRect } from "../caret-geometry.ts";
import type { Surface } from "../surface.ts";
import { authorClass } from "./wording.ts";

export interface LinePlace {
  /** Where it ends in its first line, and the top and foot of that line. */
  readonly x: number;
  readonly top: number;
  readonly foot: number;
}

export interface MarkPlace extends LinePlace {
  readonly mark: ReviewMark;
  /** The foot of its last line. */
  readonly bottom: number;
  /** False if nothing in the page shows it, as when it is in a hidden element. */
  readonly isDrawn: boolean;
}

/** A block counts as a line of this height at its top. */
const LINE = 22;
const OWN_TEXT = "[data-text]:not(.tw-pill *)";

export const keysOf = (dom: Element): string[] => dom.getAttribute("data-marks")!.split(" ");

/** A sketch has no box of its own, so that its blocks, rows and cells are laid out among the others. */
export function rectsOf(dom: Element): DOMRect[] {
  const rects = [...dom.getClientRects()];
  return (rects.length > 0 ? rects : [...dom.children].flatMap(rectsOf)).filter(({ height }) => height > 0);
}

/** In the order of `marks`, without those that are not drawn. */
export function placesOf(marks: readonly ReviewMark[], surface: Surface, sheet: HTMLElement): MarkPlace[] {
  const drawn = new Map<string, DOMRect[]>();
  for (const dom of surface.dom.querySelectorAll("[data-marks]")) {
    // A change to a block's tags concerns its first line, not all that it holds.
    const badge = dom.matches(".tw-retagged-block:not(.tw-new)") && dom.querySelector(":scope > .tw-badge");
    const rects = rectsOf(badge || dom);
    // The line to a deleted block's callout starts at its text, not at the edge of the page.
    const text = dom.matches(".tw-deleted") && dom.querySelector(OWN_TEXT)?.getClientRects()[0];
    if (text && rects[0]) rects.splice(0, 1, text, new DOMRect(text.x, rects[0].bottom));
    for (const key of rects.length > 0 ? keysOf(dom) : []) {
      if (drawn.has(key)) drawn.get(key)!.push(...rects);
      else drawn.set(key, [...rects]);
    }
  }
  const origin = sheet.getBoundingClientRect();
  const { gaps } = surface.drawing;
  return marks.flatMap((mark) => {
    const pos = toPos(mark.start);
    const isInGap = (): boolean => gaps.some(({ from, to }) => from <= pos && pos <= to);
    const rects = drawn.get(mark.key) ?? (isInGap() ? [] : [caretRect(surface, pos) ?? []].flat());
    if (rects.length === 0) return [];
    const line = lineOf(rects, origin);
    const bottom = rects.reduce((lowest, each) => Math.max(lowest, each.bottom - origin.top), line.top + 4);
    return { mark, ...line, bottom, isDrawn: drawn.has(mark.key) };
  });
}

export function lineOf(rects: readonly DOMRect[], origin: DOMRect): LinePlace {
  const { top, bottom, height } = rects[0]!;
  const onLine = rects.filter((rect) => Math.abs(rect.top - top) < LINE / 2);
  return {
    x: Math.max(...onLine.map(({ right }) => right)) - origin.left,
    top: top - origin.top,
    foot: (height > 2.5 * LINE ? top + LINE : bottom) - origin.top,
  };
}

/** Bars of one author that come this close are one. */
const JOINING_DISTANCE = 8;

/** Draws a bar beside the lines of each change. */
export function drawChangeBars(holder: HTMLElement, places: readonly MarkPlace[]): void {
  const bars: { author: string; top: number; bottom: number }[] = [];
  for (const { mark, top, bottom, isDrawn } of places.toSorted((a, b) => a.top - b.top)) {
    if (
      mark.kind === "comment" ||
      mark.kind === "highlight" ||
      (!isDrawn && mark.group && mark.kind === "attribute")
    )
      continue;
    const last = bars.at(-1);
    if (last?.author === mark.author && top <= last.bottom + JOINING_DISTANCE)
      last.bottom = Math.max(last.bottom, bottom);
    else bars.push({ author: mark.author, top, bottom });
  }
  while (holder.childElementCount > bars.length) holder.lastElementChild!.remove();
  bars.forEach(({ author, top, bottom }, index) => {
    const bar = holder.children[index] ?? holder.appendChild(document.createElement("div"));
    const style = `top: ${Math.round(top)}px; height: ${Math.round(bottom - top)}px`;
    if (bar.className !== authorClass(author)) bar.className = authorClass(author);
    if (bar.getAttribute("style") !== style) bar.setAttribute("style", style);
  });
}
