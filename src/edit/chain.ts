/**
 * Carries edits that followed each other over changes that their writer had not seen.
 *
 * Each is rebased in turn, which also gives the mapping for the next: from the version that the writer had
 * after that edit, to the present one. An edit that is left out stays in that mapping as a change that was taken
 * back, so a later edit inside its new content is refused as if someone else had deleted that.
 */
import type { Node } from "prosemirror-model";
import { Mapping } from "prosemirror-transform";
import { refusingMisfits } from "./apply.ts";
import type { Change } from "./change.ts";
import type { Editor } from "./editor.ts";
import type { Range } from "./primitives.ts";
import { joined, Rebase } from "./rebase.ts";
import { refuse } from "./refusal.ts";

export class Chain {
  /** Where the edits that were left out are, in the writer's version. */
  private omitted: Range[] = [];

  /** `mapping` leads from the first edit's base to `doc`. Both are kept up to date with the edits. */
  constructor(
    private readonly editor: Editor,
    public doc: Node,
    public mapping = new Mapping(),
  ) {}

  /** Gives the next edit as made on `doc`, or refuses and leaves it out. `vet` may refuse it too, or change its markup. */
  carry(made: Change, vet = (change: Change): Change => change): Change {
    let carried: { change: Change; mapping: Mapping };
    try {
      const { change, mapping } = this.rebased(made);
      carried = { change: vet(change), mapping };
    } catch (error) {
      this.omit(made);
      throw error;
    }
    this.follow(made);
    [this.doc, this.mapping] = [carried.change.doc, carried.mapping];
    return carried.change;
  }

  /** Leaves the next edit out. */
  omit(made: Change): void {
    this.omitted.push(made.reach);
    this.follow(made);
    this.mapping = joined(made.mapping.invert(), this.mapping);
  }

  private rebased(made: Change): { change: Change; mapping: Mapping } {
    const { editor, doc, mapping } = this;
    // It may be the undoing of that edit, and would put in again what was never taken out.
    if (made.isVerbatim && this.omitted.some((range) => touch(range, made.reach)))
      refuse("It builds on an edit that could not be made.");
    if (made.before === doc && mapping.maps.length === 0) return { change: made, mapping };
    const { intent } = made;
    const edit = editor.replayOn(doc, intent);
    const rebase = refusingMisfits(
      () => new Rebase(intent.primitives, editor.replayOn(made.before, intent), mapping),
    );
    rebase.applyTo(edit);
    return { change: edit.finish(intent.seed !== undefined), mapping: rebase.mapping };
  }

  private follow({ mapping }: Change): void {
    this.omitted = this.omitted.map(({ from, to }) => ({ from: mapping.map(from, -1), to: mapping.map(to) }));
  }
}

const touch = (one: Range, other: Range): boolean => one.from <= other.to && other.from <= one.to;
