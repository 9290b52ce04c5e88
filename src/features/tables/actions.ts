/** The table actions, under the ids that they have in every framework. */
import { asPart, slicesOf, type Work } from "../../base/index.ts";
import {
  type Action,
  type ActionArguments as Args,
  type Edit,
  editAction,
  refuse,
} from "../../edit/index.ts";
import { escapeText, withoutIllegalCharacters } from "../../xml/index.ts";
import { clearCells, formatCells, formatTable, joinCells, setRules, splitCells } from "./cells.ts";
import { type Axis, Plan, SPAN } from "./plan.ts";
import {
  deleteLines,
  deleteTable,
  headerRowCount,
  insertLines,
  moveLines,
  setHeaderRows,
  setWidths,
  sortRows,
} from "./rows-and-columns.ts";
import { type CellSelection, readGridAround, selectArea, selectedCells, tableAround } from "./selection.ts";
import { sheetOfValues } from "./sheet.ts";
import { insertTable } from "./transfer.ts";
import { draggedWidths } from "./widths.ts";

type Operation = (edit: Edit, selection: CellSelection, args: Args) => Work<void>;

/** Of rows or columns made at once. More is a slip of the hand, and would stall the page. */
const MAX_COUNT = 1000;
const MAX_NEW_CELLS = 20_000;

function integer(args: Args, name: string, fallback: number, min: number, max = MAX_COUNT): number {
  const value = args[name] === undefined ? fallback : Number(args[name]);
  if (!Number.isInteger(value) || value < min || value > max)
    refuse(`\`${name}\` must be a whole number from ${min} to ${max}.`);
  return value;
}

/** Null, or an empty string, removes an attribute. */
const optional = (value: unknown): string | null | undefined =>
  value === undefined ? value : String(value ?? "") || null;

/** The selected cells, unless `row` or `column`, with `rows` or `columns`, say which. */
function target(edit: Edit, args: Args): CellSelection {
  const selection = selectedCells(edit);
  const { grid } = selection;
  let { area, isOneCell } = selection;
  for (const [axis, size] of [
    ["row", grid.height],
    ["column", grid.width],
  ] as const) {
    if (args[axis] === undefined) continue;
    const start = integer(args, axis, 0, 0, size - 1);
    const count = integer(args, `${axis}s`, 1, 1, size - start);
    area = { ...area, [axis]: start, [SPAN[axis]]: count };
    isOneCell &&= count === 1;
  }
  return { grid, area, isOneCell };
}

function action(name: string, label: string, operate: Operation): Action {
  return editAction(
    {
      id: `table.${name}`,
      label,
      needsArguments: /^(align|setFrame|resizeColumn)$/.test(name),
      isOffered: ({ editor }) => !!tableAround(editor.draft()),
    },
    function* (edit, args) {
      yield* asPart(readGridAround(edit), 0, 0);
      yield* slicesOf(operate(edit, target(edit, args), args));
    },
  );
}

const inserting =
  (axis: Axis, side: -1 | 1): Operation =>
  (edit, selection, args) =>
    insertLines(edit, selection, axis, side, integer(args, "count", 1, 1));

const moving =
  (axis: Axis, side: -1 | 1): Operation =>
  (edit, selection, args) =>
    moveLines(edit, selection, axis, side * integer(args, "count", 1, 1, Number.MAX_SAFE_INTEGER));

const selecting =
  (axis: Axis): Operation =>
  (edit, { grid, area }) =>
    selectArea(edit, grid, new Plan(grid).band(axis, area[axis], area[SPAN[axis]]));

function insert(edit: Edit, args: Args): void {
  const headerRows = integer(args, "header", 1, 0, 1);
  const [rows, columns] = [integer(args, "rows", 2, 1) + headerRows, integer(args, "columns", 2, 1)];
  if (rows * columns > MAX_NEW_CELLS) refuse(`A new table can have ${MAX_NEW_CELLS} cells at most.`);
  const sheet = sheetOfValues(Array(rows).fill(Array(columns).fill("")), headerRows);
  const title = typeof args.title === "string" ? escapeText(withoutIllegalCharacters(args.title)) : undefined;
  insertTable(edit, { ...sheet, title }, optional(args.kind) ?? undefined);
}

