import { Fragment } from "prosemirror-model";
import { atOnce, type Progressing } from "../../base/index.ts";
import {
  blockOf,
  deleteSelectionInSlices,
  type Edit,
  furtherOut,
  isAdmonition,
  isAside,
  isBlankElement,
  isHeading,
  isListItem,
  isParagraph,
  isTablePart,
  keepsLineBreaks,
  lineAround,
  nameLike,
  nearestLine,
  nextLine,
  openUp,
  parseNew,
  refuse,
  runHooks,
  tagForSecondHalf,
  type Way,
  wrappings,
} from "../../edit/index.ts";
import {
  createNode,
  type Cursor,
  isBetweenBlocks,
  isElement,
  layoutOf,
  NO_LAYOUT,
  schema,
  tagOf,
} from "../../model/index.ts";

const NOTHING_TO_SPLIT = "There is nothing to split here. Choose an element to insert.";

/** `staysInItem` is Shift+Enter: a new paragraph in the same list item. */
export const pressEnter = (edit: Edit, staysInItem = false): void => atOnce(enterInSlices(edit, staysInItem));

export function* enterInSlices(edit: Edit, staysInItem: boolean): Progressing<void> {
  const end = yield* deleteSelectionInSlices(edit, "break");
  // A selection from one line to another has its break already.
  if (end > lineAround(edit.root, edit.head).to && !isBetweenBlocks(edit.at(end))) return edit.select(end);
  const { caret } = edit;
  if (keepsLineBreaks(caret) && !staysInItem) return edit.select(edit.insertText(caret.pos, "\n"));
  if (isBetweenBlocks(caret)) refuse(NOTHING_TO_SPLIT);
  const block = blockOf(caret.parent);
  const aside = caret.parent.closest((node) => node.depth > block.depth && isAside(node, edit.context.rules));
  const hasTextIn = (from: number, to: number): boolean => edit.root.node.textBetween(from, to).trim() !== "";
  if (aside && hasTextIn(aside.pos, caret.pos) && hasTextIn(caret.pos, aside.end))
    return splitAside(edit, aside);
  edit.firstOf(enterings(edit, block, staysInItem));
}

/** A footnote gets two paragraphs. It never becomes two footnotes, nor an index term two terms. */
function splitAside(edit: Edit, aside: Cursor): void {
  const [paragraph = refuse(NOTHING_TO_SPLIT)] = edit.context.rules.naturalElements;
  const isSplit = edit.succeeds(() => {
    edit.wrap(aside.contentStart, aside.contentEnd, parseNew(edit, `<${paragraph}/>`, aside).firstChild!);
    edit.select(edit.split(edit.head, edit.nodeAt(aside.contentStart)));
  });
  if (!isSplit) refuse(NOTHING_TO_SPLIT);
}

function* enterings(edit: Edit, block: Cursor, staysInItem: boolean): Generator<Way> {
  const item = staysInItem ? undefined : itemOf(block);
  const isAtEnd = edit.head + edit.caret.parent.depth - block.depth === block.contentEnd;
  const { rules } = edit.context;
  if (item && isBlankElement(item)) {
    yield* runHooks(edit.context, "leaveList", { edit, item, isBlank: true }, () => []);
    yield () => leaveParent(edit, item);
  }
  if ((edit.guide || (isAtEnd && !edit.context.grammar)) && isHeading(block, rules)) {
    yield () => (isAtEnd ? goOnAfter(edit, block) : refuse(NOTHING_TO_SPLIT));
    return;
  }
  if (!item && !staysInItem && endsBox(block)) {
    const outer = block.parent!.parent!;
    if (isListItem(outer) && block.end + 1 === outer.contentEnd) yield () => leaveItem(edit, outer, block);
    yield () => leaveParent(edit, block);
  }
  // A note or the like that holds its text directly gets paragraphs, not a twin.
  if (!isListItem(block) && !isParagraph(block, rules) && !(item && isAtEnd && isLineOf(edit, item, block)))
    yield () => splitLine(edit, rules.naturalElements[0]);
  if (item && item !== block) {
    const isOnlyOfItsKind = ![...item.children()].some(
      ({ pos, tag }) => pos !== block.pos && tag.name === block.tag.name,
    );
    if (isOnlyOfItsKind) yield () => splitItem(edit, item, isAtEnd);
    else if (block.isEmpty && block.end === item.contentEnd) yield () => startNextItem(edit, item, block);
  }
  const keepsWhole = isTablePart(block) || block.isRootElement || (staysInItem && isListItem(block));
  yield keepsWhole ? () => splitLine(edit) : () => splitBlock(edit, block);
  if (item && item !== block) yield () => splitBlock(edit, item);
  if (!keepsWhole) yield () => splitLine(edit);
  if (isAtEnd) yield () => goOnAfter(edit, block);
}

