/** Operations on a rectangle of cells. */
import { Fragment } from "prosemirror-model";
import { forEachInSlices, type Progressing } from "../../base/index.ts";
import {
  conditionsLeft,
  contentOf,
  type Edit,
  handDown,
  identityOf,
  isBlankElement,
  nameLike,
  refuse,
  removeAll,
  settingsWithout,
  spelled,
} from "../../edit/index.ts";
import { type Cursor, mapChildren, schema, withLayout } from "../../model/index.ts";
import { applyPlan, inheritedIn, isReused, reread, rereadInSlices } from "./apply.ts";
import { closure, type Grid, slot } from "./grid.ts";
import type { Area, Rules } from "./model.ts";
import { Plan } from "./plan.ts";
import { type CellSelection, cellsIn, selectArea } from "./selection.ts";
import { type Attributes, retag } from "./shape.ts";

/** Last first, so that changing one leaves the positions of the rest true. */
export const elementsIn = (grid: Grid, area: Area): Cursor[] =>
  cellsIn(grid, area)
    .map(({ element }) => element)
    .sort((a, b) => b.pos - a.pos);

/** With the selection in one cell, `towards` says which neighbour to join it with. */
export function* joinCells(
  edit: Edit,
  selection: CellSelection,
  towards: "right" | "below",
): Progressing<void> {
  const { grid, isOneCell } = selection;
  if (!grid.model.canSpan) refuse("This kind of table cannot have joined cells.");
  const span = towards === "right" ? "colspan" : "rowspan";
  const area = closure(grid.cells, { ...selection.area, [span]: selection.area[span] + Number(isOneCell) });
  if (area.column + area.colspan > grid.width || area.row + area.rowspan > grid.height)
    refuse(`There is no cell ${towards === "right" ? "to the right" : "below"} to join with.`);
  const { rows } = new Plan(grid);
  if (rows[area.row]!.group !== rows[area.row + area.rowspan - 1]!.group)
    refuse("Cells in different parts of the table cannot be joined.");
  const [first, ...others] = elementsIn(grid, area).reverse();
  if (!first) refuse("There are no cells here to join.");
  if ([first, ...others].some((cell) => edit.context.rules.tables!.modelOf(cell)))
    refuse("A cell that is itself a table cannot be joined.");
  if ([first, ...others].some((cell) => isReused(cell, grid)))
    refuse("A reused cell cannot be joined. It is changed at its source.");
  const filled = others.filter((cell) => !isBlankElement(cell));
  if (filled.length > 0) gather(edit, grid, first, filled, area.colspan === grid.width);
  const plan = new Plan(reread(edit, grid));
  plan.join([area]);
  selectArea(edit, yield* applyPlan(edit, plan), slot(area.row, area.column));
}

const holdsBlocks = (cell: Cursor): boolean => [...cell.childElements()].some(({ isBlock }) => isBlock);

/**
 * Adds to a cell what others hold. Lines run on; beside blocks they become paragraphs. Each part keeps
 * the id and the conditions of its cell, and the id of its row if that goes too.
 */
function gather(edit: Edit, grid: Grid, cell: Cursor, others: readonly Cursor[], takesRows: boolean): void {
  const gained = others.flatMap((other) => conditionsLeft(cell.parent!, other));
  if (gained.length > 0)
    refuse(`The upper row is limited to ${spelled(gained.slice(0, 1))}, and would hide the text from below.`);
  const { inherited } = identityOf(edit, cell);
  const ownOnly = inherited.filter((each) =>
    others.some((other) => settingsWithout([each], inheritedIn(edit, other, grid)).length > 0),
  );
  const current = (): Cursor => edit.nodeAt(cell.pos);
  const paragraph =
    [cell, ...others].some(holdsBlocks) &&
    edit.parse(`<${nameLike(cell, edit.context.rules.naturalElements[0]!)}/>`, cell).firstChild!;
  if (paragraph && !holdsBlocks(cell) && !cell.isEmpty)
    edit.wrap(cell.contentStart, cell.contentEnd, paragraph);
  removeAll(edit, cell.pos, ownOnly);
  handDown(edit, contentOf(current()), { inherited: ownOnly });

  const shared = inheritedIn(edit, current(), grid);
  let lastRow = cell.parent!;
  for (const other of others) {
    if (!paragraph && !current().isEmpty) edit.insert(current().contentEnd, Fragment.from(schema.text(" ")));
    const content = paragraph && !holdsBlocks(other) ? paragraph.copy(other.node.content) : unindented(other);
    const from = current().contentEnd;
    const holders = takesRows && other.parent!.pos !== lastRow.pos ? [other.parent!, other] : [other];
    lastRow = other.parent!;
    handDown(
      edit,
      { from, to: edit.insert(from, Fragment.from(content)) },
      {
        ids: holders.flatMap((each) => identityOf(edit, each).ids),
        inherited: settingsWithout(inheritedIn(edit, other, grid), shared),
      },
    );
  }
}

const unindented = ({ node }: Cursor): Fragment =>
  mapChildren(node.content, (child) => (child.isText ? child : withLayout(child, { before: "", after: "" })));

/** A joined cell comes apart, and its content stays in the first part. */
export function* splitCells(edit: Edit, { grid, area }: CellSelection): Progressing<void> {
  if (cellsIn(grid, area).every(({ rowspan, colspan }) => rowspan * colspan === 1))
    refuse("Only a cell that spans several rows or columns can be split.");
  const plan = new Plan(grid);
  plan.split(area);
  selectArea(edit, yield* applyPlan(edit, plan), slot(area.row, area.column));
}

export function* clearCells(edit: Edit, { grid, area }: CellSelection): Progressing<void> {
  const cells = elementsIn(grid, closure(grid.cells, area));
  yield* forEachInSlices(cells, (cell) => edit.remove(cell.contentStart, cell.contentEnd));
  selectArea(edit, yield* rereadInSlices(edit, grid), slot(area.row, area.column));
}

export function formatCells(
  edit: Edit,
  { grid, area }: CellSelection,
  attributes: Attributes,
): Progressing<void> {
  const cells = elementsIn(grid, closure(grid.cells, area));
  return forEachInSlices(cells, (cell) => retag(edit, cell, { attributes }));
}

export function formatTable(
  edit: Edit,
  { grid: { table, model } }: CellSelection,
  attributes: Attributes,
): void {
  retag(edit, model.wrapperOf?.(table) ?? table, { attributes });
}

export function* setRules(edit: Edit, selection: CellSelection, rules: Rules): Progressing<void> {
  const change = selection.grid.model.rules?.(rules) ?? refuse("This kind of table has no rules to set.");
  if ("cells" in change) yield* formatCells(edit, selection, change.cells);
  else formatTable(edit, selection, change.table);
}
