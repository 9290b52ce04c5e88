/** Operations on whole rows and columns. */
import { type Progressing, spliced } from "../../base/index.ts";
import { type Direction, type Edit, refuse, settleCaret } from "../../edit/index.ts";
import { type Cursor, stringValue } from "../../model/index.ts";
import { applyPlan, isReused } from "./apply.ts";
import { cellsOf, closure, counted, type Grid, groupsOf, slot } from "./grid.ts";
import { type Axis, Plan, SPAN } from "./plan.ts";
import { amountsOf } from "./quantities.ts";
import { type CellSelection, enterCell, selectArea, selectedCells, tableAround } from "./selection.ts";

const range = (start: number, end: number): number[] =>
  Array.from({ length: end - start }, (_, i) => start + i);

export function* insertLines(
  edit: Edit,
  { grid, area }: CellSelection,
  axis: Axis,
  side: Direction,
  count = 1,
): Progressing<void> {
  const plan = new Plan(grid);
  let index = side < 0 ? area[axis] : area[axis] + area[SPAN[axis]];
  if (axis === "column") {
    plan.insertColumns(index, count);
    return selectArea(edit, yield* applyPlan(edit, plan), slot(area.row, index));
  }
  let like = side < 0 ? index : index - 1;
  if (plan.rows[like]!.group.section === "head" && !grid.model.names.headGroup) {
    if (plan.rows.length === like + 1) refuse("This kind of table has only one header row.");
    index = ++like;
  }
  plan.insertRows(index, count, like);
  const first = plan.cells.find(({ row }) => row === index);
  selectArea(edit, yield* applyPlan(edit, plan), slot(index, first?.column ?? 0));
}

/** With the last row or column, the table goes. */
export function* deleteLines(
  edit: Edit,
  { grid, area, isOneCell }: CellSelection,
  axis: Axis,
): Progressing<void> {
  const plan = new Plan(grid);
  plan.delete(axis, area[axis], isOneCell ? 1 : area[SPAN[axis]]);
  if (plan.count(axis) === 0) return deleteTable(edit, grid);
  if (!plan.rows.some(({ group }) => group.section === "body"))
    refuse("A table needs a row besides its header.");
  selectArea(edit, yield* applyPlan(edit, plan), slot(area.row, area.column));
}

export function deleteTable(edit: Edit, { table, model }: Grid): void {
  const wrapper = model.wrapperOf?.(table) ?? table;
  const isShared = [...wrapper.childElements()].some(
    ({ tag, pos }) => tag.name === table.tag.name && pos !== table.pos,
  );
  const doomed = isShared ? table : wrapper;
  if (doomed.isRootElement) refuse("The root element must stay where it is.");
  if (model.roleOf(doomed) === "cell") refuse("This table is a cell, and a row must keep its cells.");
  edit.remove(doomed.pos, doomed.end);
  edit.select(doomed.pos);
  edit.complete(doomed.parent!.pos);
  settleCaret(edit);
}

/** The rows of one group that an area lies in, as a start and an end. */
function groupAround(plan: Plan, row: number, count: number): [number, number] {
  const { group } = plan.rows[row]!;
  if (plan.rows[row + count - 1]!.group !== group) refuse("These rows are in different parts of the table.");
  return [
    plan.rows.findIndex((each) => each.group === group),
    plan.rows.findLastIndex((each) => each.group === group) + 1,
  ];
}

/** Moves by `distance` lines, or as many more as it takes to get past a joined cell. */
export function* moveLines(
  edit: Edit,
  { grid, area }: CellSelection,
  axis: Axis,
  distance: number,
): Progressing<void> {
  const plan = new Plan(grid);
  const [start, count] = [area[axis], area[SPAN[axis]]];
  const [low, high] = axis === "row" ? groupAround(plan, start, count) : [0, grid.width];
  const fits = (to: number): boolean => to >= low && to + count <= high;
  if (!fits(start + distance)) refuse(`The ${axis} cannot move any further.`);
  const others = range(0, plan.count(axis)).toSpliced(start, count);
  for (let to = start + distance; fits(to); to += Math.sign(distance)) {
    if (plan.reorder(axis, spliced(others, to, 0, range(start, start + count))))
      return selectArea(edit, yield* applyPlan(edit, plan), { ...area, [axis]: to });
  }
  refuse(`Moving the ${axis} would tear a joined cell apart. Split that cell first.`);
}

export const headerRowCount = ({ groups }: Pick<Grid, "groups">): number =>
  groups[0]?.section === "head" ? groups[0].rows.length : 0;

/** The header grows to take in the cells that reach down from it. */
export function* setHeaderRows(edit: Edit, { grid, area }: CellSelection, wanted: number): Progressing<void> {
  const plan = new Plan(grid);
  const present = headerRowCount(grid);
  const body = grid.groups.find(({ section }) => section === "body") ?? refuse("This table has no body.");
  const count = wanted && closure(grid.cells, plan.band("row", 0, wanted)).rowspan;
  if (count > 1 && !grid.model.names.headGroup) refuse("This kind of table has only one header row.");
  if (count >= present + body.rows.length) refuse("A table needs a row besides its header.");
  if (count < present) plan.moveToGroup(count, present - count, body);
  else plan.moveToGroup(present, count - present, present ? grid.groups[0]! : { section: "head" });
  selectArea(edit, yield* applyPlan(edit, plan), slot(area.row, area.column));
}

