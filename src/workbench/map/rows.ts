import type { OutlineEntry } from "../../assembly/index.ts";

export interface MapRow {
  readonly entry: OutlineEntry;
  /** Names the row by what it and those above it refer to, so that it outlasts edits elsewhere. */
  readonly key: string;
  readonly parent: MapRow | undefined;
  readonly level: number;
  readonly position: number;
  readonly siblings: readonly OutlineEntry[];
}

/** Every row, in order. */
export function rowsOf(siblings: readonly OutlineEntry[], parent?: MapRow, rows: MapRow[] = []): MapRow[] {
  const counts = new Map<string, number>();
  for (const [position, entry] of siblings.entries()) {
    const name = entry.url ?? entry.label;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    const key = `${parent?.key ?? ""}\n${name} ${counts.get(name)}`;
    const row = { entry, key, parent, level: (parent?.level ?? 0) + 1, position, siblings };
    rows.push(row);
    rowsOf(entry.children, row, rows);
  }
  return rows;
}

export const ancestorsOf = ({ parent }: MapRow): MapRow[] => (parent ? [parent, ...ancestorsOf(parent)] : []);

export function shownRows(rows: readonly MapRow[], open: ReadonlySet<string>): MapRow[] {
  let hiddenBelow = Infinity;
  return rows.filter(({ level, key }) => {
    if (level > hiddenBelow) return false;
    hiddenBelow = open.has(key) ? Infinity : level;
    return true;
  });
}
