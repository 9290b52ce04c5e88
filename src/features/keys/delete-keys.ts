/**
 * Backspace and Delete. At the edge of a block they join it to its neighbour if the two are alike, and
 * otherwise move its line to the end of the line above.
 */
import type { Progressing } from "../../base/index.ts";
import {
  areAlike,
  blockOf,
  conditionsLeft,
  deleteRange,
  deleteSelectionInSlices,
  type Direction,
  dissolve,
  type Edit,
  handDown,
  hiddenBeside,
  identityOf,
  InvalidEditException,
  isAtEdge,
  isBlankElement,
  isHeaded,
  isHeading,
  isListItem,
  isOpaque,
  isParagraph,
  isPlainMarkup,
  isTablePart,
  itemAt,
  joinKeepingIdentity,
  lineAround,
  LossException,
  nearestLine,
  neighbour,
  nextLine,
  nextStop,
  opposite,
  type Outcome,
  outside,
  refuse,
  refuseHidden,
  runHooks,
  settleCaret,
  spelled,
  type TagwrightDocument,
  type Way,
  withFilledElements,
  wordEdge,
} from "../../edit/index.ts";
import { commonParent, type Cursor, holdsRawText, isBetweenBlocks } from "../../model/index.ts";

export interface DeleteOptions {
  readonly direction: Direction;
  readonly wholeWord?: boolean;
  /** Tags that the writer cannot see are passed over, as a word processor's formatting is. */
  readonly hidesInlineTags?: boolean;
  /** Only a writer who sees a note's tags, or a section's, can mean to delete them. */
  readonly showsBlockTags?: boolean;
}

/** What a selection is deleted by. */
export type DeletionCause = "backspace" | "delete" | "cut" | "typing" | "paste";

export function pressDelete(doc: TagwrightDocument, options: DeleteOptions): Outcome {
  const { anchor, head, context } = doc.editor;
  if (anchor !== head) return deleteSelected(doc, options.direction < 0 ? "backspace" : "delete");
  const build = (edit: Edit): void => {
    const enter = options.direction < 0 && !options.wholeWord ? edit.lastGesture("enter") : undefined;
    if (enter) return edit.takeBack(enter);
    deleteAtCaret(edit, options);
    if (edit.root.node !== edit.base) shedEmptyStyles(edit);
  };
  return runHooks(context, "deleteAtCaret", { doc, ...options }, () => doc.edit(build, "deleting"));
}

export function deleteSelected(doc: TagwrightDocument, cause: DeletionCause): Outcome {
  const { anchor, head, context } = doc.editor;
  if (anchor === head) return undefined;
  function* build(edit: Edit): Progressing<void> {
    const whole = cause === "cut" && withFilledElements(edit.root, edit.selection);
    const isWidened = whole && whole.from < edit.selection.from;
    if (isWidened) edit.select(whole.from, whole.to);
    yield* deleteSelectionInSlices(edit, cause === "typing" || cause === "paste" ? "insert" : "delete");
    if (isWidened) settleCaret(edit);
    shedEmptyStyles(edit);
    edit.gesture = "cut";
  }
  return runHooks(context, "deleteSelection", { doc, cause }, () => doc.edit(build));
}

/** These say only how text looks, so with no text they are of no use. */
const LOOKS = /^(b|i|u|em|strong|su[bp]|su(b|per)script|tt|line-through|overline|emphasis|hi)$/;

/** After a deletion: bold or the like that has lost its last letter goes, and comes back if the writer types on. */
function shedEmptyStyles(edit: Edit): void {
  for (let style = edit.caret.parent; style.isEmpty && !style.isBlock; style = edit.caret.parent) {
    const { pos, end, tag, node } = style;
    if (
      !LOOKS.test(tag.localName) ||
      !isPlainMarkup(edit, style) ||
      !edit.succeeds(() => edit.remove(pos, end))
    )
      return;
    edit.pendingStyles = [node, ...edit.pendingStyles];
  }
}

