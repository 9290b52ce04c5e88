/** What a vocabulary says about its tables. The grid, and every operation on it, is the same for all. */
import type { Cursor } from "../../model/index.ts";
import type { StartTag } from "../../xml/index.ts";
import type { Plan, PlannedCell } from "./plan.ts";
import type { Attributes, Parts, Shape } from "./shape.ts";
import type { Sheet } from "./sheet.ts";

/** As much of an element as reading a grid takes. A `Cursor` is one. */
export interface TableElement {
  readonly tag: StartTag;
  readonly parent: TableElement | undefined;
  attribute(name: string): string | undefined;
  childElements(): Iterable<this>;
}

export type Section = "head" | "body" | "foot";

/** A section's name stands for the element that groups its rows. */
export type TableRole = Section | "row" | "headRow" | "cell";

/** A rectangle of a grid. Rows and columns count from 0. */
export interface Area {
  readonly row: number;
  readonly column: number;
  readonly rowspan: number;
  readonly colspan: number;
}

export interface TableFault<Element = TableElement> {
  readonly element: Element;
  readonly message: string;
  readonly attribute?: string;
}

export type ReportFault = (fault: TableFault) => void;

export interface CellLayout {
  /** By default, the next free column. */
  readonly column?: number;
  readonly colspan: number;
  /** Infinity reaches to the end of the section. */
  readonly rowspan: number;
}

export interface TableLayout {
  /** For each column, as written. */
  readonly widths: readonly (string | undefined)[];
  /** How many columns the table says that it has, if it says. */
  readonly columnCount?: number;
  cell(cell: TableElement): CellLayout;
  /** CSS declarations for what a cell, once placed, takes from its column, its row and its table. */
  styleOf?(cell: TableElement, place: Pick<Area, "column" | "colspan">): string;
}

/** Spells one plan in a vocabulary. */
export interface TableWriter {
  /** Those of the table's own element. */
  readonly attributes: Attributes;
  /** `isAfterGap`: the cell leaves free columns before it, so it must say where it stands. */
  cell(cell: PlannedCell, isAfterGap: boolean): Pick<Shape, "name" | "attributes">;
  /** The column specifications of the table, or of one of its sections. Asked after all the cells. */
  columns(holder: Cursor): Parts | undefined;
}

export interface Rules {
  readonly rows: boolean;
  readonly columns: boolean;
}

export interface TableModel {
  /** Its key in `TableVocabulary.kinds`. */
  readonly kind: string;
  readonly canSpan: boolean;
  /** Whether a column's share of the table is written as `25%`, and not as `25*`. */
  readonly usesPercentages?: boolean;
  /** The local names of new elements. With no `headGroup`, a table has one header row at most. */
  readonly names: Readonly<Record<"row" | "headRow" | "cell" | "headCell", string>> & { headGroup?: string };
  roleOf(element: TableElement): TableRole | undefined;
  /** Reads the column specifications only, never all the rows. A value that makes no sense counts as absent. */
  layout(table: TableElement, report?: ReportFault): TableLayout;
  /** Refuses a plan that this kind of table cannot hold. */
  writer(plan: Plan): TableWriter;
  /** The element that has the table's title and frame, if that is not the grid's own. */
  wrapperOf?(table: Cursor): Cursor;
  /** Its own words for the frames `all`, `topbot`, `sides`, `top`, `bottom` and `none`, if it has others. */
  readonly frames?: Readonly<Record<string, string>>;
  /** How to draw lines between cells: by attributes on the cells, or on the whole table. */
  rules?(rules: Rules): { readonly cells: Attributes } | { readonly table: Attributes };
}

export interface TableVocabulary {
  /** The model of an element that may hold a grid. It must not depend on the element's content. */
  modelOf(element: TableElement): TableModel | undefined;
  /** Writers of new tables, whose cells hold XML. The first that a place allows is the default there. */
  readonly kinds: Readonly<Record<string, (sheet: Sheet) => string>>;
}
