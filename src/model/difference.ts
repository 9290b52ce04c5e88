/** Finds small changes that turn one content into another, so that what is the same keeps its identity. */
import { diffArrays } from "diff";
import { Fragment, type Node } from "prosemirror-model";
import { asPart, atOnce, LONG, type Progressing } from "../base/index.ts";
import type { StartTag } from "../xml/index.ts";
import { kindOf, type Layout, layoutOf, spellingOf, tagOf } from "./schema.ts";
import { writeContent, writeContentInSlices } from "./writer.ts";

export type Difference =
  | { readonly from: number; readonly to: number; readonly content: Fragment }
  | { readonly pos: number; readonly attr: "tag"; readonly value: StartTag }
  | { readonly pos: number; readonly attr: "layout"; readonly value: Layout };

/** Aligning costs the square of this. Past it, the stretch is compared more coarsely. */
const MAX_EDIT_LENGTH = 2000;
const WORD = /[\p{L}\p{M}\p{N}]+|[^]/gu;

/** Ways of telling whether two nodes correspond, from the strictest on. */
const KEYS: readonly ((node: Node) => string)[] = [
  (node) => (node.isText ? textKey(node) : writeContent(Fragment.from(node))),
  (node) => (node.isText ? textKey(node) : `<${kindOf(node)} ${tagOf(node).name}`),
];

const textKey = (text: Node): string => `"${text.text}\0${spellingOf(text) ?? ""}`;

/** `old` starts at the position `start`. The result goes from the end backwards, so it can be applied in turn. */
export const differencesBetween = (old: Fragment, current: Fragment, start: number): Difference[] =>
  atOnce(differencesInSlices(old, current, start));

export function* differencesInSlices(
  old: Fragment,
  current: Fragment,
  start: number,
): Progressing<Difference[]> {
  const found: Difference[] = [];
  for (const pos of compareContent(old, current, start, found)) yield (pos - start) / (old.size || 1);
  return found.reverse();
}

/** Yields the position that it has reached. */
type Comparing = Generator<number, void>;

function* compareContent(old: Fragment, current: Fragment, start: number, found: Difference[]): Comparing {
  const [olds, news] = [old.content, current.content];
  const most = Math.min(olds.length, news.length);
  let [head, tail] = [0, 0];
  while (head < most && (yield* isSameInSlices(olds[head]!, news[head]!, start))) head++;
  while (head + tail < most && (yield* isSameInSlices(olds.at(-1 - tail)!, news.at(-1 - tail)!, start)))
    tail++;
  const [oldRest, newRest] = [olds.slice(head, olds.length - tail), news.slice(head, news.length - tail)];
  const from = start + sizeOf(olds.slice(0, head));
  // So much text that only one side has is too many words to align.
  if (Math.abs(textSizeOf(oldRest) - textSizeOf(newRest)) > LONG)
    yield* align(oldRest, newRest, from, 0, found);
  else yield* align(yield* wordsIn(oldRest, from), yield* wordsIn(newRest, from), from, 0, found);
}

function* align(olds: Node[], news: Node[], start: number, level: number, found: Difference[]): Comparing {
  if (olds.length + news.length === 0) return;
  const key = KEYS[level];
  if (!key || olds.length === 0 || news.length === 0 || Math.abs(olds.length - news.length) > MAX_EDIT_LENGTH)
    return void found.push({ from: start, to: start + sizeOf(olds), content: Fragment.fromArray(news) });
  function* keysOf(nodes: Node[]): Generator<number, string[]> {
    const keys: string[] = [];
    for (const node of nodes) {
      const isLong = level === 0 && !node.isText && node.nodeSize > LARGE_NODE;
      keys.push(isLong ? yield* sourceOf(node, start) : key!(node));
      if (!node.isText || keys.length % 1000 === 0) yield start;
    }
    return keys;
  }
  const isOneForOne = olds.length === 1 && news.length === 1 && level === 0;
  const runs = isOneForOne
    ? undefined
    : diffArrays(yield* keysOf(olds), yield* keysOf(news), { maxEditLength: MAX_EDIT_LENGTH });
  let [oldDone, newDone, oldIndex, newIndex, pos] = [0, 0, 0, 0, start];
  function* alignGap(oldEnd: number, newEnd: number): Comparing {
    const gap = olds.slice(oldDone, oldEnd);
    yield* align(gap, news.slice(newDone, newEnd), pos, level + 1, found);
    pos += sizeOf(gap);
  }
  for (const { added, removed, count } of runs ?? []) {
    if (!added && !removed) {
      yield* alignGap(oldIndex, newIndex);
      for (let step = 0; step < count; pos += olds[oldIndex + step++]!.nodeSize)
        yield* compareNodes(olds[oldIndex + step]!, news[newIndex + step]!, pos, found);
      [oldDone, newDone] = [oldIndex + count, newIndex + count];
    }
    if (!added) oldIndex += count;
    if (!removed) newIndex += count;
  }
  yield* alignGap(olds.length, news.length);
}

