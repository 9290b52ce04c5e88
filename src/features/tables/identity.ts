/** What a cell, its row and its section say of their text stays with that text when a table is rearranged. */
import {
  conditionsLeft,
  contentOf,
  type Edit,
  handDown,
  identityOf,
  isBlankElement,
  refuse,
  type Setting,
  settingsWithout,
  spelled,
} from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import type { Grid } from "./grid.ts";
import type { Plan } from "./plan.ts";

/** A part of a table and the parts around it, outermost first. */
const partsAround = (part: Cursor, { table }: Grid): Cursor[] =>
  [...part.ancestry()].filter(({ depth }) => depth > table.depth).reverse();

/** The conditions, language and so on that the content of a part takes from within its table. */
export const inheritedIn = (edit: Edit, part: Cursor, grid: Grid): Setting[] =>
  partsAround(part, grid).flatMap((each) => identityOf(edit, each).inherited);

export const isReused = (part: Cursor, grid: Grid): boolean =>
  partsAround(part, grid).some(({ isReplaced }) => isReplaced);

/** Reused rows have their cells elsewhere, and a reference must keep the name of its target. */
export function checkReuse({ grid, columns, rows, cells }: Plan): void {
  const keepsColumns =
    columns.length === grid.width && columns.every(({ origin }, index) => origin === index);
  if (!keepsColumns && rows.some(({ origin }) => origin && isReused(origin, grid)))
    refuse("This table has a reused row, whose columns would no longer match the others.");
  const { row, headRow } = grid.model.names;
  for (const { origin, name } of rows) {
    const leavesSection = origin && name === undefined;
    if (leavesSection && isReused(row === headRow ? origin.parent! : origin, grid))
      refuse("A reused row cannot move into the header, or out of it.");
  }
  const { cell, headCell } = grid.model.names;
  if (cell !== headCell && cells.some(({ origin, name }) => origin?.isReplaced && name === undefined))
    refuse("A reused cell cannot move into the header, or out of it.");
}

/** For the rows that a plan took to another section, and the cells that it took to another row. `result` is the new grid. */
export function keepIdentity(edit: Edit, plan: Plan, result: Grid): void {
  const { grid } = plan;
  const newRows = result.groups.flatMap(({ rows }) => rows);
  const moves: { origin: Cursor; pos: () => number; isRow: boolean; ids: readonly Setting[] }[] = [];
  const gone = new Set(grid.groups.map(({ element }) => element.pos));
  gone.delete(grid.table.pos);
  for (const { group } of plan.rows) if (group.element) gone.delete(group.element.pos);
  plan.rows.forEach(({ origin, group }, index) => {
    const section = origin?.parent;
    if (!section || section.pos === (group.element ?? grid.table).pos) return;
    const ids = gone.delete(section.pos) ? identityOf(edit, section).ids : [];
    moves.push({ origin, pos: edit.track(newRows[index]!.pos), isRow: true, ids });
  });
  for (const { origin, row, column } of plan.cells) {
    if (!origin || origin.parent!.pos === plan.rows[row]!.origin?.pos || isBlankElement(origin)) continue;
    const cell = result.cells.find((each) => each.row === row && each.column === column);
    if (cell) moves.push({ origin, pos: edit.track(cell.element.pos), isRow: false, ids: [] });
  }

  for (const { origin, pos, isRow, ids } of moves) {
    const moved = edit.nodeAt(pos());
    const inherited = settingsWithout(
      inheritedIn(edit, origin.parent!, grid),
      inheritedIn(edit, moved, grid),
    );
    if (!isRow && moved.isReplaced && inherited.length > 0)
      refuse(`The reused cell would lose ${spelled(inherited)}, which has no other place here.`);
    handDown(edit, isRow ? { from: moved.pos, to: moved.end } : contentOf(moved), { ids, inherited });
    const gained = conditionsLeft(moved, origin);
    const notice = `Text that moved is now limited to ${spelled(gained)}.`;
    if (gained.length > 0 && !edit.notices.includes(notice)) edit.notices.push(notice);
  }
}
