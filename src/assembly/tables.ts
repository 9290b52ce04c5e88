/**
 * Keeps the cells of a filtered table under their headings. An excluded row or cell first stays as a hollow,
 * with its spans and nothing else. Then spans are shortened by the rows that go, and a hollow cell stays empty
 * unless its whole column goes, or it is one of several written for the same place.
 */
import type { ExpandedElement, ExpandedNode } from "./assembly.ts";
import type { SourceElement } from "./source.ts";

export type TablePart = "table" | "column" | "section" | "row" | "cell";
type PartOf = (element: SourceElement) => TablePart | undefined;

// prettier-ignore
const PARTS = new Map<string, TablePart>([
  ["tgroup", "table"], ["table", "table"], ["informaltable", "table"], ["colspec", "column"], ["col", "column"],
  ["thead", "section"], ["tbody", "section"], ["tfoot", "section"],
  ["row", "row"], ["tr", "row"], ["entry", "cell"], ["td", "cell"], ["th", "cell"],
]);

export const tablePartNamed: PartOf = ({ name }) => PARTS.get(name);

const GEOMETRY = /^(col(name|num|width|span)|name(st|end)|spanname|morerows|rowspan)$/;

/** Nothing for an element that has no place in the grid. What it makes is added to `hollows`. */
export function hollowed(
  source: SourceElement,
  partOf: PartOf,
  hollows: Set<ExpandedElement>,
): ExpandedElement | undefined {
  const part = partOf(source);
  if (part !== "row" && part !== "cell" && part !== "column") return undefined;
  const kept = source.tag.attributes.filter(({ name }) => GEOMETRY.test(name));
  const hollow = {
    source,
    attributes: new Map(kept.map(({ name, value }) => [name, value])),
    children: part === "row" ? source.elements.flatMap((cell) => hollowed(cell, partOf, hollows) ?? []) : [],
  };
  hollows.add(hollow);
  return hollow;
}

