/** A grid as records: its header names the fields, and each row below has a value for each. */
import { escapeAttribute, escapeText, isNCName, withoutIllegalCharacters } from "../../xml/index.ts";
import { excerptOf, ImportError, type Report } from "../errors.ts";
import { type Cell, columnsOf, type Grid, placeOfRow, type Row, textOfRow, type Value } from "./grid.ts";
import {
  type Convention,
  conventionAmong,
  conventionOfLocale,
  isAmbiguous,
  type Readings,
  readingsOf,
} from "./typed-text.ts";

export interface Field {
  /** As the header has it. */
  readonly label: string;
  /** An XML name, which no other field has. */
  readonly name: string;
}

export interface Records {
  /** The sheet's; empty for CSV. */
  readonly name: string;
  readonly fields: readonly Field[];
  /** Undefined for an empty cell. */
  readonly rows: readonly (readonly (Value | undefined)[])[];
}

const TOTAL = /^((grand |sub-? ?)?totals?|sum|summe|gesamt|totale|totaal|合計|合计|итого):?$/iu;

/** A title or a note fills few cells, or stands apart from a fuller row. */
function isAside(row: Row, neighbour: Row | undefined, width: number): boolean {
  const isApart = !!neighbour && Math.abs(neighbour.number - row.number) > 1;
  const lacksCorner = width === 2 && row.cells.has(1);
  return (row.cells.size <= width / 2 && !lacksCorner) || (isApart && row.cells.size < width - 1);
}

/** The header and the records, without what people put around them: titles, notes, totals, the header again. */
function tableIn(grid: Grid, report: Report): [header: Row, ...records: Row[]] {
  const { rows } = grid;
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.size), 0);
  const start = rows.findIndex((row, index) => !isAside(row, rows[index + 1], width));
  const header = rows[start];
  if (!header) throw new ImportError("It has no rows.");
  let end = rows.length;
  while (end > start + 1 && width > 1 && rows[end - 1]!.cells.size === 1) end--;
  if (end === start + 1 || rows[end]?.number === rows[end - 1]!.number + 1) end = rows.length;
  const last = rows[end - 1]!;
  const isSum = ({ cells }: Row): boolean => {
    const [label, ...others] = cells.values();
    return TOTAL.test(label!.text) && others.every(({ text, typed }) => typed ?? readingsOf(text));
  };
  if (end > start + 2 && isSum(last)) end--;
  for (const row of [...rows.slice(0, start), ...rows.slice(end)])
    report.add(
      "titles, totals and notes around the records",
      `${placeOfRow(grid, row)}: ${excerptOf(textOfRow(row))}`,
    );
  const headerText = textOfRow(header);
  return [header, ...rows.slice(start + 1, end).filter((row) => width < 2 || textOfRow(row) !== headerText)];
}

function fieldsOf(header: Row, columns: readonly number[]): Field[] {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return columns.map((column, index) => {
    const label = header.cells.get(column)?.text.replace(/\s+/g, " ") ?? "";
    const spelt = [...label.normalize()].map((each) => (isNCName(`_${each}`) ? each : " ")).join("");
    const word = spelt.trim().replace(/ +/g, "_") || `column${index + 1}`;
    const stem = isNCName(word) ? word : `_${word}`;
    let name = stem;
    while (taken.has(name)) name = `${stem}_${counts.set(stem, (counts.get(stem) ?? 1) + 1).get(stem)}`;
    taken.add(name);
    return { label, name };
  });
}

/** A cell that is joined with those below it has its value in each of their records. */
function withMergesFilled(rows: readonly Row[], { merges = [] }: Grid): readonly Row[] {
  const tall = merges.filter(({ top, bottom }) => bottom > top);
  if (tall.length === 0) return rows;
  const copies = rows.map((row) => ({ ...row, cells: new Map(row.cells) }));
  const indexes = new Map(rows.map(({ number }, index) => [number, index]));
  for (const { top, bottom, left } of tall) {
    const first = indexes.get(top) ?? rows.length;
    const cell = rows[first]?.cells.get(left);
    for (let at = first + 1; cell && at < rows.length && rows[at]!.number <= bottom; at++) {
      if (copies[at]!.cells.has(left)) break;
      copies[at]!.cells.set(left, cell);
    }
  }
  return copies;
}

/**
 * Text is read as a number or a date in a column that mostly holds those. Throws an `ImportError` for one that can
 * be read in two ways, unless the table shows which is meant, or `locale` says so.
 */
