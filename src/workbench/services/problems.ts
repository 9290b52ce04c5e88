/** Looks up problems by place. The lists are in document order, so nothing here reads one whole. */
import { useEffect } from "react";
import { firstIndex } from "../../base/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { type Cursor, toOffset } from "../../model/index.ts";
import { revisionsOf } from "./tabs/revision.ts";
import { useRevision, useWorkbench } from "./hooks.ts";

export type Problem = TagwrightDocument["validation"]["problems"][number];

function startingIn(problems: readonly Problem[], from: number, to: number): Problem[] {
  const indexAt = (offset: number): number => firstIndex(problems, ({ from }) => from >= offset);
  return problems.slice(indexAt(from), indexAt(to));
}

/** Those of a node and of all that it holds. */
export const problemsWithin = (problems: readonly Problem[], node: Cursor): Problem[] =>
  startingIn(problems, toOffset(node.pos), toOffset(node.end));

/** Those of the node itself. */
export const problemsOf = (problems: readonly Problem[], node: Cursor): Problem[] =>
  startingIn(problems, toOffset(node.pos), toOffset(node.contentStart));

/** Of the last problem that starts at or before an offset, if it reaches that far; else -1. */
export function indexOfProblemAt(problems: readonly Problem[], offset: number): number {
  const index = firstIndex(problems, ({ from }) => from > offset) - 1;
  return index >= 0 && problems[index]!.to >= offset ? index : -1;
}

/** The nearest problem that starts after or before an offset, going round at the document's ends. */
export function nextProblem(
  problems: readonly Problem[],
  offset: number,
  direction: -1 | 1,
): Problem | undefined {
  return direction > 0
    ? (problems.find(({ from }) => from > offset) ?? problems[0])
    : (problems.findLast(({ from }) => from < offset) ?? problems.at(-1));
}

/** The caret goes to the start, so that is what scrolls into view. A check may lag behind a deletion. */
export function selectProblem(doc: TagwrightDocument, { from, to }: Problem): void {
  const length = doc.version.nodeSize;
  doc.select(Math.min(to, length), Math.min(from, length));
}

/**
 * Keeps the document under validation, and renders the component again as `useRevision` does and when
 * a check ends. Problems move with every key, so they too wait for the frame.
 */
export function useProblems(doc: TagwrightDocument): readonly Problem[] {
  const wb = useWorkbench();
  useRevision();
  useEffect(() => doc.validation.subscribe(revisionsOf(wb).schedule), [wb, doc]);
  return doc.validation.problems;
}

const checked = new WeakSet<TagwrightDocument>();

/** Once it is true it stays so, or "Checking…" would flash at every word. */
export function hasBeenChecked(doc: TagwrightDocument): boolean {
  if (doc.validation.isCurrent) checked.add(doc);
  return checked.has(doc);
}
