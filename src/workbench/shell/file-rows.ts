/** The file tree as a flat list of rows, and how keys move through it. */
import { folderOf, joinPath } from "../files/file-kind.ts";
import { entriesOf, type Listing, ROOT } from "../files/folders.ts";
import type { FolderEntry } from "../files/project.ts";

export interface FileRow extends FolderEntry {
  readonly path: string;
  /** These two count from 1. */
  readonly level: number;
  readonly position: number;
  readonly siblings: number;
  /** Undefined for a file. */
  readonly isExpanded: boolean | undefined;
  readonly error: string | undefined;
}

export const errorOf = (listing: Listing | undefined): string | undefined =>
  listing && "error" in listing ? listing.error : undefined;

export function rowsOf(listings: ReadonlyMap<string, Listing>, expanded: ReadonlySet<string>): FileRow[] {
  const rows: FileRow[] = [];
  function add(folder: string, level: number): void {
    entriesOf(listings.get(folder)).forEach(({ name, kind }, index, { length: siblings }) => {
      const path = joinPath(folder, name);
      const isExpanded = kind === "folder" ? expanded.has(path) : undefined;
      const error = errorOf(listings.get(path));
      rows.push({ name, kind, path, level, position: index + 1, siblings, isExpanded, error });
      if (isExpanded) add(path, level + 1);
    });
  }
  add(ROOT, 1);
  return rows;
}

const ROWS_PER_PAGE = 10;

/** Where a key leads from a row, if it is a key that moves. */
export function rowAfterKey(rows: readonly FileRow[], index: number, key: string): FileRow | undefined {
  const row = rows[index]!;
  if (key === "ArrowLeft") return rows.find(({ path }) => path === folderOf(row.path)) ?? row;
  const step = {
    ArrowDown: 1,
    ArrowUp: -1,
    ArrowRight: rows[index + 1]?.level === row.level + 1 ? 1 : 0,
    PageDown: ROWS_PER_PAGE,
    PageUp: -ROWS_PER_PAGE,
    Home: -rows.length,
    End: rows.length,
  }[key];
  return step === undefined ? undefined : rows[Math.min(Math.max(index + step, 0), rows.length - 1)];
}

/** The next row whose name starts with what was typed. One letter goes on past the current row. */
export function rowStartingWith(rows: readonly FileRow[], index: number, typed: string): FileRow | undefined {
  const start = typed.length === 1 ? index + 1 : index;
  const prefix = typed.toLowerCase();
  return [...rows.slice(start), ...rows.slice(0, start)].find(({ name }) =>
    name.toLowerCase().startsWith(prefix),
  );
}
