/** The selection as a rectangle of cells. */
import { waitFor } from "../../base/index.ts";
import { type Edit, nearestLine, refuse, type Sliced } from "../../edit/index.ts";
import { commonParent, type Cursor } from "../../model/index.ts";
import { closure, type Grid, type GridCell, intersects, readGridInSlices, slot, union } from "./grid.ts";
import type { Area, TableModel } from "./model.ts";
import { type Axis, SPAN } from "./plan.ts";

export interface CellSelection {
  readonly grid: Grid;
  /** Around the cells at the selection's two ends. It may cut other cells. */
  readonly area: Area;
  /** Whether the selection stays within one cell. */
  readonly isOneCell: boolean;
}

export interface TableAround {
  readonly table: Cursor;
  readonly model: TableModel;
  /** The cell of that table that holds the whole selection, if one does. */
  readonly cell: Cursor | undefined;
}

/** The innermost table whose rows hold the selection. It costs only the selection's depth. */
export function tableAround({ root, selection: { from, to }, context }: Edit): TableAround | undefined {
  const inner: Cursor[] = [];
  for (const table of commonParent(root, from, to).ancestry()) {
    if (table.kind !== "element") continue;
    const model = context.rules.tables?.modelOf(table);
    const parts = inner.length > 0 ? inner.slice(-1) : [...table.childElements()];
    if (model && parts.some((part) => model.roleOf(part)))
      return { table, model, cell: inner.findLast((each) => model.roleOf(each) === "cell") };
    inner.push(table);
  }
  return undefined;
}

/** Whether the selection runs from the start of one cell to the end of another, and so means the cells between them. */
export function isRectangle(edit: Edit): boolean {
  const { from, to } = edit.selection;
  if (from === to) return false;
  const [start, end] = [edit.at(from), edit.at(to)];
  const { table, model, cell } = (start.atStart && end.atEnd && tableAround(edit)) || {};
  if (!table || !model || cell) return false;
  return [start, end].every(({ parent }) => cellOf(parent, table, model) === parent);
}

/** The cell of a table that a node is, or is in. */
function cellOf(node: Cursor, table: Cursor, model: TableModel): Cursor | undefined {
  return [...node.ancestry()].findLast(
    (each) => each.depth > table.depth && each.kind === "element" && model.roleOf(each) === "cell",
  );
}

/** Where the selection's ends are in two cells of one table, takes in the whole of both. */
export function snapToCells(edit: Edit): void {
  const { table, model } = tableAround(edit) ?? {};
  const [anchor, head] = [edit.anchor, edit.head].map(
    (pos) => table && cellOf(edit.at(pos).parent, table, model!),
  );
  if (anchor && head && anchor.pos !== head.pos) selectCorners(edit, anchor, head);
}

function selectCorners(edit: Edit, anchor: Cursor, head: Cursor): void {
  if (anchor.pos <= head.pos) edit.select(anchor.contentStart, head.contentEnd);
  else edit.select(anchor.contentEnd, head.contentStart);
}

/** Moves the free corner of a rectangle by one cell. */
export function extendRectangle(edit: Edit, axis: Axis, direction: number): void {
  const { grid } = selectedCells(edit);
  const [anchor, head] = [edit.anchor, edit.head].map((pos) =>
    grid.cells.find(({ element }) => element.contains(pos))!,
  );
  const line = head![axis] + (direction < 0 ? -1 : head![SPAN[axis]]);
  const [next] = cellsIn(grid, { ...slot(head!.row, head!.column), [axis]: line });
  if (next) selectCorners(edit, anchor!.element, next.element);
}

/** The table and the cells of a selected rectangle, by the positions where they start. */
export function rectangleOf(edit: Edit): { table: number; cells: ReadonlySet<number> } | undefined {
  if (!isRectangle(edit)) return undefined;
  const { grid, area } = selectedCells(edit);
  return {
    table: grid.table.pos,
    cells: new Set(cellsIn(grid, closure(grid.cells, area)).map(({ element }) => element.pos)),
  };
}

/** The last grid read in each version of a document, so that dragging a selection reads it once. */
const grids = new WeakMap<object, Grid>();

export function* readGridAround(edit: Edit): Sliced<Grid> {
  const { table, model } = tableAround(edit) ?? refuse("Put the caret in a table first.");
  const { node } = table.root;
  if (grids.get(node)?.table.pos !== table.pos) grids.set(node, yield* readGridInSlices(table, model));
  return grids.get(node)!;
}

/** Reads the whole grid, so it is for operations and not for every keystroke. */
export function selectedCells(edit: Edit): CellSelection {
  const { node } = tableAround(edit)?.table ?? edit.root;
  const grid = waitFor("selected grid", node.nodeSize, () => readGridAround(edit));
  const { from, to } = edit.selection;
  const cells = grid.cells.toSorted((a, b) => a.element.pos - b.element.pos);
  const touched = cells.filter(({ element }) => element.pos < to && from < element.end);
  const nearest = (): GridCell =>
    cells.find(({ element }) => element.end === from) ??
    cells.find(({ element }) => element.pos >= from) ??
    cells.at(-1) ??
    refuse("This table has no cells.");
  const first = touched[0] ?? nearest();
  const last = touched.at(-1) ?? first;
  return { grid, area: union(first, last), isOneCell: first === last };
}

export const cellsIn = (grid: Grid, area: Area): GridCell[] =>
  grid.cells.filter((cell) => intersects(cell, area));

export const enterCell = (edit: Edit, cell: Cursor): void =>
  edit.select(nearestLine(edit.root, cell.contentStart, 1));

/** Puts the caret in the cell at a slot, or in the nearest. Given a larger area, selects from corner to corner. */
export function selectArea(edit: Edit, grid: Grid, area: Area): void {
  const cellNear = (wantedRow: number, wantedColumn: number): Cursor | undefined => {
    const [row, column] = [Math.min(wantedRow, grid.height - 1), Math.min(wantedColumn, grid.width - 1)];
    const cell =
      cellsIn(grid, slot(row, column))[0] ?? grid.cells.findLast((each) => each.row <= row) ?? grid.cells[0];
    return cell?.element;
  };
  const first = cellNear(area.row, area.column);
  const last = cellNear(area.row + area.rowspan - 1, area.column + area.colspan - 1);
  if (first === last && first) enterCell(edit, first);
  else if (first && last) edit.select(first.contentStart, last.contentEnd);
}
