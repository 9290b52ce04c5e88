/** Rows of cells, as a CSV file or one sheet of a workbook has them. */
import { ImportError } from "../errors.ts";

export interface Value {
  readonly type: "string" | "decimal" | "boolean" | "date" | "dateTime" | "time" | "duration";
  /** As XML Schema spells that type, such as `1234.5` or `2024-02-29`. */
  readonly value: string;
  /** The sign of a currency that was typed beside the number. */
  readonly unit?: string;
}

export interface Cell {
  /** As a reader sees it. Never blank. */
  readonly text: string;
  /** A workbook knows it. CSV has only text. */
  readonly typed?: Value;
  readonly link?: string;
}

export interface Row {
  /** Its line in a CSV file, or its number in a sheet, from 1. */
  readonly number: number;
  /** By column, from 0. */
  readonly cells: ReadonlyMap<number, Cell>;
  readonly isHidden?: boolean;
}

/** Joined cells, by row numbers and columns, with both ends included. */
export interface Merge {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export interface Grid {
  /** Empty for CSV. */
  readonly name: string;
  /** Only those with something in them. */
  readonly rows: readonly Row[];
  readonly merges?: readonly Merge[];
  readonly isColumnHidden?: (column: number) => boolean;
  /** That of a CSV file. */
  readonly separator?: string;
}

const MOST_CELLS = 5_000_000;

/** The columns that have something in them. Throws an `ImportError` if they make too large a table. */
export function columnsOf(rows: readonly Row[]): number[] {
  const columns = new Set<number>();
  for (const { cells } of rows) for (const column of cells.keys()) columns.add(column);
  if (columns.size * rows.length > MOST_CELLS)
    throw new ImportError(
      `Its ${rows.length} rows of ${columns.size} columns are past the limit of ${MOST_CELLS.toLocaleString("en")} cells.`,
    );
  return [...columns].sort((a, b) => a - b);
}

export const textOfRow = ({ cells }: Row): string => Array.from(cells.values(), ({ text }) => text).join(" ");

/** How a message names a row. */
export const placeOfRow = ({ name }: Grid, { number }: Row): string =>
  name ? `row ${number} of “${name}”` : `line ${number}`;
