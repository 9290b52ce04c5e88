/**
 * Tables of any vocabulary. A `TableModel` reads one as a grid, an operation changes a plan of that grid,
 * and the model's writer says what the plan is as elements.
 */
import { slicesOf } from "../../base/index.ts";
import type { Feature } from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import { TABLE_ACTIONS } from "./actions.ts";
import { clearCells } from "./cells.ts";
import { checkOneReshaping, keepingSpans, TableProblems } from "./check.ts";
import type { TableLayout, TableVocabulary } from "./model.ts";
import { goToNextCell } from "./rows-and-columns.ts";
import { isRectangle, selectedCells } from "./selection.ts";

export { reread } from "./apply.ts";
export { clearCells, elementsIn } from "./cells.ts";
export { tableCheck } from "./reading-check.ts";
export { closure, type Grid, type Placed, Placer, readGrid, readGridInSlices } from "./grid.ts";
export type {
  Area,
  CellLayout,
  ReportFault,
  TableElement,
  TableLayout,
  TableModel,
  TableRole,
  TableVocabulary,
  TableWriter,
} from "./model.ts";
export type { Plan, PlannedCell } from "./plan.ts";
export { moveLines, sortedByText } from "./rows-and-columns.ts";
export {
  type CellSelection,
  cellsIn,
  extendRectangle,
  isRectangle,
  rectangleOf,
  selectArea,
  selectedCells,
  snapToCells,
  tableAround,
} from "./selection.ts";
export type { Attributes, Parts, Shape } from "./shape.ts";
export {
  type LooseCell,
  mapSheet,
  parseTabSeparated,
  type Sheet,
  type SheetCell,
  sheetOf,
  sheetOfValues,
  toTabSeparated,
  valuesOf,
} from "./sheet.ts";
export { areaOfRows, type CellContent, copyCells, pasteCells, sheetIn, sheetOfXml } from "./transfer.ts";
export { cssWidths, shareOf } from "./widths.ts";

declare module "../../edit/rules.ts" {
  interface EditingRules {
    readonly tables?: TableVocabulary;
  }
  interface EditContext {
    /** An extension's spans and widths, for drawing a table. */
    tableLayout?: (table: Cursor) => TableLayout | undefined;
  }
}

export const tables: Feature = {
  commands: ({ editor }) => (editor.context.rules.tables ? TABLE_ACTIONS : []),
  check({ rules }) {
    const problems = new TableProblems(rules.tables);
    return (root) => problems.of(root);
  },
  hooks: {
    changeRows: keepingSpans,
    checkConcurrent(edits, next) {
      checkOneReshaping(edits);
      next();
    },
    tab: ({ edit, direction }, next) => [() => goToNextCell(edit, direction), ...next()],
    *clearSelection(edit, next) {
      if (!isRectangle(edit)) return yield* slicesOf(next());
      yield* clearCells(edit, selectedCells(edit));
      return edit.head;
    },
  },
};