interface Placed {
  readonly cell: ExpandedElement;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** For each row, the cells that start in it or reach into it, from the left. */
type Grid = Placed[][];

export function mendedTable(
  table: ExpandedElement,
  partOf: PartOf,
  hollows: ReadonlySet<ExpandedElement>,
): ExpandedElement {
  const parts = ({ children }: ExpandedElement, part: TablePart): ExpandedElement[] =>
    children.filter(
      (child): child is ExpandedElement => typeof child !== "string" && partOf(child.source) === part,
    );
  const columns = parts(table, "column");
  const sections = [table, ...parts(table, "section")].map((section) => parts(section, "row"));
  const rows = sections.flat();
  const cells = rows.flatMap((row) => parts(row, "cell"));
  const gaps = new Set([...columns, ...rows, ...cells].filter((each) => hollows.has(each)));
  if (gaps.size === 0) return table;

  const extentOf = extentReader(table, columns);
  const gridsWithout = (gone: ReadonlySet<ExpandedElement>): Grid[] =>
    sections.map((section) => {
      const kept = section.filter((row) => !gone.has(row));
      const written = kept.map((row) => parts(row, "cell").filter((cell) => !gone.has(cell)));
      return gridOf(written, extentOf);
    });
  const whole = gridsWithout(new Set());
  // Alternatives for one place make a table that is sound only once it is filtered.
  if (!isRegular(whole) && isRegular(gridsWithout(gaps))) return rebuilt(table, gaps);

  const widths = whole.flat().map(widthOf);
  const width = Number(table.attributes.get("cols")) || widths.reduce((least, each) => Math.min(least, each));
  const overflowing = rows.filter((_, index) => widths[index]! > width);
  const gone = new Set(overflowing.flatMap((row) => parts(row, "cell")).filter((cell) => gaps.has(cell)));
  const grids = gridsWithout(gone);
  const changed = new Map<ExpandedElement, ExpandedElement>();

  const placed = grids.flat(2);
  const canDropColumns = columns.length === 0 || columns.length === width;
  const empty = Array.from(
    { length: canDropColumns ? Math.min(width, cells.length) : 0 },
    (_, at) => at,
  ).filter((at) =>
    placed.every(({ cell, left, right }) => at < left || at > right || (left === right && gaps.has(cell))),
  );
  for (const { cell, left } of placed) if (empty.includes(left)) gone.add(cell);
  for (const [at, column] of empty.length > 0 ? columns.entries() : []) {
    if (empty.includes(at)) gone.add(column);
    else changed.set(column, withAttribute(column, "colnum", undefined));
  }

  sections.forEach((section, index) => {
    const keptIn = (from: number, to: number): number =>
      section.slice(from, to + 1).filter((row) => !gaps.has(row)).length;
    section.forEach((row, at) => {
      if (gaps.has(row)) return void gone.add(row);
      // A span that starts in an excluded row leaves an empty cell in the first row that stays.
      const starting = grids[index]![at]!.filter(({ cell, top }) => !gone.has(cell) && keptIn(top, at) === 1);
      const children = starting.map(({ cell, bottom }) => withHeight(cell, keptIn(at, bottom)));
      changed.set(row, { ...row, children });
    });
  });
  return withoutColumns(rebuilt(table, gone, changed), empty);
}

/** Gives the columns that a cell names, from 0. */
function extentReader(
  table: ExpandedElement,
  columns: readonly ExpandedElement[],
): (cell: ExpandedElement) => (number | undefined)[] {
  let last = 0;
  const numbers = new Map(
    columns.map(({ attributes }) => [
      attributes.get("colname"),
      (last = Number(attributes.get("colnum")) || last + 1) - 1,
    ]),
  );
  numbers.delete(undefined);
  return (cell) => {
    const span = cell.attributes.get("spanname");
    const isNamed = (node: ExpandedNode): node is ExpandedElement =>
      typeof node !== "string" && node.attributes.get("spanname") === span;
    const { attributes } = (span && table.children.find(isNamed)) || cell;
    const names = [attributes.get("namest") ?? attributes.get("colname"), attributes.get("nameend")];
    return names.map((name) => numbers.get(name));
  };
}

const heightOf = ({ attributes }: ExpandedElement): number =>
  Number(attributes.get("rowspan")) || 1 + (Number(attributes.get("morerows")) || 0);

function gridOf(rows: readonly ExpandedElement[][], extentOf: ReturnType<typeof extentReader>): Grid {
  let above: Placed[] = [];
  return rows.map((cells, top) => {
    const row = above.filter(({ bottom }) => bottom >= top);
    const reaching = [...row];
    let next = 0;
    for (const cell of cells) {
      for (const { left, right } of reaching) if (left <= next && next <= right) next = right + 1;
      const [left = next, right = left + (Number(cell.attributes.get("colspan")) || 1) - 1] = extentOf(cell);
      row.push({ cell, left, right, top, bottom: top + heightOf(cell) - 1 });
      next = right + 1;
    }
    return (above = row.sort((a, b) => a.left - b.left));
  });
}

const widthOf = (row: readonly Placed[]): number =>
  row.reduce((sum, { left, right }) => sum + right - left + 1, 0);

/** Whether all rows are as wide, and no span runs past the last. */
const isRegular = (grids: readonly Grid[]): boolean =>
  new Set(grids.flat().map(widthOf)).size <= 1 &&
  grids.every((grid) => (grid.at(-1) ?? []).every(({ bottom }) => bottom < grid.length));

function withAttribute(element: ExpandedElement, name: string, value: string | undefined): ExpandedElement {
  const attributes = new Map(element.attributes);
  if (value === undefined) attributes.delete(name);
  else attributes.set(name, value);
  return { ...element, attributes };
}

function withHeight(cell: ExpandedElement, height: number): ExpandedElement {
  if (height === heightOf(cell)) return cell;
  const [name, value] = cell.attributes.has("rowspan") ? ["rowspan", height] : ["morerows", height - 1];
  return withAttribute(cell, name, height > 1 ? String(value) : undefined);
}

function withoutColumns(table: ExpandedElement, dropped: readonly number[]): ExpandedElement {
  if (dropped.length === 0) return table;
  const [cols, widths] = [table.attributes.get("cols"), table.attributes.get("relcolwidth")];
  const kept = widths?.match(/\S+/g)?.filter((_, at) => !dropped.includes(at));
  const narrowed = withAttribute(table, "cols", cols && String(Number(cols) - dropped.length));
  return withAttribute(narrowed, "relcolwidth", kept?.join(" "));
}

/** Goes down through sections and rows. */
function rebuilt(
  element: ExpandedElement,
  gone: ReadonlySet<ExpandedElement>,
  changed: ReadonlyMap<ExpandedElement, ExpandedElement> = new Map(),
  levels = 3,
): ExpandedElement {
  if (levels === 0) return element;
  const children = element.children.flatMap((child): ExpandedNode | [] => {
    if (typeof child === "string") return child;
    return gone.has(child) ? [] : (changed.get(child) ?? rebuilt(child, gone, changed, levels - 1));
  });
  return { ...element, children };
}
