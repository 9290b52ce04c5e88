/**
 * Deletes a selection, and closes the gap that it leaves. What the page hides under a condition set is
 * never deleted, since the writer cannot see that it is there.
 */
import { atOnce, forEachInBatches, LONG, type Progressing, slicesOf, waitFor } from "../../base/index.ts";
import { commonParent, type Cursor, isBetweenBlocks, rootElement } from "../../model/index.ts";
import { ownConditions } from "../conditions.ts";
import type { Edit } from "../edit.ts";
import { runHooks } from "../feature.ts";
import {
  type Direction,
  inside,
  isAtEdge,
  isOpaque,
  lineAround,
  nearestLine,
  neighbour,
} from "../navigation.ts";
import type { Range } from "../primitives.ts";
import { clear, contentOf, flatRanges, nodesIn } from "../ranges.ts";
import { refuse } from "../refusal.ts";
import { areAlike, blockOf, isBlankElement, isHeaded, isHeading, isTablePart } from "../rules.ts";
import { identityOf, joinKeepingIdentity, LossException, removeAll } from "./identity.ts";

/**
 * What is deleted for good takes its elements along. Otherwise they wait for what comes: typed text, an
 * insertion that may split the line again, or a break between the two lines, which are then not joined.
 */
type Purpose = "delete" | "type" | "insert" | "break";

/** Returns where what followed the selection starts. */
export const deleteSelection = (edit: Edit, purpose?: Purpose): number =>
  atOnce(deleteSelectionInSlices(edit, purpose));

export function* deleteSelectionInSlices(edit: Edit, purpose: Purpose = "insert"): Progressing<number> {
  if (edit.anchor === edit.head) return edit.head;
  const byDefault = (): number => deleteRange(edit, edit.selection, purpose);
  return yield* slicesOf(runHooks(edit.context, "clearSelection", edit, byDefault));
}

/** Deletes a range and joins what it cut through. What must stay is emptied instead. */
export function deleteRange(edit: Edit, selected: Range, purpose: Purpose = "delete"): number {
  const range = sparingRoot(edit, selected);
  checkNothingHidden(edit, range);
  const gap = new Gap(edit, range, purpose);
  const { root } = edit;
  const closing = (remove: typeof empty) => (): void => {
    remove(edit, range, purpose);
    gap.close();
  };
  // The grammar is asked after both: a section that has lost its title is valid once it has joined the one before.
  const tryBoth = (): void => edit.firstOf([closing(clearUnlessCells), closing(empty)]);
  if (range.to - range.from > LONG) edit.recordingAfterwards(tryBoth);
  else tryBoth();
  if (edit.root === root) refuse("The document needs these elements, and they are empty already.");
  return gap.end();
}

/** A selection that reaches outside the root element deletes only what is inside it. */
function sparingRoot(edit: Edit, range: Range): Range {
  const root = rootElement(edit.root);
  if (range.to <= root.pos || range.from >= root.end) return range;
  const clamp = (pos: number): number => Math.min(Math.max(pos, root.contentStart), root.contentEnd);
  return { from: clamp(range.from), to: clamp(range.to) };
}

const isCell = (node: Cursor): boolean => isTablePart(node) && !/row|group/.test(node.style.display);

/** One of each kind. */
function tablePartsIn(parent: Cursor, piece: Range): Cursor[] {
  return waitFor("table parts", piece.to - piece.from, function* () {
    const parts = new Map<string, Cursor>();
    yield* forEachInBatches(
      nodesIn(parent, piece),
      (node) => isTablePart(node) && parts.set(node.style.display, node),
    );
    return [...parts.values()];
  });
}

function clearUnlessCells(edit: Edit, range: Range): void {
  const places = flatRanges(edit.root, range).flatMap((piece) => {
    const parts = tablePartsIn(edit.at(piece.from).parent, piece);
    if (parts.some(isCell)) refuse("A row must keep its cells.");
    return parts.length > 0 ? piece.from : [];
  });
  runHooks(edit.context, "changeRows", { edit, places }, () => clear(edit, range));
}

