/** Gives new blocks the indentation of their neighbours. In a file with none, they get none. */
import { Fragment, type Node } from "prosemirror-model";
import {
  type Cursor,
  isElement,
  type Layout,
  layoutOf,
  mapChildren,
  type Place,
  schema,
  spellingOf,
  withLayout,
} from "../model/index.ts";
import { isListItem } from "./rules.ts";

/** The last line break of some layout, with the indentation after it; "" if it has no break. */
const lastLine = (layout: string): string => /(?:\r\n?|\n)[ \t]*$/.exec(layout)?.[0] ?? "";

/** The line break and indentation that a block's own tags stand at. */
export function lineOf(block: Cursor): string {
  const { before, beforeEnd } = layoutOf(block.node);
  return lastLine(before) || (block.isRootElement ? lastLine(beforeEnd) : "");
}

/** One level of indentation, as the nearest nested pair of blocks shows it. */
export function indentUnit(block: Cursor): string {
  for (const parent of block.ancestry()) {
    const outer = lineOf(parent);
    const inner = parent.firstChild && lineOf(parent.firstChild);
    if (outer && inner?.startsWith(outer)) return inner.slice(outer.length);
  }
  return "  ";
}

export interface Indented {
  readonly nodes: Fragment;
  /** What must go before the parent's end tag, when these are its first children. */
  readonly parentEnd?: string;
}

/** Lays out content that is about to be inserted. */
export function indentedAt({ parent, before, after, atStart, atEnd }: Place, content: Fragment): Indented {
  const neighbour = [after, before].find((sibling) => sibling?.isBlock && lineOf(sibling));
  const isSublist = atEnd && !neighbour && isListItem(parent) && isList(parent.holding(content).firstChild);
  const outer = (atStart && atEnd) || isSublist ? lineOf(parent) : "";
  if (parent.style.preservesSpace || (!neighbour && !outer)) return { nodes: content };
  const unit = indentUnit(parent);
  const line = neighbour ? layoutOf(neighbour.node).before || lineOf(neighbour) : outer + unit;
  const holder = parent.holding(content);
  const blocks = new Map(
    [...holder.children()].filter((child) => child.isBlock).map((child) => [child.index, child]),
  );
  const nodes = mapChildren(content, (node, index) =>
    blocks.has(index) ? indented(blocks.get(index)!, line, unit) : node,
  );
  return { nodes, parentEnd: blocks.has(content.childCount - 1) ? outer : "" };
}

const isList = (node: Cursor | undefined): boolean =>
  node?.firstChild !== undefined && isListItem(node.firstChild);

/** Lays out a new block, and the blocks inside it unless they already stand at the right depth. */
function indented(block: Cursor, before: string, unit: string): Node {
  const { node } = block;
  const line = lastLine(before);
  const children = [...block.children()];
  const holdsOnlyBlocks =
    isElement(node) &&
    !block.style.preservesSpace &&
    children.length > 0 &&
    children.length === node.childCount &&
    children.every((child) => child.isBlock);
  if (!holdsOnlyBlocks || lastLine(layoutOf(node).beforeEnd) === line) return withLayout(node, { before });
  const content = Fragment.fromArray(children.map((child) => indented(child, line + unit, unit)));
  return withLayout(node, { before, beforeEnd: line }, content);
}

/** Content without the layout that stood outside its first and last node. */
export function withoutOuterLayout(content: Fragment): Fragment {
  return mapChildren(content, (node, index) => {
    if (node.isText) return node;
    const first = index === 0 ? withLayout(node, { before: "" }) : node;
    return index === content.childCount - 1 ? withLayout(first, { after: "" }) : first;
  });
}

/** Whitespace with each of its lines that is indented as `from`, or further, moved to `to`. Both start with a line break. */
const reindented = (space: string, from: string, to: string): string =>
  from && to
    ? space.replace(/(?:\r\n?|\n)[ \t]*$/, (line) =>
        line.startsWith(from) ? to + line.slice(from.length) : line,
      )
    : space;

export function shiftedLayout(node: Node, from: string, to: string): Partial<Layout> {
  const layout = layoutOf(node);
  // The gap after an instruction's target is part of the instruction.
  const parts = isElement(node)
    ? (["before", "afterStart", "beforeEnd", "after"] as const)
    : (["before", "after"] as const);
  return Object.fromEntries(parts.map((part) => [part, reindented(layout[part], from, to)]));
}

/** A node with all its lines moved from one level to another, and otherwise in its author's style. */
export function shifted(node: Cursor, from: string, to: string): Node {
  if (from === to) return node.node;
  const isFree = node.kind === "element" && !node.style.preservesSpace;
  const inner = new Map(isFree ? Array.from(node.children(), (child) => [child.index, child]) : []);
  const content = mapChildren(node.node.content, (child, index) => {
    const raw = isFree && child.text?.trim() === "" ? spellingOf(child) : undefined;
    if (raw) return child.mark([schema.marks.spelling.create({ raw: reindented(raw, from, to) })]);
    return inner.has(index) ? shifted(inner.get(index)!, from, to) : child;
  });
  return withLayout(node.node, shiftedLayout(node.node, from, to), content);
}
