import type { Node } from "prosemirror-model";
import { Step, StepResult } from "prosemirror-transform";

/** Changes nothing, but ties work outside the document to an undo step: each undo and redo of it calls `onTravel`. */
export class EchoStep extends Step {
  constructor(readonly onTravel: () => void) {
    super();
  }

  apply(doc: Node): StepResult {
    return StepResult.ok(doc);
  }

  invert(): Step {
    return this;
  }

  map(): Step {
    return this;
  }

  toJSON(): object {
    return { stepType: "echo" };
  }
}
