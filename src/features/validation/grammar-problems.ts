import {
  atRootTag,
  type Checked,
  type Finding,
  locate,
  type LocatedProblem,
  type States,
  type Sliced,
} from "../../edit/index.ts";
import { GrammarError, IdCheck, type Violation } from "../../grammar/index.ts";
import type { Cursor } from "../../model/index.ts";

/** The grammar's and the ids' problems. Only elements that changed since the last call are matched again. */
export function* grammarProblems(root: Cursor, { tree, grammar }: States): Sliced<LocatedProblem[]> {
  let checked: Checked;
  try {
    checked = yield* tree.elementInSlices(root.node, grammar.start, root.scope);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    return [atRootTag(root, error.asProblem())];
  }

  const problems: LocatedProblem[] = [];
  const faultyIds: { violation: Violation; pos: number }[] = [];
  const ids = new IdCheck<number>((violation, pos) => faultyIds.push({ violation, pos }));
  const walk = new FindingsWalk(checked);
  const take = (finding: Finding, pos: number): void => {
    if ("id" in finding) return ids.add(finding.id, pos);
    const { violation } = finding;
    const { attribute } = violation.subject;
    problems.push(locate(root.node, pos, { severity: "error", source: "grammar", ...violation, attribute }));
  };
  while (walk.advance(take)) yield;
  ids.finish();
  for (const { violation, pos } of faultyIds) {
    problems.push(locate(root.node, pos, { severity: "error", source: "id", ...violation }));
    yield;
  }
  return problems;
}

const STEPS_AT_ONCE = 200;

/** In document order, since of two equal ids the later is at fault: a child's findings come between its parent's. */
class FindingsWalk {
  private readonly open: { checked: Checked; start: number; findings: number; children: number }[];

  constructor(checked: Checked) {
    this.open = [{ checked, start: 0, findings: 0, children: 0 }];
  }

  /** Gives some more findings, with their positions in the document. Returns whether any may be left. */
  advance(take: (finding: Finding, pos: number) => void): boolean {
    const { open } = this;
    for (let step = 0; step < STEPS_AT_ONCE && open.length > 0; step++) {
      const level = open.at(-1)!;
      const finding = level.checked.findings[level.findings];
      const child = level.checked.inner[level.children];
      if (child && (!finding || child.pos <= finding.pos)) {
        level.children++;
        open.push({ checked: child.checked, start: level.start + child.pos, findings: 0, children: 0 });
      } else if (finding) {
        level.findings++;
        take(finding, level.start + finding.pos);
      } else open.pop();
    }
    return open.length > 0;
  }
}