function deleteAtCaret(edit: Edit, options: DeleteOptions): void {
  const { direction, wholeWord, hidesInlineTags } = options;
  const { caret } = edit;
  const { pos } = caret;
  const hidden = hiddenBeside(edit, direction);
  if (hidden && !caret.parent.isEmpty) {
    const { from, to } = lineAround(edit.root, pos);
    if (hidden.pos < from || to < hidden.end) refuseHidden(hidden);
    edit.select(outside(hidden, direction));
    return deleteAtCaret(edit, options);
  }
  const edge = wholeWord ? wordEdge(edit.root, pos, direction) : pos;
  if (edge !== pos)
    return void deleteRange(edit, { from: Math.min(pos, edge), to: Math.max(pos, edge) }, "type");

  const node = neighbour(caret, direction) ?? (isAtEdge(caret, direction) ? caret.parent : undefined);
  if (!node) {
    const stop = nextStop(edit.root, pos, direction);
    return edit.remove(Math.min(pos, stop), Math.max(pos, stop));
  }
  if (node.kind === "document") return;
  const side = node === caret.parent ? direction : opposite(direction);
  const isInlineTag = node.kind === "element" && !node.isBlock && !node.isEmpty && !isOpaque(node);
  // A link or a conditional phrase is not taken apart by a key that was meant for the text.
  if (isInlineTag && (hidesInlineTags || !isPlainMarkup(edit, node))) {
    edit.select(pos + direction);
    return deleteAtCaret(edit, options);
  }
  try {
    edit.firstOf(tagDeletions(edit, node, side, options));
  } catch (error) {
    if (!(error instanceof InvalidEditException) || error instanceof LossException) throw error;
    passTag(edit, node, direction);
  }
}

const isStructural = (node: Cursor): boolean => node.isRootElement || isTablePart(node);

/** What deleting the tag on one `side` of a node may mean. */
function* tagDeletions(edit: Edit, node: Cursor, side: Direction, options: DeleteOptions): Generator<Way> {
  const { direction, showsBlockTags } = options;
  const isInside = node.contains(edit.head);
  const isLine = edit.guide !== undefined && node.kind === "element" && node.isBlock;
  if (isLine && !node.isEmpty && !isBetweenBlocks(edit.caret)) yield* lineMergings(edit, direction);
  if (isStructural(node)) return;
  if (node.isEmpty || (isOpaque(node) && !isInside)) {
    yield () => removeNode(edit, node, direction);
  } else {
    yield* joinAcross(edit, node, side);
    const keepsItsTags = holdsRawText(node.node) && node.kind !== "cdata";
    if (!keepsItsTags && !isLine) yield () => takeOffTags(edit, node);
  }
  // The caret is also at the edge of each block that starts or ends with this node.
  for (let outer = node; isInside && isAtEdge(edit.at(outside(outer, side)), side);) {
    outer = outer.parent!;
    if (!outer.parent || isStructural(outer)) break;
    const block = outer;
    if (isBlankElement(block)) yield () => removeNode(edit, block, direction);
    else yield* joinAcross(edit, block, side);
  }
  const isDispensable = !node.isReplaced && (showsBlockTags || isParagraph(node, edit.context.rules));
  if (isLine && isDispensable && mayLoseTags(edit, node, side)) yield () => takeOffTags(edit, node);
}

/** Where a tag cannot go, the caret goes on. Reused content in its way is selected, for the next press to delete. */
function passTag(edit: Edit, node: Cursor, direction: Direction): void {
  if (!node.isBlock || node.kind !== "element") return edit.select(edit.head + direction);
  const reused = nextBlock(edit, direction);
  if (reused?.isReplaced) return edit.select(reused.pos, reused.end);
  edit.select(nextLine(edit.root, edit.head, direction) ?? edit.head);
}

/** The node that only its parents' tags part from the caret. */
function nextBlock(edit: Edit, direction: Direction): Cursor | undefined {
  let place = edit.caret;
  while (isAtEdge(place, direction) && place.parent.parent) place = edit.at(place.pos + direction);
  return neighbour(place, direction);
}

/** A block's text may join the text beside it, but is not left bare among other blocks. */
function mayLoseTags(edit: Edit, block: Cursor, side: Direction): boolean {
  if (isHeading(block, edit.context.rules)) return false;
  const isOnlyChild = block.parent!.node.childCount === 1;
  return isOnlyChild || isBetweenBlocks(edit.caret) || !isBetweenBlocks(edit.at(outside(block, side)));
}

function takeOffTags(edit: Edit, node: Cursor): void {
  const [kind] = identityOf(edit, node).others;
  if (kind && node.isBlock) refuse(`The \`${node.tag.name}\` would lose its \`${kind.name}\`.`);
  dissolve(edit, node);
}

