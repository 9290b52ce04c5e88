import type { Fragment, Node } from "prosemirror-model";
import { Step, StepResult } from "prosemirror-transform";

/** Puts in the same content, spelt another way. No position moves, so whatever is tied to one stays. */
export class RespellStep extends Step {
  constructor(private readonly content: Fragment) {
    super();
  }

  apply(doc: Node): StepResult {
    const fits = doc.content.size === this.content.size;
    return fits ? StepResult.ok(doc.copy(this.content)) : StepResult.fail("The content differs.");
  }

  invert(doc: Node): Step {
    return new RespellStep(doc.content);
  }

  /** The only steps outside the history move nothing. With `null`, the history would drop this one after them. */
  map(): Step {
    return this;
  }

  toJSON(): object {
    return { stepType: "respell", content: this.content.toJSON() };
  }
}
