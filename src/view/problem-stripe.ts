import type { LocatedProblem, TagwrightDocument } from "../edit/index.ts";
import { element } from "./stage.ts";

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
    mark.onclick = () => this.doc.select(Math.min(this.worst.get(slot)!.from, this.doc.editor.doc.nodeSize));
    this.marks.set(slot, mark);
    return mark;
  }
}
