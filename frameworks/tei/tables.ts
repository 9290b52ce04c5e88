import type { Sheet, TableModel, TableVocabulary } from "tagwright/framework";
import { element } from "../common/markup.ts";
import { countChange, countOf } from "../common/tables/values.ts";

/** A row whose `role` is `label` is a row like any other to the grid, as any number of them may stand anywhere. */
const TEI: TableModel = {
  kind: "tei",
  canSpan: true,
  names: { row: "row", headRow: "row", cell: "cell", headCell: "cell" },
  roleOf: ({ tag: { localName } }) => (localName === "row" || localName === "cell" ? localName : undefined),
  layout: (_table, report) => ({
    widths: [],
    cell: (cell) => ({
      colspan: countOf(cell, "cols", 1, report) ?? 1,
      rowspan: countOf(cell, "rows", 1, report, Infinity) ?? 1,
    }),
  }),
  writer(plan) {
    const { table } = plan.grid;
    const count = (name: string, wanted: number): string | null | undefined =>
      table.attribute(name) === undefined ? undefined : countChange(table, name, wanted);
    return {
      attributes: { rows: count("rows", plan.rows.length), cols: count("cols", plan.columns.length) },
      cell: ({ origin, colspan, rowspan }) => ({
        attributes: {
          cols: countChange(origin, "cols", colspan, 1),
          rows: countChange(origin, "rows", rowspan, 1),
        },
      }),
      columns: () => undefined,
    };
  },
};

function newTable({ rows, width, headerRows, title }: Sheet): string {
  const written = rows.map((cells, row) => {
    const content = cells.map(({ content, colspan, rowspan }) =>
      element("cell", content, {
        cols: colspan > 1 && String(colspan),
        rows: rowspan > 1 && String(rowspan),
      }),
    );
    return element("row", content.join(""), { role: row < headerRows && "label" });
  });
  const head = title === undefined ? "" : element("head", title);
  return element("table", head + written.join(""), { rows: String(rows.length), cols: String(width) });
}

export const TABLES: TableVocabulary = {
  modelOf: ({ tag }) => (tag.localName === "table" ? TEI : undefined),
  kinds: { tei: newTable },
};
