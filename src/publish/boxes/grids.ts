/** Tables, flex rows, grids and floats all become one thing: cells in columns. */
import { parseValue, splitAtCommas, type Term, type Value } from "../../style/index.ts";
import { Box, type Cell, type Grid, type Row } from "./box.ts";
import { lengthOf, pointsIn } from "./values.ts";

const displayOf = (child: Box | string): string => (typeof child === "string" ? "" : child.style.display);
const isBlank = (child: Box | string): boolean =>
  typeof child === "string" ? !child.trim() : child.style.display === "none";
const isOfTable = (child: Box | string): child is Box => /^table-(row|cell|.*-group)$/.test(displayOf(child));

/** It holds boxes that keep their own parent, and with that their style. */
function anonymous(parent: Box, css: string, children: readonly (Box | string)[] = []): Box {
  const box = new Box(parent, "div");
  box.style = parent.style.child(css);
  box.children = [...children];
  return box;
}

/** Call it once the children have their styles. */
export function arrange(box: Box): void {
  const { display } = box.style;
  if (/^(inline-)?table$/.test(display)) tabulate(box);
  else if (display.endsWith("flex") && !box.style.word("flex-direction")?.startsWith("column"))
    arrangeFlex(box);
  else if (display.endsWith("grid") && box.style.value("grid-template-columns")) arrangeGrid(box);
  else if (/^table-(row|.*-group)$/.test(display)) return;
  else if (box.children.some(isOfTable)) {
    const table = anonymous(box, "display:table;width:100%", box.children.filter(isOfTable));
    const first = box.children.findIndex(isOfTable);
    box.children = box.children.filter((child) => !isOfTable(child)).toSpliced(first, 0, table);
    tabulate(table.with({ columnWidths: box.traits.columnWidths }));
  } else if (box.children.some(floatOf)) arrangeFloats(box);
}

/** Whatever is no row or cell, such as a caption, is left as the table's children, and stands before the rows. */
function tabulate(table: Box): void {
  const strays: (Box | string)[] = [];
  const sections = { head: [] as Row[], body: [] as Row[], foot: [] as Row[] };
  const childrenOf = (parent: Box): Box[] => {
    strays.push(...parent.children.filter((child) => !isOfTable(child) && !isBlank(child)));
    return parent.children.filter(isOfTable);
  };
  const rowOf = (box: Box, cells: readonly Box[], rowsLeft: number): Row => ({
    box,
    cells: cells.map((cell, index) => {
      const { column = index, colspan = 1, rowspan = 1 } = cell.traits.place ?? {};
      return { box: cell, column, colspan, rowspan: Math.min(rowspan, rowsLeft) };
    }),
  });
  function addGroup(group: Box, rows: Row[]): void {
    const children = childrenOf(group);
    const cells = children.filter((child) => child.style.display === "table-cell");
    let rowsLeft = children.filter((child) => child.style.display === "table-row").length;
    for (const child of children) {
      const { display } = child.style;
      const section =
        display === "table-header-group" || child.is("tw-head-row")
          ? sections.head
          : display === "table-footer-group"
            ? sections.foot
            : rows;
      if (display === "table-row") section.push(rowOf(child, childrenOf(child), rowsLeft--));
      else if (display !== "table-cell") addGroup(child, section);
    }
    if (cells.length > 0) rows.push(rowOf(anonymous(group, "display:table-row"), cells, 1));
  }
  addGroup(table, sections.body);
  const tracks = [...(table.traits.columnWidths ?? [])];
  for (const { cells } of [...sections.head, ...sections.body, ...sections.foot])
    for (const { box, column, colspan } of cells) {
      tracks.length = Math.max(tracks.length, column + colspan);
      if (colspan === 1) tracks[column] ??= widthOf(box);
    }
  table.children = strays;
  table.with({ grid: { ...sections, tracks: Array.from(tracks), isLayout: false } });
}

function widthOf({ style }: Box): string | undefined {
  const width = style.length("width");
  if (!width) return undefined;
  const insets = style.word("box-sizing") === "border-box" ? 0 : style.inset(1, 0) + style.inset(3, 0);
  return width.percent ? `${width.percent}%` : `${width.points + insets}pt`;
}

/** A column: its track, and what it holds in each row. */
type Column = readonly [track: string | undefined, ...cells: (readonly (Box | string)[])[]];

const SPRING: Column = ["1fr"];

function layoutTable(parent: Box, columns: readonly Column[], rowGap = 0): Box {
  const table = anonymous(parent, "display:table;width:100%");
  const aligned = { center: "middle", end: "bottom", "flex-end": "bottom" }[
    parent.style.word("align-items") as string
  ];
  const body = Array.from(
    { length: Math.max(...columns.map(({ length }) => length - 1)) },
    (_, index): Row => {
      const row = anonymous(table, "display:table-row;break-inside:auto");
      const css = `display:table-cell;vertical-align:${aligned ?? "top"};padding-top:${index && rowGap}pt`;
      const cells = columns.map(([, ...cells], column): Cell => ({
        box: anonymous(row, css, cells[index]),
        column,
        colspan: 1,
        rowspan: 1,
      }));
      return { box: row, cells };
    },
  );
  return table.with({
    grid: { tracks: columns.map(([track]) => track), head: [], body, foot: [], isLayout: true },
  });
}