/** Whether a block is the one that such an item must start with, as the words of an answer are. */
function isLineOf(edit: Edit, item: Cursor, block: Cursor): boolean {
  if (item.firstChild?.pos !== block.pos) return false;
  const first = edit.guide?.create(edit.at(item.pos), item.tag)?.firstChild;
  return isElement(first) && tagOf(first!).localName === block.tag.localName;
}

/** An empty paragraph at the end of a note or the like, after others. Enter there leaves the note. */
function endsBox(block: Cursor): boolean {
  const box = block.parent;
  return (
    block.isEmpty &&
    !block.isRootElement &&
    block.index > 0 &&
    block.end === box!.contentEnd &&
    !isTablePart(block) &&
    !isTablePart(box!)
  );
}

/** The list item that a block is, or is a paragraph of. */
function itemOf(block: Cursor): Cursor | undefined {
  return [block, block.parent].find((node) => node && isListItem(node));
}

/** From the end of an item's line, what follows that line stays with it. */
function splitItem(edit: Edit, item: Cursor, isAtLineEnd: boolean): void {
  const line = blockOf(edit.caret.parent);
  if (!isAtLineEnd || line.end === item.contentEnd) return splitBlock(edit, item);
  const start = edit.split(item.contentEnd, item);
  const tag = tagForSecondHalf(line, edit.context);
  edit.select(edit.insert(start, Fragment.from(createNode("element", tag))) - 1);
  edit.complete(start - 1);
}

/** Splits a block, and the nodes in it down to the caret. */
export function splitBlock(edit: Edit, block: Cursor): void {
  const line = blockOf(edit.caret.parent);
  // At the edge of an inline element there is nothing of it to carry to the other side.
  let pos = edit.head;
  for (
    let place = edit.at(pos);
    place.parent.depth > line.depth && (place.atEnd || place.atStart);
    place = edit.at(pos)
  ) {
    pos += place.atEnd ? 1 : -1;
  }
  const isAtStart = !line.isEmpty && pos === line.contentStart;
  // A warning that stands before a step's command is about that command.
  const followsWarnings =
    isListItem(block) &&
    line.parent!.pos === block.pos &&
    !block.hasText &&
    [...block.children()].every((each) => each.pos >= line.pos || isAdmonition(each, edit.context.rules));
  if (isAtStart && (followsWarnings || pos - block.pos === line.depth - block.depth + 1))
    return openLineAbove(edit, line, block);
  // A line that starts at the caret goes into the second half whole, with its id.
  while (isAtStart && edit.at(pos).atStart) pos--;
  const levels = edit.at(pos).parent.depth - block.depth + 1;
  const start = edit.split(pos, block);
  if (!isAtStart) edit.select(start);
  for (let level = levels - 1; level >= 0; level--) completeKeepingCaret(edit, pos + levels + level);
  for (let level = levels - 1; level >= 0; level--) edit.complete(block.pos + level);
}

/** Splitting a block at its very start leaves it as it is, with its id, below an empty twin. */
function openLineAbove(edit: Edit, line: Cursor, block: Cursor): void {
  if (!block.parent || block.isRootElement) refuse("The root element cannot be split.");
  const levels = [...line.ancestry()].filter(({ depth }) => depth >= block.depth);
  const twin = levels.reduce((inner, node) => {
    const { before, beforeEnd } = layoutOf(node.node);
    const layout = { ...NO_LAYOUT, before, beforeEnd: inner.size > 0 ? beforeEnd : "" };
    return Fragment.from(createNode(node.kind, tagForSecondHalf(node, edit.context), inner, layout));
  }, Fragment.empty);
  edit.insertLaidOut(block.pos, twin);
  for (let level = levels.length - 1; level >= 0; level--) edit.complete(block.pos + level);
}

/** If required children appear in front of the caret, the caret goes into the first of them. */
function completeKeepingCaret(edit: Edit, pos: number): void {
  const wasAtStart = edit.head === pos + 1;
  const { root } = edit;
  edit.complete(pos);
  if (edit.root !== root && wasAtStart) edit.select(nextLine(edit.root, pos, 1) ?? edit.head);
}

