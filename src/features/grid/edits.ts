/** What is done in a grid, as edits. Each leaves the caret in the row that it is about. */
import { Fragment, type Node } from "prosemirror-model";
import { sharedEnds } from "../../base/index.ts";
import { changeAttribute, type Direction, type Edit, newElement, refuse } from "../../edit/index.ts";
import { type Cursor, isElement, kindOf, layoutOf, tagOf, withLayout } from "../../model/index.ts";
import { escapeAttribute, escapeText, isBlank } from "../../xml/index.ts";
import { sortedByText } from "../tables/index.ts";
import { cellOf, type Column, type RecordGrid, textHolder } from "./records.ts";

/** Only the part that differs is replaced, so a tracked change is no larger than it must be. */
function setText(edit: Edit, { contentStart, contentEnd, node }: Cursor, text: string): void {
  const [old, wanted] = [[...node.textContent], [...text]];
  const { head, tail } = sharedEnds(old, wanted);
  const from = contentStart + old.slice(0, head).join("").length;
  const to = contentEnd - old.slice(old.length - tail).join("").length;
  edit.insertText(to, wanted.slice(head, wanted.length - tail).join(""));
  edit.remove(from, to);
}

/** Makes the elements that a row lacks for a column: where the other rows have them, or else where the grammar allows. */
function addField(
  edit: Edit,
  parent: Cursor,
  level: number,
  column: Column,
  columns: readonly Column[],
  value: string,
): void {
  const { path, attribute } = column;
  const [name = "", ...outer] = path.slice(level).reverse();
  const text = edit.textFor(value);
  const leaf = attribute
    ? `<${name} ${attribute}="${escapeAttribute(text)}"/>`
    : `<${name}>${escapeText(text)}</${name}>`;
  const content = edit.parse(
    outer.reduce((xml, each) => `<${each}>${xml}</${each}>`, leaf),
    parent,
  );
  const rankOf = (each: string): number => columns.findIndex((other) => other.path[level] === each);
  const children = [...parent.children()];
  const usual =
    children.findLast(({ tag }) => rankOf(tag.name) < rankOf(path[level]!))?.end ?? parent.contentStart;
  const places = new Set([usual, parent.contentStart, ...children.map(({ end }) => end)]);
  edit.firstOf(Array.from(places, (pos) => () => void edit.insert(pos, content)));
}

function setCell(edit: Edit, row: Cursor, column: Column, columns: readonly Column[], value: string): void {
  const { kind, text, element } = cellOf(row, column);
  const { path, attribute, key } = column;
  if (value === text) return;
  if (kind === "list") refuse(`Here \`${key}\` is a list. Press Enter to open it.`);
  if (kind === "markup") refuse(`Here \`${key}\` has markup in it. Edit it on the page.`);
  const level = element.depth - row.depth;
  if (level < path.length) return addField(edit, element, level, column, columns, value);
  if (!attribute) return setText(edit, textHolder(element)!, value);
  // An attribute that is emptied goes, unless it is required.
  edit.firstOf(
    (value ? [value] : [null, ""]).map((each) => () => changeAttribute(edit, element, attribute, each)),
  );
}

/** Puts rows of values into the cells from one on. */
export function setCells(
  edit: Edit,
  grid: RecordGrid,
  top: number,
  left: number,
  values: readonly (readonly string[])[],
): void {
  const { columns, height } = grid;
  if (top + values.length > height)
    refuse(`That is ${values.length} rows, and there is room for ${height - top}. Add rows first.`);
  if (values.some(({ length }) => left + length > columns.length))
    refuse("That has more columns than there is room for.");
  // From the last row on, so that those before it stay where they are.
  for (const [down, line] of [...values.entries()].reverse()) {
    const { pos } = grid.row(top + down);
    for (const [across, value] of line.entries())
      setCell(edit, edit.nodeAt(pos), columns[left + across]!, columns, value);
  }
  edit.select(grid.row(top).contentStart);
}

/** A new row has what the grammar requires. Its other cells come into being as they are filled. */
export function addRecord(edit: Edit, grid: RecordGrid, after: number): void {
  const { end, tag } = grid.row(after);
  edit.insert(end, Fragment.from(newElement(edit, end, tag)));
  edit.select(edit.nodeAt(end).contentStart);
}

export function removeRecord(edit: Edit, grid: RecordGrid, index: number): void {
  const { pos, end } = grid.row(index);
  edit.remove(pos, end);
  if (grid.height === 1) edit.select(pos);
  else
    edit.select(
      index + 1 < grid.height
        ? grid.row(index + 1).contentStart - (end - pos)
        : grid.row(index - 1).contentStart,
    );
}

/** A row with the comments and instructions that go with it. */
interface Entry {
  readonly nodes: Node[];
  text: string;
}

/** A comment goes with the row on whose line it starts, or else with the next one. */
function entriesOf(grid: RecordGrid, column: number): { from: number; entries: Entry[] } {
  const { parent, name } = grid.list;
  const { children } = parent.node;
  const isAside = (node: Node | undefined): boolean => !!node && /^(comment|instruction)$/.test(kindOf(node));
  const startsLine = (node: Node): boolean => /[\r\n]/.test(layoutOf(node).before);
  const [first, last] = [grid.row(0), grid.row(grid.height - 1)];
  let [start, end, from] = [first.index, last.index + 1, first.pos];
  // One before the first row speaks of all the rows, unless others have theirs too.
  if (
    children.slice(start, end).some((node) => isAside(node) && startsLine(node)) &&
    isAside(children[start - 1])
  )
    from -= children[--start]!.nodeSize;
  while (isAside(children[end]) && !startsLine(children[end]!)) end++;

  const entries: Entry[] = [];
  let leading: Node[] = [];
  for (const node of children.slice(start, end)) {
    if (isElement(node) && tagOf(node).name === name) {
      entries.push({ nodes: [...leading, node], text: grid.cell(entries.length, column).text.trim() });
      leading = [];
    } else if (!isAside(node) && !(node.isText && isBlank(node.text!))) {
      refuse(
        `Other content stands between these \`${name}\` elements, and may belong to them. They were not sorted.`,
      );
    } else if (entries.length > 0 && leading.length === 0 && (node.isText || !startsLine(node)))
      entries.at(-1)!.nodes.push(node);
    else leading.push(node);
  }
  return { from, entries };
}

/** Quantities go by their amount, and empty cells last. Rows that are alike keep their order. */
export function sortRecords(edit: Edit, grid: RecordGrid, column: number, direction: Direction): void {
  const { from, entries } = entriesOf(grid, column);
  const sorted = sortedByText(entries, direction, grid.list.parent);
  const { head, tail } = sharedEnds(entries, sorted);
  if (head === entries.length) return;
  const sizeOf = (some: readonly Entry[]): number =>
    some.flatMap(({ nodes }) => nodes).reduce((sum, node) => sum + node.nodeSize, 0);
  const moved = sorted.slice(head, sorted.length - tail);
  const start = from + sizeOf(entries.slice(0, head));
  const end = start + sizeOf(moved);
  // The space between the rows stays where it is.
  const nodes = moved.flatMap(({ nodes: [first, ...rest] }, index) => [
    withLayout(first!, { before: layoutOf(entries[head + index]!.nodes[0]!).before }),
    ...rest,
  ]);
  edit.insertLaidOut(end, Fragment.fromArray(nodes));
  edit.remove(start, end);
  const rank = sorted[0]!.nodes.findIndex(isElement);
  edit.select(from + sizeOf([{ nodes: sorted[0]!.nodes.slice(0, rank), text: "" }]) + 1);
}
