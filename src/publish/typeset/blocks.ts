/** Sets blocks into a galley, one under the other. */
import { atOnce, cached } from "../../base/index.ts";
import {
  Box,
  columnExtents,
  contentOf,
  type Extent,
  type Paragraph,
  pointsIn,
  sizeOfPicture,
} from "../boxes/index.ts";
import type { Picture } from "../paper.ts";
import { columnsOf } from "./columns.ts";
import { Galley } from "./galley.ts";
import { extentOfPieces, Lines } from "./lines.ts";
import { isMarked, type Piece, piecesOf } from "./pieces.ts";
import { AVOID, heightOf, type Line, type Run, type Strip } from "./strips.ts";
import { setTable } from "./tables.ts";
import type { Type } from "./type.ts";

/** The share of a page that a picture may take, which leaves room for a heading and a caption. */
const TALLEST_PICTURE = 0.8;
/** Wider than any page. */
const UNBOUNDED = 20000;

const avoids = ({ style }: Box, property: string): boolean => !!style.word(property)?.startsWith("avoid");

export class Setter {
  /** That of the text on the pages that are being set. */
  pageHeight = Infinity;
  private readonly extents = new Map<Box, Extent>();

  constructor(
    readonly type: Type,
    private readonly pictureOf: (box: Box) => Picture | undefined,
    /** The number of the page that has an id, once that page is made. */
    private readonly pageOf: (id: string) => string | undefined,
  ) {}

  /** A box by itself, with its margins unless it `isTrimmed`. */
  whole(box: Box, width: number, isTrimmed = false): Strip[] {
    const galley = new Galley();
    atOnce(this.block(box, galley, 0, width));
    return galley.finish(isTrimmed);
  }

  /** What a box holds, as in a cell. */
  inside(box: Box, width: number, isTrimmed = false): Strip[] {
    const galley = new Galley();
    if (isMarked(box)) galley.mark(box);
    atOnce(this.content(box, galley, 0, width));
    return galley.finish(isTrimmed);
  }

  /** `x` and `room` are those of the content around it. Pauses now and then. */
  *block(box: Box, galley: Galley, x: number, outerRoom: number): Generator<void> {
    const { style, traits } = box;
    const room = outerRoom + (galley.enter?.(box) ?? 0);
    const [top, right, bottom, left] = [0, 1, 2, 3].map((side) =>
      traits.grid ? 0 : style.inset(side, room),
    ) as [number, number, number, number];
    const [offset, width] = this.placeOf(box, room, left + right);
    if (avoids(box, "break-before")) galley.keep(AVOID);
    galley.margin(pointsIn(style.margin[0], room));
    if (isMarked(box)) galley.mark(box);
    const outer = galley.frame;
    if (style.isDecorated && !traits.grid) galley.frame = { box, x: x + offset, width, outer };
    if (top > 0) galley.addEdge("top", top);
    const [strips, first, start] = [galley.strips, galley.strips.length, galley.height];
    const [innerX, innerWidth] = [x + offset + left, Math.max(width - left - right, 1)];
    if (traits.marker)
      galley.hang(
        this.marker(
          box,
          traits.ordinal === undefined ? innerX : x + offset,
          traits.ordinal === undefined ? innerWidth : width,
        ),
      );

    const count = Math.min(style.columnCount ?? 1, Math.floor(innerWidth / 30));
    if (count > 1) {
      const gap = style.length("column-gap")?.points ?? style.size;
      const columnWidth = (innerWidth - gap * (count - 1)) / count;
      const lefts = Array.from(
        { length: count },
        (_, index) => innerX + (style.isRtl ? count - 1 - index : index) * (columnWidth + gap),
      );
      galley.add(columnsOf(this.inside(box, columnWidth, true), lefts, columnWidth, this.pageHeight));
    } else yield* this.content(box, galley, innerX, innerWidth);
    if (traits.marker) galley.showMarkers();

    const insets = style.word("box-sizing") === "border-box" ? top + bottom : 0;
    const lacking =
      Math.min(
        Math.max(style.points("height"), style.points("min-height")) - insets,
        this.pageHeight - top - bottom,
      ) -
      (galley.height - start);
    if (lacking > 0)
      galley.add({
        height: lacking,
        gap: 0,
        penalty: galley.height > start ? AVOID : 0,
        frame: undefined,
        panes: [],
      });
    if (bottom > 0) galley.addEdge("bottom", bottom);
    galley.frame = outer;
    if (avoids(box, "break-inside") && strips === galley.strips && galley.height - start <= this.pageHeight)
      for (const strip of strips.slice(first + 1)) strip.penalty = Math.max(strip.penalty, AVOID);
    galley.margin(pointsIn(style.margin[2], room));
    if (avoids(box, "break-after")) galley.keep(AVOID);
    galley.leave?.(box);
  }

  private *content(box: Box, galley: Galley, x: number, width: number): Generator<void> {
    const content = contentOf(box);
    for (const each of content) {
      if (each instanceof Box) yield* this.block(each, galley, x, width);
      else if (each.isEmpty)
        for (const item of each.items)
          void (item.kind === "open" && isMarked(item.box) && galley.mark(item.box));
      else {
        for (const strip of new Lines(each, this.pieces(each, width), x, width, this.type).set())
          galley.add(strip);
        // Words that lead into a list or a listing stay with it.
        if (/[:：]$/.test(each.items.findLast(({ kind }) => kind === "text")?.text ?? "")) galley.keep(AVOID);
      }
      if (content.length > 50 || box.traits.division) yield;
    }
    if (box.traits.grid) yield* setTable(box, galley, x, width, this);
  }

