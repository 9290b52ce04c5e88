/** A table that belongs to no document: on its way in or out of one. */
import { Placer, slot } from "./grid.ts";
import type { Area, CellLayout } from "./model.ts";

export interface SheetCell<Content = string> extends Area {
  readonly content: Content;
}

/** Its cells cover every slot, and each row has a cell of its own. */
export interface Sheet<Content = string> {
  readonly rows: readonly (readonly SheetCell<Content>[])[];
  readonly width: number;
  /** No cell reaches from these rows into the rest, and some rows are left. */
  readonly headerRows: number;
  readonly title?: string;
  /** For each column, as a table would write it. */
  readonly widths?: readonly (string | undefined)[];
  /** Puts review markup around the XML of a row. */
  readonly aroundRow?: (xml: string, row: number) => string;
}

export type LooseCell<Content> = CellLayout & { readonly content: Content };

/** Makes a sheet of any rows: spans are cut to fit, and `blank` fills the holes. */
export function sheetOf<Content>(
  looseRows: readonly (readonly LooseCell<Content>[])[],
  wantedHeaderRows: number,
  blank: Content,
): Sheet<Content> {
  // A row with no cells of its own cannot be written, so the spans through it get shorter.
  const kept = [0];
  for (const cells of looseRows) kept.push(kept.at(-1)! + Number(cells.length > 0));
  const keptBefore = (row: number): number => kept[Math.min(row, looseRows.length)]!;
  const placer = new Placer();
  const taken: boolean[][] = Array.from({ length: kept.at(-1)! }, () => []);
  const rows = looseRows.flatMap((cells, index) => {
    placer.startRow();
    const row = keptBefore(index);
    const placed = cells.map((cell): SheetCell<Content> => {
      const { column, colspan } = placer.place(cell);
      const rowspan = keptBefore(index + cell.rowspan) - row;
      for (const slots of taken.slice(row, row + rowspan))
        for (let each = column; each < column + colspan; each++) slots[each] = true;
      return { row, column, rowspan, colspan, content: cell.content };
    });
    return placed.length > 0 ? [placed] : [];
  });
  const width = taken.reduce((widest, { length }) => Math.max(widest, length), 0);
  let headerRows = keptBefore(wantedHeaderRows);
  rows.forEach((cells, row) => {
    for (let column = 0; column < width; column++)
      if (!taken[row]![column]) cells.push({ ...slot(row, column), content: blank });
    cells.sort((a, b) => a.column - b.column);
    if (row < headerRows) headerRows = Math.max(headerRows, ...cells.map(({ rowspan }) => row + rowspan));
  });
  return { rows, width, headerRows: headerRows < rows.length ? headerRows : 0 };
}

export function sheetOfValues(values: readonly (readonly string[])[], headerRows = 0): Sheet {
  const rows = values.map((cells) => cells.map((content) => ({ colspan: 1, rowspan: 1, content })));
  return sheetOf(rows, headerRows, "");
}

export function mapSheet<From, To>(sheet: Sheet<From>, change: (cell: SheetCell<From>) => To): Sheet<To> {
  return {
    ...sheet,
    rows: sheet.rows.map((cells) => cells.map((cell) => ({ ...cell, content: change(cell) }))),
  };
}

/** By row and column. A joined cell's content is in its first slot. */
export function valuesOf({ rows, width }: Sheet): string[][] {
  return rows.map((cells) => {
    const values = Array<string>(width).fill("");
    for (const { column, content } of cells) values[column] = content;
    return values;
  });
}

/** As spreadsheets write it: a value with a tab or a line break in it, or that starts with a quote, is quoted. */
export function toTabSeparated(sheet: Sheet): string {
  const quoted = (value: string): string =>
    /[\t\n]|^"/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
  return valuesOf(sheet)
    .map((values) => values.map(quoted).join("\t"))
    .join("\n");
}

export function parseTabSeparated(text: string): string[][] {
  const rows: string[][] = [[]];
  const fields = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
  for (const [, quoted, plain, separator] of text
    .replace(/\r\n?/g, "\n")
    .replace(/\n$/, "")
    .matchAll(fields)) {
    // Quotes that a spreadsheet would not have needed are part of the text.
    const needsQuotes = quoted !== undefined && /[\t\n"]/.test(quoted);
    rows.at(-1)!.push(needsQuotes ? quoted.replaceAll('""', '"') : (plain ?? `"${quoted}"`));
    if (!separator) break;
    if (separator === "\n") rows.push([]);
  }
  return rows;
}
