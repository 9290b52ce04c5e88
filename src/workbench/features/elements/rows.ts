import { byName, Rank, ranked, rankOf } from "../../../features/completion/index.ts";
import type { ElementChoice } from "../../../features/structure/index.ts";

export interface ElementRow extends ElementChoice {
  readonly isAllowed: boolean;
}

/** Those that are allowed at a place, and then the other children that its parent may have. */
export function elementRows(
  allowed: readonly ElementChoice[],
  children: readonly ElementChoice[],
): ElementRow[] {
  const names = new Set(allowed.map(({ name }) => name));
  const others = children.filter(({ name }) => !names.has(name));
  return [
    ...allowed.toSorted(byName).map((choice) => ({ ...choice, isAllowed: true })),
    ...others.sort(byName).map((choice) => ({ ...choice, isAllowed: false })),
  ];
}

/** A name that was typed in full comes first even if it is not allowed, so that Enter inserts no other. */
export function filterElementRows(rows: readonly ElementRow[], filter: string): ElementRow[] {
  const group = (row: ElementRow): number => (rankOf(row, filter) === Rank.exact ? 0 : row.isAllowed ? 1 : 2);
  return ranked(rows, filter).sort((a, b) => group(a) - group(b));
}
