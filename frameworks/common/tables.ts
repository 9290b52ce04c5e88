/** The two table models that DITA and DocBook share. A value that makes no sense counts as absent. */
import type { CellLayout, TableLayout } from "../../src/framework/index.ts";
import type { Cursor } from "../../src/model/index.ts";

/** HTML's own limit on a span. */
const MAX_SPAN = 1000;

export function count(value: string | undefined, fallback: number): number {
  return /^\s*\d+\s*$/.test(value ?? "") ? Math.min(Number(value), MAX_SPAN) : fallback;
}

/** The children before the first row, so that a long table is not read to its end. */
function columnSpecs(parent: Cursor, names: readonly string[]): Cursor[] {
  const specs: Cursor[] = [];
  for (const child of parent.childElements()) {
    if (/row|header|footer/.test(child.style.display)) break;
    if (names.includes(child.tag.localName)) specs.push(child);
  }
  return specs;
}

/** Turns widths such as `2*`, `30%` and `1.5in` into CSS. */
export function columnWidths(written: readonly (string | undefined)[]): (string | undefined)[] {
  const shareOf = (width = ""): number | undefined => {
    const match = /^\s*([\d.]*)\s*\*/.exec(width);
    return match ? Number(match[1] || 1) || undefined : undefined;
  };
  const total = written.reduce((sum, width) => sum + (width === undefined ? 1 : (shareOf(width) ?? 0)), 0);
  return written.map((width) => {
    const share = shareOf(width);
    if (share !== undefined) return `${((100 * share) / total).toFixed(2)}%`;
    const [, number, unit] = /^\s*([\d.]+)\s*(px|pt|pi|cm|mm|in|em|%)?\s*$/i.exec(width ?? "") ?? [];
    return number && `${number}${unit?.toLowerCase().replace("pi", "pc") ?? "px"}`;
  });
}

export function calsLayout(tgroup: Cursor): TableLayout {
  const specs = columnSpecs(tgroup, ["colspec", "spanspec"]);
  const columns = new Map<string | undefined, number>();
  const widths: (string | undefined)[] = Array(count(tgroup.attribute("cols"), 0)).fill(undefined);
  let column = -1;
  for (const colspec of specs.filter(({ tag }) => tag.localName === "colspec")) {
    column = Math.max(count(colspec.attribute("colnum"), column + 2) - 1, 0);
    widths[column] = colspec.attribute("colwidth");
    if (colspec.attribute("colname")) columns.set(colspec.attribute("colname"), column);
  }
  return {
    columnWidths: columnWidths(Array.from(widths)),
    cell(entry): CellLayout {
      const spanName = entry.attribute("spanname");
      const span = (spanName && specs.find((spec) => spec.attribute("spanname") === spanName)) || entry;
      const first = columns.get(span.attribute("namest")) ?? columns.get(entry.attribute("colname"));
      const last = columns.get(span.attribute("nameend"));
      return {
        column: first,
        colspan: first !== undefined && last !== undefined ? Math.max(last - first + 1, 1) : 1,
        rowspan: count(entry.attribute("morerows"), 0) + 1,
      };
    },
  };
}

export function htmlLayout(table: Cursor): TableLayout {
  const cols = columnSpecs(table, ["col", "colgroup"]).flatMap((spec) => {
    const inner = [...spec.childElements()];
    return inner.length > 0 ? inner : [spec];
  });
  return {
    columnWidths: columnWidths(
      cols.flatMap((col) => Array(count(col.attribute("span"), 1)).fill(col.attribute("width"))),
    ),
    cell: (cell) => ({
      colspan: count(cell.attribute("colspan"), 1) || 1,
      rowspan: count(cell.attribute("rowspan"), 1) || 1,
    }),
  };
}

const ROW = "<row><entry/><entry/></row>";

/** Two columns, with a heading row and two more. */
export const CALS_GROUP = `<tgroup cols="2"><thead>${ROW}</thead><tbody>${ROW}${ROW}</tbody></tgroup>`;
