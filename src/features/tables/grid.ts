/** Reads a table as rows, columns and cells. A broken table still gives a sound grid, and says what is wrong. */
import { atOnce } from "../../base/index.ts";
import type { Fault, Sliced } from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import type {
  Area,
  CellLayout,
  Section,
  TableElement,
  TableFault,
  TableLayout,
  TableModel,
} from "./model.ts";

/** Rows that belong together. No cell reaches out of its group. */
export interface Group<Element = Cursor> {
  readonly section: Section;
  /** The rows' parent, which may be the table itself. */
  readonly element: Element;
  readonly rows: Element[];
}

export interface GridCell<Element = Cursor> extends Area {
  readonly element: Element;
  /** Whether it says which column it is in. */
  readonly isPlaced: boolean;
}

export interface Grid<Element = Cursor> {
  readonly table: Element;
  readonly model: TableModel;
  readonly layout: TableLayout;
  /** As they are shown: the foot comes last. */
  readonly groups: readonly Group<Element>[];
  readonly cells: readonly GridCell<Element>[];
  readonly width: number;
  readonly height: number;
  readonly faults: readonly TableFault<Element>[];
}

export const asFault = ({ message, attribute }: TableFault): Fault => ({
  severity: "error",
  source: "table",
  code: "bad-table",
  message,
  attribute,
});

export function cellsOf<Element extends TableElement>(row: Element, model: TableModel): Element[] {
  return [...row.childElements()].filter((child) => model.roleOf(child) === "cell");
}

export function groupsOf<Element extends TableElement>(table: Element, model: TableModel): Group<Element>[] {
  const groups: Group<Element>[] = [];
  for (const child of table.childElements()) {
    const role = model.roleOf(child);
    if (role === "row" || role === "headRow") {
      const section = role === "row" ? "body" : "head";
      const last = groups.at(-1);
      if (last?.element === table && last.section === section) last.rows.push(child);
      else groups.push({ section, element: table, rows: [child] });
    } else if (role && role !== "cell") {
      const rows = [...child.childElements()].filter((row) => model.roleOf(row) === "row");
      if (rows.length > 0) groups.push({ section: role, element: child, rows });
    }
  }
  return groups.sort((a, b) => Number(a.section === "foot") - Number(b.section === "foot"));
}

const ROWS_PER_SLICE = 200;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function readGrid<Element extends TableElement>(table: Element, model: TableModel): Grid<Element> {
  return atOnce(readGridInSlices(table, model));
}

export function* readGridInSlices<Element extends TableElement>(
  table: Element,
  model: TableModel,
): Sliced<Grid<Element>> {
  const faults: TableFault<Element>[] = [];
  const layout = model.layout(table, (fault) => faults.push(fault as TableFault<Element>));
  const { columnCount } = layout;
  const groups = groupsOf(table, model);
  const cells: GridCell<Element>[] = [];
  const placer = new Placer();
  let width = columnCount ?? 0;
  let row = 0;
  for (const { rows } of groups) {
    const groupEnd = row + rows.length;
    placer.startGroup();
    for (const rowElement of rows) {
      placer.startRow();
      let isRowBroken = false;
      for (const element of cellsOf(rowElement, model)) {
        const asked = layout.cell(element);
        const { column, colspan, rowspan, overlaps } = placer.place(asked);
        const report = (fault: string): void =>
          void faults.push({ element, message: `This \`${element.tag.name}\` ${fault}.` });
        const rowsLeft = groupEnd - row;
        if (rowspan > rowsLeft && rowspan < Infinity)
          report(`spans ${rowspan} rows, but its section has only ${rowsLeft} from here on`);
        const isOutside = column + colspan > (columnCount ?? Infinity);
        // One misplaced cell pushes the rest of its row along, and those are not at fault.
        if (!isRowBroken && overlaps) report("overlaps another cell");
        else if (!isRowBroken && isOutside)
          report(`reaches column ${column + colspan}, but the table has ${counted(columnCount!, "column")}`);
        isRowBroken ||= overlaps || isOutside;
        const isPlaced = asked.column !== undefined;
        cells.push({ element, row, column, colspan, rowspan: Math.min(rowspan, rowsLeft), isPlaced });
        width = Math.max(width, column + colspan);
      }
      if (++row % ROWS_PER_SLICE === 0) yield;
    }
  }
  return { table, model, layout, groups, cells, width, height: row, faults };
}

export const intersects = (a: Area, b: Area): boolean =>
  a.row < b.row + b.rowspan &&
  b.row < a.row + a.rowspan &&
  a.column < b.column + b.colspan &&
  b.column < a.column + a.colspan;

export const slot = (row: number, column: number): Area => ({ row, column, rowspan: 1, colspan: 1 });

export function union(a: Area, b: Area): Area {
  const [row, column] = [Math.min(a.row, b.row), Math.min(a.column, b.column)];
  const rowspan = Math.max(a.row + a.rowspan, b.row + b.rowspan) - row;
  return { row, column, rowspan, colspan: Math.max(a.column + a.colspan, b.column + b.colspan) - column };
}

/** The smallest area around this one that cuts no cell. */
export function closure(cells: readonly Area[], start: Area): Area {
  const grown = cells.reduce((area, cell) => (intersects(area, cell) ? union(area, cell) : area), start);
  return grown.rowspan === start.rowspan && grown.colspan === start.colspan ? start : closure(cells, grown);
}

export interface Placed extends Required<CellLayout> {
  /** How many free columns the cell leaves empty before it. */
  readonly skipped: number;
  /** Whether it had to move or shrink, because other cells are where it asked to be. */
  readonly overlaps: boolean;
}

/** Gives cells their columns, row by row. No two cells ever share a slot, whatever they ask for. */
export class Placer {
  /** For each column, how many more rows a cell covers, this one included. Each row has its own array. */
  protected covered: number[] = [];
  private column = 0;

  startGroup(): void {
    this.covered = [];
  }

  startRow(): void {
    this.covered = this.covered.map((rows) => Math.max(rows - 1, 0));
    this.column = 0;
  }

  place({ column: asked, colspan: askedSpan, rowspan }: CellLayout): Placed {
    let skipped = 0;
    for (; this.covered[this.column] || this.column < (asked ?? 0); this.column++) {
      if (!this.covered[this.column]) skipped++;
    }
    const { column } = this;
    while (this.column < column + askedSpan && !this.covered[this.column])
      this.covered[this.column++] = rowspan;
    const colspan = this.column - column;
    return {
      column,
      colspan,
      rowspan,
      skipped,
      overlaps: colspan < askedSpan || column !== (asked ?? column),
    };
  }
}
