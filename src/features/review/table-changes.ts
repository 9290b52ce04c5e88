/** A change of a column has a part in every row, and so meets every change of the rows. */
import { firstIndex } from "../../base/index.ts";
import { type Edit, refuse } from "../../edit/index.ts";
import { type Cursor, type Markers, placeAt } from "../../model/index.ts";
import { type Entry, isMoved, sourceOf } from "../../review/index.ts";
import { type Grid, readGrid, type TableVocabulary } from "../tables/index.ts";
import { rangeOf, type Dependency, timeOf } from "./changes.ts";

/** The grids around some positions, each once. */
export function gridsAround(
  root: Cursor,
  tables: TableVocabulary | undefined,
  positions: Iterable<number>,
): Grid[] {
  const grids = new Map<number, Grid>();
  for (const pos of tables ? positions : []) {
    for (const node of placeAt(root, pos).parent.ancestry()) {
      const model = node.kind === "element" && !grids.has(node.pos) && tables!.modelOf(node);
      if (model) grids.set(node.pos, readGrid(node, model));
    }
  }
  return [...grids.values()];
}

const holesIn = ({ cells, width, height }: Grid): number =>
  cells.reduce((free, { rowspan, colspan }) => free - rowspan * colspan, width * height);

/** Refuses if grids have more faults, or more free slots unless they `mayHaveHoles`, than in each of their `earlier` states. */
export function checkGrids(
  after: readonly Grid[],
  earlier: readonly (() => readonly Grid[])[],
  mayHaveHoles = false,
): void {
  const count = (grids: readonly Grid[], of: (grid: Grid) => number): number =>
    grids.reduce((sum, grid) => sum + of(grid), 0);
  const grows = (of: (grid: Grid) => number): boolean =>
    earlier.every((state) => count(after, of) > count(state(), of));
  if (grows(({ faults }) => faults.length))
    refuse(`That would break the table. ${after.flatMap(({ faults }) => faults)[0]!.message}`);
  if (!mayHaveHoles && grows(holesIn)) refuse("That would leave a row of the table short of cells.");
}

/** Gives a function that reads the same tables after the steps that are made from now on. */
export function trackGrids(edit: Edit, grids: readonly Grid[]): () => Grid[] {
  const starts = grids.map(({ table }) => edit.track(table.contentStart, -1));
  return () => {
    const positions = starts.map((start) => start());
    return gridsAround(edit.root, edit.context.rules.tables, positions).filter(({ height }) => height > 0);
  };
}

export class TableChanges {
  /** The groups of the changes of columns. */
  private readonly columns = new Set<string | undefined>();
  private readonly rowDeletions = new Set<Entry>();
  /** A row that a change of a column did not reach fits the table only as it was then. */
  readonly dependencies: Dependency[] = [];

  constructor(
    root: Cursor,
    private readonly markers: Markers,
    tables: TableVocabulary | undefined,
    changes: readonly Entry[],
  ) {
    const parts = changes.filter((entry) => !entry.held && entry.group && entry.kind !== "attribute");
    const positions = parts.map((entry) => rangeOf(markers, entry).from);
    for (const grid of gridsAround(root, tables, positions)) {
      const within = changes.filter((entry) => grid.table.contains(rangeOf(markers, entry).from));
      this.read(root, grid, within);
    }
  }

  isOfColumn(entry: Entry): boolean {
    return this.columns.has(entry.group);
  }

  /** Whether a deletion of rows holds a part of a column's change. */
  holdsCellOf(deletion: Entry, held: Entry): boolean {
    return this.rowDeletions.has(deletion) && this.isOfColumn(held);
  }

  private read(root: Cursor, { groups, table }: Grid, changes: readonly Entry[]): void {
    const rows = groups.flatMap((group) => group.rows).sort((a, b) => a.pos - b.pos);
    const indexAt = (pos: number): number => firstIndex(rows, (row) => row.pos >= pos);
    const rowsAt = new Map(rows.map((row) => [row.pos, row]));
    const holders = new Set([table.pos, ...groups.map(({ element }) => element.pos)]);
    const openings = [...new Set(rows.map(({ tag }) => `<${tag.name}`))];
    const inserters = new Map<Cursor, Entry>();
    const reached = new Map<string, { readonly part: Entry; readonly rows: Set<Cursor> }>();
    const deletions: Entry[] = [];
    const respanned = new Set<string>();
    for (const entry of changes.filter(({ held }) => !held)) {
      const { from, to } = rangeOf(this.markers, entry);
      const { parent } = placeAt(root, from);
      const [row, group] = [rowsAt.get(parent.pos), entry.group];
      // A piece of a passage may belong to a row or a table that moved. Moved cells have their edges in the row.
      if (row && group && !isMoved(entry.marker)) {
        if (!reached.has(group)) reached.set(group, { part: entry, rows: new Set() });
        reached.get(group)!.rows.add(row);
        if (entry.kind === "attribute") respanned.add(group);
      }
      if (entry.kind === "insert" && !isMoved(entry.marker) && (row || holders.has(parent.pos)))
        for (const each of rows.slice(indexAt(from), indexAt(to))) inserters.set(each, entry);
      const holdsRows =
        entry.kind === "delete" && openings.some((tag) => sourceOf(entry.marker).includes(tag));
      if (holdsRows && holders.has(parent.pos)) deletions.push(entry);
    }
    for (const deletion of deletions) this.rowDeletions.add(deletion);
    const old = rows.filter((row) => !inserters.has(row));
    for (const [group, { part, rows: its }] of reached) {
      const others = [...its].filter((row) => !inserters.has(row) || inserters.get(row)!.group !== group);
      // Joining or splitting cells reaches only a few.
      if (others.length === 0 || 2 * old.filter((row) => its.has(row)).length < old.length) continue;
      this.columns.add(group);
      // In a small table they reach half of the rows too. They always change a span, and then the time tells.
      const mayFollow = (later: Entry, earlier: Entry): boolean =>
        !respanned.has(group) || !(timeOf(later) < timeOf(earlier));
      for (const [row, inserter] of inserters)
        if (!its.has(row) && mayFollow(inserter, part)) this.dependencies.push([inserter, part]);
      for (const deletion of deletions)
        if (!sourceOf(deletion.marker).includes(group) && mayFollow(part, deletion))
          this.dependencies.push([part, deletion]);
    }
  }
}
