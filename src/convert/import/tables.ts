/** Sheets as tables, with each cell as a reader of the spreadsheet sees it. */
import { firstIndex } from "../../base/index.ts";
import { type Block, paragraphOf } from "../../features/paste/index.ts";
import { linkTarget } from "../../features/reading/index.ts";
import { type LooseCell, sheetOf } from "../../features/tables/index.ts";
import { checkTableSize, type Report } from "../errors.ts";
import { type Cell, columnsOf, type Grid, placeOfRow, type Row } from "../sheets/grid.ts";
import type { Content } from "./content.ts";

function blocksOf(cell: Cell | undefined): Block[] {
  const href = linkTarget(cell?.link);
  const lines =
    cell?.text
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean) ?? [];
  return lines.map((text) => paragraphOf([{ text, styles: [], link: href ? { href } : undefined }]));
}

function shownRows(grid: Grid, report: Report): Row[] {
  const { isColumnHidden = () => false } = grid;
  const hidden = new Set(columnsOf(grid.rows).filter(isColumnHidden));
  if (hidden.size > 0) report.add("hidden columns", `“${grid.name}”`);
  return grid.rows.flatMap((row) => {
    if (row.isHidden) report.add("hidden rows", placeOfRow(grid, row));
    const cells = new Map([...row.cells].filter(([column]) => !hidden.has(column)));
    return row.isHidden || cells.size === 0 ? [] : { ...row, cells };
  });
}

/** Empty rows and columns are left out. Lines of one cell above the header are a title, and any others are paragraphs. */
function blocksOfGrid(grid: Grid, report: Report): Block[] {
  const all = shownRows(grid, report);
  const start = Math.max(
    all.findIndex(({ cells }, index) => cells.size > 1 || (all[index + 1]?.cells.size === 2 && cells.has(1))),
    0,
  );
  const [above, rows] = [
    all.slice(0, start).flatMap(({ cells }) => blocksOf([...cells.values()][0])),
    all.slice(start),
  ];
  const columns = columnsOf(rows);
  checkTableSize(rows.length, columns.length);
  const merges = new Map(grid.merges?.map((merge) => [`${merge.top} ${merge.left}`, merge]));
  /** For each column, the first row that no joined cell covers. */
  const freeFrom: number[] = [];
  const cells = rows.map(({ number, cells }, row) =>
    columns.flatMap((column, at): LooseCell<readonly Block[]> | [] => {
      if ((freeFrom[at] ?? 0) > row) return [];
      const merge = merges.get(`${number} ${column}`);
      const colspan = merge ? Math.max(firstIndex(columns, (each) => each > merge.right) - at, 1) : 1;
      const rowspan = merge ? Math.max(firstIndex(rows, (each) => each.number > merge.bottom) - row, 1) : 1;
      for (let each = at; each < at + colspan; each++) freeFrom[each] = row + rowspan;
      return { colspan, rowspan, content: blocksOf(cells.get(column)) };
    }),
  );
  if (rows.length === 0) return [];
  const title = above.length === 1 && above[0]!.kind === "paragraph" ? above[0]!.runs : [];
  return [
    ...(title.length > 0 ? [] : above),
    { kind: "table", caption: title, sheet: sheetOf(cells, 1, []) },
  ];
}

export function contentOfGrids(grids: readonly Grid[], report: Report): Content {
  const headingOf = ({ name }: Grid): Block[] =>
    grids.length > 1 ? [{ kind: "heading", level: 1, runs: [{ text: name, styles: [] }] }] : [];
  return { blocks: grids.flatMap((grid) => [...headingOf(grid), ...blocksOfGrid(grid, report)]) };
}
