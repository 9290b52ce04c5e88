import type { Fragment } from "prosemirror-model";
import {
  commonParent,
  type Cursor,
  dropRepeatedNamespaces,
  holdsRawText,
  isBetweenBlocks,
  placeAt,
  plainText,
  rootElement,
  standaloneXml,
} from "../../model/index.ts";
import { withoutIllegalCharacters } from "../../xml/index.ts";
import type { Edit, Range } from "../edit.ts";
import { withUnusedIds } from "../ids.ts";
import { nearestLine } from "../navigation.ts";
import { refuse } from "../refusal.ts";
import { blockOf, isBlankElement } from "../rules.ts";
import { deleteSelection } from "./deletion.ts";
import { pressEnter } from "./enter.ts";
import { fit } from "./fitting.ts";
import { keepsLineBreaks, typeText } from "./typing.ts";

/** The flavours of a clipboard. Paste takes the richest that it can use. */
export interface ClipboardContent {
  readonly text?: string;
  readonly html?: string;
  /** Balanced XML. */
  readonly xml?: string;
  /** Whether the copy began or ended in the middle of its first or last block. */
  readonly openStart?: boolean;
  readonly openEnd?: boolean;
}

export function copyRange(root: Cursor, selected: Range): ClipboardContent {
  const { from, to } = tightened(root, selected);
  const parent = commonParent(root, from, to);
  const cutsBlock = (pos: number): boolean => blockOf(placeAt(root, pos).parent).depth > parent.depth;
  return {
    text: plainText(parent, from, to),
    xml: standaloneXml(root.node.slice(from, to).content, root.context),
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

export function paste(edit: Edit, clipboard: ClipboardContent): void {
  const { text, xml } = clipboard;
  const takesMarkup = !holdsRawText(edit.at(edit.selection.from).parent.node);
  if (xml && (takesMarkup || text === undefined)) return pasteXml(edit, xml, clipboard);
  if (!text) refuse("The clipboard holds no text or XML.");
  pasteText(edit, text);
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
  lines.forEach((line, index) => {
    if (index > 0) edit.firstOf([() => splitForLine(edit), () => typeText(edit, " ")]);
    typeText(edit, line);
  });
}

function splitForLine(edit: Edit): void {
  const { root } = edit;
  pressEnter(edit);
  if (edit.root === root && !edit.caret.parent.isEmpty) refuse("The line has no block of its own.");
}

function pasteXml(edit: Edit, xml: string, { openStart, openEnd }: ClipboardContent): void {
  deleteSelection(edit);
  const { parent } = edit.caret;
  const content = withUnusedIds(edit.root, edit.context, parsePasted(edit, xml), parent.scope);
  const host = blockOf(parent);
  const wasInLine = !isBetweenBlocks(edit.caret);
  const isPlaceholder = isBlankElement(host) && host.tag.attributes.length === 0 && !host.isRootElement;
  fit(edit, edit.head, content);

  const last = edit.caret.before;
  if (!last?.isBlock || last.kind !== "element") return;
  const start = edit.head - content.size;
  const tryTo = (way: () => void): void => edit.firstOf([way, () => {}]);
  if (wasInLine && openEnd && !isPlaceholder) tryTo(() => mergeAt(edit, edit.head, true));
  if (isBetweenBlocks(edit.caret)) edit.select(nearestLine(edit.root, edit.head, -1));
  if (isPlaceholder && host.end === start) tryTo(() => edit.remove(host.pos, host.end));
  else if (wasInLine && openStart && start >= 0) tryTo(() => mergeAt(edit, start, false));
}

export function parsePasted(edit: Edit, xml: string): Fragment {
  const context = edit.caret.parent.closest(({ kind }) => kind === "element") ?? rootElement(edit.root);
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
    edit.join(pos);
    if (takesCaret) edit.select(pos - 1);
  }
}
