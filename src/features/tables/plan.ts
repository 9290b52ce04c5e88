/** A grid as an operation wants it. This is only geometry: nothing here knows how a span is spelled. */
import type { Cursor } from "../../model/index.ts";
import { type Grid, intersects, slot } from "./grid.ts";
import type { Area, Section } from "./model.ts";

export type Axis = "row" | "column";
export const SPAN = { row: "rowspan", column: "colspan" } as const;

export interface PlannedGroup {
  readonly section: Section;
  /** None for a new one. */
  readonly element?: Cursor;
}

export interface PlannedRow {
  readonly origin?: Cursor;
  group: PlannedGroup;
  /** By default, the model's name for a row of its section. */
  name?: string;
}

export interface PlannedColumn {
  /** The index that it had; none for a new one. */
  readonly origin?: number;
  /** A new width. Null removes it. */
  width?: string | null;
}

export interface PlannedCell {
  row: number;
  column: number;
  rowspan: number;
  colspan: number;
  readonly origin?: Cursor;
  readonly isPlaced?: boolean;
  name?: string;
}

export class Plan {
  rows: PlannedRow[];
  columns: PlannedColumn[];
  cells: PlannedCell[];

  constructor(readonly grid: Grid) {
    this.rows = grid.groups.flatMap((group) =>
      group.rows.map((origin) => ({ origin, group, name: origin.tag.localName })),
    );
    this.columns = Array.from({ length: grid.width }, (_, origin) => ({ origin }));
    this.cells = grid.cells.map(({ element, row, column, rowspan, colspan, isPlaced }) => ({
      row,
      column,
      rowspan,
      colspan,
      isPlaced,
      origin: element,
      name: element.tag.localName,
    }));
  }

  count(axis: Axis): number {
    return axis === "row" ? this.rows.length : this.columns.length;
  }

  /** Whole rows or whole columns. */
  band(axis: Axis, start: number, count: number): Area {
    const all = { row: 0, column: 0, rowspan: this.rows.length, colspan: this.columns.length };
    return { ...all, [axis]: start, [SPAN[axis]]: count };
  }

  /** By row and column, the cell that covers each slot. */
  slots(): (PlannedCell | undefined)[][] {
    const slots = this.rows.map(() => Array<PlannedCell | undefined>(this.columns.length).fill(undefined));
    for (const cell of this.cells) {
      const end = Math.min(cell.column + cell.colspan, this.columns.length);
      for (let row = cell.row; row < cell.row + cell.rowspan; row++)
        for (let column = cell.column; column < end; column++) slots[row]![column] = cell;
    }
    return slots;
  }

  /** The new rows are in the group of the row `like`, and have its kinds of cells. */
  insertRows(index: number, count: number, like: number): void {
    const { group, name } = this.rows[like]!;
    const examples = this.slots()[like]!;
    this.open("row", index, count);
    this.rows = this.rows.toSpliced(index, 0, ...Array.from({ length: count }, () => ({ group, name })));
    this.fill(this.band("row", index, count), (_row, column) => examples[column]?.name);
  }

  insertColumns(index: number, count: number): void {
    const names = this.slots().map((row) => new Set(row.flatMap((cell) => cell?.name ?? [])));
    this.open("column", index, count);
    this.columns.splice(index, 0, ...Array.from({ length: count }, () => ({})));
    this.fill(this.band("column", index, count), (row) =>
      names[row]!.size === 1 ? [...names[row]!][0] : undefined,
    );
  }

  /** A cell that spans further shrinks, and keeps its content. */
  delete(axis: Axis, start: number, count: number): void {
    const mapped = (edge: number): number => (edge <= start ? edge : Math.max(edge - count, start));
    for (const cell of this.cells) {
      const end = mapped(cell[axis] + cell[SPAN[axis]]);
      cell[axis] = mapped(cell[axis]);
      cell[SPAN[axis]] = end - cell[axis];
    }
    this.cells = this.cells.filter((cell) => cell[SPAN[axis]] > 0);
    (axis === "row" ? this.rows : this.columns).splice(start, count);
  }

  /** `order` lists the present indexes in their new order. False, with no change, if it would tear a cell. */
  reorder(axis: Axis, order: readonly number[]): boolean {
    const newIndexes: number[] = [];
    order.forEach((old, index) => (newIndexes[old] = index));
    const starts: number[] = [];
    for (const cell of this.cells) {
      const lines = newIndexes.slice(cell[axis], cell[axis] + cell[SPAN[axis]]).sort((a, b) => a - b);
      if (lines.at(-1)! - lines[0]! >= lines.length) return false;
      starts.push(lines[0]!);
    }
    this.cells.forEach((cell, index) => (cell[axis] = starts[index]!));
    if (axis === "row") this.rows = order.map((old) => this.rows[old]!);
    else this.columns = order.map((old) => this.columns[old]!);
    return true;
  }

  /** Each area cuts no cell. Its first cell takes all of it, and the others go. */
  join(areas: readonly Area[]): void {
    const slots = this.slots();
    const gone = new Set<PlannedCell>();
    for (const { row, column, rowspan, colspan } of areas) {
      const covered = slots
        .slice(row, row + rowspan)
        .flatMap((cells) => cells.slice(column, column + colspan));
      const [first, ...others] = new Set(covered.filter((cell) => cell !== undefined));
      if (first) Object.assign(first, { row, column, rowspan, colspan });
      for (const other of others) gone.add(other);
    }
    this.cells = this.cells.filter((cell) => !gone.has(cell));
  }

  /** Leaves one cell in each slot of the cells that the area touches. */
  split(area: Area): void {
    for (const cell of this.cells.filter((each) => intersects(each, area))) {
      const { row, column, rowspan, colspan, name } = cell;
      Object.assign(cell, slot(row, column));
      for (let index = 1; index < rowspan * colspan; index++)
        this.cells.push({ ...slot(row + Math.floor(index / colspan), column + (index % colspan)), name });
    }
  }

  /** Puts a new cell in each free slot of an area. */
  fill(area: Area, nameAt?: (row: number, column: number) => string | undefined): void {
    const slots = this.slots();
    for (let row = area.row; row < area.row + area.rowspan; row++) {
      for (let column = area.column; column < area.column + area.colspan; column++)
        if (!slots[row]![column]) this.cells.push({ ...slot(row, column), name: nameAt?.(row, column) });
    }
  }

  /** Their rows and cells take the names that the section calls for. */
  moveToGroup(start: number, count: number, group: PlannedGroup): void {
    for (const row of this.rows.slice(start, start + count)) Object.assign(row, { group, name: undefined });
    for (const cell of this.cells) if (cell.row >= start && cell.row < start + count) cell.name = undefined;
  }

  /** A row that has lost all its cells gets one where there is room, and otherwise goes. */
  mendEmptyRows(): void {
    const inhabited = new Set(this.cells.map(({ row }) => row));
    const slots = this.slots();
    const wasInhabited = new Set(this.grid.cells.map(({ element }) => element.parent!.pos));
    for (let row = this.rows.length - 1; row >= 0; row--) {
      const { origin } = this.rows[row]!;
      if (inhabited.has(row) || (origin && !wasInhabited.has(origin.pos))) continue;
      const free = slots[row]!.indexOf(undefined);
      if (free < 0) this.delete("row", row, 1);
      else this.cells.push(slot(row, free));
    }
  }

  private open(axis: Axis, index: number, count: number): void {
    for (const cell of this.cells) {
      if (cell[axis] >= index) cell[axis] += count;
      else if (cell[axis] + cell[SPAN[axis]] > index) cell[SPAN[axis]] += count;
    }
  }
}
