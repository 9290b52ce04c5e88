import type { ElementChoice, TagwrightDocument } from "../../editing/index.ts";
import { byName, ranked } from "./ranking.ts";

export interface ElementRow extends ElementChoice {
  readonly isAllowed: boolean;
}

/** The children that the parent of an offset may have, with those that fit at the offset first. */
export function elementRows(doc: TagwrightDocument, offset: number | "selection"): ElementRow[] {
  const { structure, selection } = doc;
  const allowed = offset === "selection" ? structure.surroundable() : structure.insertable(offset);
  const names = new Set(allowed.map(({ name }) => name));
  const others = structure
    .possibleChildren(offset === "selection" ? Math.min(selection.anchor, selection.head) : offset)
    .filter(({ name }) => !names.has(name));
  return [
    ...allowed.sort(byName).map((choice) => ({ ...choice, isAllowed: true })),
    ...others.sort(byName).map((choice) => ({ ...choice, isAllowed: false })),
  ];
}

export const filterElementRows = (rows: readonly ElementRow[], filter: string): ElementRow[] =>
  ranked(rows, filter).sort((a, b) => Number(b.isAllowed) - Number(a.isAllowed));
