import type { LocatedProblem, TagwrightDocument } from "../editing/index.ts";
import { element } from "./stage.ts";

/** The stripe is cut into this many slots, each with at most one mark. */
const SLOTS = 200;

/** Marks beside the scrollbar, one for each stretch of the document that has a problem. */
export class ProblemStripe {
  readonly dom = element("tw-stripe");

  constructor(private readonly doc: TagwrightDocument) {
    // The Problems panel offers the same to the keyboard and to screen readers.
    this.dom.ariaHidden = "true";
  }

  show(problems: readonly LocatedProblem[]): void {
    const size = this.doc.editor.doc.nodeSize;
    const slots = new Map<number, LocatedProblem>();
    for (const problem of problems) {
      const slot = Math.floor((SLOTS * problem.from) / size);
      if (slots.get(slot)?.severity !== "error") slots.set(slot, problem);
    }
    this.dom.replaceChildren(...Array.from(slots, ([slot, problem]) => this.mark(slot, problem)));
  }

  private mark(slot: number, { severity, message, from }: LocatedProblem): HTMLElement {
    const mark = element(`tw-stripe-mark tw-stripe-${severity}`);
    mark.style.top = `${(100 * slot) / SLOTS}%`;
    mark.title = message;
    mark.onclick = () => this.doc.select(Math.min(from, this.doc.editor.doc.nodeSize));
    return mark;
  }
}
