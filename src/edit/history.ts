/**
 * Undo and redo. An undo step is the inverse of an edit, as verbatim primitives, so undoing is applying an
 * edit like any other. If edits from elsewhere have come since, it is rebased over them, and so takes back
 * only the writer's own work.
 */
import type { Node } from "prosemirror-model";
import { Mapping } from "prosemirror-transform";
import { Change } from "./change.ts";
import type { Edit } from "./edit.ts";
import type { Primitive } from "./primitives.ts";
import { joined, Rebase } from "./rebase.ts";
import { type Outcome, outcomeOf, refuse } from "./refusal.ts";

export type Travel = "undo" | "redo";

export interface Caret {
  readonly anchor: number;
  readonly head: number;
}

/** How the document has come away from the version that an undo step was written for. */
interface Drift {
  readonly base: Node;
  readonly mapping: Mapping;
}

/** Past this many changes by others since the writer's last edit, the history is let go. */
const MOST_DRIFT = 200_000;

export interface UndoStep {
  /** The change itself is kept while it may still grow, and if it is long. It holds two whole versions alive. */
  edit: Change | readonly Primitive[];
  /** The selection to go back to. */
  readonly caret: Caret;
  readonly followers: readonly (() => void)[];
  drift?: Drift;
  /** It is undone together with the step below. Only an edit from elsewhere has come between them. */
  readonly continues?: boolean;
  /** Its edit has been taken back from elsewhere, so there is nothing to undo. */
  isVoid?: boolean;
}

export class History {
  private stacks: Record<Travel, UndoStep[]> = { undo: [], redo: [] };
  /** The next change joins the last undo step if it is of this group. */
  private group: string | undefined;

  can(travel: Travel): boolean {
    return this.stacks[travel].some(({ isVoid }) => !isVoid);
  }

  add(change: Change, caret: Caret, followers: readonly (() => void)[], group?: string): UndoStep {
    const last = this.stacks.undo.at(-1);
    const continues = group !== undefined && group === this.group;
    if (continues && !last!.drift) last!.edit = Change.joining([last!.edit as Change, change]);
    else this.push("undo", { edit: change, caret, followers, continues });
    this.stacks.redo = [];
    this.group = group;
    return this.stacks.undo.at(-1)!;
  }

  /** Makes the next change start an undo step of its own. */
  closeGroup(): void {
    this.group = undefined;
  }

  /** Notes a change that was made elsewhere, and is not to be undone here. */
  follow({ before: base, mapping }: Change): void {
    for (const stack of Object.values(this.stacks)) {
      addDrift(stack, { base, mapping });
      if ((stack.at(-1)?.drift?.mapping.maps.length ?? 0) <= MOST_DRIFT) continue;
      stack.length = 0;
      this.closeGroup();
    }
  }

  copy(): History {
    const copied = (stack: UndoStep[]): UndoStep[] => stack.map((step) => ({ ...step }));
    return Object.assign(new History(), {
      stacks: { undo: copied(this.stacks.undo), redo: copied(this.stacks.redo) },
    });
  }

  /**
   * Takes the next step off, and gives the change that it comes to. `begin` starts an untracked edit of a
   * version. A step that later edits have made impossible is refused, and is then gone from the history.
   */
  travel(
    travel: Travel,
    now: Caret & { doc: Node },
    begin: (doc: Node) => Edit,
  ): { change: Change; caret: Caret; step: UndoStep } {
    this.closeGroup();
    const stack = this.stacks[travel];
    const changes: Change[] = [];
    const followers: (() => void)[] = [];
    let caret: Caret = now;
    let refusal: Outcome;
    for (let goesOn = true; goesOn && stack.length > 0;) {
      const step = stack.pop()!;
      const outcome = outcomeOf(() => {
        const back = takeBack(step, stack, changes.at(-1)?.doc ?? now.doc, begin);
        if (!back) return;
        changes.push(back.change);
        followers.push(...step.followers);
        caret = back.caret;
      });
      refusal ??= outcome;
      goesOn = step.continues || (changes.length === 0 && !refusal);
    }
    if (changes.length === 0) refuse(refusal!);
    const change = Change.joining(changes);
    const step = { edit: change, caret: { anchor: now.anchor, head: now.head }, followers };
    this.push(travel === "undo" ? "redo" : "undo", step);
    return { change, caret, step };
  }

  private push(travel: Travel, step: UndoStep): void {
    const last = this.stacks[travel].at(-1);
    if (last?.edit instanceof Change && !last.edit.isLong) last.edit = inverseOf(last.edit);
    this.stacks[travel].push(step);
  }
}

/** Hands the step's drift down to the `stack` that it was on. Gives nothing for a void step. */
function takeBack(
  { edit: made, drift, caret, isVoid }: UndoStep,
  stack: readonly UndoStep[],
  doc: Node,
  begin: (doc: Node) => Edit,
): { change: Change; caret: Caret } | undefined {
  if (made instanceof Change && made.isLong && !drift) return { change: made.invert(), caret };
  const edit = begin(doc);
  if (!drift) {
    for (const primitive of inverseOf(made)) edit.apply(primitive);
    return { change: edit.finish(false), caret };
  }
  const rebase = new Rebase(inverseOf(made), begin(drift.base), drift.mapping);
  try {
    if (isVoid) return undefined;
    rebase.applyTo(edit);
  } finally {
    addDrift(stack, { base: rebase.alone.doc, mapping: rebase.mapping });
  }
  const { mapping } = rebase;
  const moved = { anchor: mapping.map(caret.anchor), head: mapping.map(caret.head) };
  return { change: edit.finish(false), caret: moved };
}

const inverseOf = (edit: UndoStep["edit"]): readonly Primitive[] =>
  edit instanceof Change ? edit.invert().verbatim : edit;

function addDrift(stack: readonly UndoStep[], { base, mapping }: Drift): void {
  const top = stack.at(-1);
  if (!top) return;
  top.drift ??= { base, mapping: new Mapping() };
  const { maps } = top.drift.mapping;
  if (mapping.maps.length <= maps.length) top.drift.mapping.appendMapping(mapping);
  else top.drift = { base: top.drift.base, mapping: joined(top.drift.mapping, mapping) };
}
