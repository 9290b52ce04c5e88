/** A change of a column has a part in every row, and so meets every change of the rows. */
import { firstIndex } from "../../base/index.ts";
import { refuse } from "../../edit/index.ts";
import { type Cursor, type Markers, placeAt } from "../../model/index.ts";
import { type Entry, isMoved, sourceOf } from "../../review/index.ts";
import { type Grid, readGrid, type TableVocabulary } from "../tables/index.ts";
import { type Dependency, rangeOf, timeOf } from "./changes.ts";

/** The tables around some positions, each once. */
export function tablesAround(
  root: Cursor,
  tables: TableVocabulary | undefined,
  positions: Iterable<number>,
): Cursor[] {
  const found = new Map<number, Cursor>();
  for (const pos of tables ? positions : [])
    for (const node of placeAt(root, pos).parent.ancestry())
      if (node.kind === "element" && !found.has(node.pos) && tables!.modelOf(node)) found.set(node.pos, node);
  return [...found.values()];
}

/** The grids that only the first of two versions has, and those that only the second has. */
function differingGrids(versions: readonly Cursor[], tables: TableVocabulary): Grid[][] {
  const grids: Grid[][] = [[], []];
  // Level by level, leaving out the nodes that the two share.
  for (let level = versions.map((root) => [root]); level.some(({ length }) => length > 0);) {
    const nodes = level.map((parents) => new Set(parents.flatMap(({ node }) => node.children)));
    level = level.map((parents, side) =>
      parents.flatMap((parent) =>
        [...parent.childElements()].filter(({ node }) => !nodes[1 - side]!.has(node)),
      ),
    );
    level.forEach((elements, side) => {
      for (const element of elements) {
        const model = tables.modelOf(element);
        if (model) grids[side]!.push(readGrid(element, model));
      }
    });
  }
  return grids.map((all) => all.filter(({ height }) => height > 0));
}

const holesIn = ({ cells, width, height }: Grid): number =>
  cells.reduce((free, { rowspan, colspan }) => free - rowspan * colspan, width * height);

/**
 * Refuses if the tables of `after` have more faults, or more free slots unless they `mayHaveHoles`, than both
 * those of `before` and those of the `original`. A rejection may move tables, so they are not told apart.
 */
export function checkGrids(
  tables: TableVocabulary,
  [before, after]: readonly [Cursor, Cursor],
  original: () => Cursor | undefined,
  mayHaveHoles = false,
): void {
  const growth = (grids: readonly Grid[][], of: (grid: Grid) => number): number =>
    grids.map((all) => all.reduce((sum, grid) => sum + of(grid), 0)).reduce((old, now) => now - old);
  const changed = differingGrids([before, after], tables);
  const grows = (of: (grid: Grid) => number): boolean =>
    growth(changed, of) > 0 && growth(differingGrids([original() ?? before, after], tables), of) > 0;
  if (grows(({ faults }) => faults.length))
    refuse(`That would break the table. ${changed[1]!.flatMap(({ faults }) => faults)[0]!.message}`);
  if (!mayHaveHoles && grows(holesIn)) refuse("That would leave a row of the table short of cells.");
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
    for (const table of tablesAround(root, tables, positions)) {
      const within = changes.filter((entry) => table.contains(rangeOf(markers, entry).from));
      this.read(root, readGrid(table, tables!.modelOf(table)!), within);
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
