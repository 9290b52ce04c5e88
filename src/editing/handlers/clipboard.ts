import { Fragment, type Node } from "prosemirror-model";
import {
  commonParent,
  type Cursor,
  dropRepeatedNamespaces,
  holdsRawText,
  isBetweenBlocks,
  mapChildren,
  markedText,
  placeAt,
  plainText,
  referenceProblem,
  rootElement,
  schema,
  standaloneXml,
  withEntitiesExpanded,
} from "../../model/index.ts";
import { asPart, atOnce, type Progressing, withoutIllegalCharacters } from "../../xml/index.ts";
import type { Edit, Range } from "../edit.ts";
import { withUnusedIds } from "../ids.ts";
import { nearestLine } from "../navigation.ts";
import { outcomeOf, refuse } from "../refusal.ts";
import { blockOf, isBlankElement, isTablePart } from "../rules.ts";
import { deleteSelection } from "./deletion.ts";
import { pressEnter } from "./enter.ts";
import { fitInSteps } from "./fitting.ts";
import { rowLike, withoutLooseCells, withWholeRows } from "./table-paste.ts";
import { keepsLineBreaks, typeText } from "./typing.ts";

/** The flavours of a clipboard. Paste takes the richest that it can use. */
export interface ClipboardContent {
  readonly text?: string;
  readonly html?: string;
  /** Balanced XML. */
  readonly xml?: string;
  /** If `xml` refers to entities, the same with their values, for a document that does not declare them. */
  readonly expandedXml?: string;
  /** Whether the copy began or ended in the middle of its first or last block. */
  readonly openStart?: boolean;
  readonly openEnd?: boolean;
  /** Whether it is a rectangle of cells, which in a table is pasted over other cells. */
  readonly isCells?: boolean;
}

export function copyRange(root: Cursor, selected: Range): ClipboardContent {
  const { from, to } = tightened(root, selected);
  const parent = commonParent(root, from, to);
  const cutsBlock = (pos: number): boolean => blockOf(placeAt(root, pos).parent).depth > parent.depth;
  const content = withWholeRows(parent, { from, to });
  const expanded = withEntitiesExpanded(content);
  return {
    text: plainText(parent, from, to),
    xml: standaloneXml(content, root.context),
    ...(expanded !== content && { expandedXml: standaloneXml(expanded, root.context) }),
    openStart: cutsBlock(from),
    openEnd: cutsBlock(to),
  };
}

/** Leaves out the nodes that a range touches without taking anything from them. */
function tightened(root: Cursor, range: Range): Range {
  let { from, to } = range;
  while (from < to && placeAt(root, from).atEnd) from++;
  while (from < to && placeAt(root, to).atStart) to--;
  return { from, to };
}

export const paste = (edit: Edit, clipboard: ClipboardContent): void => atOnce(pasteInSteps(edit, clipboard));

export function* pasteInSteps(edit: Edit, clipboard: ClipboardContent): Progressing<void> {
  const { text, expandedXml } = clipboard;
  const xml =
    expandedXml && clipboard.xml && !knowsEntities(edit, clipboard.xml) ? expandedXml : clipboard.xml;
  const takesMarkup = !holdsRawText(edit.at(edit.selection.from).parent.node);
  if (xml && (takesMarkup || text === undefined)) return yield* pasteXml(edit, xml, clipboard);
  if (!text) refuse("The clipboard holds no text or XML.");
  pasteText(edit, text);
}

function knowsEntities(edit: Edit, xml: string): boolean {
  const isResolved = (node: Node): boolean => !referenceProblem(node) && node.children.every(isResolved);
  let isKnown = false;
  outcomeOf(() => (isKnown = parsePasted(edit, xml).content.every(isResolved)));
  return isKnown;
}

/** Each line of the text becomes a paragraph, where the block can be split. */
export function pasteText(edit: Edit, pasted: string): void {
  // Word writes its line and page breaks as characters that XML forbids.
  const text = withoutIllegalCharacters(pasted.replace(/(?<=\S)[\v\f](?=\S)/g, " "));
  if (!text) refuse("XML allows none of these characters.");
  deleteSelection(edit);
  if (keepsLineBreaks(edit.caret)) return typeText(edit, text);
  const lines = text.split(/[ \t]*[\r\n][ \t\r\n]*/).filter(Boolean);
  if (lines.length === 0) return typeText(edit, " ");
  const last = lines.pop()!;
  for (let index = 0; index < lines.length; index++) {
    typeText(edit, lines[index]!);
    const lineEnd = edit.head;
    edit.firstOf([() => splitForLine(edit), () => typeText(edit, " ")]);
    if (index === 1 && repeatBlock(edit, lineEnd, lines[index]!, lines.slice(2))) break;
  }
  typeText(edit, last);
}

