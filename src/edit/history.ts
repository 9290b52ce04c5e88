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
import { Rebase } from "./rebase.ts";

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

interface UndoStep {
  /** The change itself is kept while it may still grow, and if it is long. It holds two whole versions alive. */
  edit: Change | readonly Primitive[];
  /** The selection to go back to. */
  readonly caret: Caret;
  readonly followers: readonly (() => void)[];
  drift?: Drift;
}

export class History {
  private stacks: Record<Travel, UndoStep[]> = { undo: [], redo: [] };
  /** The next change joins the last undo step if it is of this group. */
  private group: string | undefined;

  can(travel: Travel): boolean {
    return this.stacks[travel].length > 0;
  }

  add(change: Change, caret: Caret, followers: readonly (() => void)[], group?: string): void {
    const last = this.stacks.undo.at(-1);
    if (group && group === this.group) last!.edit = Change.joining([last!.edit as Change, change]);
    else this.push("undo", { edit: change, caret, followers });
    this.stacks.redo = [];
    this.group = group;
  }

  /** Makes the next change start an undo step of its own. */
  closeGroup(): void {
    this.group = undefined;
  }

  /** Notes a change that was made elsewhere, and is not to be undone here. */
  follow({ before: base, mapping }: Change): void {
    this.closeGroup();
    for (const stack of Object.values(this.stacks)) addDrift(stack, { base, mapping });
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
  ): { change: Change } & Omit<UndoStep, "edit"> {
    this.closeGroup();
    const stack = this.stacks[travel];
    const { edit: made, drift, followers, ...step } = stack.pop()!;
    let { caret } = step;
    let change: Change;
    if (made instanceof Change && made.isLong && !drift) change = made.invert();
    else {
      const edit = begin(now.doc);
      if (!drift) for (const primitive of inverseOf(made)) edit.apply(primitive);
      else {
        const rebase = new Rebase(inverseOf(made), begin(drift.base), drift.mapping);
        try {
          rebase.applyTo(edit);
        } finally {
          addDrift(stack, { base: rebase.alone.doc, mapping: rebase.mapping });
        }
        caret = { anchor: rebase.mapping.map(caret.anchor), head: rebase.mapping.map(caret.head) };
      }
      change = edit.finish(false);
    }
    const { anchor, head } = now;
    this.push(travel === "undo" ? "redo" : "undo", { edit: change, caret: { anchor, head }, followers });
    return { change, caret, followers };
  }

  private push(travel: Travel, step: UndoStep): void {
    const last = this.stacks[travel].at(-1);
    if (last?.edit instanceof Change && !last.edit.isLong) last.edit = inverseOf(last.edit);
    this.stacks[travel].push(step);
  }
}

const inverseOf = (edit: UndoStep["edit"]): readonly Primitive[] =>
  edit instanceof Change ? edit.invert().verbatim : edit;

function addDrift(stack: readonly UndoStep[], { base, mapping }: Drift): void {
  const top = stack.at(-1);
  if (!top) return;
  top.drift ??= { base, mapping: new Mapping() };
  top.drift.mapping.appendMapping(mapping);
}
