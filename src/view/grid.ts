import { Placer, type TableLayout } from "../features/tables/index.ts";
import type { Cursor } from "../model/index.ts";
import { tablePartOf } from "./look.ts";
import type { Cut } from "./window.ts";

/** How far above the window to look for a cell that spans into it. */
const SPAN_LOOKBACK = 40;

/** Places the cells of the rows that are drawn, without reading the rest of the table. */
export class Grid extends Placer {
  constructor(readonly layout: TableLayout) {
    super();
  }

  get spans(): readonly number[] {
    return this.covered;
  }

  /** Passes a row that was placed before, and left these spans. */
  passRow(spans: readonly number[]): void {
    this.covered = [...spans];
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