/** If a line got a block to itself, the other lines get copies of it in one step, however many they are. */
function repeatBlock(edit: Edit, lineEnd: number, line: string, others: readonly string[]): boolean {
  const { root, head } = edit;
  if (others.length === 0 || lineEnd >= head) return false;
  const parent = commonParent(root, lineEnd, head);
  const block = edit.at(lineEnd).parent.closest(({ depth }) => depth === parent.depth + 1);
  if (block?.node.textContent !== line) return false;
  const saying = (node: Node, text: string): Node =>
    node.isText ? schema.text(text) : node.copy(mapChildren(node.content, (child) => saying(child, text)));
  const copies = Fragment.fromArray(others.map((text) => saying(block.node, text.replaceAll("\t", " "))));
  const insert = (): void =>
    void edit.insert(block.end, withUnusedIds(root, edit.context, copies, parent.scope));
  edit.firstOf([insert, () => {}]);
  return edit.root !== root;
}

function splitForLine(edit: Edit): void {
  const { root } = edit;
  pressEnter(edit);
  if (edit.root === root && !edit.caret.parent.isEmpty) refuse("The line has no block of its own.");
}

/** In characters. Less is read in a moment. */
const LONG_XML = 100_000;

function* pasteXml(edit: Edit, xml: string, clipboard: ClipboardContent): Progressing<void> {
  deleteSelection(edit);
  const { parent } = edit.caret;
  function* read(context: Cursor): Progressing<Fragment> {
    const parsed = parsePasted(edit, xml, context);
    if (xml.length > LONG_XML) yield 0.3;
    const content = withUnusedIds(edit.root, edit.context, parsed, context.scope);
    if (xml.length > LONG_XML) yield 0.5;
    return content;
  }
  if (!parent.style.preservesSpace) return yield* pasteContent(edit, yield* read(parent), clipboard);
  // What preformatted text cannot hold lands outside it, where its indentation is layout.
  const outside = parent.closest(({ style }) => !style.preservesSpace) ?? parent;
  yield* edit.firstOfInSteps([
    () => edit.select(edit.insert(edit.head, atOnce(read(parent)))),
    () => pasteContent(edit, atOnce(read(outside)), clipboard),
  ]);
}

function* pasteContent(
  edit: Edit,
  pasted: Fragment,
  { openStart, openEnd }: ClipboardContent,
): Progressing<void> {
  const row = rowLike(edit, pasted);
  if (row) {
    const end = edit.insert(row.contains(edit.head) ? row.end : edit.head, pasted);
    return edit.select(nearestLine(edit.root, end, -1));
  }
  const { parent } = edit.caret;
  const content = edit.guide ? withoutLooseCells(parent, pasted) : pasted;
  if (content.size === 0) refuse("These cells are empty, and a row must keep the cells it has.");
  const host = blockOf(parent);
  const wasInLine = !isBetweenBlocks(edit.caret);
  const isPlaceholder = isBlankElement(host) && host.tag.attributes.length === 0 && !host.isRootElement;
  yield* asPart(fitInSteps(edit, edit.head, content), 0.5, 1);

  const last = edit.caret.before;
  if (!last?.isBlock || last.kind !== "element") return;
  // Content that lost tags on its way in has no known start, and no seams to close.
  const start = edit.head - content.size;
  const isIntact = start >= 0 && markedText(edit.root.node.content, start, edit.head) === markedText(content);
  const tryTo = (way: () => void): void => edit.firstOf([way, () => {}]);
  if (isIntact && wasInLine && openEnd && !isPlaceholder) tryTo(() => mergeAt(edit, edit.head, true));
  if (isBetweenBlocks(edit.caret)) edit.select(nearestLine(edit.root, edit.head, -1));
  if (!isIntact) return;
  if (isPlaceholder && !isTablePart(host) && edit.at(start).before?.node === host.node)
    tryTo(() => edit.remove(host.pos, host.end));
  else if (wasInLine && openStart) tryTo(() => mergeAt(edit, start, false));
}

export function parsePasted(edit: Edit, xml: string, parent = edit.caret.parent): Fragment {
  const context = parent.closest(({ kind }) => kind === "element") ?? rootElement(edit.root);
  const parsed = edit.parse(withoutIllegalCharacters(xml).replace(PROLOG, ""), context);
  if (parsed.size === 0) refuse("The clipboard holds no text or XML.");
  return dropRepeatedNamespaces(parsed, context.scope, edit.context.dtd);
}

/** A whole file may be pasted; its declaration and a DOCTYPE with no subset are dropped. */
const PROLOG = /^\s*<\?xml\s[^>]*\?>\s*(?:<!DOCTYPE[^>[]*>\s*)?|^\s*<!DOCTYPE[^>[]*>\s*/;

/** Joins a block that the copy cut through with the half of its namesake that the paste made. */
function mergeAt(edit: Edit, seam: number, takesCaret: boolean): void {
  for (let pos = seam; ; pos--) {
    const { before, after } = edit.at(pos);
    if (!before?.isBlock || before.kind !== "element" || before.tag.name !== after?.tag.name) return;
    if (isTablePart(before)) return;
    edit.join(pos);
    if (takesCaret) edit.select(pos - 1);
  }
}
