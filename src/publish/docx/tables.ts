/** A table, with its merged cells and the rows that Word repeats at the top of each page. */
import { atOnce, cached } from "../../base/index.ts";
import {
  bordersOf,
  Box,
  type Cell,
  columnExtents,
  columnWidths,
  contentOf,
  type Extent,
  fillsOf,
  isOnPage,
  pointsIn,
  type Row,
  tighten,
} from "../boxes/index.ts";
import { shading, twips, val, w } from "./markup.ts";
import type { Setting, Story } from "./story.ts";
import { borderOf } from "./styles.ts";

/** In the order of the schema. To Word, left is where lines start. */
const sidesOf = ({ style }: Box): (readonly [string, number])[] => [
  ["top", 0],
  ["left", style.isRtl ? 1 : 3],
  ["bottom", 2],
  ["right", style.isRtl ? 3 : 1],
];

/** In ems. The reader's fonts are not known, so text is measured by its length. */
const [LETTER, MONOSPACED, WIDE] = [0.53, 0.62, 1];
/** A row with more characters may break across pages. */
const LONG_ROW = 600;

function extentOf(box: Box): Extent {
  const extents = contentOf(box, true).map((each): Extent => {
    if (each instanceof Box) return extentOf(each);
    let [least, most] = [0, 0];
    for (const {
      kind,
      text,
      box: { style, content },
    } of each.items) {
      const isWide = /[\u2e80-\ud7ff]/.test(text);
      const unit = style.size * (isWide ? WIDE : style.isMonospaced ? MONOSPACED : LETTER);
      const longest = isWide
        ? 1
        : text.split(/[\s/-]/).reduce((length, word) => Math.max(length, word.length), 0);
      least = Math.max(least, kind === "atom" ? 30 : longest * unit);
      most +=
        kind !== "atom" ? text.length * unit : content?.kind === "image" ? style.points("width") || 100 : 30;
    }
    return [least, most];
  });
  const {
    style,
    traits: { grid },
  } = box;
  if (grid)
    extents.push(
      columnExtents(grid, extentOf).map((widths) =>
        widths.reduce((sum, each) => sum + each, 0),
      ) as unknown as Extent,
    );
  const around =
    style.inset(1, 0) + style.inset(3, 0) + pointsIn(style.margin[1], 0) + pointsIn(style.margin[3], 0);
  return [0, 1].map(
    (which) => around + extents.reduce((widest, each) => Math.max(widest, each[which]!), 0),
  ) as unknown as Extent;
}