export function* setWidths(
  edit: Edit,
  { grid }: CellSelection,
  widths: readonly (string | null | undefined)[],
): Progressing<void> {
  if (widths.length > grid.width) refuse(`This table has only ${counted(grid.width, "column")}.`);
  const plan = new Plan(grid);
  widths.forEach((width, index) => (plan.columns[index]!.width = width));
  yield* applyPlan(edit, plan);
}

/** Text in no language, or in one that is misspelt, goes by the writer's own. */
function collatorFor(language: string | undefined): Intl.Collator {
  try {
    return new Intl.Collator(language, { numeric: true, sensitivity: "base" });
  } catch {
    return collatorFor(undefined);
  }
}

/** Quantities by their amount, then text by the alphabet, and what is empty last. `place` gives the language. */
export function sortedByText<Item extends { readonly text: string }>(
  items: readonly Item[],
  direction: Direction,
  place: Cursor,
): Item[] {
  const language = [...place.ancestry()]
    .map((each) => each.attribute("xml:lang") ?? each.attribute("lang"))
    .find(Boolean);
  const amounts = amountsOf(
    items.map(({ text }) => text),
    language,
  );
  const collator = collatorFor(language);
  const compare = (a: number, b: number): number => {
    const [x, y] = [amounts[a]!, amounts[b]!];
    return Number(isNaN(x)) - Number(isNaN(y)) || x - y || collator.compare(items[a]!.text, items[b]!.text);
  };
  return [...items.keys()]
    .sort((a, b) => Number(!items[a]!.text) - Number(!items[b]!.text) || direction * compare(a, b))
    .map((index) => items[index]!);
}

/** Sorts the selected rows, or else the body. Rows that share a cell stay together, and empty cells go last. */
export function* sortRows(
  edit: Edit,
  { grid, area, isOneCell }: CellSelection,
  direction: Direction,
): Progressing<void> {
  const plan = new Plan(grid);
  const isBody = (row: number): boolean => plan.rows[row]!.group.section === "body";
  const bodyRow = [area.row, ...plan.rows.keys()].find(isBody) ?? refuse("This table has no body.");
  let [start, end] = groupAround(plan, bodyRow, 1);
  if (!isOneCell && area.rowspan > 1) {
    const { row, rowspan } = closure(grid.cells, plan.band("row", area.row, area.rowspan));
    [start, end] = [Math.max(row, start), Math.min(row + rowspan, end)];
  }
  const slots = plan.slots();
  const groups: { text: string; rows: number[] }[] = [];
  for (let row = start; row < end; row++) {
    const cell = slots[row]![area.column]?.origin;
    const text = cell ? stringValue(cell.node).trim() : "";
    if (slots[row]!.some((each) => each && each.row < row)) groups.at(-1)!.rows.push(row);
    else groups.push({ text, rows: [row] });
  }
  const keys = slots.slice(start, end).flatMap((cells) => (cells[area.column] ?? cells[0])?.origin ?? []);
  if (keys.some((cell) => isReused(cell, grid)))
    edit.notices.push("Reused text is not read for sorting, so check the place of its rows.");
  yield 0;
  const blocks = sortedByText(groups, direction, grid.table);
  plan.reorder("row", [
    ...range(0, start),
    ...blocks.flatMap(({ rows }) => rows),
    ...range(end, grid.height),
  ]);
  selectArea(edit, yield* applyPlan(edit, plan), slot(area.row, area.column));
}

/** Tab: the next cell, or after the last a new row. Refuses outside a cell, and before the first. */
export function* goToNextCell(edit: Edit, direction: Direction): Progressing<void> {
  const { table, model, cell } = tableAround(edit) ?? {};
  if (!table || !model || !cell) refuse("The caret is not in a cell.");
  const beside = (nodes: Cursor[], { pos }: Cursor): Cursor | undefined =>
    nodes[nodes.findIndex((each) => each.pos === pos) + direction];
  let row: Cursor | undefined = cell.parent!.closest(({ kind }) => kind === "element")!;
  let next = beside(cellsOf(row, model), cell);
  while (!next && row) {
    // Only at the end of a section must the other rows be read.
    const sibling: Cursor | undefined = direction > 0 ? row.nextSibling : row.previousSibling;
    const isRow: boolean = sibling?.kind === "element" && model.roleOf(sibling) === "row";
    row = isRow
      ? sibling
      : beside(
          groupsOf(table, model).flatMap(({ rows }) => rows),
          row,
        );
    next = row && cellsOf(row, model).at(direction > 0 ? 0 : -1);
  }
  if (next) return enterCell(edit, next);
  if (direction < 0) refuse("This is the first cell.");
  const selection = selectedCells(edit);
  const lastRow = new Plan(selection.grid).rows.findLastIndex(({ group }) => group.section !== "foot");
  yield* insertLines(edit, { ...selection, area: slot(Math.max(lastRow, 0), 0) }, "row", 1);
}