const WIDTH = /^((\d*\.)?\d+(\*|%|px|pt|pi|pc|cm|mm|in|em)?|\*)$/;

/** A number is a share of the table's width. */
function widthOf(value: unknown): string | null | undefined {
  const width = typeof value === "number" ? `${+value.toFixed(3)}*` : optional(value);
  if (width && !WIDTH.test(width)) refuse(`“${width}” is not a width. Write one such as 2*, 30% or 4cm.`);
  return width;
}

export const TABLE_ACTIONS: readonly Action[] = [
  editAction({ id: "table.insert", label: "Insert table" }, insert),
  action("delete", "Delete table", (edit, { grid }) => deleteTable(edit, grid)),
  action("insertRow", "Insert row below", inserting("row", 1)),
  action("insertRowAbove", "Insert row above", inserting("row", -1)),
  action("insertColumn", "Insert column after", inserting("column", 1)),
  action("insertColumnBefore", "Insert column before", inserting("column", -1)),
  action("deleteRow", "Delete row", (edit, selection) => deleteLines(edit, selection, "row")),
  action("deleteColumn", "Delete column", (edit, selection) => deleteLines(edit, selection, "column")),
  action("moveRowUp", "Move row up", moving("row", -1)),
  action("moveRowDown", "Move row down", moving("row", 1)),
  action("moveColumnLeft", "Move column left", moving("column", -1)),
  action("moveColumnRight", "Move column right", moving("column", 1)),
  action("selectRow", "Select row", selecting("row")),
  action("selectColumn", "Select column", selecting("column")),
  action("joinCells", "Join cells", (edit, selection) => joinCells(edit, selection, "right")),
  action("joinCellBelow", "Join with the cell below", (edit, selection) =>
    joinCells(edit, selection, "below"),
  ),
  action("splitCell", "Split cell", splitCells),
  action("clearCells", "Clear cells", clearCells),
  {
    ...action("toggleHeader", "Header row", (edit, selection, args) =>
      setHeaderRows(edit, selection, integer(args, "count", headerRowCount(selection.grid) ? 0 : 1, 0)),
    ),
    isActive({ editor }) {
      const { table, model } = tableAround(editor.draft()) ?? {};
      const roles = Array.from(table?.childElements() ?? [], (child) => model!.roleOf(child));
      return roles.includes("head") || roles.includes("headRow");
    },
  },
  action("align", "Align cells", (edit, selection, { align, valign }) =>
    formatCells(edit, selection, { align: optional(align), valign: optional(valign) }),
  ),
  action("setRules", "Draw lines between cells", (edit, selection, { horizontal, vertical }) =>
    setRules(edit, selection, { rows: horizontal !== false, columns: vertical !== false }),
  ),
  action("setFrame", "Frame", (edit, selection, { frame }) =>
    formatTable(edit, selection, { frame: selection.grid.model.frames?.[String(frame)] ?? optional(frame) }),
  ),
  action("setColumnWidths", "Make columns equal", (edit, selection, { widths }) => {
    const { width, model } = selection.grid;
    const even = Array(width).fill(model.usesPercentages ? `${+(100 / width).toFixed(1)}%` : 1);
    return setWidths(edit, selection, Array.from(Array.isArray(widths) ? widths : even, widthOf));
  }),
  action("resizeColumn", "Resize column", (edit, selection, args) => {
    const { layout, model, width } = selection.grid;
    const pixels = Array.from(
      { length: width },
      (_, index) => Number((args.pixels as unknown[] | undefined)?.[index]) || 1,
    );
    const edge = integer(args, "edge", 0, 0, width - 2);
    return setWidths(
      edit,
      selection,
      draggedWidths(layout.widths, pixels, edge, model.usesPercentages ? "%" : "*"),
    );
  }),
  action("sort", "Sort rows", (edit, selection, { descending }) =>
    sortRows(edit, selection, descending ? -1 : 1),
  ),
];