/** Gives what spells it, once the styles are known. */
export function tableOf(table: Box, { start, end }: Setting, outer: Story): () => string {
  const { head, body, foot, isLayout } = table.traits.grid!;
  const { shared, relationships, room } = outer;
  const { style } = table;
  const shown = (rows: readonly Row[], isFirst: boolean): Row[] =>
    rows.filter(
      ({ box }) =>
        isOnPage(box, isFirst, !isFirst) ||
        box.source.omit(
          "Word breaks its pages itself, so this row for the pages between is left out.",
          "warning",
        ),
    );
  const heads = shown(head, true);
  const rows = [...heads, ...body, ...shown(foot, false)].filter(
    ({ cells }, index, all) =>
      cells.length > 0 || all.slice(0, index).some((row) => row.cells.some(({ rowspan }) => rowspan > 1)),
  );
  const [sample] = (body[0] ?? rows[0])?.cells ?? [];
  if (rows.length === 0) return () => "";
  const available = Math.max(room.width - start - end, 1);
  const extents = new Map<Box, Extent>();
  const measured = (cell: Box): Extent => cached(extents, cell, () => extentOf(cell));
  tighten(table, available, measured, (box) => extents.delete(box));
  const widths = columnWidths(table, available, measured);
  const borders = isLayout ? undefined : bordersOf(table, rows);
  const dxa = (name: string, points: number): string => w(name, { w: twips(points), type: "dxa" });
  const paddingOf = (cell: Box | undefined): string =>
    sidesOf(table)
      .map(([name, side]) => dxa(name, pointsIn(cell?.style.padding[side], 0)))
      .join("");
  const widthOf = (column: number, colspan: number): number =>
    widths.slice(column, column + colspan).reduce((sum, each) => sum + each, 0);
  const usualPadding = paddingOf(sample?.box);

  function propertiesOf(cell: Cell, row: number, merge: string): string {
    const { box, column, colspan } = cell;
    const [edges, fill, padding] = [borders?.(cell, row), fillsOf(box, table).at(-1), paddingOf(box)];
    const aligned = { middle: "center", bottom: "bottom" }[box.style.word("vertical-align") as string];
    const properties = [
      dxa("tcW", widthOf(column, colspan)),
      colspan > 1 && val("gridSpan", colspan),
      merge,
      edges &&
        w(
          "tcBorders",
          {},
          sidesOf(table)
            .map(([name, side]) => borderOf(name, edges[side]!))
            .join(""),
        ),
      fill && shading(fill),
      padding !== usualPadding && w("tcMar", {}, padding),
      aligned && val("vAlign", aligned),
    ];
    return w("tcPr", {}, properties.filter(Boolean).join(""));
  }

  /** By column: the cell that reaches down into later rows, and the row where it starts. */
  const merging = new Map<number, [Cell, number]>();
  const spellers = rows.map(({ box, cells }, row) => {
    outer.waiting += [box.parent!.firstChild === box && box.parent !== table ? box.parent! : undefined, box]
      .map((each) => (each ? shared.marksOf(each) : ""))
      .join("");
    const written: (() => string)[] = [];
    for (let column = 0; column < widths.length;) {
      const cell = cells.find((each) => each.column === column);
      const [above, from = 0] = merging.get(column) ?? [];
      const continued = !cell && above && row < from + above.rowspan ? above : undefined;
      const own = cell ?? continued;
      const properties = own
        ? propertiesOf(
            own,
            cell ? row : from,
            continued ? w("vMerge") : own.rowspan > 1 ? val("vMerge", "restart") : "",
          )
        : w("tcPr", {}, dxa("tcW", widths[column]!));
      const story = outer.inner(
        {
          ...room,
          width:
            widthOf(column, own?.colspan ?? 1) -
            (cell ? cell.box.style.inset(1, 0) + cell.box.style.inset(3, 0) : 0),
        },
        relationships,
      );
      if (cell) {
        merging.set(column, [cell, row]);
        story.waiting = outer.waiting;
        outer.waiting = "";
        atOnce(story.inside(cell.box));
      }
      story.finish();
      written.push(() => w("tc", {}, properties + story.toString()));
      column += own?.colspan ?? 1;
    }
    const [height, { inserted }] = [box.style.points("height"), box.traits];
    const deleted = box.traits.deleted ?? box.parent!.traits.deleted;
    const properties = [
      box.text.length < LONG_ROW && !isLayout && w("cantSplit"),
      height > 0 && val("trHeight", twips(height)),
      row < heads.length && w("tblHeader"),
      inserted && w("ins", shared.stampOf(inserted)),
      deleted && w("del", shared.stampOf(deleted)),
    ];
    return () =>
      w(
        "tr",
        {},
        w("trPr", {}, properties.filter(Boolean).join("")) + written.map((spell) => spell()).join(""),
      );
  });

  const [, right, , left] = style.margin;
  const properties = [
    val("tblStyle", "Table"),
    style.isRtl && w("bidiVisual"),
    dxa("tblW", widthOf(0, widths.length)),
    !left && val("jc", right ? "right" : "center"),
    dxa("tblInd", start),
    w("tblLayout", { type: "fixed" }),
    w("tblCellMar", {}, usualPadding),
  ];
  const opening =
    w("tblPr", {}, properties.filter(Boolean).join("")) +
    w("tblGrid", {}, widths.map((width) => w("gridCol", { w: twips(width) })).join(""));
  return () => w("tbl", {}, opening + spellers.map((spell) => spell()).join(""));
}