function removeNode(edit: Edit, node: Cursor, direction: Direction): void {
  const wasInside = node.contains(edit.head);
  edit.remove(node.pos, node.end);
  edit.select(wasInside && node.isBlock ? nearestLine(edit.root, node.pos, direction) : node.pos);
}

function* joinAcross(edit: Edit, node: Cursor, side: Direction): Generator<Way> {
  const seam = outside(node, side);
  const other = neighbour(edit.at(seam), side);
  const isInLine = edit.caret.parent.depth >= node.depth;
  const isEmptyLine = other?.isBlock && isParagraph(other, edit.context.rules) && isBlankElement(other);
  if (isEmptyLine && isInLine && !isBlankElement(node)) yield () => edit.remove(other.pos, other.end);
  if (!areAlike(node, other) || (isInLine && isHeaded(edit.nodeAt(seam), edit.context.rules))) return;
  const levels = joinableLevels(edit, seam);
  // From inside a line, the lines on both sides become one, as deep as they are alike.
  for (const depth of isInLine && levels > 1 ? [levels, 1] : [1]) yield () => joinLevels(edit, seam, depth);
}

/** Of two blocks of which one is blank, that one goes, and the other stays as it is. */
function joinLevels(edit: Edit, outermostSeam: number, levels: number): void {
  let seam = outermostSeam;
  for (let level = 0; level < levels; level++) {
    const { before, after } = edit.at(seam);
    const blank = [after!, before!].find((node) => node.isBlock && isBlankElement(node));
    if (blank) {
      edit.remove(blank.pos, blank.end);
      return edit.select(nearestLine(edit.root, blank.pos, blank === after ? -1 : 1));
    }
    seam = joinKeepingIdentity(edit, seam);
  }
  edit.select(seam);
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

/** The two like nodes that Backspace or Delete would join, if any. */
export function nodesToJoin(edit: Edit, direction: Direction): [Cursor, Cursor] | undefined {
  const { caret } = edit;
  const isLeaving = isAtEdge(caret, direction) && caret.parent.parent !== undefined;
  const { before, after } = isLeaving ? edit.at(outside(caret.parent, direction)) : caret;
  return areAlike(before, after) ? [before!, after!] : undefined;
}

/** For a caret at the edge of its block. */
export function* lineMergings(edit: Edit, direction: Direction): Generator<Way> {
  const item = direction < 0 ? itemAt(edit, edit.head) : undefined;
  if (item && item.parent!.childElements().next().value?.pos === item.pos && !isBlankElement(item))
    return yield* runHooks(edit.context, "leaveList", { edit, item, isBlank: false }, () => []);
  const other = nextLine(edit.root, edit.head, direction);
  if (other === undefined) return;
  const [end, start] = direction < 0 ? [other, edit.head] : [edit.head, other];
  const { depth } = commonParent(edit.root, end, start);
  const [upper, lower] = [end, start].map((pos) =>
    [...edit.at(pos).parent.ancestry()].filter((node) => node.depth > depth),
  ) as [Cursor[], Cursor[]];
  const path = (nodes: Cursor[]): string => nodes.map(({ tag }) => tag.name).join("/");
  const isRunningText = (node: Cursor): boolean =>
    isParagraph(node, edit.context.rules) || isListItem(node) || [...node.childElements()].some(isListItem);
  if (lower.length === 0 || path(upper) === path(lower) || ![...upper, ...lower].every(isRunningText)) return;
  // More than tags between the two is a picture, a comment or reused content, which text must not jump.
  if (start - end !== upper.length + lower.length) return;
  const line = lower[0]!;
  const isWholeBlock = lineAround(edit.root, start).to === line.contentEnd;
  if (isWholeBlock && !line.isEmpty && !blockOf(edit.at(end).parent).isEmpty) {
    const emptied = lower.findLast(
      (node) => node.node.nodeSize === line.node.nodeSize + 2 * (line.depth - node.depth),
    )!;
    yield () => {
      const target = edit.at(end).parent;
      const narrower = conditionsLeft(target, line);
      if (narrower.length > 0)
        throw new LossException(
          `The line above is limited to ${spelled(narrower)}, and so the two are not joined.`,
        );
      const ids = lower
        .filter(({ depth }) => depth >= emptied.depth)
        .flatMap((node) => identityOf(edit, node).ids);
      edit.remove(emptied.pos, emptied.end);
      const to = edit.insert(end, line.node.content);
      handDown(edit, { from: end, to }, { ids, inherited: conditionsLeft(line, target) });
      edit.select(end);
    };
  }
}