function* compareNodes(old: Node, current: Node, pos: number, found: Difference[]): Comparing {
  if (old.isText) return;
  yield pos;
  if (!isSameTag(old, current)) found.push({ pos, attr: "tag", value: tagOf(current) });
  if (!isSameLayout(old, current)) found.push({ pos, attr: "layout", value: layoutOf(current) });
  yield* compareContent(old.content, current.content, pos + 1, found);
}

/** A node larger than this is compared child by child, with pauses. */
const LARGE_NODE = 100_000;

function* isSameInSlices(one: Node, other: Node, pos: number): Generator<number, boolean> {
  if (one === other) return true;
  if (!one.isText) yield pos;
  if (one.isText || one.nodeSize <= LARGE_NODE) return isSame(one, other);
  if (!isSameOutside(one, other)) return false;
  for (const [index, child] of one.children.entries())
    if (!(yield* isSameInSlices(child, other.child(index), pos))) return false;
  return true;
}

function isSame(one: Node, other: Node): boolean {
  if (one === other) return true;
  if (one.isText || other.isText) return one.text === other.text && spellingOf(one) === spellingOf(other);
  return isSameOutside(one, other) && one.children.every((child, index) => isSame(child, other.child(index)));
}

function isSameOutside(one: Node, other: Node): boolean {
  return (
    one.type === other.type &&
    one.childCount === other.childCount &&
    one.nodeSize === other.nodeSize &&
    isSameTag(one, other) &&
    isSameLayout(one, other)
  );
}

function isSameTag(one: Node, other: Node): boolean {
  const [a, b] = [tagOf(one), tagOf(other)];
  const haveSameNamespaces = (): boolean =>
    a.namespace === b.namespace &&
    a.attributes.every((each, index) => each.namespace === b.attributes[index]?.namespace);
  return a.raw === b.raw && a.name === b.name && haveSameNamespaces();
}

const LAYOUT_PARTS = ["before", "afterStart", "beforeEnd", "after", "endTag", "aboveDoctype"] as const;

const isSameLayout = (one: Node, other: Node): boolean =>
  LAYOUT_PARTS.every((part) => layoutOf(one)[part] === layoutOf(other)[part]);

const sizeOf = (nodes: readonly Node[]): number => nodes.reduce((size, node) => size + node.nodeSize, 0);

const textSizeOf = (nodes: readonly Node[]): number => sizeOf(nodes.filter(({ isText }) => isText));

/** The nodes, with their text cut into words. */
function* wordsIn(nodes: readonly Node[], pos: number): Generator<number, Node[]> {
  const words: Node[] = [];
  for (const node of nodes) {
    if (!node.isText) words.push(node);
    for (const { 0: word, index } of node.text?.matchAll(WORD) ?? [])
      if (words.push(node.cut(index, index + word.length)) % 1000 === 0) yield pos;
  }
  return words;
}

const sourceOf = (node: Node, pos: number): Generator<number, string> =>
  asPart(writeContentInSlices(Fragment.from(node), { lineEnd: "\n" }), pos, pos);
