/** Where the caret is drawn, at any position: in text, beside a tag, or between blocks. */
import { graphemesOf } from "../edit/index.ts";
import { type Cursor, type Place, placeAt } from "../model/index.ts";
import type { DrawnOrnament } from "./node-views.ts";
import type { Surface } from "./surface.ts";
import { tablePartOf } from "./window.ts";

/** The length of the flat caret that lies between two blocks. */
const FLAT_WIDTH = 28;

const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}]/u;

/** Where reading enters a rectangle (-1) or leaves it (1), as a rectangle with no width. */
export function edgeOf(rect: DOMRect, side: -1 | 1, isRightToLeft = false): DOMRect {
  return new DOMRect(side > 0 === isRightToLeft ? rect.left : rect.right, rect.top, 0, rect.height);
}

export function runsRightToLeft(dom: Node, character = ""): boolean {
  if (/[\p{L}\p{N}]/u.test(character)) return RIGHT_TO_LEFT.test(character);
  return getComputedStyle(dom instanceof Element ? dom : dom.parentElement!).direction === "rtl";
}

/** No grapheme is longer. */
const REACH = 32;

/** Firefox gives no true rectangle for a part of one, such as the first person of a family emoji. */
function graphemeAt(text: string, offset: number): [start: number, end: number] {
  if (!/[^\0-\u02ff]/.test(text.slice(offset, offset + 2))) return [offset, offset + 1];
  const from = Math.max(offset - REACH, 0);
  const { index, segment } = graphemesOf(text.slice(from, offset + REACH)).containing(offset - from)!;
  return [from + index, from + index + segment.length];
}

/** The rectangle of the character that starts at an offset, or that the offset is in the middle of. */
export function characterRect(text: Text, offset: number): DOMRect | undefined {
  const [start, end] = graphemeAt(text.data, offset);
  const range = new Range();
  range.setStart(text, start);
  range.setEnd(text, end);
  const rects = [...range.getClientRects()];
  // At a line's start, Chromium also gives an empty rectangle at the end of the line above.
  return rects.findLast(({ width }) => width > 0) ?? rects.at(-1);
}

/**
 * The caret in viewport coordinates: upright with no width, or flat with no height. Where a line
 * wraps, `affinity` -1 picks the end of the upper line. Undefined if the position is not drawn.
 */
export function caretRect(surface: Surface, pos: number, affinity: -1 | 1 = 1): DOMRect | undefined {
  if (!surface.drawing.isDrawn(pos)) return undefined;
  const place = placeAt(surface.drawing.root, pos);
  const besideText = (side: -1 | 1): DOMRect | undefined => {
    const isText = side < 0 ? !place.before && !place.atStart : !place.after && !place.atEnd;
    const { node, offset } = surface.domAt(pos, side);
    if (!isText || !(node instanceof Text)) return undefined;
    const index = side < 0 ? offset - 1 : offset;
    const character = node.data[index];
    if (character === undefined || (side < 0 && character === "\n")) return undefined;
    const rect = characterRect(node, index);
    return rect && edgeOf(rect, side < 0 ? 1 : -1, runsRightToLeft(node, character));
  };
  const besideInline = (node: Cursor | undefined, side: -1 | 1): DOMRect | undefined =>
    node && !node.isBlock ? edgeOfElement(surface.box(node)?.dom, side) : undefined;
  return (
    besideSketch(surface, place, affinity) ??
    besideText(affinity) ??
    besideText(affinity < 0 ? 1 : -1) ??
    besideInline(place.before, 1) ??
    besideInline(place.after, -1) ??
    besideOrnament(surface, place) ??
    besideBlocks(surface, place) ??
    (place.parent.parent ? caretRect(surface, place.parent.end) : undefined)
  );
}

/** Deleted text and review signs take room in the line, so the caret can be on either side of them. */
function besideSketch(surface: Surface, place: Place, side: -1 | 1): DOMRect | undefined {
  const sketch = surface.sketchAt(place.pos, side);
  const edge = side < 0 ? sketch?.firstElementChild : sketch?.lastElementChild;
  return edge && getComputedStyle(edge).display === "inline" ? edgeOfElement(edge, side) : undefined;
}

function edgeOfElement(dom: Element | undefined, side: -1 | 1): DOMRect | undefined {
  const rect = dom && [...dom.getClientRects()].at(side < 0 ? 0 : -1);
  return rect && edgeOf(rect, side, runsRightToLeft(dom));
}

function besideOrnament(surface: Surface, { parent, atStart, atEnd }: Place): DOMRect | undefined {
  const box = surface.box(parent);
  const find = (ornaments: readonly DrawnOrnament[] = [], role: string): HTMLElement | undefined =>
    ornaments.find(({ ornament }) => ornament.role === role)?.dom;
  const pillEdge = (tag: HTMLElement | undefined, side: -1 | 1): DOMRect | undefined => {
    const edge = edgeOfElement(tag?.firstElementChild ?? undefined, side);
    return edge && new DOMRect(edge.x + 2 * side, edge.y - 2, 0, edge.height + 4);
  };
  return (
    (atEnd ? edgeOfElement(find(box?.trailing, "placeholder"), -1) : undefined) ??
    (atStart ? pillEdge(find(box?.leading, "tag"), 1) : undefined) ??
    (atEnd ? pillEdge(find(box?.trailing, "tag"), -1) : undefined)
  );
}

function besideBlocks(surface: Surface, { parent, before, after }: Place): DOMRect | undefined {
  const [above, below] = [before, after].map((node) => node && surface.box(node)?.dom.getClientRects()[0]);
  const near = below ?? above;
  if (!near) return undefined;
  if (tablePartOf(parent) === "row")
    return edgeOf(near, below ? -1 : 1, runsRightToLeft(surface.box(parent)!.dom));
  const y = above && below ? (above.bottom + below.top) / 2 : below ? below.top - 2 : near.bottom + 2;
  return new DOMRect(near.left, y, FLAT_WIDTH, 0);
}