  /** The offset and the width of its border box. It never outgrows the room. */
  private placeOf(box: Box, room: number, insets: number): [offset: number, width: number] {
    const { style, traits } = box;
    const [, right, , left] = style.margin;
    const free = room - pointsIn(left, room) - pointsIn(right, room);
    const asked = (property: string): number | undefined => {
      const length = style.length(property);
      return length && pointsIn(length, room) + (style.word("box-sizing") === "border-box" ? 0 : insets);
    };
    // A table finds its own width, and what stands in a row has given its width to its column.
    const width = Math.min(
      free,
      asked("max-width") ?? free,
      (traits.grid || traits.place || !style.isBlock ? undefined : asked("width")) ?? free,
    );
    const share = !left && !right ? 0.5 : !left || (style.isRtl && right) ? 1 : 0;
    return [pointsIn(left, room) + (free - width) * share, width];
  }

  /** It ends a little before `x`, or starts there where text runs from right to left. */
  private marker(owner: Box, x: number, width: number): Line {
    const marker = owner.traits.marker!;
    const { isRtl, size } = owner.style;
    const holder = Object.assign(new Box(owner, "div"), {
      style: owner.style.child("display:block;text-indent:0"),
      children: [marker],
    });
    const [paragraph = { block: holder, items: [], isEmpty: true }] = contentOf(
      marker.style.isBlock ? marker : holder,
    ).filter((each): each is Paragraph => !(each instanceof Box));
    const [strip] = new Lines(paragraph, this.pieces(paragraph, UNBOUNDED), 0, UNBOUNDED, this.type).set();
    const runs = strip?.line!.runs ?? [];
    const own = runs.reduce((sum, run) => sum + run.width, 0);
    const baseline = strip?.line!.baseline ?? size;
    return {
      block: owner,
      paragraph: marker,
      x: isRtl ? x + width + size / 2 : x - size / 2 - own,
      width: own,
      baseline,
      runs,
      alignment: "left",
    };
  }

  private pieces(paragraph: Paragraph, width: number): Piece[] {
    return piecesOf(paragraph, width, {
      type: this.type,
      known: ({ content }) => (content?.kind === "page-of" ? this.pageOf(content.target) : undefined),
      atom: (box) => this.atom(box, width),
    });
  }

  private atom(box: Box, room: number): Pick<Run, "width" | "atom"> {
    const { style } = box;
    const aligned = style.word("vertical-align");
    const middle = (height: number): number => height / 2 - 0.32 * style.size;
    if (box.content) {
      const picture = this.pictureOf(box);
      if (!picture) return { width: 0, atom: { height: 0, depth: 0 } };
      const { width, height, depth } = sizeOfPicture(box, picture, {
        width: room,
        height: this.pageHeight * TALLEST_PICTURE,
      });
      return { width, atom: { height, depth: aligned === "middle" ? middle(height) : depth, picture } };
    }
    const asked = style.length("width");
    const margins = pointsIn(style.margin[1], room) + pointsIn(style.margin[3], room);
    const insets =
      style.word("box-sizing") === "border-box" ? 0 : style.inset(1, room) + style.inset(3, room);
    const width = Math.min(
      asked?.percent ? pointsIn(asked, room) + insets + margins : this.extentOf(box)[1],
      room,
    );
    const strips = this.whole(box, width);
    const height = heightOf(strips);
    const at = strips.findIndex(({ line }) => line);
    const baseline =
      at < 0 ? height : heightOf(strips.slice(0, at)) + strips[at]!.gap + strips[at]!.line!.baseline;
    return {
      width,
      atom: {
        height,
        depth: aligned === "middle" ? middle(height) : height - (aligned === "top" ? style.size : baseline),
        strips,
      },
    };
  }

  /** For a box whose style has changed. */
  forget(box: Box): void {
    this.extents.delete(box);
  }

  /** With its padding, its borders and, unless it is a cell, its margins. */
  extentOf(box: Box): Extent {
    return cached(this.extents, box, () => {
      const { style, traits } = box;
      const inner = contentOf(box).map((each) =>
        each instanceof Box ? this.extentOf(each) : extentOfPieces(this.pieces(each, UNBOUNDED)),
      );
      if (traits.grid) {
        const [least, most] = columnExtents(traits.grid, (cell) => this.extentOf(cell)).map((widths) =>
          widths.reduce((sum, each) => sum + each, 0),
        );
        inner.push([least!, most!]);
      }
      const isCell = style.display === "table-cell";
      const insets = style.inset(1, 0) + style.inset(3, 0);
      const margins = isCell ? 0 : pointsIn(style.margin[1], 0) + pointsIn(style.margin[3], 0);
      const asked = isCell
        ? 0
        : style.points("width") - (style.word("box-sizing") === "border-box" ? insets : 0);
      const widest = (which: 0 | 1): number =>
        inner.reduce((most, each) => Math.max(most, each[which]), style.points("min-width"));
      return asked > 0
        ? [asked + insets + margins, asked + insets + margins]
        : [widest(0) + insets + margins, widest(1) + insets + margins];
    });
  }
}
