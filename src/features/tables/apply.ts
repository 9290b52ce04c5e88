/** Makes a table what a plan says. What a cell, its row and its section say of their text stays with that text. */
import { addTo, asPart, atOnce, type Progressing } from "../../base/index.ts";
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
import { cellsOf, type Grid, readGridInSlices, slot } from "./grid.ts";
import type { TableWriter } from "./model.ts";
import type { Plan, PlannedCell, PlannedGroup } from "./plan.ts";
import { type Parts, reshape, type Shape } from "./shape.ts";

export const reread = (edit: Edit, grid: Grid): Grid => atOnce(rereadInSlices(edit, grid));

export const rereadInSlices = (edit: Edit, { table, model }: Grid): Progressing<Grid> =>
  asPart(readGridInSlices(edit.nodeAt(table.pos), model), 1, 1);

/** Returns the grid as it then is. */
export function* applyPlan(edit: Edit, plan: Plan): Progressing<Grid> {
  const { table, model, groups, faults } = plan.grid;
  yield 0;
  plan.mendEmptyRows();
  checkReuse(plan);
  const writer = model.writer(plan);
  const rowsByGroup = new Map<PlannedGroup, Shape[]>();
  for (const [index, slots] of plan.slots().entries()) {
    addTo(rowsByGroup, plan.rows[index]!.group, rowShape(plan, writer, index, slots));
    yield (0.1 * index) / plan.rows.length;
  }

  const isOwn = (element: Cursor | undefined): boolean => element?.pos === table.pos;
  const withColumns = (
    holder: Cursor | undefined,
    old: readonly Cursor[],
    wanted: readonly Shape[],
  ): Parts => {
    const columns = holder && writer.columns(holder);
    return {
      old: [...(columns?.old ?? []), ...old].sort((a, b) => a.pos - b.pos),
      wanted: [...(columns?.wanted ?? []), ...wanted],
    };
  };
  const oldRows = (group: PlannedGroup): Cursor[] => groups.find((each) => each === group)?.rows ?? [];
  // In the file the foot may stand before the body. A new group is a head.
  const startOf = (group: PlannedGroup): number => oldRows(group)[0]?.pos ?? -1;
  const wanted = [...rowsByGroup]
    .sort(([a], [b]) => startOf(a) - startOf(b))
    .flatMap(([group, rows]): Shape[] => {
      const { element } = group;
      if (element ? isOwn(element) : !model.names.headGroup) return rows;
      return [
        {
          origin: element,
          name: element ? undefined : model.names.headGroup,
          parts: withColumns(element, oldRows(group), rows),
        },
      ];
    });
  const old = groups.flatMap(({ element, rows }) => (isOwn(element) ? rows : element));
  const shape = { attributes: writer.attributes, parts: withColumns(table, old, wanted) };
  yield* asPart(reshape(edit, table, shape), 0.1, 0.95);

  const result = yield* asPart(readGridInSlices(edit.nodeAt(table.pos), model), 0.95, 1);
  if (faults.length === 0 && result.faults.length > 0)
    refuse(`That would break the table. ${result.faults[0]!.message}`);
  const { root } = edit;
  keepIdentity(edit, plan, result);
  return edit.root === root ? result : reread(edit, result);
}

function rowShape(plan: Plan, writer: TableWriter, row: number, slots: (PlannedCell | undefined)[]): Shape {
  const { model } = plan.grid;
  const { origin, name, group } = plan.rows[row]!;
  const isHead = group.section === "head";
  const cellShape = (cell: PlannedCell, isAfterGap: boolean): Shape => ({
    origin: cell.origin,
    name: cell.name ?? (isHead ? model.names.headCell : model.names.cell),
    ...writer.cell(cell, isAfterGap),
  });
  const wanted: Shape[] = [];
  let gap: number[] = [];
  slots.forEach((cell, column) => {
    if (!cell) gap.push(column);
    if (cell?.row !== row || cell.column !== column) return;
    // Only a cell that names its column can have free slots before it.
    if (!cell.isPlaced) wanted.push(...gap.map((free) => cellShape(slot(row, free), false)));
    wanted.push(cellShape(cell, cell.isPlaced === true && gap.length > 0));
    gap = [];
  });
  return {
    origin,
    name: name ?? (isHead ? model.names.headRow : model.names.row),
    parts: { old: origin ? cellsOf(origin, model) : [], wanted },
  };
}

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
