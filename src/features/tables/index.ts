export { TABLE_ACTIONS } from "./actions.ts";
export { reread } from "./apply.ts";
export { clearCells, elementsIn } from "./cells.ts";
export { tableCheck, TableProblems } from "./check.ts";
export { closure, type Grid, type GridCell, readGrid } from "./grid.ts";
export { goToNextCell } from "./lines.ts";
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
export { type Placed, Placer } from "./placer.ts";
export type { Plan, PlannedCell, PlannedColumn } from "./plan.ts";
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
  valuesOf,
} from "./sheet.ts";
export { areaOfRows, type CellContent, copyCells, pasteCells, sheetIn, sheetOfXml } from "./transfer.ts";
export { cssWidths, shareOf } from "./widths.ts";
