import type { CellLayout } from "./model.ts";

export interface Placed extends Required<CellLayout> {
  /** How many free columns the cell leaves empty before it. */
  readonly skipped: number;
  /** Whether it had to move or shrink, because other cells are where it asked to be. */
  readonly overlaps: boolean;
}

/** Gives cells their columns, row by row. No two cells ever share a slot, whatever they ask for. */
export class Placer {
  /** For each column, how many more rows a cell covers, this one included. Each row has its own array. */
  protected covered: number[] = [];
  private column = 0;

  startGroup(): void {
    this.covered = [];
  }

  startRow(): void {
    this.covered = this.covered.map((rows) => Math.max(rows - 1, 0));
    this.column = 0;
  }

  place({ column: asked, colspan: askedSpan, rowspan }: CellLayout): Placed {
    let skipped = 0;
    for (; this.covered[this.column] || this.column < (asked ?? 0); this.column++) {
      if (!this.covered[this.column]) skipped++;
    }
    const { column } = this;
    while (this.column < column + askedSpan && !this.covered[this.column])
      this.covered[this.column++] = rowspan;
    const colspan = this.column - column;
    return {
      column,
      colspan,
      rowspan,
      skipped,
      overlaps: colspan < askedSpan || column !== (asked ?? column),
    };
  }
}
