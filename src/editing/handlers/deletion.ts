import { type Cursor, holdsRawText, isBetweenBlocks, rootElement } from "../../model/index.ts";
import { atOnce } from "../../xml/index.ts";
import type { Edit, Range, Way } from "../edit.ts";
import {
  type Direction,
  inside,
  isAtEdge,
  isOpaque,
  nearestLine,
  neighbour,
  nextLine,
  nextStop,
  opposite,
  outside,
  wordEdge,
} from "../navigation.ts";
import { clear, flatRanges, nodesIn } from "../ranges.ts";
import { refuse } from "../refusal.ts";
import { isBlankElement, isHeading, isTablePart } from "../rules.ts";
import { clearCells } from "../tables/cells.ts";
import { isRectangle, selectedCells } from "../tables/selection.ts";
import { lineMergings } from "./lines.ts";

export interface DeleteOptions {
  readonly direction: Direction;
  readonly wholeWord?: boolean;
  /** Tags that the writer cannot see are passed over, as a word processor's formatting is. */
  readonly hidesInlineTags?: boolean;
}

/** Backspace or Delete. */
export function deleteAtCaret(edit: Edit, options: DeleteOptions): void {
  const { direction, wholeWord, hidesInlineTags } = options;
  if (edit.anchor !== edit.head) return deleteSelection(edit);
  const { caret } = edit;
  const { pos } = caret;
  const edge = wholeWord ? wordEdge(edit.root, pos, direction) : pos;
  if (edge !== pos) return deleteRange(edit, { from: Math.min(pos, edge), to: Math.max(pos, edge) });

  const node = neighbour(caret, direction) ?? (isAtEdge(caret, direction) ? caret.parent : undefined);
  if (!node) {
    const stop = nextStop(edit.root, pos, direction);
    return edit.remove(Math.min(pos, stop), Math.max(pos, stop));
  }
  if (node.kind === "document") return;
  if (hidesInlineTags && node.kind === "element" && !node.isBlock && !node.isEmpty) {
    edit.select(pos + direction);
    return deleteAtCaret(edit, options);
  }
  edit.firstOf(tagDeletions(edit, node, node === caret.parent ? direction : opposite(direction), direction));
}

/** What deleting the tag on one `side` of a node may mean. The last way only moves the caret. */
function* tagDeletions(edit: Edit, node: Cursor, side: Direction, direction: Direction): Generator<Way> {
  const isInside = node.contains(edit.head);
  const isStructural = (each: Cursor): boolean => each.isRootElement || isTablePart(each);
  const isLine = edit.guide !== undefined && node.kind === "element" && node.isBlock;
  if (isLine && !node.isEmpty && !isBetweenBlocks(edit.caret)) yield* lineMergings(edit, direction);
  if (!isStructural(node)) {
    if (node.isEmpty || (isOpaque(node) && !isInside)) {
      yield () => removeNode(edit, node, direction);
    } else {
      yield* joinAcross(edit, node, side);
      const keepsItsTags = holdsRawText(node.node) && node.kind !== "cdata";
      if (!keepsItsTags && !isLine) yield () => edit.unwrap(node);
    }
  }
  // The caret is also at the edge of each block that starts or ends with this node.
  for (let outer = node; isInside && isAtEdge(edit.at(outside(outer, side)), side);) {
    outer = outer.parent!;
    if (!outer.parent || isStructural(outer) || isStructural(node)) break;
    const block = outer;
    if (isBlankElement(block)) yield () => removeNode(edit, block, direction);
    else yield* joinAcross(edit, block, side);
  }
  if (isLine && !isStructural(node) && mayLoseTags(edit, node, side)) yield () => edit.unwrap(node);
  yield () => {
    const pastTag = edit.head + direction;
    const target =
      node.isBlock && node.kind === "element" ? nextLine(edit.root, edit.head, direction) : pastTag;
    if (target !== undefined) edit.select(target);
  };
}

/** A block's text may join the text beside it, but is not left bare among other blocks. */
function mayLoseTags(edit: Edit, block: Cursor, side: Direction): boolean {
  if (isHeading(block, edit.context.rules)) return false;
  const isOnlyChild = block.parent!.node.childCount === 1;
  return isOnlyChild || isBetweenBlocks(edit.caret) || !isBetweenBlocks(edit.at(outside(block, side)));
}

function removeNode(edit: Edit, node: Cursor, direction: Direction): void {
  const wasInside = node.contains(edit.head);
  edit.remove(node.pos, node.end);
  edit.select(wasInside && node.isBlock ? nearestLine(edit.root, node.pos, direction) : node.pos);
}

function* joinAcross(edit: Edit, node: Cursor, side: Direction): Generator<Way> {
  const seam = outside(node, side);
  if (!areAlike(node, neighbour(edit.at(seam), side))) return;
  const isInLine = edit.caret.parent.depth >= node.depth;
  const levels = joinableLevels(edit, seam);
  // From inside a line, the lines on both sides become one, as deep as they are alike.
  for (const depth of isInLine && levels > 1 ? [levels, 1] : [1]) {
    yield () => {
      for (let level = 0; level < depth; level++) edit.join(seam - level);
      edit.select(seam - depth);
    };
  }
}

