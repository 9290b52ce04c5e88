/** The simple table of DITA 2.0, which has a title and merged cells. */
import type { Sheet, TableModel, TableVocabulary } from "tagwright/framework";
import { element } from "../../common/markup.ts";
import { relativeWidths, SIMPLE, TABLES as OLDER } from "../tables.ts";

const SPANNING: TableModel = { ...SIMPLE, canSpan: true };

/** Only one row can be the header, so no cell of it may reach further down. */
export function simpleTable(sheet: Sheet, inCell = (content: string): string => content): string {
  const hasHead = sheet.headerRows > 0 && sheet.rows[0]!.every(({ rowspan }) => rowspan === 1);
  const rows = sheet.rows.map((cells, row) => {
    const entries = cells.map(({ content, colspan, rowspan }) =>
      element("stentry", inCell(content), {
        colspan: colspan > 1 && String(colspan),
        rowspan: rowspan > 1 && String(rowspan),
      }),
    );
    return element(row === 0 && hasHead ? "sthead" : "strow", entries.join(""));
  });
  const title = sheet.title === undefined ? "" : element("title", sheet.title);
  return element("simpletable", title + rows.join(""), { relcolwidth: relativeWidths(sheet) });
}

export const TABLES: TableVocabulary = {
  modelOf(table) {
    const model = OLDER.modelOf(table);
    return model === SIMPLE ? SPANNING : model;
  },
  kinds: { ...OLDER.kinds, simple: (sheet) => simpleTable(sheet) },
};
