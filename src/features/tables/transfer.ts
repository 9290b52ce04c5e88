/** Rectangles of cells on the clipboard, and new tables. */
import type { Fragment } from "prosemirror-model";
import {
  asPart,
  forEachInSlices,
  mapPatiently,
  type Progressing,
  separately,
  waitFor,
} from "../../base/index.ts";
import {
  checkNotReused,
  type ClipboardContent,
  conditionsOver,
  contentOf,
  type Edit,
  fitAtCaret,
  insertBlocks,
  keepConditions,
  outcomeOf,
  ownConditions,
  placeNew,
  type Range,
  refuse,
  setAll,
  type Setting,
  settingsWithout,
  spelled,
  withUnusedIds,
} from "../../edit/index.ts";
import {
  type Cursor,
  dropRepeatedNamespaces,
  isElement,
  mapChildren,
  plainText,
  standaloneXml,
  stringValue,
  tagOf,
  withAttribute,
  withAttrs,
  withEntitiesExpanded,
} from "../../model/index.ts";
import { escapeText, parseStartTag } from "../../xml/index.ts";
import { applyPlan, rereadInSlices } from "./apply.ts";
import { closure, type Grid, readGridInSlices } from "./grid.ts";
import type { Area, TableVocabulary } from "./model.ts";
import { Plan } from "./plan.ts";
import { headerRowCount } from "./rows-and-columns.ts";
import { type CellSelection, cellsIn, enterCell, selectArea } from "./selection.ts";
import { type LooseCell, type Sheet, type SheetCell, sheetOf, toTabSeparated } from "./sheet.ts";

/** What is pasted into a cell. */
export interface CellContent {
  readonly xml: string;
  /** Those that it stood under. */
  readonly conditions?: readonly Setting[];
  /** The attributes by which its cell reused another. */
  readonly reference?: readonly Setting[];
}

const vocabularyOf = (edit: Edit): TableVocabulary =>
  edit.context.rules.tables ?? refuse("This kind of document has no tables.");

/** The whole rows that a range touches, with those that share a cell with them. */
export function areaOfRows(grid: Grid, { from, to }: Range): Area {
  const rows = grid.cells
    .filter(({ element }) => element.end > from && element.pos < to)
    .map(({ row }) => row);
  const [row = 0, last = -1] = [rows[0], rows.at(-1)];
  return closure(grid.cells, { row, rowspan: last + 1 - row, column: 0, colspan: grid.width });
}

export const sheetIn = (grid: Grid, area: Area): Sheet<Cursor | undefined> =>
  separately("sheet", area.rowspan * area.colspan * CELL_SIZE, () => readSheet(grid, area));

function readSheet(grid: Grid, area: Area): Sheet<Cursor | undefined> {
  const rows = Array.from({ length: area.rowspan }, (): LooseCell<Cursor | undefined>[] => []);
  for (const { row, column, rowspan, colspan, element } of cellsIn(grid, area))
    rows[row - area.row]!.push({ column: column - area.column, rowspan, colspan, content: element });
  const sheet = sheetOf(rows, Math.max(headerRowCount(grid) - area.row, 0), undefined);
  return { ...sheet, widths: grid.layout.widths.slice(area.column, area.column + area.colspan) };
}

/** In positions. What a cell is taken to hold, where only the number of cells is known. */
const CELL_SIZE = 30;

const sizeOf = ({ rows, width }: Sheet<unknown>): number => rows.length * width * CELL_SIZE;

/** As `mapSheet`, for a change that has no other effect. */
function mapCells<From, To>(sheet: Sheet<From>, change: (cell: SheetCell<From>) => To): Sheet<To> {
  const rows = mapPatiently("cells", sizeOf(sheet), sheet.rows, (cells) =>
    cells.map((cell) => ({ ...cell, content: change(cell) })),
  );
  return { ...sheet, rows };
}

const xmlIn = (cell: Cursor | undefined): string =>
  cell ? standaloneXml(withEntitiesExpanded(cell.node.content), cell.context) : "";

/** The cells as a table of their own: in XML, and in HTML and tab-separated text for a spreadsheet. */
export function copyCells(
  edit: Edit,
  { grid, area }: CellSelection,
  omitsFromText?: (node: Cursor) => boolean,
): ClipboardContent {
  const sheet = sheetIn(grid, closure(grid.cells, area));
  const inTurn = <Result>(call: () => Result): Result => separately("copy cells", sizeOf(sheet), call);
  const texts = mapCells(sheet, ({ content: cell }) =>
    cell ? plainText(cell, cell.pos, cell.end, omitsFromText) : "",
  );
  const { kinds } = vocabularyOf(edit);
  const contents = mapCells(sheet, ({ content }) => xmlIn(content));
  let own: string | undefined;
  // Some of a table's columns may be no table of its kind.
  outcomeOf(() => (own = inTurn(() => kinds[grid.model.kind]?.(contents))));
  const xml = own ?? inTurn(() => Object.values(kinds)[0]!(contents));
  return {
    ...inTurn(() => withSettings(edit, xml, grid, sheet)),
    html: inTurn(() => htmlOf(texts)),
    text: inTurn(() => toTabSeparated(texts)),
    isCells: true,
  };
}

