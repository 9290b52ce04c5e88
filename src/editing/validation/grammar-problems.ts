import { GrammarError, IdCheck } from "../../grammar/index.ts";
import type { Cursor } from "../../model/index.ts";
import type { States } from "../schema/states.ts";
import type { Checked, Finding } from "../schema/tree-check.ts";
import { atRootTag, locate, type LocatedProblem, type Stepwise } from "./located.ts";

/** The grammar's and the ids' problems. Only elements that changed since the last call are matched again. */
export function* grammarProblems(root: Cursor, { tree, grammar }: States): Stepwise<LocatedProblem[]> {
  let checked: Checked;
  try {
    checked = yield* tree.stepwise(root.node, grammar.start, root.scope);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    return [atRootTag(root, error.asProblem())];
  }

  const problems: LocatedProblem[] = [];
  const faultyIds: { message: string; pos: number }[] = [];
  const ids = new IdCheck<number>((message, pos) => faultyIds.push({ message, pos }));
  for (const finding of inOrder(checked, 0)) {
    if ("id" in finding) {
      ids.add(finding.id, finding.pos);
    } else {
      const { pos, message, attribute } = finding;
      problems.push(
        locate(root.node, pos, { severity: "error", source: "grammar", message, attribute: attribute?.name }),
      );
    }
    yield;
  }
  ids.finish();
  for (const { message, pos } of faultyIds) {
    problems.push(locate(root.node, pos, { severity: "error", source: "id", message }));
    yield;
  }
  return problems;
}

/** Of two equal ids the later is at fault, so a child's findings must come between those of its parent. */
function* inOrder({ findings, inner }: Checked, start: number): Generator<Finding> {
  let next = 0;
  for (const finding of findings) {
    for (; next < inner.length && inner[next]!.pos <= finding.pos; next++) {
      yield* inOrder(inner[next]!.checked, start + inner[next]!.pos);
    }
    yield { ...finding, pos: start + finding.pos };
  }
  for (const { checked, pos } of inner.slice(next)) yield* inOrder(checked, start + pos);
}
