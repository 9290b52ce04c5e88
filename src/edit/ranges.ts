/** Ranges whose ends may lie in different nodes, and the elements that are put around them. */
import { Fragment, type Node } from "prosemirror-model";
import { commonParent, type Cursor, layoutOf, opened, tagOf, withAttrs } from "../model/index.ts";
import type { Edit } from "./edit.ts";
import type { Range } from "./primitives.ts";

export const contentOf = ({ contentStart, contentEnd }: Cursor): Range => ({
  from: contentStart,
  to: contentEnd,
});

/** Cuts a range into pieces that each lie in one parent, in document order. */
export function flatRanges(root: Cursor, { from, to }: Range): Range[] {
  const $from = root.node.resolve(from);
  const $to = root.node.resolve(to);
  const shared = $from.sharedDepth(to);
  const pieces: Range[] = [];
  let start = from;
  for (let depth = $from.depth; depth > shared; depth--) {
    pieces.push({ from: start, to: $from.end(depth) });
    start = $from.after(depth);
  }
  for (let depth = shared + 1; depth <= $to.depth; depth++) {
    pieces.push({ from: start, to: $to.before(depth) });
    start = $to.start(depth);
  }
  pieces.push({ from: start, to });
  return pieces.filter((piece) => piece.from < piece.to);
}

/** The nodes other than text in a range within one parent. */
export function nodesIn(parent: Cursor, { from, to }: Range): Cursor[] {
  const nodes: Cursor[] = [];
  for (let node = parent.childAfter(from); node && node.end <= to; node = node.nextSibling) nodes.push(node);
  return nodes;
}

/** Grows a range until its ends have one parent. */
export function balancedRange(root: Cursor, { from, to }: Range): Range {
  const { depth } = commonParent(root, from, to);
  const $from = root.node.resolve(from);
  const $to = root.node.resolve(to);
  return {
    from: $from.depth > depth ? $from.before(depth + 1) : from,
    to: $to.depth > depth ? $to.after(depth + 1) : to,
  };
}

/** Removes the text and the whole nodes in a range. Nodes that it only reaches into keep their tags. */
export function clear(edit: Edit, range: Range): void {
  for (const { from, to } of flatRanges(edit.root, range).reverse()) edit.remove(from, to);
}

/** The record of a surround covers its start tags alone, so the end tags may bring no other bytes. */
export function withPlainEndTags(wrapper: Node): Node {
  const { firstChild, content } = wrapper;
  const tag = { ...tagOf(wrapper), raw: opened(tagOf(wrapper).raw) };
  const inner =
    firstChild && !firstChild.isText ? content.replaceChild(0, withPlainEndTags(firstChild)) : content;
  return withAttrs(wrapper, { tag, layout: { ...layoutOf(wrapper), beforeEnd: "", after: "" } }, inner);
}

/** The number of start markers before the inside of a node's first leaf. */
export function firstLeafDepth(node: Node): number {
  const child = node.firstChild;
  return 1 + (child && !child.isText ? firstLeafDepth(child) : 0);
}

export function intoFirstLeaf(wrapper: Fragment, content: Fragment): Fragment {
  const first = wrapper.firstChild;
  if (!first || first.isText) return content.append(wrapper);
  return wrapper.replaceChild(0, withAttrs(first, {}, intoFirstLeaf(first.content, content)));
}
