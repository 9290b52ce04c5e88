/** Reads CSV, with whichever of the usual separators it has. */
import { CsvError, type Options, parse } from "csv-parse/browser/esm/sync";
import { normalizeLineEnds } from "../../xml/index.ts";
import { ImportError } from "../errors.ts";
import type { Cell, Grid, Row } from "./grid.ts";

/** Of two that fit alike the earlier is taken, since commas are also found in numbers and sentences. */
const SEPARATORS = ["\t", ";", ",", "|"];
const SAMPLE_RECORDS = 50;
/** Excel's way of naming the separator. */
const DECLARATION = /^"?sep=(.)"?\n/i;

const LENIENT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: "\n" };

const optionsFor = (delimiter: string): Options => ({ ...LENIENT, delimiter, ltrim: delimiter !== "\t" });

/** The most records that have one same number of fields, two or more. */
function fitOf(text: string, separator: string): number {
  const options = { ...optionsFor(separator), to: SAMPLE_RECORDS, skip_records_with_error: true };
  const counts: number[] = [];
  for (const { length } of parse(text, options)) if (length > 1) counts[length] = (counts[length] ?? 0) + 1;
  return Math.max(0, ...Object.values(counts));
}

function separatorOf(text: string): string {
  const sample = text.slice(0, 2 ** 16);
  const fits = SEPARATORS.map((separator) => fitOf(sample, separator));
  const best = Math.max(...fits);
  return best > 0 ? SEPARATORS[fits.indexOf(best)]! : ",";
}

/** Excel keeps a code such as 007 from becoming a number by writing it as `="007"`. */
const cellText = (field: string): string => field.trim().replace(/^="(.*)"$/, "$1");

/** Throws an `ImportError` for a quotation that never ends. */
export function readCsv(source: string): Grid {
  const text = normalizeLineEnds(source);
  const separator = DECLARATION.exec(text)?.[1] ?? separatorOf(text);
  const rows: Row[] = [];
  let line = 1;
  function add(fields: string[]): null {
    const cells = new Map<number, Cell>();
    fields.map(cellText).forEach((text, column) => text && cells.set(column, { text }));
    if (cells.size > 0) rows.push({ number: line, cells });
    line += fields.join("").split("\n").length;
    return null;
  }
  try {
    parse(text.replace(DECLARATION, "\n"), { ...optionsFor(separator), on_record: add });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new ImportError(`A quotation mark in the record at line ${line} is never closed.`);
  }
  return { name: "", rows, separator };
}
