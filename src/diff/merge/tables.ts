/** A cell means what its column says. So what one side wrote for the old columns does not merge into new ones. */
import type { Alignment } from "../align/alignment.ts";
import { cellsOf, rowsOf } from "../align/columns.ts";
import { NONE, Role, type Version } from "../version.ts";
import { bothWays, type Dispute, type Sides } from "./edits.ts";

/** What a side did to the tables of the base, each known by its start there. */
interface Reshaping {
  readonly withNewRows: ReadonlySet<number>;
  /** The places of the cells that came into its old rows, and of those that went from them. */
  readonly columns: ReadonlyMap<number, ReadonlySet<string>>;
}

export function disputesOverTables(sides: Sides): Dispute[] {
  const reshapings = new Map([sides.ours, sides.theirs].map((side) => [side, reshapingBy(side)]));
  return bothWays(sides).flatMap(([side, other]) => {
    const others = reshapings.get(other)!;
    return [...reshapings.get(side)!.columns].flatMap(([table, changes]) => {
      if (table === NONE || [...changes].every((change) => others.columns.get(table)?.has(change))) return [];
      const isRearranged = new Set([...changes].map(([sign]) => sign)).size > 1;
      const isAstray = others.withNewRows.has(table) || (isRearranged && editsUnmovedRow(table, side, other));
      return isAstray ? { parts: [{ span: side.old.spanOf(table) }] } : [];
    });
  });
}

function reshapingBy({ old, current, backward, forward }: Alignment): Reshaping {
  const withNewRows = new Set<number>();
  const columns = new Map<number, Set<string>>();
  const note = (table: number, sign: string, version: Version, cell: number): void => {
    const place = cellsOf(version, version.parents[cell]!).indexOf(cell);
    columns.set(table, (columns.get(table) ?? new Set<string>()).add(sign + place));
  };
  for (let token = 0; token < current.length; token++) {
    const role = current.roles[token]!;
    if (role < Role.row || !current.isStart(token)) continue;
    const table = backward[current.closest(token, Role.table)] ?? NONE;
    if (backward[token] !== NONE && old.closest(backward[token]!, Role.table) === table) continue;
    if (role === Role.row) withNewRows.add(table);
    else if (backward[current.parents[token]!] !== NONE) note(table, "+", current, token);
  }
  for (let token = 0; token < old.length; token++) {
    if (old.roles[token] !== Role.cell || !old.isStart(token)) continue;
    if (forward[token] === NONE && forward[old.parents[token]!] !== NONE)
      note(old.closest(token, Role.table), "-", old, token);
  }
  return { withNewRows, columns };
}

/** A row whose cells were equal reads the same after its columns have changed places, so their moves cannot be seen in it. */
function editsUnmovedRow(table: number, side: Alignment, other: Alignment): boolean {
  const isAsItWas = ({ old, current, forward }: Alignment, row: number): boolean =>
    forward[row] !== NONE && old.digestOf(row) === current.digestOf(forward[row]!);
  return rowsOf(side.old, table).some(
    (row) => isAsItWas(side, row) && other.forward[row] !== NONE && !isAsItWas(other, row),
  );
}

/** The tables whose rows differ in their number of cells. */
export function raggedTables(version: Version): number[] {
  const tables: number[] = [];
  const { roles } = version;
  for (let table = roles.indexOf(Role.table); table >= 0; table = roles.indexOf(Role.table, table + 1)) {
    const rows = version.isStart(table) ? rowsOf(version, table) : [];
    if (new Set(rows.map((row) => cellsOf(version, row).length)).size > 1) tables.push(table);
  }
  return tables;
}
