/**
 * Pairs the cells of two rows by their columns. One row cannot say which of its three empty cells was deleted,
 * but the table can.
 */
import { NONE, Role, type Version } from "../version.ts";
import type { Matcher, Stretch } from "./matcher.ts";
import { bestPairs, byPlace, type Pair, refined } from "./sequence.ts";
import { likeness, type Sketch, sketchOf } from "./sketch.ts";

const SAME_COLUMN = 0.3;
/** Past this, the cells of each row are paired as any other elements are. */
const MOST_COLUMNS = 100;

interface ColumnPairs {
  readonly widths: Pair;
  readonly pairs: readonly Pair[];
}

export class Columns {
  private readonly byTable = new Map<number, ColumnPairs | undefined>();

  constructor(private readonly matcher: Matcher) {}

  /** Pairs among the children of a row and those of its partner. Undefined if it is no row, or one with spans. */
  pairCells(row: number, { olds, news }: Stretch): Pair[] | undefined {
    const { old, current, forward } = this.matcher.alignment;
    const table = old.roles[row] === Role.row ? old.closest(row, Role.table) : NONE;
    if (table === NONE || forward[table] !== current.closest(forward[row]!, Role.table)) return undefined;
    if (!this.byTable.has(table)) this.byTable.set(table, pairColumns(old, table, current, forward[table]!));
    const columns = this.byTable.get(table);
    const ones = [...olds.keys()].filter((index) => old.roles[olds[index]!] === Role.cell);
    const others = [...news.keys()].filter((index) => current.roles[news[index]!] === Role.cell);
    if (ones.length !== columns?.widths[0] || others.length !== columns.widths[1]) return undefined;
    return columns.pairs.map(([a, b]) => [ones[a]!, others[b]!]);
  }
}

function pairColumns(old: Version, table: number, current: Version, other: number): ColumnPairs | undefined {
  if (other === NONE) return undefined;
  const [ones, others] = [columnsOf(old, table), columnsOf(current, other)];
  if (Math.max(ones.length, others.length) > MOST_COLUMNS) return undefined;
  const alike = bestPairs(ones, others, (a, b) => {
    const score = a.features.length + b.features.length === 0 ? SAME_COLUMN : likeness(a, b);
    return score >= SAME_COLUMN ? score : 0;
  });
  return { widths: [ones.length, others.length], pairs: refined(alike, ones, others, byPlace) };
}

/** From the rows that have the most cells, since those have no spans. */
function columnsOf(version: Version, table: number): Sketch[] {
  const rows = rowsOf(version, table).map((row) => cellsOf(version, row));
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
  const full = rows.filter((cells) => cells.length === width);
  return Array.from({ length: width }, (_, column) =>
    sketchOf(version, ...full.slice(0, 1000).map((cells) => version.inside(cells[column]!))),
  );
}

export const cellsOf = (version: Version, row: number): number[] =>
  version.nodesIn(version.inside(row)).filter((node) => version.roles[node] === Role.cell);

export function rowsOf(version: Version, part: number): number[] {
  return version.nodesIn(version.inside(part)).flatMap((node) => {
    if (version.roles[node] === Role.row) return node;
    return version.roles[node] === Role.block ? rowsOf(version, node) : [];
  });
}