const referenceOf = ({ tag, context }: Cursor): Setting[] =>
  tag.attributes.filter((attribute) => context.isReplaced?.({ ...tag, attributes: [attribute] }));

/** The conditions of a part of a table, and of the parts around it. */
const conditionsIn = (part: Cursor, { table }: Grid): Setting[] =>
  [...part.ancestry()].filter(({ depth }) => depth > table.depth).flatMap(ownConditions);

/** Gives the rows and cells of a newly written table the conditions and references of those that it was made from. */
function withSettings(
  edit: Edit,
  xml: string,
  grid: Grid,
  sheet: Sheet<Cursor | undefined>,
): Pick<ClipboardContent, "xml" | "conditions"> {
  const conditions = conditionsOver(grid.table);
  const settingsOf = (cell: Cursor): Setting[] => [...conditionsIn(cell, grid), ...referenceOf(cell)];
  const origins = sheet.rows.flat().filter(({ content }) => content && settingsOf(content).length > 0);
  if (origins.length === 0) return { xml, ...(conditions.length > 0 && { conditions }) };

  const holder = grid.table.holding(edit.parse(xml, grid.table));
  const copies = new Map(
    firstGrid(edit, holder.firstChild!)!.cells.map(({ row, column, element }) => [
      `${row} ${column}`,
      element,
    ]),
  );
  const added = new Map<object, Setting[]>();
  /** Returns those whose attribute is taken. */
  const add = ({ node }: Cursor, settings: readonly Setting[]): Setting[] => {
    const own = added.get(node) ?? [];
    for (const each of settings) if (!own.some(({ name }) => name === each.name)) own.push(each);
    added.set(node, own);
    return settingsWithout(settings, own);
  };
  for (const { row, column, content: cell } of origins) {
    const copy = copies.get(`${row} ${column}`)!;
    const ofRow = add(copy.parent!, conditionsIn(cell!.parent!, grid));
    const left = add(copy, [...ownConditions(cell!), ...referenceOf(cell!), ...ofRow]);
    conditions.push(...settingsWithout(left, conditions));
  }
  const { codec, dtd } = edit.context;
  const marked = (content: Fragment): Fragment =>
    mapChildren(content, (node) => {
      if (!isElement(node)) return node;
      const raw = added
        .get(node)
        ?.reduce((written, { name, value }) => withAttribute(written, name, value, codec), tagOf(node).raw);
      return withAttrs(node, raw ? { tag: parseStartTag(raw, holder.scope, dtd) } : {}, marked(node.content));
    });
  return {
    xml: standaloneXml(marked(holder.node.content), edit.context),
    ...(conditions.length > 0 && { conditions }),
  };
}

function htmlOf({ rows, headerRows }: Sheet): string {
  const span = (name: string, count: number): string => (count > 1 ? ` ${name}="${count}"` : "");
  const cells = rows.map((row, index) => {
    const name = index < headerRows ? "th" : "td";
    return row.map(({ colspan, rowspan, content }) => {
      // Without this style, Excel starts a new row at each line break.
      const lines = escapeText(content).replaceAll("\n", '<br style="mso-data-placement:same-cell">');
      return `<${name}${span("colspan", colspan)}${span("rowspan", rowspan)}>${lines}</${name}>`;
    });
  });
  return `<table>${cells.map((row) => `<tr>${row.join("")}</tr>`).join("")}</table>`;
}

/** The first grid in or under an element. */
function firstGrid(edit: Edit, element: Cursor): Grid | undefined {
  const model = edit.context.rules.tables?.modelOf(element);
  let grid = model && waitFor("grid", element.node.nodeSize, () => readGridInSlices(element, model));
  for (const child of element.childElements()) {
    if (grid?.cells.length) break;
    grid = firstGrid(edit, child);
  }
  return grid?.cells.length ? grid : undefined;
}

/** The cells of a table written in this document's vocabulary; undefined if it is none. */
export function sheetOfXml(
  edit: Edit,
  xml: string,
  conditions: readonly Setting[] = [],
): Sheet<CellContent> | undefined {
  const { parent } = edit.caret;
  const [table] = parent.holding(edit.parse(xml, parent)).childElements();
  const grid = table && firstGrid(edit, table);
  if (!grid) return undefined;
  const all = { row: 0, column: 0, rowspan: grid.height, colspan: grid.width };
  return mapCells(sheetIn(grid, all), ({ content: cell }) => ({
    xml: xmlIn(cell),
    conditions: cell && [...conditions, ...conditionsIn(cell, grid).reverse()],
    reference: cell && referenceOf(cell),
  }));
}

