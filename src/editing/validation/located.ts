import type { Node } from "prosemirror-model";
import type { Mappable } from "prosemirror-transform";
import { rootElement, type Cursor, toOffset, toPos } from "../../model/index.ts";
import type { Problem } from "../../xml/index.ts";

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
export type Stepwise<Result> = Generator<void, Result>;

/** Places a fault at the node or the run of text that starts at a position. */
export function locate(
  doc: Node,
  pos: number,
  { severity, source, message, attribute }: Fault,
): LocatedProblem {
  const $pos = doc.resolve(pos);
  const { children } = $pos.parent;
  let index = $pos.index();
  let end = pos - $pos.textOffset;
  do end += children[index++]?.nodeSize ?? 1;
  while (children[index - 1]?.isText && children[index]?.isText);
  const problem = { from: toOffset(pos), to: toOffset(end), severity, source, message };
  return attribute === undefined ? problem : { ...problem, attribute };
}

/** A fault of the document as a whole, or of its DOCTYPE, marks the root's start tag. */
export function atRootTag(root: Cursor, { severity, source, message }: Fault): LocatedProblem {
  const from = toOffset(rootElement(root).pos);
  return { from, to: from + 1, severity, source, message };
}

/** Moves problems with an edit, and drops those whose content is gone. The same array if none moves. */
export function mapProblems(
  problems: readonly LocatedProblem[],
  mapping: Mappable,
): readonly LocatedProblem[] {
  const mapped = problems.flatMap((problem) => {
    const from = toOffset(mapping.map(toPos(problem.from), 1));
    const to = toOffset(mapping.map(toPos(problem.to), -1));
    if (from === problem.from && to === problem.to) return problem;
    return from < to ? { ...problem, from, to } : [];
  });
  return problems.every((problem, index) => problem === mapped[index]) ? problems : mapped;
}

export function inDocumentOrder(problems: readonly LocatedProblem[]): LocatedProblem[] {
  const distinct = new Map(problems.map((problem) => [`${problem.from} ${problem.message}`, problem]));
  return [...distinct.values()].sort((a, b) => a.from - b.from);
}
