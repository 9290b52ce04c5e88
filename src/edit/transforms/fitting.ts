/**
 * Finds a valid home for content at or near a position. The ways are tried from the least
 * surprising to the most: as it is, beside a namesake, wrapped, next door, between the halves of a
 * split ancestor, further out, and at last with some or all of its markup taken off.
 */
import { Fragment, type Node } from "prosemirror-model";
import {
  asPart,
  atOnce,
  forEachInSlices,
  mapPatiently,
  type Progressing,
  slicesOf,
} from "../../base/index.ts";
import {
  type Cursor,
  holdsRawText,
  isBetweenBlocks,
  isElement,
  schema,
  standaloneXml,
  stringValue,
  tagOf,
} from "../../model/index.ts";
import { escapeAttribute } from "../../xml/index.ts";
import { ownConditions } from "../conditions.ts";
import type { Edit } from "../edit.ts";
import { idAttributesOf } from "../ids.ts";
import { type Direction, isAtEdge, isOpaque, lineAround, neighbour, outside } from "../navigation.ts";
import { isAside, isTablePart, nameLike } from "../rules.ts";
import type { Way } from "../trial.ts";
import { checkUnlocked } from "../well-formedness.ts";

/** Leaves the caret after the content. */
export const fit = (edit: Edit, pos: number, content: Fragment): void =>
  atOnce(fitInSlices(edit, pos, content));

/** `sparesLines` keeps the content out of the text of the lines nearby. */
export function fitInSlices(
  edit: Edit,
  pos: number,
  content: Fragment,
  sparesLines = false,
): Progressing<void> {
  if (edit.heedsLocks) checkUnlocked(edit.at(pos).parent);
  return edit.firstOfInSlices(withPauses(fittings(edit, pos, content, sparesLines)));
}

/** How many ways it takes is not known, so each counts for this share of what is left. */
const SHARE_OF_A_WAY = 0.1;

function* withPauses(ways: Iterable<Way>): Generator<Way> {
  let done = 0;
  for (const way of ways) {
    const [from, to] = [done, (done += (1 - done) * SHARE_OF_A_WAY)];
    yield function* () {
      if (from > 0) yield from;
      yield* asPart(slicesOf(way()), from, to);
    };
  }
}

/** The nodes of some content that would be blocks in a parent. */
function blocksIn(parent: Cursor, content: Fragment): Cursor[] {
  const nodes = [...parent.holding(content).children()];
  const verdicts = mapPatiently("blocks", content.size, nodes, ({ isBlock }) => isBlock);
  return nodes.filter((_, index) => verdicts[index]);
}

function* fittings(edit: Edit, pos: number, content: Fragment, sparesLines: boolean): Generator<Way> {
  const { parent } = edit.at(pos);
  const blocks = blocksIn(parent, content).filter(({ kind }) => kind === "element");
  const ancestors = splittableAncestors(parent);
  const namesake = ancestors.find(({ tag }) => tag.name === blocks[0]?.tag.name);
  const isBesideNamesake =
    namesake && (namesake.node.children.some((child) => child.isText) || namesake.isEmpty);

  if (isBesideNamesake) yield () => place(edit, openUp(edit, pos, namesake), content, namesake);
  yield () => place(edit, pos, content);
  if (parent.closest(({ kind }) => kind === "reference")) return;
  if (holdsRawText(parent.node) && !content.content.some(isElement)) return;
  // A note among the blocks goes beside the note at the caret, and not into a list that is made up to hold it.
  const peer = ancestors.find(({ tag }) => blocks.some((block) => block.tag.name === tag.name));
  for (const each of new Set([isBesideNamesake ? undefined : namesake, peer]))
    if (each) yield () => place(edit, openUp(edit, pos, each), content, each);
  const bare = (): Fragment | undefined => withoutOuterTags(edit, content, parent);
  const isParagraph =
    content.childCount === 1 && blocks[0]?.tag.localName === edit.context.rules.naturalElements[0];
  const words = isParagraph && !isBetweenBlocks(edit.at(pos)) && bare();
  if (words) yield () => place(edit, pos, words);
  yield* wrappings(edit, pos, content, true);
  // Only words that are put between lines go into the text of one. Blocks never do, nor does what has a line of its own.
  const isInLine = parent.hasText || parent.style.preservesSpace;
  const keepsOut =
    sparesLines || blocks.length > 0 || isInLine || edit.guide?.takesText(edit.at(pos)) === true;
  const isOtherLine = (near: number): boolean =>
    edit.at(near).parent.hasText && !edit.at(near).parent.contains(pos);
  for (const near of nextDoor(edit, pos))
    if (!(keepsOut && isOtherLine(near))) yield () => place(edit, near, content);
  if (!edit.guide) return;

  const mayLeaveLine = blocks.length > 0 || content.content.some(isElement);
  for (const ancestor of mayLeaveLine ? ancestors : []) {
    if (blocks.length === 0 && ancestor.isBlock) break;
    yield function* () {
      const between = openUp(edit, pos, ancestor);
      const ways = [() => place(edit, between, content), ...wrappings(edit, between, content, true)];
      yield* edit.firstOfInSlices(withPauses(ways));
      mendHalves(edit, ancestor, pos);
    };
  }
  if (content.childCount > 1 && content.content.some(isElement))
    yield () => fitOneByOne(edit, pos, content, keepsOut);
  const isOneLine = blocks.length === 0 || (content.childCount === 1 && blocks[0]!.hasText);
  const line = isOneLine && bare();
  if (line) yield () => fitInSlices(edit, pos, line, keepsOut);
  yield* wrappings(edit, pos, content, false);
  for (const far of furtherOut(edit, pos)) {
    yield () => place(edit, far, content);
    yield* wrappings(edit, far, content, true);
  }
  const lines = !isOneLine && bare();
  if (lines) yield () => fitInSlices(edit, pos, lines, keepsOut);
}

