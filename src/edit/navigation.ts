/** Where the caret goes, as far as that is known without a layout. */
import {
  type Cursor,
  isBetweenBlocks,
  markedText,
  MARKER,
  type Place,
  placeAt,
  rootElement,
} from "../model/index.ts";
import type { Edit } from "./edit.ts";
import type { Range } from "./primitives.ts";
import { blockOf, isListItem, pictureKind } from "./rules.ts";

export type Direction = -1 | 1;

/** Making a segmenter loads its tables, which would hold up the page's start. */
function segmenting(granularity: "grapheme" | "word"): (text: string) => Intl.Segments {
  let segmenter: Intl.Segmenter | undefined;
  return (text) => (segmenter ??= new Intl.Segmenter(undefined, { granularity })).segment(text);
}

export const graphemesOf = segmenting("grapheme");
const wordsOf = segmenting("word");

/** No grapheme or word that a caret must step over is longer. */
const REACH = 128;

/** A node that the caret steps over whole. */
export function isOpaque(node: Cursor): boolean {
  const { display } = node.style;
  return (
    node.kind === "reference" ||
    node.isReplaced ||
    display === "none" ||
    display.startsWith("table-column") ||
    pictureKind(node) !== undefined
  );
}

export const neighbour = (place: Place, direction: Direction): Cursor | undefined =>
  direction < 0 ? place.before : place.after;

export const isAtEdge = (place: Place, direction: Direction): boolean =>
  direction < 0 ? place.atStart : place.atEnd;

/** The position outside a node, on one side. */
export const outside = (node: Cursor, side: Direction): number => (side < 0 ? node.pos : node.end);

/** The position inside a node, at one edge. */
export const inside = (node: Cursor, side: Direction): number =>
  side < 0 ? node.contentStart : node.contentEnd;

export const opposite = (direction: Direction): Direction => (direction < 0 ? 1 : -1);

/** The next place for the caret: past one grapheme, or past one tag. */
export function nextStop(root: Cursor, pos: number, direction: Direction): number {
  const place = placeAt(root, pos);
  const node = neighbour(place, direction);
  if (node) return isOpaque(node) ? outside(node, direction) : pos + direction;
  const { parent } = place;
  if (isAtEdge(place, direction)) return parent.parent ? pos + direction : pos;
  const offset = pos - parent.contentStart;
  if (direction > 0) {
    const text = markedText(parent.node.content, offset, offset + REACH);
    return pos + graphemesOf(text).containing(0)!.segment.length;
  }
  const text = markedText(parent.node.content, Math.max(0, offset - REACH), offset);
  return pos - graphemesOf(text).containing(text.length - 1)!.segment.length;
}

/** The words near a position in its line. Inline tags do not break a word. */
function wordsAround(root: Cursor, pos: number): Range[] {
  const line = lineAround(root, pos);
  const from = Math.max(line.from, pos - REACH);
  const marked = markedText(root.node.content, from, Math.min(line.to, pos + REACH));
  const positions = [...marked.matchAll(/[^\0]/g)].map(({ index }) => from + index);
  return [...wordsOf(marked.replaceAll(MARKER, ""))]
    .filter(({ isWordLike }) => isWordLike)
    .map(({ index, segment }) => ({
      from: positions[index]!,
      to: positions[index + segment.length - 1]! + 1,
    }));
}

export function wordAt(root: Cursor, pos: number): Range | undefined {
  const near = wordsAround(root, pos);
  return near.find(({ from, to }) => from <= pos && pos < to) ?? near.find(({ to }) => to === pos);
}

/** The far edge of the next word in this line, or else the edge of the line. */
export function wordEdge(root: Cursor, pos: number, direction: Direction): number {
  const near = wordsAround(root, pos);
  const line = lineAround(root, pos);
  const edge =
    direction < 0
      ? (near.findLast(({ from }) => from < pos)?.from ?? line.from)
      : (near.find(({ to }) => to > pos)?.to ?? line.to);
  const opaque = [...placeAt(root, edge).parent.ancestry()].findLast(isOpaque);
  return opaque ? outside(opaque, direction) : edge;
}

export function nextWordStop(root: Cursor, pos: number, direction: Direction): number {
  const edge = wordEdge(root, pos, direction);
  return edge === pos ? (nextLine(root, pos, direction) ?? pos) : edge;
}

/** The stretch of inline content around a position, up to the blocks on either side. */
export function lineAround(root: Cursor, pos: number): Range {
  const block = placeAt(root, pos).parent.closest((node) => node.isBlock)!;
  const next = block.childAfter(pos);
  let after = next;
  while (after && !after.isBlock) after = after.nextSibling;
  let before = next ? next.previousSibling : block.lastChild;
  while (before && (!before.isBlock || before.end > pos)) before = before.previousSibling;
  return { from: before?.end ?? block.contentStart, to: after?.pos ?? block.contentEnd };
}

/** Whether a caret here would stand in a line of text, or in an empty block. */
function isInLine(place: Place): boolean {
  return place.parent.kind === "element" && !isBetweenBlocks(place);
}

/** The near edge of the next line of text; undefined if there is none. */
export function nextLine(root: Cursor, pos: number, direction: Direction): number | undefined {
  const line = lineAround(root, pos);
  for (let current = direction < 0 ? line.from : line.to; ;) {
    const place = placeAt(root, current);
    const node = neighbour(place, direction);
    const next =
      node && node.kind !== "element" ? outside(node, direction) : nextStop(root, current, direction);
    if (next === current) return undefined;
    if (isInLine(placeAt(root, next))) return next;
    current = next;
  }
}

/** The position itself if it is in a line, or else the nearest that is, looking one way first. */
export function nearestLine(root: Cursor, pos: number, direction: Direction): number {
  if (isInLine(placeAt(root, pos))) return pos;
  return nextLine(root, pos, direction) ?? nextLine(root, pos, opposite(direction)) ?? pos;
}

/** Where Tab goes: the next empty inline element of this line, or else the start of the next line. */
export function nextField(root: Cursor, pos: number, direction: Direction): number | undefined {
  const line = lineAround(root, pos);
  const block = blockOf(placeAt(root, pos).parent);
  const empties: number[] = [];
  block.node.nodesBetween(line.from - block.contentStart, line.to - block.contentStart, (node, offset) => {
    const isField = node.type.name === "element" && node.content.size === 0;
    if (isField) empties.push(block.contentStart + offset + 1);
    return node.type.name === "element";
  });
  const field = direction < 0 ? empties.findLast((each) => each < pos) : empties.find((each) => each > pos);
  const next = field ?? nextLine(root, pos, direction);
  return next === undefined || field !== undefined ? next : lineAround(root, next).from;
}

/** The start of the document's first line, or the end of its last. */
export const outermostLine = (root: Cursor, side: Direction): number =>
  nearestLine(root, inside(rootElement(root), side), opposite(side));

/** The item whose first line a position is in. */
export function itemAt(edit: Edit, pos: number): Cursor | undefined {
  const block = blockOf(edit.at(pos).parent);
  if (isListItem(block)) return block;
  return block.parent && isListItem(block.parent) && block.index === 0 ? block.parent : undefined;
}
