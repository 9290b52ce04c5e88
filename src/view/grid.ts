import type { CellLayout, TableLayout } from "../framework/index.ts";
import type { Cursor } from "../model/index.ts";
import { tablePartOf } from "./look.ts";
import type { Cut } from "./window.ts";

/** How far above the window to look for a cell that spans into it. */
const SPAN_LOOKBACK = 40;

/** Places the cells of one table, row by row. */
export class Grid {
  /** For each column, how many more rows a cell above covers, this one included. */
  private covered: number[] = [];
  private column = 0;

  constructor(readonly layout: TableLayout) {}

  startGroup(): void {
    this.covered = [];
  }

  startRow(): void {
    this.covered = this.covered.map((rows) => Math.max(rows - 1, 0));
    this.column = 0;
  }

  /** `skipped` counts the free columns that the cell leaves empty before it. */
  place(cell: Cursor): CellLayout & { skipped: number } {
    const placed = this.layout.cell(cell);
    let skipped = 0;
    for (; this.covered[this.column] || this.column < (placed.column ?? 0); this.column++) {
      if (!this.covered[this.column]) skipped++;
    }
    for (let span = 0; span < placed.colspan; span++) this.covered[this.column++] = placed.rowspan;
    return { ...placed, skipped };
  }

  /** Moves a cut between rows up to a row that no cell from above reaches into. */
  aboveSpans(rows: Cursor, cut: Cut): Cut {
    let clean = cut;
    let { childPos } = cut;
    for (let index = cut.index - 1; index >= Math.max(0, cut.index - SPAN_LOOKBACK); index--) {
      const node = rows.node.child(index);
      childPos -= node.nodeSize;
      const row = node.isText ? undefined : rows.child(index, childPos);
      if (!row || tablePartOf(row) !== "row") continue;
      const reaches = [...row.childElements()].some(
        (cell) => index + this.layout.cell(cell).rowspan > clean.index,
      );
      if (reaches) clean = { pos: childPos, index, childPos };
    }
    return clean;
  }
}
