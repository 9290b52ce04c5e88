import { blockOf } from "../edit/index.ts";
import { placeAt } from "../model/index.ts";
import { caretRect } from "./caret-geometry.ts";
import type { Surface } from "./surface.ts";

/** Something to show beside a line, such as a bookmark. */
export interface MarginMark {
  /** Read each time the page is laid out, so it can follow edits. */
  readonly pos: number;
  readonly label: string;
  readonly title: string;
}

/** The page's near margin: a stripe along the block that the caret is in, and marks beside lines. */
export class Margin {
  private readonly dom = document.createElement("div");
  private readonly stripe = document.createElement("div");
  private marks: readonly (readonly [MarginMark, HTMLElement])[] = [];

  constructor(
    sheet: HTMLElement,
    private readonly surface: Surface,
  ) {
    this.dom.className = "tw-margin";
    this.dom.ariaHidden = "true";
    this.stripe.className = "tw-range-stripe";
    this.dom.append(this.stripe);
    sheet.append(this.dom);
  }

  setMarks(marks: readonly MarginMark[]): void {
    this.marks = marks.map((mark) => {
      const { label: textContent, title } = mark;
      return [
        mark,
        Object.assign(document.createElement("div"), { className: "tw-margin-mark", textContent, title }),
      ];
    });
    this.dom.replaceChildren(this.stripe, ...this.marks.map(([, dom]) => dom));
  }

  /** Measures now, and returns the function that writes, so that the caller can do all its measuring first. */
  measure(anchor: number, head: number): () => void {
    const { surface } = this;
    const { root } = surface.drawing;
    const { parent, after } = placeAt(root, Math.min(anchor, head));
    const block = blockOf(after?.end === Math.max(anchor, head) ? after : parent);
    const blockRect = block.parent && surface.box(block)?.dom.getBoundingClientRect();
    const lineRects = this.marks.map(([{ pos }]) =>
      root.contains(pos) ? caretRect(surface, pos) : undefined,
    );
    const origin = this.dom.getBoundingClientRect().top;
    const along = (rect: DOMRect | undefined): string =>
      rect
        ? `translate: 0 ${Math.round(rect.top - origin)}px; --height: ${Math.round(rect.height)}px`
        : "display: none";
    return () => {
      restyle(this.stripe, along(blockRect));
      this.marks.forEach(([, dom], index) => restyle(dom, along(lineRects[index])));
    };
  }
}

function restyle(dom: HTMLElement, css: string): void {
  if (dom.getAttribute("style") !== css) dom.setAttribute("style", css);
}
