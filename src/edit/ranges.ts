/** Ranges whose ends may lie in different nodes. */
import { commonParent, type Cursor } from "../model/index.ts";
import type { Edit } from "./edit.ts";
import type { Range } from "./primitives.ts";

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
