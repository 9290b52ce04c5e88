import type { Block, Run } from "../paste/index.ts";
import { type LooseCell, mapSheet, sheetOf } from "../tables/index.ts";
import { isAll, withoutOverall } from "./format.ts";
import { attributeOf, childrenNamed, type HtmlElement, type Styles } from "./html.ts";

/** HTML's own limit. */
const MAX_COLSPAN = 1000;

type Cell = LooseCell<readonly Block[]> & { readonly isHeader: boolean };

export interface TableReading {
  readonly styles: Styles;
  /** Whether the markup says all, so that nothing is to be guessed. */
  readonly isExact: boolean;
  isHidden(element: HtmlElement): boolean;
  /** `path` leads from the table to a cell. */
  blocksIn(path: readonly HtmlElement[]): Block[];
}

/** A table of one cell only lays its content out, and gives that content. */
export function readTable(
  table: HtmlElement,
  caption: readonly Run[],
  reading: TableReading,
): readonly Block[] {
  const groups = [/^thead$/, /^tbody$/, /^tfoot$/].flatMap((name) => childrenNamed(table, name));
  let headRows = 0;
  const rows = groups.flatMap((group) => {
    const inGroup = childrenNamed(group, /^tr$/);
    const shown = inGroup.map((row) => !reading.isHidden(row));
    if (group.tagName === "thead") headRows += inGroup.length;
    // A hidden row still counts in the spans that pass it, so it stays here, with no cells.
    return inGroup.map((row, index) =>
      childrenNamed(row, /^t[dh]$/)
        .filter((cell) => shown[index] && !reading.isHidden(cell))
        .flatMap((cell) =>
          cellsOf(cell, reading.blocksIn([group, row, cell]), inGroup.length - index, reading.styles),
        ),
    );
  });
  const cells = rows.flat();
  if (cells.length <= Number(!reading.isExact))
    return [
      ...(caption.length > 0 ? [{ kind: "paragraph", runs: caption } as const] : []),
      ...(cells[0]?.content ?? []),
    ];
  const sheet = sheetOf(rows, reading.isExact || headRows ? headRows : guessHeaderRows(rows), []);
  const plain = mapSheet(sheet, ({ row, content }) =>
    row < sheet.headerRows && !reading.isExact ? content.map(withoutBold) : content,
  );
  return [{ kind: "table", caption, sheet: plain }];
}

function cellsOf(cell: HtmlElement, content: readonly Block[], rowsLeft: number, styles: Styles): Cell[] {
  const count = (name: string): number => Math.abs(parseInt(attributeOf(cell, name) ?? "1"));
  const colspan = Math.min(count("colspan") || 1, MAX_COLSPAN);
  const rowspan = count("rowspan") === 0 ? rowsLeft : Math.min(count("rowspan") || 1, rowsLeft);
  const isHeader = cell.tagName === "th";
  // Excel writes a span where text merely overflows into empty cells.
  if (!styles.of(cell).get("mso-ignore")?.includes("colspan"))
    return [{ colspan, rowspan, content, isHeader }];
  return Array.from({ length: colspan }, (_, index) => ({
    colspan: 1,
    rowspan,
    isHeader,
    content: index ? [] : content,
  }));
}

const isBold = (block: Block): boolean =>
  block.kind === "heading" || (block.kind === "paragraph" && isAll(block.runs, "bold"));

const withoutBold = (block: Block): Block =>
  "runs" in block ? { kind: "paragraph", runs: withoutOverall(block.runs, "bold") } : block;

/** The first rows of `th` cells, or else a first row that alone is bold. */
function guessHeaderRows(rows: readonly (readonly Cell[])[]): number {
  const isRowOf = (test: (cell: Cell) => boolean, cells: readonly Cell[] = []): boolean => {
    const filled = cells.filter(({ content }) => content.length > 0);
    return filled.length > 0 && filled.every(test);
  };
  const marked = rows.findIndex(
    (cells) =>
      !isRowOf(({ isHeader }) => isHeader, cells) || cells.some((cell, index) => index > 0 && !cell.isHeader),
  );
  if (marked > 0) return marked;
  const isBoldCell = ({ content }: Cell): boolean => content.every(isBold);
  return Number(isRowOf(isBoldCell, rows[0]) && !isRowOf(isBoldCell, rows[1]));
}
