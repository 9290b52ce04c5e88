/**
 * Tells whether a change breaks the grammar, at a cost that follows the size of the change.
 *
 * Nodes are immutable and shared, so comparing by identity leads to the one element whose children
 * changed. Those children are checked in both versions, and then their followers, until the two
 * versions reach the same state: from there on nothing can differ.
 */
import { asPart, type Progressing } from "../../base/index.ts";
import type { Violation } from "../../grammar/index.ts";
import { commonEnds, type Cursor, isElement, offsetOfChild, tagOf } from "../../model/index.ts";
import type { States } from "./states.ts";
import { ChildrenCheck, collectFindings } from "./tree-check.ts";

interface Difference {
  readonly before: Cursor;
  readonly after: Cursor;
  /** How many children the two have in common at the start, and at the end. */
  readonly head: number;
  readonly tail: number;
}

function differenceOf(before: Cursor, after: Cursor): Difference {
  return { before, after, ...commonEnds(before.node.content, after.node.content) };
}

function changedChildren(before: Cursor, after: Cursor, states: States): Difference {
  const path = [differenceOf(before, after)];
  for (;;) {
    const { before: old, after: current, head, tail } = path.at(-1)!;
    const [one, other] = [old.node.maybeChild(head), current.node.maybeChild(head)];
    const isOneChild = [old, current].every(({ node }) => node.childCount === head + tail + 1);
    if (!isOneChild || !isElement(one) || !isElement(other) || tagOf(one!) !== tagOf(other!)) break;
    // Positions play no part in checking, so these cursors do without them.
    path.push(differenceOf(old.child(head, 0), current.child(head, 0)));
  }
  // Which of several definitions an element matches can depend on its children, and decides what may follow it.
  const innermost = path.at(-1)!;
  return path.length > 1 && states.grammar.isAmbiguous(innermost.after.tag) ? path.at(-2)! : innermost;
}

/** The work of finding the message of a problem that `after` has and `before` had not, and how many positions that reads. */
export function regressionSearch(
  states: States,
  beforeRoot: Cursor,
  afterRoot: Cursor,
): { readonly size: number; readonly work: () => Progressing<string | undefined> } {
  const difference = changedChildren(beforeRoot, afterRoot, states);
  const { before, after, head, tail } = difference;
  const sizeIn = ({ node: { content } }: Cursor): number =>
    offsetOfChild(content, content.childCount - tail) - offsetOfChild(content, head);
  return { size: sizeIn(before) + sizeIn(after), work: () => findRegression(states, difference) };
}

function* findRegression(states: States, difference: Difference): Progressing<string | undefined> {
  const { before, after, tail } = difference;
  let { head } = difference;
  while (head > 0 && !isElement(after.node.child(head - 1))) head--;
  const state = states.before(after, head);
  function* checking({ node, parent, tag, scope }: Cursor): Progressing<ChildrenCheck> {
    const check = new ChildrenCheck(states.tree, state, parent && tag, scope);
    yield* check.childrenInSlices(node.content, head, node.childCount - tail);
    return check;
  }
  const old = yield* asPart(checking(before), 0, 0.2);
  const current = yield* asPart(checking(after), 0.2, 1);

  let hasConverged = false;
  for (let index = after.node.childCount - tail; index < after.node.childCount && !hasConverged; index++) {
    const follower = after.node.child(index);
    // What precedes an element can decide which of its definitions applies, and then its content counts too.
    const isSameInside = !isElement(follower) || old.stateInside(follower) === current.stateInside(follower);
    old.child(follower, isSameInside);
    current.child(follower, isSameInside);
    hasConverged = isElement(follower) && old.state === current.state;
  }
  if (!hasConverged) [old, current].forEach((check) => check.end());

  const problems = problemsOf(current);
  const oldProblems = problems.length > 0 ? problemsOf(old) : [];
  if (problems.length < oldProblems.length) return undefined;
  const known = new Set(oldProblems.map(identityOf));
  return problems.find((violation) => !known.has(identityOf(violation)))?.message;
}

/** A typed value is left to validation: no date could be typed if each keystroke had to make a whole one. */
function problemsOf(check: ChildrenCheck): Violation[] {
  return collectFindings(check, 0).flatMap((finding) =>
    "violation" in finding && !finding.isValue ? finding.violation : [],
  );
}

/**
 * What makes two violations the same fault, though the value or the advice has changed. An attribute that was
 * out of place is no new fault when its element is renamed.
 */
function identityOf({ code, subject: { element, attribute } }: Violation): string {
  return [code, code === "unexpected-attribute" ? "" : element, attribute].join(" ");
}