/** In a cell or another block that must stay whole, makes two paragraphs of the caret's line; if need be, of one name. */
function splitLine(edit: Edit, name?: string): void {
  const { from, to } = lineAround(edit.root, edit.head);
  const offset = edit.head - from;
  const ways = [...(edit.guide?.wrappers(edit.at(from), PROBE, true) ?? [])]
    .filter((chain) => chain.length === 1 && (!name || tagOf(chain[0]!).localName === name))
    .map(([paragraph]) => () => {
      edit.select(edit.wrap(from, to, paragraph!).from + offset);
      if (!edit.nodeAt(from).isBlock) refuse(NOTHING_TO_SPLIT);
      splitBlock(edit, edit.nodeAt(from));
    });
  edit.firstOf([...ways, () => refuse(NOTHING_TO_SPLIT)]);
}

/** Stands for the text that the writer is about to type. */
const PROBE = schema.text("x");

/** Starts an empty paragraph at a position, or fails. */
function* paragraphsAt(edit: Edit, pos: number): Generator<Way> {
  for (const wrap of wrappings(edit, pos, Fragment.from(PROBE), true)) {
    yield () => {
      wrap();
      edit.remove(edit.head - PROBE.nodeSize, edit.head);
      if (!edit.caret.parent.isBlock) refuse(NOTHING_TO_SPLIT);
    };
  }
}

/** From the last line of preformatted text that ends the document, where Enter and the arrows have no way out. */
export function leaveLastLine(edit: Edit): void {
  const block = blockOf(edit.caret.parent);
  const isLast = nextLine(edit.root, edit.head, 1) === undefined;
  if (!block.style.preservesSpace || !isLast || block.isRootElement) return;
  if (edit.root.node.textBetween(edit.head, block.contentEnd).includes("\n")) return;
  if (edit.succeeds(() => goOnAfter(edit, block))) edit.gesture = "leaveCode";
}

/** Going straight back takes away the paragraph that `leaveLastLine` made. */
export function returnToLastLine(edit: Edit): void {
  const leaving = edit.lastGesture("leaveCode");
  if (leaving) edit.takeBack(leaving);
}

/** From the end of a title or the like: on to the next empty line, or else to a new paragraph. */
function goOnAfter(edit: Edit, block: Cursor): void {
  const next = nextLine(edit.root, block.contentEnd, 1);
  const following = next === undefined ? undefined : edit.at(next).parent;
  const isWaiting =
    following?.isEmpty && following.tag.attributes.length === 0 && block.parent!.contains(following.pos);
  if (isWaiting) return edit.select(next!);
  if (edit.guide) return edit.firstOf(paragraphsAfter(edit, block.contentEnd, next));
  // With no grammar to ask, only the heading of a list or a table is taken to have no paragraph after it.
  const [paragraph] = edit.context.rules.naturalElements;
  const sibling = block.nextSibling;
  if (!paragraph || (sibling && (isListItem(sibling) || isTablePart(sibling))))
    return edit.select(next ?? refuse(NOTHING_TO_SPLIT));
  edit.select(edit.insert(block.end, edit.parse(`<${nameLike(block, paragraph)}/>`, block.parent!)) - 1);
}

function* paragraphsAfter(edit: Edit, pos: number, fallback: number | undefined): Generator<Way> {
  const holder = edit.at(pos).parent.parent!;
  for (const place of furtherOut(edit, pos)) {
    if (!holder.parent!.contains(place)) break;
    yield* paragraphsAt(edit, place);
  }
  yield () => edit.select(fallback ?? refuse(NOTHING_TO_SPLIT));
}

/** An empty last paragraph of an item becomes the next item. */
function startNextItem(edit: Edit, item: Cursor, block: Cursor): void {
  edit.select(edit.split(block.pos, item) + 1);
}

/** An empty paragraph at the very end of an item's last part gives way to the next item. */
function leaveItem(edit: Edit, item: Cursor, block: Cursor): void {
  edit.remove(block.pos, block.end);
  const start = edit.split(block.pos + 1, item);
  edit.complete(start - 1);
  edit.select(nearestLine(edit.root, start, 1));
}

/** Takes an empty item or paragraph out of what holds it, and goes on with a paragraph where it stood. */
function leaveParent(edit: Edit, item: Cursor): void {
  const list = item.parent!;
  if (!edit.guide || list.isRootElement) refuse(NOTHING_TO_SPLIT);
  const isOnlyItem = list.node.children.every((child) => child === item.node || child.text?.trim() === "");
  const removed = isOnlyItem ? list : item;
  edit.remove(removed.pos, removed.end);
  const pos = isOnlyItem ? list.pos : openUp(edit, item.pos, list);
  const places = [pos, ...furtherOut(edit, pos)].filter((place) => edit.at(pos).parent.contains(place));
  edit.firstOf(places.flatMap((place) => [...paragraphsAt(edit, place)]));
}