/** Removes each part of a range that may go, and goes inside those that may not. */
function empty(edit: Edit, range: Range, purpose: Purpose, isPart = false): void {
  for (const piece of flatRanges(edit.root, range).reverse()) {
    edit.firstOf([() => clearUnlessCells(edit, piece), () => emptyEach(edit, piece, purpose, isPart)]);
  }
}

/** What an element requires, such as a title and one block, is as a rule among so many of its first children. */
const LEADING_CHILDREN = 4;

function emptyEach(edit: Edit, piece: Range, purpose: Purpose, isPart: boolean): void {
  const nodes = nodesIn(edit.at(piece.from).parent, piece);
  if (nodes.length > 2) {
    // Halving finds the few required children among thousands in a few tries.
    const isLong = !isPart && piece.to - piece.from > LONG;
    const middle = nodes[Math.min(nodes.length >> 1, isLong ? LEADING_CHILDREN : Infinity)]!.pos;
    empty(edit, { from: middle, to: piece.to }, purpose, true);
    return empty(edit, { from: piece.from, to: middle }, purpose, true);
  }
  let { to } = piece;
  for (const node of nodes.reverse()) {
    edit.succeeds(() => edit.remove(node.end, to));
    edit.succeeds(
      () => clearUnlessCells(edit, { from: node.pos, to: node.end }),
      () => {
        empty(edit, contentOf(node), purpose);
        if (purpose === "delete" && !isBlankElement(node) && !isTablePart(node)) disown(edit, node.pos);
      },
    );
    to = node.pos;
  }
  edit.succeeds(() => edit.remove(piece.from, to));
}

/** An element that has lost its text, and stays only because the place needs one, keeps no id or condition. */
function disown(edit: Edit, pos: number): void {
  const node = edit.nodeAt(pos);
  if (isBlankElement(node))
    edit.succeeds(() => removeAll(edit, pos, [...identityOf(edit, node).ids, ...ownConditions(node)]));
}

/**
 * The place where a range was, with the tags that the range only cut through. Elements that keep text on
 * both sides are joined. One whose text is all gone goes too, so that its id, type and conditions never
 * pass to another's text. It is made before the range is cleared, and follows the edit from then on.
 */
class Gap {
  private readonly start: () => number;
  readonly end: () => number;
  /** The depth of the outermost element that begins with the last line, such as that line's list item. */
  private readonly lastLineDepth: number;
  /** The range ends at the very start of a line, as after a triple click. */
  private readonly sparesLastLine: boolean;
  private readonly startsInEmptyLine: boolean;

  constructor(
    private readonly edit: Edit,
    { from, to }: Range,
    private readonly purpose: Purpose,
  ) {
    [this.start, this.end] = [edit.track(from, -1), edit.track(to)];
    const lineStart = lineAround(edit.root, to).from;
    let place = edit.at(lineStart);
    while (place.atStart && place.parent.parent) place = edit.at(place.pos - 1);
    this.lastLineDepth = place.parent.depth + 1;
    this.startsInEmptyLine = edit.at(from).parent.isEmpty;
    this.sparesLastLine = edit.root.node.textBetween(lineStart, to) === "";
  }

  close(): void {
    const { edit } = this;
    while (this.purpose !== "break" && this.joinOutermost());
    const [start, end] = [edit.at(this.start()), edit.at(this.end())];
    const [opening, closing] = [
      this.emptied(this.start(), this.end()),
      this.emptied(this.end(), this.start()),
    ];
    const endGoesOn = isBetweenBlocks(end)
      ? !this.startsInEmptyLine
      : !closing.some(({ isBlock }) => isBlock);
    const dropsStart =
      endGoesOn &&
      !(this.purpose !== "delete" && (this.sparesLastLine || isBetweenBlocks(end))) &&
      !isHeading(blockOf(start.parent), edit.context.rules);
    // One line is left for the caret, if only an empty one.
    const keepsEnd = isBetweenBlocks(start);
    this.drop(closing, keepsEnd);
    const isDropped = this.drop(opening, !dropsStart);
    edit.select(isDropped?.isBlock ? nearestLine(edit.root, this.end(), 1) : this.start());
    this.enterEmptied();
  }

