/** What is drawn beside the text: marks in the near margin, and the stripe of problems along the scrollbar. */
import { blockOf, type LocatedProblem, type TagwrightDocument } from "../edit/index.ts";
import { placeAt } from "../model/index.ts";
import { caretRect } from "./caret-geometry.ts";
import { create, element } from "./dom.ts";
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
  private readonly dom = create("div", { className: "tw-margin", ariaHidden: "true" });
  private readonly stripe = create("div", { className: "tw-range-stripe" });
  private marks: readonly (readonly [MarginMark, HTMLElement])[] = [];

  constructor(
    sheet: HTMLElement,
    private readonly surface: Surface,
  ) {
    this.dom.append(this.stripe);
    sheet.append(this.dom);
  }

  setMarks(marks: readonly MarginMark[]): void {
    this.marks = marks.map((mark) => [
      mark,
      create("div", { className: "tw-margin-mark", textContent: mark.label, title: mark.title }),
    ]);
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

/** The stripe is cut into this many slots, each with at most one mark. */
const SLOTS = 200;

/** Marks beside the scrollbar, one for each stretch of the document that has a problem. */
export class ProblemStripe {
  readonly dom = element("tw-stripe");
  private readonly marks = new Map<number, HTMLElement>();
  private worst = new Map<number, LocatedProblem>();
  private results = 0;

  constructor(private readonly doc: TagwrightDocument) {
    // The Problems panel offers the same to the keyboard and to screen readers.
    this.dom.ariaHidden = "true";
  }

  /** Catches up with the last check. The edits since then move a mark too little to see. */
  update(): void {
    const { validation, editor } = this.doc;
    if (validation.results === this.results) return;
    this.results = validation.results;
    const worst = new Map<number, LocatedProblem>();
    for (const problem of validation.problems) {
      const slot = Math.floor((SLOTS * problem.from) / editor.doc.nodeSize);
      if (worst.get(slot)?.severity !== "error") worst.set(slot, problem);
    }
    this.worst = worst;
    for (const [slot, mark] of this.marks) {
      if (worst.has(slot)) continue;
      mark.remove();
      this.marks.delete(slot);
    }
    for (const [slot, { severity, message }] of worst) {
      const mark = this.marks.get(slot) ?? this.addMark(slot);
      mark.classList.toggle("tw-stripe-warning", severity === "warning");
      if (mark.title !== message) mark.title = message;
    }
  }

  private addMark(slot: number): HTMLElement {
    const mark = element("tw-stripe-mark", this.dom);
    mark.style.top = `${(100 * slot) / SLOTS}%`;
    mark.onclick = () => this.doc.select(Math.min(this.worst.get(slot)!.from, this.doc.version.nodeSize));
    this.marks.set(slot, mark);
    return mark;
  }
}
