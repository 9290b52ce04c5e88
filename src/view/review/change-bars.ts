import type { MarkPlace } from "./geometry.ts";
import { authorClass } from "./wording.ts";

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
