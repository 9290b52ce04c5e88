/** Gives new blocks the indentation of their neighbours. In a file with none, they get none. */
import { Fragment, type Node } from "prosemirror-model";
import { type Progressing, waitFor } from "../base/index.ts";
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
  return waitFor("indent", content.size, function* () {
    const holder = parent.holding(content);
    const nodes = yield* indentedChildren(
      holder,
      line,
      unit,
      (pos) => (pos - holder.pos) / holder.node.nodeSize,
    );
    const last = holder.lastChild;
    return { nodes, parentEnd: last?.isBlock && last.end === holder.contentEnd ? outer : "" };
  });
}

const isList = (node: Cursor | undefined): boolean =>
  node?.firstChild !== undefined && isListItem(node.firstChild);

/** Lays out each new block, and the blocks inside it unless they already stand at the right depth. */
function* indentedChildren(
  holder: Cursor,
  before: string,
  unit: string,
  progressAt: (pos: number) => number,
): Progressing<Fragment> {
  const nodes = [...holder.node.children];
  const line = lastLine(before);
  for (const child of holder.children()) {
    if (!child.isBlock) continue;
    const { node, index, end } = child;
    if (lastLine(layoutOf(node).beforeEnd) === line || !holdsOnlyBlocks(child))
      nodes[index] = withLayout(node, { before });
    else {
      const content = yield* indentedChildren(child, line + unit, unit, progressAt);
      nodes[index] = withLayout(node, { before, beforeEnd: line }, content);
    }
    if (index % 16 === 0) yield progressAt(end);
  }
  return Fragment.fromArray(nodes);
}

function holdsOnlyBlocks(block: Cursor): boolean {
  if (!isElement(block.node) || block.isEmpty || block.hasText || block.style.preservesSpace) return false;
  for (const child of block.children()) if (!child.isBlock) return false;
  return true;
}

/** Content without the layout that stood outside its first and last node. */
export function withoutOuterLayout(content: Fragment): Fragment {
  return mapChildren(content, (node, index) => {
    if (node.isText || (index > 0 && index < content.childCount - 1)) return node;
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