function areAlike(one: Cursor | undefined, other: Cursor | undefined): boolean {
  if (!one || !other || one.kind !== other.kind || one.kind === "reference" || isTablePart(one)) return false;
  return one.tag.name === other.tag.name && one.tag.namespace === other.tag.namespace;
}

/** How many pairs of like blocks meet at a seam, one inside the other. */
function joinableLevels(edit: Edit, seam: number): number {
  const pairAt = (level: number): boolean => {
    const first = edit.at(seam - level).before;
    return areAlike(first, edit.at(seam + level).after) && (level === 0 || first!.isBlock);
  };
  let levels = 0;
  while (pairAt(levels)) levels++;
  return levels;
}

export function deleteSelection(edit: Edit): void {
  if (isRectangle(edit)) atOnce(clearCells(edit, selectedCells(edit)));
  else if (edit.anchor !== edit.head) deleteRange(edit, edit.selection);
}

/** Deletes a range and joins what it cut through. What must stay is emptied instead. */
export function deleteRange(edit: Edit, selected: Range): void {
  const range = sparingRoot(edit, selected);
  const end = edit.track(range.to);
  const { root } = edit;
  edit.firstOf([() => clearUnlessCells(edit, range), () => empty(edit, range)]);
  if (edit.root === root) refuse("The document needs these elements, and they are empty already.");
  const to = end();
  edit.select(range.from);
  edit.firstOf([() => joinEnds(edit, range.from, to), () => {}]);
  enterEmptied(edit, to);
}

/** A selection that reaches outside the root element deletes only what is inside it. */
function sparingRoot(edit: Edit, range: Range): Range {
  const root = rootElement(edit.root);
  if (range.to <= root.pos || range.from >= root.end) return range;
  const clamp = (pos: number): number => Math.min(Math.max(pos, root.contentStart), root.contentEnd);
  return { from: clamp(range.from), to: clamp(range.to) };
}

const isCell = (node: Cursor): boolean => isTablePart(node) && !/row|group/.test(node.style.display);

function clearUnlessCells(edit: Edit, range: Range): void {
  for (const piece of flatRanges(edit.root, range)) {
    if (nodesIn(edit.at(piece.from).parent, piece).some(isCell)) refuse("A row must keep its cells.");
  }
  clear(edit, range);
}

/** Removes each part of a range that may go, and goes inside those that may not. */
function empty(edit: Edit, range: Range): void {
  for (const piece of flatRanges(edit.root, range).reverse()) {
    edit.firstOf([() => clearUnlessCells(edit, piece), () => emptyEach(edit, piece)]);
  }
}

function emptyEach(edit: Edit, piece: Range): void {
  const nodes = nodesIn(edit.at(piece.from).parent, piece);
  if (nodes.length > 2) {
    // Halving finds the few required children among thousands in a few tries.
    const middle = nodes[nodes.length >> 1]!.pos;
    empty(edit, { from: middle, to: piece.to });
    return empty(edit, { from: piece.from, to: middle });
  }
  const removeIfAllowed = (from: number, to: number): void =>
    edit.firstOf([() => edit.remove(from, to), () => {}]);
  let { to } = piece;
  for (const node of nodes.reverse()) {
    removeIfAllowed(node.end, to);
    edit.firstOf([
      () => clearUnlessCells(edit, { from: node.pos, to: node.end }),
      () => empty(edit, { from: node.contentStart, to: node.contentEnd }),
      () => {},
    ]);
    to = node.pos;
  }
  removeIfAllowed(piece.from, to);
}

/** Joins the like nodes that lie between the two ends of a deleted range. */
export function joinEnds(edit: Edit, from: number, to: number): void {
  const $from = edit.root.node.resolve(from);
  const shared = $from.sharedDepth(to);
  const levels = Math.min($from.depth, edit.root.node.resolve(to).depth) - shared;
  const seam = levels > 0 ? $from.after(shared + 1) : from;
  for (let level = 0; level < levels; level++) {
    const { before, after } = edit.at(seam - level);
    const holdsEnds = before?.contains(from) && after?.contains(to - 2 * level);
    if (!holdsEnds || !areAlike(before, after)) break;
    edit.join(seam - level);
  }
}

/** Where emptied elements are all that is left of the selection, the caret goes into the first. */
function enterEmptied(edit: Edit, end: number): void {
  for (
    let node = edit.caret.after;
    node?.isBlock && node.end <= end && isBlankElement(node);
    node = edit.caret.after
  ) {
    edit.select(inside(node, -1));
  }
}

/** The two like nodes that Backspace or Delete would join, if any. */
export function nodesToJoin(edit: Edit, direction: Direction): [Cursor, Cursor] | undefined {
  const { caret } = edit;
  const isLeaving = isAtEdge(caret, direction) && caret.parent.parent !== undefined;
  const { before, after } = isLeaving ? edit.at(outside(caret.parent, direction)) : caret;
  return areAlike(before, after) ? [before!, after!] : undefined;
}