  private joinOutermost(): boolean {
    const { edit } = this;
    const [from, to] = [this.start(), this.end()];
    const depth = commonParent(edit.root, from, to).depth + 1;
    const [first, second] = [from, to].map((pos) =>
      edit.at(pos).parent.closest((node) => node.depth === depth),
    );
    if (!first || first.end !== second?.pos || !areAlike(first, second)) return false;
    const hasLostItsLine = depth >= this.lastLineDepth && isBlankElement(blockOf(edit.at(from).parent));
    if (
      hasLostItsLine ||
      isHeaded(second, edit.context.rules) ||
      isBlankElement(first) ||
      isBlankElement(second)
    )
      return false;
    return edit.succeeds(() => {
      const heading = second.firstChild;
      const isLeftOver =
        heading?.contains(to) && isHeading(heading, edit.context.rules) && isBlankElement(heading);
      if (isLeftOver) edit.remove(heading!.pos, heading!.end);
      joinKeepingIdentity(edit, first.end, this.purpose === "insert");
    });
  }

  /** The elements around one end, and not around the other, that have no text left. Outermost first. */
  private emptied(pos: number, otherEnd: number): Cursor[] {
    const found: Cursor[] = [];
    for (const node of this.edit.at(pos).parent.ancestry()) {
      if (node.contains(otherEnd) || isTablePart(node) || !isBlankElement(node)) break;
      found.unshift(node);
    }
    return found;
  }

  /** Removes the outermost of them that may go, and returns it. */
  private drop(emptied: readonly Cursor[], keepsBlocks: boolean): Cursor | undefined {
    const { edit } = this;
    for (const { pos, isBlock } of emptied) {
      const node = edit.nodeAt(pos);
      if (!(isBlock && keepsBlocks) && edit.succeeds(() => edit.remove(node.pos, node.end))) return node;
      if (this.purpose === "delete" && isBlock) disown(edit, pos);
    }
    return undefined;
  }

  /** Where emptied elements are all that is left of the selection, the caret goes into the first. */
  private enterEmptied(): void {
    const { edit } = this;
    const end = this.end();
    for (
      let node = edit.caret.after;
      node?.isBlock && node.pos < end && isBlankElement(node);
      node = edit.caret.after
    )
      edit.select(inside(node, -1));
  }
}

/** For a program's deletion: joins the like nodes between the two ends, whatever their attributes. */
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

/** The page shows an excluded element for as long as the caret is in it. */
const isHidden = (edit: Edit, node: Cursor): boolean =>
  node.kind === "element" && !node.contains(edit.head) && (edit.context.isHidden?.(node) ?? false);

export function refuseHidden(node: Cursor): never {
  throw new LossException(
    `The condition set hides a \`${node.tag.name}\` here. Show excluded content to delete it, or to join across it.`,
  );
}

export function checkNothingHidden(edit: Edit, range: Range): void {
  if (!edit.context.isHidden) return;
  function* check(nodes: Iterable<Cursor>): Progressing<void> {
    for (const node of nodes) {
      if (isHidden(edit, node)) refuseHidden(node);
      yield* check(node.children());
      if (node.isBlock) yield (node.end - range.from) / (range.to - range.from);
    }
  }
  for (const piece of flatRanges(edit.root, range))
    waitFor("hidden", piece.to - piece.from, () => check(nodesIn(edit.at(piece.from).parent, piece)));
}

/** The hidden element that only tags part from the caret, if any. */
export function hiddenBeside(edit: Edit, direction: Direction): Cursor | undefined {
  if (!edit.context.isHidden) return undefined;
  for (let place = edit.caret; ; place = edit.at(place.pos + direction)) {
    const node = neighbour(place, direction);
    if (node && isHidden(edit, node)) return node;
    if (node ? isOpaque(node) || node.isEmpty : !isAtEdge(place, direction) || !place.parent.parent)
      return undefined;
  }
}