/** Its width goes to its column, which it then fills. */
function columnOf(item: Box | string): Column {
  if (typeof item === "string") return [undefined, [item]];
  const grow = item.style.number("flex-grow");
  item.with({ place: { column: 0, colspan: 1, rowspan: 1 } });
  return [grow ? `${grow}fr` : widthOf(item), [item]];
}

function withGaps(columns: readonly Column[], { style }: Box): Column[] {
  const gap = style.points("column-gap");
  return columns.flatMap((column, index): Column[] =>
    index > 0 && gap > 0 ? [[`${gap}pt`], column] : [column],
  );
}

function arrangeFlex(box: Box): void {
  const items = box.children.filter((child) => !isBlank(child)).map(columnOf);
  if (items.length === 0) return;
  const justified = box.style.word("justify-content") ?? "start";
  let columns = withGaps(items, box);
  if (!items.some(([track]) => track?.endsWith("fr"))) {
    if (justified.startsWith("space-"))
      columns = columns.flatMap((column, index) => (index > 0 ? [SPRING, column] : [column]));
    if (/center|end|right|around|evenly/.test(justified)) columns.unshift(SPRING);
    if (!/end|right|between/.test(justified) || items.length === 1) columns.push(SPRING);
  }
  box.children = [layoutTable(box, columns)];
}

const MOST_TRACKS = 100;

function tracksIn(value: Value, em: number): (string | undefined)[] {
  return value.flatMap((term: Term): (string | undefined)[] => {
    if (term.kind === "call" && term.name === "minmax") return tracksIn(term.terms.slice(-1), em);
    if (term.kind === "call" && term.name === "repeat") {
      const [[count] = [], repeated = []] = splitAtCommas(term.terms);
      const times = count?.kind === "number" ? Math.min(count.value, MOST_TRACKS) : 1;
      return Array.from({ length: times }, () =>
        tracksIn(
          repeated.filter((each) => each.kind !== "call" || each.name !== "repeat"),
          em,
        ),
      ).flat();
    }
    const length = lengthOf(term, em);
    if (term.kind === "number" && term.unit === "fr") return [`${term.value}fr`];
    return [length && (length.percent ? `${length.percent}%` : `${length.points}pt`)];
  });
}

function arrangeGrid(box: Box): void {
  const items = box.children.filter((child) => !isBlank(child));
  const tracks = tracksIn(box.style.value("grid-template-columns")!, box.style.size).slice(0, MOST_TRACKS);
  if (items.length === 0 || tracks.length === 0) return;
  const columns = tracks.map((track, column): Column => [
    track,
    ...items.filter((_, index) => index % tracks.length === column).map((item) => [item]),
  ]);
  const isFixed = tracks.every((track) => track?.endsWith("pt"));
  box.children = [
    layoutTable(box, [...withGaps(columns, box), ...(isFixed ? [SPRING] : [])], box.style.points("row-gap")),
  ];
}

function floatOf(child: Box | string): "start" | "end" | undefined {
  const float = typeof child === "string" ? undefined : child.style.word("float");
  if (!float || float === "none") return undefined;
  const isRtl = (child as Box).style.isRtl;
  return float === "inline-start" || float === (isRtl ? "right" : "left") ? "start" : "end";
}

/**
 * Text does not flow around a float. Floats that follow each other make a row, together with the one block or
 * paragraph after them. One that hangs in the margin of its block is that block's marker.
 */
function arrangeFloats(box: Box): void {
  const rest = box.children.toReversed();
  const takeWhile = (test: (child: Box | string) => unknown): (Box | string)[] => {
    const taken: (Box | string)[] = [];
    while (rest.length > 0 && test(rest.at(-1)!)) taken.push(rest.pop()!);
    return taken;
  };
  const isBlock = (child: Box | string): boolean => typeof child !== "string" && child.style.isBlock;
  box.children = [];
  while (rest.length > 0) {
    box.children = box.children.concat(takeWhile((child) => !floatOf(child)));
    const floats = takeWhile((child) => floatOf(child) ?? isBlank(child)).filter(floatOf) as Box[];
    const [first] = floats;
    if (!first) break;
    if (
      floats.length === 1 &&
      box.children.every(isBlank) &&
      pointsIn(first.style.margin[first.style.isRtl ? 1 : 3], 0) < 0
    ) {
      box.with({ marker: first });
      continue;
    }
    const [starts, ends] = (["start", "end"] as const).map((side) =>
      floats.filter((each) => floatOf(each) === side).map(columnOf),
    );
    const next = rest.at(-1);
    const isAlone =
      floats.length > 1 || next === undefined || (typeof next !== "string" && next.style.word("clear"));
    const beside = isAlone ? [] : isBlock(next) ? [rest.pop()!] : takeWhile((child) => !isBlock(child));
    box.children.push(layoutTable(box, [...starts!, ["1fr", beside], ...ends!.reverse()]));
  }
}