function* fitOneByOne(edit: Edit, pos: number, content: Fragment, sparesLines: boolean): Progressing<void> {
  edit.select(pos);
  const blocks = new Set(blocksIn(edit.at(pos).parent, content).map(({ index }) => index));
  const followsGap = (index: number): boolean => content.child(index - 1).text?.trim() === "";
  yield* forEachInSlices([...content.content.entries()], function* ([index, node]) {
    const isBesideBlock = blocks.has(index - 1) || blocks.has(index + 1);
    if (isBesideBlock && node.text?.trim() === "") return;
    const insertions = edit.watchInsertions();
    yield* fitInSlices(edit, edit.head, Fragment.from(node), sparesLines);
    if (index > 0 && (blocks.has(index) || blocks.has(index - 1) || followsGap(index)))
      keepApart(edit, insertions()[0]!.from);
  });
}

/** Blocks that have lost their tags and come to stand in one line get a space between them. */
export function keepApart(edit: Edit, pos: number): void {
  const { from, to } = lineAround(edit.root, pos);
  const { node } = edit.root;
  if (/\S$/.test(node.textBetween(from, pos)) && /^\S/.test(node.textBetween(pos, to)))
    edit.succeeds(() => void edit.insertText(pos, " "));
}

function place(edit: Edit, pos: number, content: Fragment, split?: Cursor): void {
  edit.select(edit.insert(pos, content));
  if (split) mendHalves(edit, split, pos);
}

/** The ways to put content at a position inside new elements. */
export function* wrappings(edit: Edit, pos: number, content: Fragment, naturalOnly: boolean): Generator<Way> {
  const first =
    content.content.find((node) => isElement(node) || stringValue(node).trim()) ?? content.firstChild!;
  for (const chain of edit.guide?.wrappers(edit.at(pos), first, naturalOnly) ?? []) {
    yield () => {
      const wrapped = chain.reduceRight((inner, wrapper) => Fragment.from(wrapper.copy(inner)), content);
      edit.select(edit.insert(pos, wrapped) - chain.length);
      for (let depth = chain.length - 1; depth >= 0; depth--) edit.complete(pos + depth);
    };
  }
}

/** Innermost first. Cells, rows and the root never split. */
function splittableAncestors(parent: Cursor): Cursor[] {
  const ancestors: Cursor[] = [];
  for (const node of parent.ancestry()) {
    if (node.kind === "document" || node.isRootElement || isTablePart(node) || node.style.preservesSpace)
      break;
    ancestors.push(node);
  }
  return ancestors;
}

/** Gives a position among the siblings of `ancestor`, splitting it only if there is content on both sides. */
export function openUp(edit: Edit, pos: number, ancestor: Cursor): number {
  let current = pos;
  for (const node of edit.at(pos).parent.ancestry()) {
    const { atStart, atEnd, parent } = edit.at(current);
    if (atEnd) current++;
    else if (atStart) current--;
    else current = edit.split(current, parent) - 1;
    if (node.depth === ancestor.depth) break;
  }
  return current;
}