/** Writes a sheet over the cells from the selection's first on. The table grows to hold it. */
export function* pasteCells(
  edit: Edit,
  { grid, area: { row, column } }: CellSelection,
  sheet: Sheet<CellContent>,
): Progressing<void> {
  const plan = new Plan(grid);
  const area = { row, column, rowspan: sheet.rows.length, colspan: sheet.width };
  // Rows pasted in the head run on into the body, and those in the body never reach the foot.
  const isFoot = (index: number): boolean => plan.rows[index]!.group.section === "foot";
  const end = plan.rows.findLastIndex((_, index) => isFoot(index) === isFoot(row)) + 1;
  if (row + area.rowspan > end) plan.insertRows(end, row + area.rowspan - end, end - 1);
  const added = Math.max(column + area.colspan - grid.width, 0);
  plan.insertColumns(grid.width, added);
  plan.columns.slice(grid.width).forEach((each, index) => {
    if (grid.layout.widths.some(Boolean)) each.width = sheet.widths?.[area.colspan - added + index];
  });
  yield 0;
  plan.split(area);
  plan.fill(area);
  yield 0;
  const incoming = sheet.rows
    .flat()
    .map((cell) => ({ ...cell, row: cell.row + row, column: cell.column + column }));
  const inOneGroup = (cell: Area): boolean =>
    plan.rows[cell.row]!.group === plan.rows[cell.row + cell.rowspan - 1]!.group;
  if (grid.model.canSpan) plan.join(incoming.filter(inOneGroup));

  const contents = new Map(incoming.map((cell) => [`${cell.row} ${cell.column}`, cell.content]));
  const planned = yield* asPart(applyPlan(edit, plan), 0, 0.3);
  const targets = cellsIn(planned, area).sort((a, b) => b.element.pos - a.element.pos);
  const filling = forEachInSlices(targets, (cell) =>
    setContent(edit, cell.element, contents.get(`${cell.row} ${cell.column}`) ?? { xml: "" }),
  );
  yield* asPart(filling, 0.3, 1);
  selectArea(edit, yield* rereadInSlices(edit, grid), area);
}

/** A cell that cannot hold the markup gets its text. */
function setContent(edit: Edit, cell: Cursor, { xml, conditions = [], reference = [] }: CellContent): void {
  const parsed = dropRepeatedNamespaces(edit.parse(xml, cell), cell.scope, edit.context.dtd);
  const holder = cell.holding(parsed);
  edit.remove(cell.contentStart, cell.contentEnd);
  if (reference.length > 0) {
    checkNotReused(cell);
    return setAll(edit, cell.pos, [...reference, ...conditionsForReference(cell, conditions)]);
  }
  if (parsed.size === 0) return;
  edit.firstOf([
    () => edit.insert(cell.contentStart, withUnusedIds(edit.root, edit.context, parsed, cell.scope)),
    () => {
      if (!stringValue(holder.node).trim()) refuse("This cell cannot hold that.");
      edit.insertText(cell.contentStart, plainText(holder, holder.pos, holder.end).replace(/\s+/g, " "));
    },
  ]);
  keepConditions(edit, contentOf(edit.nodeAt(cell.pos)), { conditions });
}

/** A reused cell has no content to put them on, so they go on the cell itself. */
function conditionsForReference(cell: Cursor, conditions: readonly Setting[]): Setting[] {
  const left = settingsWithout(conditions, conditionsOver(cell));
  const names = [...left, ...ownConditions(cell)].map(({ name }) => name);
  if (new Set(names).size < names.length) refuse(`The reused cell cannot keep ${spelled(left)} here.`);
  return left;
}

/** Inserts a table of a kind, or of the first kind that the place allows, and leaves the caret in its first cell. */
export function insertTable(edit: Edit, sheet: Sheet, kind?: string): void {
  const { kinds } = vocabularyOf(edit);
  if (kind !== undefined && !Object.hasOwn(kinds, kind))
    refuse(`There is no table of kind “${kind}”. The kinds are: ${Object.keys(kinds).join(", ")}.`);
  edit.select(edit.selection.to);
  const writers = kind === undefined ? Object.values(kinds) : [kinds[kind]!];
  const ways = [insertBlocks, fitAtCaret].flatMap((insert) =>
    writers.map((write) => (): void => {
      const grid = firstGrid(edit, placeNew(edit, write(sheet), insert)) ?? refuse("A table cannot go here.");
      enterCell(edit, grid.cells[0]!.element);
    }),
  );
  edit.firstOf(ways);
}