/** The width of content with every line break that it allows, and with none. */
export type Extent = readonly [least: number, most: number];

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

/** The extent of each column. A cell that spans several widens them evenly, where it must. */
export function columnExtents(
  { head, body, foot, tracks }: Grid,
  extentOf: (cell: Box) => Extent,
): [least: number[], most: number[]] {
  const extents: [number[], number[]] = [tracks.map(() => 0), tracks.map(() => 0)];
  const cells = [...head, ...body, ...foot]
    .flatMap(({ cells }) => cells)
    .sort((a, b) => a.colspan - b.colspan);
  for (const { box, column, colspan } of cells)
    extentOf(box).forEach((needed, which) => {
      const widths = extents[which]!;
      const lacking = needed - sum(widths.slice(column, column + colspan));
      for (let at = column; lacking > 0 && at < column + colspan; at++) widths[at]! += lacking / colspan;
    });
  return extents;
}

/** Smaller type than this gives could not be read. */
const TIGHTEST = 3;
/** In ems. A longer word, such as an address, is broken rather than have the whole table set smaller. */
const LONG_WORD = 9;

/**
 * Sets a table's cells tighter until its words fit whole, as far as that goes. `onChange` hears of each box whose
 * extent is no longer the same.
 */
export function tighten(
  table: Box,
  room: number,
  extentOf: (cell: Box) => Extent,
  onChange?: (box: Box) => void,
): void {
  const grid = table.traits.grid!;
  const cellsOf = ({ head, body, foot }: Grid): Box[] =>
    [...head, ...body, ...foot].flatMap(({ cells }) => cells.map(({ box }) => box));
  function visit(box: Box): void {
    const { grid: inner, marker } = box.traits;
    box.style = box.style.tightened;
    onChange?.(box);
    for (const child of [...box.children, ...(inner ? cellsOf(inner) : []), marker])
      if (child instanceof Box) visit(child);
  }
  const cells = grid.isLayout ? [] : cellsOf(grid);
  for (let style = cells[0]?.style; style && style.tightness < TIGHTEST; style = cells[0]!.style) {
    const widest = LONG_WORD * style.size + style.inset(1, 0) + style.inset(3, 0);
    const [least] = columnExtents(grid, extentOf);
    if (least.length < 2 || sum(least.map((width) => Math.min(width, widest))) <= room + 0.5) return;
    cells.forEach(visit);
  }
}

/**
 * Each column first gets the room for its longest word, then the width that it asks for, and then the room for its
 * longest line. Where there is not enough for a step, the columns share what is left. No table outgrows `available`.
 */
export function columnWidths(table: Box, available: number, extentOf: (cell: Box) => Extent): number[] {
  const { tracks } = table.traits.grid!;
  const [least, most] = columnExtents(table.traits.grid!, extentOf);
  const asked = table.style.length("width");
  const room = Math.min(asked && !table.traits.place ? pointsIn(asked, available) : available, available);
  const shares = tracks.map((track) => (track?.endsWith("fr") ? parseFloat(track) : 0));
  const fixed = tracks.map((track) => {
    const length =
      track && lengthOf(parseValue(track, { url: undefined, namespaces: new Map() })?.[0], table.style.size);
    return length ? pointsIn(length, room) : undefined;
  });
  if (sum(least) > room) return capped(least, room);
  let widths = least;
  const growBy = (extra: readonly number[], isWhole = false): void => {
    const share = sum(extra) > 0 ? Math.max(room - sum(widths), 0) / sum(extra) : 0;
    widths = widths.map((width, column) => width + extra[column]! * (isWhole ? share : Math.min(share, 1)));
  };
  growBy(widths.map((width, column) => Math.max((fixed[column] ?? 0) - width, 0)));
  // By the root, so that a column of long paragraphs does not squeeze those with a few words.
  const lacking = (): number[] =>
    widths.map((width, column) => (tracks[column] ? 0 : Math.max(most[column]! - width, 0)));
  const unit = Math.max(room - sum(widths), 0) / (sum(lacking().map(Math.sqrt)) || 1);
  growBy(lacking().map((lack) => Math.min(lack, unit * Math.sqrt(lack))));
  growBy(lacking());
  if (sum(shares) > 0) {
    const flexible = room - sum(widths.filter((_, column) => !shares[column]));
    growBy(shares.map((share, column) => Math.max((flexible * share) / sum(shares) - widths[column]!, 0)));
  }
  if (asked) {
    growBy(
      widths.map((width, column) => (tracks[column] ? 0 : width || 1)),
      true,
    );
    growBy(widths, true);
  }
  return widths;
}

/** Only the widest columns give way, so that short words stay whole. */
function capped(widths: readonly number[], room: number): number[] {
  let [left, cap] = [room, room];
  for (const [index, width] of widths.toSorted((a, b) => a - b).entries()) {
    cap = left / (widths.length - index);
    if (width > cap) break;
    left -= width;
  }
  return widths.map((width) => Math.min(width, cap));
}
