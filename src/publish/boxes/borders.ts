/** The lines and the backgrounds of a table's cells. Borders always collapse. */
import type { Box, Cell, Row } from "./box.ts";
import type { Border, Sides } from "./style.ts";
import type { Color } from "./values.ts";

/** `hidden` wins, and then the widest. */
function collapsed(...borders: readonly (Border | undefined)[]): Border {
  let widest = borders[0]!;
  for (const border of borders) {
    if (border?.style === "hidden") return border;
    if (border && border.width > widest.width) widest = border;
  }
  return widest;
}

/** The four borders of each cell, after those that meet have collapsed. */
export function bordersOf(table: Box, rows: readonly Row[]): (cell: Cell, row: number) => Sides<Border> {
  const count = table.traits.grid!.tracks.length;
  const cellAt = rows.map((): Box[] => []);
  for (const [index, { cells }] of rows.entries())
    for (const { box, column, colspan, rowspan } of cells)
      for (const slots of cellAt.slice(index, index + rowspan))
        for (let at = column; at < column + colspan; at++) slots[at] = box;
  const [start, end] = table.style.isRtl ? [1, 3] : [3, 1];
  const of = (box: Box | undefined, side: number): Border | undefined => box?.style.border[side];
  return ({ box, column, colspan, rowspan }, row) => {
    const [own, last, after] = [rows[row]!.box, rows[row + rowspan - 1]!.box, row + rowspan];
    const [previous, next] = [rows[row - 1]?.box, rows[after]?.box];
    const groupEdge = (one: Box | undefined, other: Box | undefined, side: number): Border | undefined =>
      one?.parent !== other?.parent && one?.parent !== table ? of(one?.parent, side) : undefined;
    const across = [
      collapsed(
        of(box, start),
        ...(column === 0 ? [of(own, start), of(table, start)] : [of(cellAt[row]![column - 1], end)]),
      ),
      collapsed(
        of(box, end),
        ...(column + colspan === count
          ? [of(own, end), of(table, end)]
          : [of(cellAt[row]![column + colspan], start)]),
      ),
    ];
    return [
      collapsed(
        of(box, 0),
        of(own, 0),
        groupEdge(own, previous, 0),
        ...(previous
          ? [of(cellAt[row - 1]![column], 2), of(previous, 2), groupEdge(previous, own, 2)]
          : [of(table, 0)]),
      ),
      across[start === 1 ? 0 : 1]!,
      collapsed(
        of(box, 2),
        of(last, 2),
        groupEdge(last, next, 2),
        ...(next ? [of(cellAt[after]![column], 0), of(next, 0), groupEdge(next, last, 0)] : [of(table, 2)]),
      ),
      across[start === 1 ? 1 : 0]!,
    ];
  };
}

/** The backgrounds under a cell, from the table's up to its own. */
export function fillsOf(cell: Box, table: Box): Color[] {
  const fills: Color[] = [];
  for (let box: Box | undefined = cell; box && box !== table.parent; box = box.parent)
    if (box.style.background) fills.unshift(box.style.background);
  return fills;
}
