/**
 * Makes room in a table's grid for its deleted rows and cells. Deleted cells get columns of their own,
 * and a cell that spans across a deleted row or column grows to cover it, so the cells that remain
 * line up as they will once the deletions are accepted.
 */
import type { Range } from "../../edit/index.ts";
import { type CellLayout, type Placed, Placer, type TableLayout } from "../../features/tables/index.ts";
import type { Cursor } from "../../model/index.ts";
import { tablePartOf } from "../window.ts";

export interface StruckLayout extends TableLayout {
  /** Places the cells that were deleted at a position in a row, or with none those of a deleted row. */
  struckCells(pos: number | undefined): TableLayout["cell"];
  /** Whether the cells deleted at a position were joined into a neighbour, which now covers their place. */
  isJoined(pos: number): boolean;
}

/** How many rows or cells were deleted at a position. */
type CountDeleted = (pos: number, display: "table-row" | "table-cell") => number;

interface Row {
  readonly deletedAbove: number;
  readonly cells: Map<number, Placed>;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

/** Reads only the rows that reach into `range`. */
export function struckLayout(
  table: Cursor,
  layout: TableLayout,
  range: Range,
  countDeleted: CountDeleted,
): StruckLayout {
  const placer = new Placer();
  /** By column, how many columns of deleted cells stand before it. */
  const added: number[] = [];
  /** By position, the column that the cells deleted there stood before. */
  const struck = new Map<number, number>();
  /** The columns before which a cell was deleted that no spanning cell touches. */
  const plain = new Set<number>();
  const groups: Row[][] = [[]];

  function readRow(row: Cursor): Row {
    const cells = new Map<number, Placed>();
    let [free, lastSpan] = [0, 1];
    const noteDeleted = (pos: number, next: number): void => {
      const count = countDeleted(pos, "table-cell");
      if (count === 0) return;
      // Beside a cell that spans down from above, they may have stood on either side of it.
      const known = added.findIndex((each, column) => each > 0 && free <= column && column <= next);
      const column = known < 0 ? free : known;
      added[column] = Math.max(added[column] ?? 0, count);
      struck.set(pos, column);
      if (lastSpan === 1 && next === free) plain.add(column);
    };
    placer.startRow();
    for (const cell of row.childElements()) {
      if (cell.style.display !== "table-cell") continue;
      const placed = placer.place(layout.cell(cell));
      noteDeleted(cell.pos, placed.column);
      cells.set(cell.pos, placed);
      [free, lastSpan] = [placed.column + placed.colspan, placed.colspan];
    }
    noteDeleted(row.contentEnd, placer.place({ colspan: 1, rowspan: 1 }).column);
    return { deletedAbove: countDeleted(row.pos, "table-row"), cells };
  }

  function read(parent: Cursor): void {
    for (let child = parent.firstChild; child && child.pos <= range.to; child = child.nextSibling) {
      if (child.end < range.from) continue;
      const part = tablePartOf(child);
      if (part === "group") {
        placer.startGroup();
        groups.push([]);
      }
      if (part === "row") groups.at(-1)!.push(readRow(child));
      else if (part === "group" || child.kind === "reference") read(child);
    }
  }

  read(table);
  const rowCount = sum(groups.map(({ length }) => length));
  added.forEach((_, column) => {
    const rowsWithOne = [...struck.values()].filter((each) => each === column).length;
    if (!plain.has(column) && rowsWithOne < rowCount) added[column] = 0;
  });
  const shifted = (column: number): number => column + sum(added.slice(0, column + 1));
  const cells = new Map<number, CellLayout>();
  for (const rows of groups) {
    for (const [index, row] of rows.entries()) {
      for (const [pos, { column, colspan, rowspan }] of row.cells) {
        cells.set(pos, {
          column: shifted(column),
          colspan: shifted(column + colspan - 1) + 1 - shifted(column),
          rowspan: rowspan + sum(rows.slice(index + 1, index + rowspan).map((each) => each.deletedAbove)),
        });
      }
    }
  }
  const widths = [...layout.widths];
  for (let column = Math.min(added.length - 1, widths.length); column >= 0 && widths.length > 0; column--)
    widths.splice(column, 0, ...Array(added[column] ?? 0).fill(widths[Math.max(column - 1, 0)]));
  return {
    widths,
    cell: (cell) => cells.get((cell as Cursor).pos) ?? layout.cell(cell),
    isJoined: (pos) => added[struck.get(pos) ?? -1] === 0,
    struckCells(pos) {
      const next = pos === undefined ? undefined : struck.get(pos);
      if (next !== undefined) return () => ({ column: shifted(next) - added[next]!, colspan: 1, rowspan: 1 });
      return (cell) => ({ ...layout.cell(cell), rowspan: 1, ...(sum(added) > 0 && { column: undefined }) });
    },
  };
}
