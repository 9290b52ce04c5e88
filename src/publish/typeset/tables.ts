/**
 * Sets a table as one strip for each band: a row, or the rows that a spanning cell ties together. A band breaks between
 * its rows, and within a row only if that is tall. Borders collapse, and each cell draws its four.
 */
import {
  bordersOf,
  type Box,
  type Cell,
  fillsOf,
  columnWidths,
  isOnPage,
  pointsIn,
  type Sides,
  tighten,
} from "../boxes/index.ts";
import type { Setter } from "./blocks.ts";
import type { Galley } from "./galley.ts";
import { isMarked } from "./pieces.ts";
import { AVOID, cut, FREE, gathered, heightOf, type Pane, restOf, type Strip } from "./strips.ts";

/** The share of a page above which a row may break, and above which a head is not repeated. */
const [TALL_ROW, TALL_HEAD] = [0.25, 0.4];
/** In points. Less of a row than this is not left on a page. */
const LEAST_OF_ROW = 40;

/** A cell in its band. */
interface Slot extends Omit<Pane, "y" | "height" | "inset"> {
  readonly box: Box;
  readonly row: number;
  readonly rowspan: number;
  readonly insets: Sides<number>;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

function band(slots: readonly Slot[], rows: readonly Box[], pageHeight: number, isRest = false): Strip {
  const needOf = ({ strips, insets }: Slot): number => heightOf(strips) + insets[0] + insets[2];
  const heights = rows.map(({ style }, index) =>
    isRest && index === 0 ? 0 : Math.min(style.points("height"), pageHeight),
  );
  for (const slot of slots.toSorted((a, b) => a.rowspan - b.rowspan)) {
    const need = Math.max(needOf(slot), isRest ? 0 : Math.min(slot.box.style.points("height"), pageHeight));
    heights[slot.row + slot.rowspan - 1]! += Math.max(
      need - sum(heights.slice(slot.row, slot.row + slot.rowspan)),
      0,
    );
  }
  const tops = [0];
  for (const height of heights) tops.push(tops.at(-1)! + height);
  const panes = slots.map((slot): Pane => {
    const height = tops[slot.row + slot.rowspan]! - tops[slot.row]!;
    const share = { middle: 0.5, bottom: 1 }[slot.box.style.word("vertical-align") as string] ?? 0;
    const { box, x, width, fills, borders, strips, insets } = slot;
    return {
      box,
      x,
      y: tops[slot.row]!,
      width,
      height,
      fills,
      borders,
      strips,
      inset: [insets[3], insets[0] + (height - needOf(slot)) * share],
    };
  });

  function split(room: number, mustTake: boolean): [Strip, Strip] | undefined {
    const whole = tops.findLastIndex((top) => top <= room);
    const row = Math.min(Math.max(whole, 0), rows.length - 1);
    const isTall =
      heights[row]! > (rows[row]!.style.word("break-inside") === "avoid" ? 1 : TALL_ROW) * pageHeight;
    const isWithin = (mustTake && row === 0) || (isTall && room - tops[row]! >= LEAST_OF_ROW);
    const [count, y] = isWithin ? [row + 1, room] : [row, tops[row]!];
    const [above, below]: [Slot[], Slot[]] = [[], []];
    for (const slot of slots) {
      const end = slot.row + slot.rowspan;
      if (end <= row) above.push(slot);
      else if (slot.row >= count) below.push({ ...slot, row: slot.row - row });
      else {
        const first = cut(slot.strips, 0, y - tops[slot.row]! - slot.insets[0] - slot.insets[2], {
          mustTake: mustTake && row === 0,
          isContinued: false,
        });
        const rest = restOf(slot.strips, first);
        // An inner table's head comes again only after some of its rows, or a page might hold nothing else, for ever.
        const begun = first.taken.find(({ repeats }) => repeats === rest[0]?.repeats);
        const head =
          first.taken.length > 0 && rest[0]
            ? [...(begun?.repeats?.head ?? []), { ...rest[0], gap: 0 }]
            : rest.slice(0, 1);
        above.push({ ...slot, rowspan: count - slot.row, strips: first.taken });
        below.push({ ...slot, row: 0, rowspan: end - row, strips: [...head, ...rest.slice(1)] });
      }
    }
    const hasText = (each: readonly Slot[]): boolean => each.some(({ strips }) => strips.length > 0);
    if ((row === 0 && !hasText(above)) || (row === rows.length - 1 && isWithin && !hasText(below)))
      return undefined;
    return [
      band(above, rows.slice(0, count), pageHeight, true),
      band(below, rows.slice(row), pageHeight, isWithin),
    ];
  }

  return {
    height: tops.at(-1)!,
    gap: 0,
    penalty: FREE,
    frame: undefined,
    panes,
    ...gathered(slots.flatMap(({ strips }) => strips)),
    split,
  };
}

/** Pauses after each band. */
export function* setTable(
  table: Box,
  galley: Galley,
  x: number,
  room: number,
  setter: Setter,
): Generator<void> {
  const { head, body, foot, isLayout } = table.traits.grid!;
  const { style } = table;
  for (const [index, { cells }] of body.entries()) {
    for (const { box } of cells) setter.extentOf(box);
    if (index % 50 === 49) yield;
  }
  tighten(
    table,
    room,
    (cell) => setter.extentOf(cell),
    (box) => setter.forget(box),
  );
  const widths = columnWidths(table, room, (cell) => setter.extentOf(cell));
  const share = !style.margin[1] && !style.margin[3] ? 0.5 : !style.margin[3] || style.isRtl ? 1 : 0;
  const [left, total] = [x + (room - sum(widths)) * share, sum(widths)];
  const rows = [...head, ...body, ...foot];
  const borders = isLayout ? undefined : bordersOf(table, rows);

  function slotOf(cell: Cell, row: number, first: number): Slot {
    const { box, column, colspan, rowspan } = cell;
    const [offset, width] = [sum(widths.slice(0, column)), sum(widths.slice(column, column + colspan))];
    const edges = borders?.(cell, row);
    const insets = box.style.padding.map(
      (each, side) => pointsIn(each, width) + (edges?.[side]!.width ?? 0) / 2,
    ) as unknown as Sides<number>;
    const fills = fillsOf(box, table);
    const strips = setter.inside(box, Math.max(width - insets[1] - insets[3], 1));
    return {
      box,
      x: left + (style.isRtl ? total - offset - width : offset),
      width,
      row: row - first,
      rowspan,
      insets,
      fills,
      borders: edges,
      strips,
    };
  }

  /** Each with its first row. */
  function* bandsOf(from: number, to: number): Generator<[Box, Strip]> {
    for (let first = from, end = first + 1; first < to; first = end++) {
      const slots: Slot[] = [];
      for (let row = first; row < end; row++)
        for (const cell of rows[row]!.cells) {
          slots.push(slotOf(cell, row, first));
          end = Math.max(end, row + cell.rowspan);
        }
      const boxes = rows.slice(first, end).map(({ box }) => box);
      const strip = band(slots, boxes, setter.pageHeight);
      const groups = boxes.flatMap((box) =>
        box.parent !== table && box.parent!.firstChild === box ? [box.parent!, box] : box,
      );
      yield [boxes[0]!, { ...strip, marks: [...groups.filter(isMarked), ...(strip.marks ?? [])] }];
    }
  }

  const [heads, feet] = [[...bandsOf(0, head.length)], [...bandsOf(head.length + body.length, rows.length)]];
  const shown = (bands: typeof heads, isFirst: boolean, isLast: boolean): Strip[] =>
    bands.flatMap(([row, strip]) => (isOnPage(row, isFirst, isLast) ? strip : []));
  const repeated = (strips: Strip[]): Strip[] =>
    heightOf(strips) > TALL_HEAD * setter.pageHeight
      ? []
      : strips.map((strip) => ({
          ...strip,
          frame: galley.frame,
          marks: undefined,
          notes: undefined,
          isRepeat: true,
        }));
  const repeats = { head: repeated(shown(heads, false, false)), foot: repeated(shown(feet, false, false)) };
  for (const strip of shown(heads, true, false)) {
    galley.add(strip);
    galley.keep(AVOID);
  }
  let count = 0;
  for (const [row, strip] of bandsOf(head.length, head.length + body.length)) {
    // One short row does not stand alone on a page.
    const isShort = !isLayout && strip.height < setter.pageHeight / 10;
    if ((++count === body.length && count > 1 && isShort) || row.style.word("break-before") === "avoid")
      galley.keep(AVOID);
    // A break that is asked for ends and starts its pages as any other does.
    const breaks = count > 1 && galley.enter && row.style.word("break-before") === "page";
    for (const each of breaks ? repeats.foot : []) galley.add({ ...each });
    galley.enter?.(row);
    for (const each of breaks ? repeats.head : []) galley.add({ ...each });
    galley.add({ ...strip, repeats });
    galley.leave?.(row);
    if ((count === 1 && body.length > 1 && isShort) || row.style.word("break-after") === "avoid")
      galley.keep(AVOID);
    yield;
  }
  for (const strip of shown(feet, false, true)) {
    galley.keep(AVOID);
    galley.add(strip);
  }
}