/** Completes what `openUp` split: the nodes that now end before the inserted content and start after it. */
function mendHalves(edit: Edit, ancestor: Cursor, pos: number): void {
  let after = edit.caret.parent.closest(({ depth }) => depth === ancestor.depth)?.end ?? edit.head;
  const halves: number[] = [];
  for (let node = edit.at(after).after; node?.kind === "element"; node = edit.at(++after).after)
    halves.push(node.pos);
  for (const half of halves.reverse()) edit.complete(half);
  if (pos > ancestor.contentStart) edit.complete(ancestor.pos);
}

/** How many tags away a position still counts as the same place. */
const NEXT_DOOR_TAGS = 6;

/** The positions that only tags separate from this one, nearest first. */
function nextDoor(edit: Edit, pos: number): number[] {
  const walk = (direction: Direction): number[] => {
    const positions: number[] = [];
    for (let current = pos; positions.length < NEXT_DOOR_TAGS;) {
      const here = edit.at(current);
      const node = neighbour(here, direction);
      const leavesCell = !node && here.parent.style.display === "table-cell";
      if ((!node && (!isAtEdge(here, direction) || !here.parent.parent)) || leavesCell) break;
      // Words would be lost from sight in an index term, or from their place beyond reused content.
      if (node && (node.isReplaced || (current !== pos && isAside(node, edit.context.rules)))) break;
      current =
        node && (node.kind !== "element" || isOpaque(node)) ? outside(node, direction) : current + direction;
      positions.push(current);
    }
    return positions;
  };
  const ranked = [walk(1), walk(-1)].flatMap((positions) => positions.map((each, rank) => ({ each, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ each }) => each);
}

/** How many following siblings to pass, at each level, in search of a place. */
const FURTHER_SIBLINGS = 8;

/** The places after a position, level by level outwards: between later siblings and just inside them. */
export function* furtherOut(edit: Edit, pos: number): Generator<number> {
  let from = pos;
  for (const parent of edit.at(pos).parent.ancestry()) {
    if (parent.kind === "document") return;
    if (from !== pos) yield from;
    let sibling = parent.childAfter(from);
    for (let passed = 0; sibling && passed < FURTHER_SIBLINGS; passed++, sibling = sibling.nextSibling) {
      if (sibling.kind === "element" && sibling.isBlock && !sibling.hasText) yield sibling.contentStart;
      yield sibling.end;
    }
    from = parent.end;
  }
}

/** The content with its top-level elements replaced by what they hold; undefined if that is no help, or loses something. */
function withoutOuterTags(edit: Edit, content: Fragment, parent: Cursor): Fragment | undefined {
  const elements = content.content.filter(isElement);
  const speaksByAttributes = (node: Node): boolean =>
    node.content.size === 0 && tagOf(node).attributes.length > 0;
  const holder = parent.holding(content);
  const outer = new Map(Array.from(holder.children(), (child) => [child.index, child]));
  // Without their tags, a draft comment would be body text, and a conditional passage would be for everyone.
  const needsItsTags = (node: Cursor): boolean =>
    node.isReplaced || ownConditions(node).length > 0 || isAside(node, edit.context.rules);
  if (elements.length === 0 || elements.some(speaksByAttributes) || [...outer.values()].some(needsItsTags))
    return undefined;
  const nodes = content.content.flatMap((node, index): readonly Node[] => {
    if (!isElement(node)) return [node];
    const { isBlock, style } = outer.get(index)!;
    // In a preformatted parent every element would seem so too, and its layout would turn into text.
    const inner =
      style.preservesSpace && !parent.style.preservesSpace
        ? edit.parse(standaloneXml(node.content, edit.context), parent)
        : node.content;
    const needsSpace =
      index > 0 &&
      (isBlock || outer.get(index - 1)?.isBlock) &&
      !outer.get(index)!.holding(inner).firstChild?.isBlock;
    const words = isBlock ? withIdOf(edit, outer.get(index)!, inner) : inner;
    return needsSpace ? [schema.text(" "), ...words.content] : words.content;
  });
  return nodes.length > 0 ? Fragment.fromArray(nodes) : undefined;
}

/** The words of a block that loses its tags, in a phrase that takes over its id. */
function withIdOf(edit: Edit, block: Cursor, words: Fragment): Fragment {
  const [id] = idAttributesOf(block.tag, edit.context);
  const { phrase } = edit.context.rules;
  if (!id || !phrase || words.size === 0 || [...block.children()].some(({ isBlock }) => isBlock))
    return words;
  const name = nameLike(block, phrase);
  // Outside the root element, even a phrase is a block.
  if (name === block.tag.name) return words;
  const holder = edit.parse(`<${name} ${id.name}="${escapeAttribute(id.value, '"')}"/>`, block).firstChild!;
  return Fragment.from(holder.copy(words));
}
