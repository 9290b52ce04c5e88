import type { Node } from "prosemirror-model";
import { type MapResult, Mapping, Step, StepMap, StepResult, type Transform } from "prosemirror-transform";
import { applyStep } from "../model/index.ts";

export interface AppliedStep {
  readonly step: Step;
  readonly before: Node;
  readonly after: Node;
}

/** Maps as a series of maps does. Its own ranges say nothing. */
class ChainedMap extends StepMap {
  constructor(private readonly chain: Mapping) {
    // Given no range, the constructor would return the shared empty map.
    super([0, 0, 0]);
  }

  override map(pos: number, assoc?: number): number {
    return this.chain.map(pos, assoc);
  }

  override mapResult(pos: number, assoc?: number): MapResult {
    return Object.assign(this.chain.mapResult(pos, assoc), { recover: pos });
  }

  /** The history asks where a position is once a step and its inverse are both made: where it was. */
  recover(pos: number): number {
    return pos;
  }

  override invert(): StepMap {
    return new ChainedMap(this.chain.invert());
  }
}

/**
 * Thousands of steps as one. A transaction holds the document after each of its steps, and the history
 * applies each again. This holds the first and the last document only, and undoing swaps them.
 */
export class BundleStep extends Step {
  private constructor(
    private readonly before: Node,
    private readonly after: Node,
    private readonly positions: StepMap,
    private readonly parts: () => readonly Step[],
  ) {
    super();
  }

  static of(steps: readonly Step[], before: Node, after: Node): BundleStep {
    const positions = new ChainedMap(new Mapping(steps.map((step) => step.getMap())));
    return new BundleStep(before, after, positions, () => steps);
  }

  apply(doc: Node): StepResult {
    const fits = doc.content.size === this.before.content.size;
    return fits ? StepResult.ok(this.after) : StepResult.fail("The content differs.");
  }

  override getMap(): StepMap {
    return this.positions;
  }

  invert(): Step {
    const inverses = (): Step[] =>
      Array.from(this.replay(), ({ step, before }) => step.invert(before)).reverse();
    return new BundleStep(this.after, this.before, this.positions.invert(), inverses);
  }

  /** The only steps outside the history move nothing. With `null`, the history would drop this one after them. */
  map(): Step {
    return this;
  }

  toJSON(): object {
    return { stepType: "bundle", parts: this.parts().map((part) => part.toJSON()) };
  }

  *replay(): Generator<AppliedStep> {
    let { before } = this;
    for (const step of this.parts()) {
      const after = applyStep(before, step).doc!;
      yield { step, before, after };
      before = after;
    }
  }
}

/** Each step that was made, with the bundles unpacked. */
export function* appliedSteps({ steps, docs, doc }: Transform): Generator<AppliedStep> {
  for (const [index, step] of steps.entries()) {
    if (step instanceof BundleStep) yield* step.replay();
    else yield { step, before: docs[index]!, after: docs[index + 1] ?? doc };
  }
}
