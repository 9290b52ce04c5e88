import { decodeText } from "../../xml/index.ts";
import { ImportError, type Report } from "../errors.ts";
import { readCsv } from "./csv.ts";
import type { Grid } from "./grid.ts";
import { type Records, recordsOf } from "./records.ts";
import { readXlsx } from "./xlsx.ts";

export interface SheetOptions {
  /** The one sheet of a workbook to read. */
  readonly sheet?: string;
  /** That of a CSV file with no byte-order mark. By default, UTF-8. */
  readonly encoding?: string;
  /** Says what `1.234` and `01/02/2024` are, where the file does not show it. */
  readonly locale?: string;
}

/** The sheets of a file named `.xlsx`, or else its CSV. Throws an `ImportError` or an `EncodingError`. */
export function readGrids(
  name: string,
  bytes: Uint8Array,
  report: Report,
  options: SheetOptions = {},
): Grid[] {
  const grids = /\.xls[xm]?$/i.test(name)
    ? readXlsx(bytes, report, options.sheet)
    : [readCsv(decodeText(bytes, { encoding: options.encoding }).text)];
  if (!grids[0]?.rows.length) throw new ImportError("It has no rows.");
  return grids;
}

/** As `readGrids`, with real numbers and dates. */
export function readRecords(
  name: string,
  bytes: Uint8Array,
  report: Report,
  options: SheetOptions = {},
): Records[] {
  return readGrids(name, bytes, report, options).map((grid) => recordsOf(grid, report, options.locale));
}