export function recordsOf(grid: Grid, report: Report, locale?: string): Records {
  const [header, ...written] = tableIn(grid, report);
  const columns = columnsOf([header, ...written]);
  const rows = withMergesFilled(written, grid);
  const beyond = [...header.cells.keys()].at(-1)! + 1;
  const surplus = grid.separator && rows.find(({ cells }) => cells.has(beyond));
  if (surplus) report.add("the names of columns that the header lacks", placeOfRow(grid, surplus));

  const readings = columns.map((column) => {
    const cells = rows.map(({ cells }) => cells.get(column));
    const read = cells.map((cell) => (cell && !cell.typed ? readingsOf(cell.text) : undefined));
    const isOther = (index: number): boolean =>
      /\d/.test(cells[index]?.text ?? "") && !cells[index]!.typed && !read[index];
    const others = cells.filter((_, index) => isOther(index)).length;
    return others > read.filter(Boolean).length ? [] : read;
  });
  const evidence = readings.map((column) => column.filter((each) => each !== undefined));
  const conventions = (own: readonly Readings[], kind: Readings["kind"]): Convention | undefined =>
    conventionAmong(own, kind) ??
    (locale ? conventionOfLocale(locale, kind) : conventionAmong(evidence.flat(), kind));

  const byColumn = columns.map((column, index) => {
    const own = evidence[index]!;
    const isNeeded = (kind: Readings["kind"]): boolean =>
      own.some((each) => each.kind === kind && isAmbiguous(each));
    const chosen = Object.fromEntries(
      (["number", "date"] as const).filter(isNeeded).map((kind) => [kind, conventions(own, kind)]),
    );
    const cells = rows.flatMap(({ cells }) => cells.get(column) ?? []);
    const isBoolean = cells.every(({ text }) => /^(true|false)$/i.test(text));
    const isMostlyTyped = own.length + cells.filter(({ typed }) => typed).length > cells.length / 2;
    function asText(row: Row, { text }: Cell): Value {
      if (isMostlyTyped && !/^\d+$/.test(text))
        report.add(
          "a number or date for text that stands among those",
          `${placeOfRow(grid, row)}: ${excerptOf(text)}`,
        );
      return isBoolean ? { type: "boolean", value: text.toLowerCase() } : { type: "string", value: text };
    }
    return rows.map((row, at): Value | undefined => {
      const [cell, read] = [row.cells.get(column), readings[index]![at]];
      if (!cell || !read) return cell && (cell.typed ?? asText(row, cell));
      if (!isAmbiguous(read)) return read.values[0] ?? read.values[1];
      // Where commas part the fields, a point is a decimal point.
      const isPlain = grid.separator === "," && read.kind === "number" && cell.text.includes(".");
      const convention = chosen[read.kind] ?? (isPlain ? 0 : undefined);
      if (convention !== undefined) return read.values[convention];
      const [a, b] = read.values.map((each) => each!.value);
      throw new ImportError(
        `“${cell.text}” in ${placeOfRow(grid, row)} can be ${a} or ${b}. Name the locale that the file was written in, such as en-US or de-DE.`,
      );
    });
  });
  return {
    name: grid.name,
    fields: fieldsOf(header, columns),
    rows: rows.map((_, at) => byColumn.map((values) => values[at])),
  };
}

const attribute = (name: string, value: string | undefined): string =>
  value ? ` ${name}="${escapeAttribute(withoutIllegalCharacters(value))}"` : "";

function recordLines({ fields, rows }: Records, indent: string): string {
  // A label that its field's name does not spell is kept once, in the first record.
  const labels = fields.map(({ label, name }) =>
    attribute("label", label.replaceAll(" ", "_") === name ? "" : label),
  );
  const field = (value: Value | undefined, column: number, row: number): string => {
    const { name } = fields[column]!;
    const tag = `${indent}  <${name}${row === 0 ? labels[column] : ""}${attribute("unit", value?.unit)}`;
    return value ? `${tag}>${escapeText(withoutIllegalCharacters(value.value))}</${name}>\n` : `${tag}/>\n`;
  };
  const record = (values: Records["rows"][number], row: number): string =>
    `${indent}<record>\n${values.map((value, column) => field(value, column, row)).join("")}${indent}</record>\n`;
  return rows.map(record).join("");
}

/** `records` holds a `record` for each row, or for several sheets a `sheet` of them for each. */
export function recordsXml(all: readonly Records[]): string {
  const sheet = (records: Records): string =>
    `  <sheet${attribute("name", records.name)}>\n${recordLines(records, "    ")}  </sheet>\n`;
  const content = all.length === 1 ? recordLines(all[0]!, "  ") : all.map(sheet).join("");
  return `<?xml version="1.0" encoding="UTF-8"?>\n<records>\n${content}</records>\n`;
}
