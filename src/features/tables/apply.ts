/** Makes a table what a plan says. */
import { asPart, type Progressing } from "../../base/index.ts";
import { type Edit, refuse } from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import { cellsOf, type Grid, readGrid, readGridInSlices, slot } from "./grid.ts";
import { checkReuse, keepIdentity } from "./identity.ts";
import type { TableWriter } from "./model.ts";
import type { Plan, PlannedCell, PlannedGroup } from "./plan.ts";
import { type Parts, reshape, type Shape } from "./shape.ts";

export const reread = (edit: Edit, { table, model }: Grid): Grid => readGrid(edit.nodeAt(table.pos), model);

/** Returns the grid as it then is. */
export function* applyPlan(edit: Edit, plan: Plan): Progressing<Grid> {
  const { table, model, groups, faults } = plan.grid;
  yield 0;
  plan.mendEmptyRows();
  checkReuse(plan);
  const writer = model.writer(plan);
  const rowsByGroup = new Map<PlannedGroup, Shape[]>();
  for (const [index, slots] of plan.slots().entries()) {
    const { group } = plan.rows[index]!;
    if (!rowsByGroup.has(group)) rowsByGroup.set(group, []);
    rowsByGroup.get(group)!.push(rowShape(plan, writer, index, slots));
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
