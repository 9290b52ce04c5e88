import type { Node } from "prosemirror-model";
import type { Mappable } from "prosemirror-transform";
import { childAtOffset, type Cursor, rootElement, toOffset, toPos } from "../model/index.ts";
import { diagnosisOf, type Problem } from "../xml/index.ts";

export type Fault = Omit<Problem, "line" | "column"> & {
  /** The name of the attribute at fault, if one is. */
  readonly attribute?: string;
};

/** `from` and `to` are the offsets of the node or the text at fault. `to` is exclusive. */
export interface LocatedProblem extends Fault {
  readonly from: number;
  readonly to: number;
}

/** Work that pauses often, so that a keystroke never waits for it. */
export type Sliced<Result> = Generator<void, Result>;

/** Places a fault at the node or the run of text that starts at a position. */
export function locate(doc: Node, pos: number, fault: Fault): LocatedProblem {
  let { content } = doc;
  let end = 0;
  let index: number;
  for (;;) {
    const child = childAtOffset(content, pos - end);
    [index, end] = [child.index, end + child.start];
    if (end === pos || content.child(index).isText) break;
    [content, end] = [content.child(index).content, end + 1];
  }
  const children = content.content;
  do end += children[index++]?.nodeSize ?? 1;
  while (children[index - 1]?.isText && children[index]?.isText);
  const problem = { from: toOffset(pos), to: toOffset(end), ...diagnosisOf(fault) };
  return fault.attribute === undefined ? problem : { ...problem, attribute: fault.attribute };
}

/** A fault of the document as a whole, or of its DOCTYPE, marks the root's start tag. */
export function atRootTag(root: Cursor, fault: Fault): LocatedProblem {
  const from = toOffset(rootElement(root).pos);
  return { from, to: from + 1, ...diagnosisOf(fault) };
}

/** Moves problems with an edit, and drops those whose content is gone. The same array if none moves. */
export function mapProblems(
  problems: readonly LocatedProblem[],
  mapping: Mappable,
): readonly LocatedProblem[] {
  const mapped: LocatedProblem[] = [];
  for (const problem of problems) {
    const from = toOffset(mapping.map(toPos(problem.from), 1));
    const to = toOffset(mapping.map(toPos(problem.to), -1));
    if (from === problem.from && to === problem.to) mapped.push(problem);
    else if (from < to) mapped.push({ ...problem, from, to });
  }
  return problems.every((problem, index) => problem === mapped[index]) ? problems : mapped;
}

/** Of those that say the same at one place, one is kept. */
export function inDocumentOrder(problems: readonly LocatedProblem[]): LocatedProblem[] {
  const sorted = problems.toSorted((a, b) => a.from - b.from);
  const messagesHere = new Set<string>();
  return sorted.filter(({ from, message }, index) => {
    if (sorted[index - 1]?.from !== from) {
      if (sorted[index + 1]?.from !== from) return true;
      messagesHere.clear();
    }
    return !messagesHere.has(message) && messagesHere.add(message);
  });
}
