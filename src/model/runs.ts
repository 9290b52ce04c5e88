/**
 * A node may have 100,000 children, and an edit to one gives it a new list of them all. So a long
 * list is read as runs, and a run is the same object in every version that has those children side
 * by side. What is remembered by run is then worked out again only for the run that an edit was in.
 */
import { Fragment, type Node } from "prosemirror-model";
import { type Ends, sharedEnds } from "../base/index.ts";
import { childIn, childrenIn, countOf, fragmentOfRuns, type Run } from "./run-fragment.ts";

export type { Run };

/** A new run has this many nodes, or up to twice as many if it then meets a known one. */
const RUN_LENGTH = 64;

const runsByContent = new WeakMap<Fragment, readonly Run[]>();
const runsByFirstNode = new WeakMap<Node, Run>();

export const isWide = (content: Fragment): boolean => content.childCount > 2 * RUN_LENGTH;

/** Content that is not wide is its own only run. */
export function runsOf(content: Fragment): readonly Run[] {
  if (!isWide(content)) return [content];
  const known = runsByContent.get(content);
  if (known) return known;
  const runs = runsIn(content.content);
  runsByContent.set(content, runs);
  return runs;
}

function runsIn(nodes: readonly Node[]): Run[] {
  const runs: Run[] = [];
  for (let index = 0; index < nodes.length; index += runs.at(-1)!.content.length) {
    const run = runsByFirstNode.get(nodes[index]!);
    runs.push(run && standsAt(run.content, nodes, index) ? run : newRun(nodes, index));
  }
  return runs;
}

/** `toSpliced` makes one copy where `concat` makes two, but a call takes only so many arguments. */
const MOST_ARGUMENTS = 1000;

export function spliced<Item>(
  items: readonly Item[],
  first: number,
  count: number,
  added: readonly Item[],
): Item[] {
  return added.length <= MOST_ARGUMENTS
    ? items.toSpliced(first, count, ...added)
    : items.slice(0, first).concat(added, items.slice(first + count));
}

/** Puts `added` in place of some children, and joins no text. Only the runs that held them are read again. */
export function spliceChildren(content: Fragment, first: number, count: number, added: Fragment): Fragment {
  if (!isWide(content)) return new Unjoined(spliced(content.content, first, count, added.content));
  const runs = runsOf(content);
  let [head, from] = [0, 0];
  while (head < runs.length - 1 && from + runs[head]!.content.length <= first)
    from += runs[head++]!.content.length;
  let [tail, to] = [head, from];
  while (to < first + count || tail === head) to += runs[tail++]!.content.length;
  const touched = runs.slice(head, tail);
  const renewed = runsIn(spliced(childrenIn(touched), first - from, count, added.content));
  const all = spliced(runs, head, tail - head, renewed);
  const size = content.size - sizeOf(touched) + sizeOf(renewed);
  const result = fragmentOfRuns(all, size, content.childCount - count + added.childCount);
  runsByContent.set(result, all);
  return result;
}

/** As `Fragment.cut`, but reads only the runs that the range touches. */
export function cutChildren(content: Fragment, from: number, to: number): Fragment {
  if (!isWide(content) || to - from === content.size) return content.cut(from, to);
  const touched: Run[] = [];
  let [skipped, start] = [0, 0];
  for (const run of runsOf(content)) {
    if (start >= to) break;
    start += run.size;
    if (start <= from) skipped = start;
    else touched.push(run);
  }
  return new Unjoined(childrenIn(touched)).cut(from - skipped, to - skipped);
}

/** `Fragment.fromArray` would join text. */
const Unjoined = Fragment as unknown as new (content: readonly Node[]) => Fragment;

const sizeOf = (runs: readonly Run[]): number => runs.reduce((sum, { size }) => sum + size, 0);

function standsAt(run: readonly Node[], nodes: readonly Node[], start: number): boolean {
  for (let index = 0; index < run.length; index++) if (run[index] !== nodes[start + index]) return false;
  return true;
}

function newRun(nodes: readonly Node[], start: number): Run {
  const ahead = nodes.slice(start, start + 2 * RUN_LENGTH);
  const nextKnown = ahead.findIndex((node, index) => index > 0 && runsByFirstNode.has(node));
  const content = ahead.slice(0, nextKnown < 0 ? RUN_LENGTH : nextKnown);
  const run = { content, size: content.reduce((size, node) => size + node.nodeSize, 0) };
  runsByFirstNode.set(content[0]!, run);
  return run;
}

/** The child that an offset in the content is in or before, and the offset at which it starts. */
export function childAtOffset(content: Fragment, offset: number): { index: number; start: number } {
  return childIn(runsOf(content), offset);
}

/** The children between two indexes. `content.content` would list them all. */
export const sliceChildren = (content: Fragment, first: number, end: number): Node[] =>
  Array.from({ length: end - first }, (_, at) => content.child(first + at));

/** The offset in the content at which a child starts. */
export function offsetOfChild(content: Fragment, childIndex: number): number {
  let index = 0;
  let start = 0;
  for (const run of runsOf(content)) {
    if (index + run.content.length > childIndex) {
      for (let at = 0; index + at < childIndex; at++) start += run.content[at]!.nodeSize;
      break;
    }
    index += run.content.length;
    start += run.size;
  }
  return start;
}

/** How many children two versions have in common at the start, and then at the end. Shared runs are not read. */
export function commonEnds(one: Fragment, other: Fragment): Ends {
  const [olds, news] = [runsByContent.get(one), runsByContent.get(other)];
  if (!olds || !news) return sharedEnds(one.content, other.content);
  const ofRuns = sharedEnds(olds, news);
  const between = (runs: readonly Run[]): Node[] =>
    childrenIn(runs.slice(ofRuns.head, runs.length - ofRuns.tail));
  const [removed, added] = [between(olds), between(news)];
  const { head, tail } = sharedEnds(removed, added);
  const mayGoFurther = ofRuns.tail > 0 && head === Math.min(removed.length, added.length);
  if (mayGoFurther) return sharedEnds(one.content, other.content);
  return {
    head: countOf(olds.slice(0, ofRuns.head)) + head,
    tail: countOf(olds.slice(olds.length - ofRuns.tail)) + tail,
  };
}
