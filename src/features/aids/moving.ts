/** Taking content from one place to another: Move Up and Down, drag and drop, and pasting beside an element. */
import { Fragment } from "prosemirror-model";
import type { Work } from "../../base/index.ts";
import {
  balancedRange,
  type ClipboardContent,
  copyRange,
  deleteRange,
  type Direction,
  type Edit,
  keepConditions,
  moveNodes,
  nearestLine,
  opposite,
  outside,
  parsePasted,
  refuse,
  withFilledElements,
  withUnusedIds,
  wrappings,
} from "../../edit/index.ts";
import { type Cursor, rootElement, schema } from "../../model/index.ts";
import { withoutIllegalCharacters } from "../../xml/index.ts";
import { paste, xmlFor } from "../paste/index.ts";
import { type CellSelection, moveLines, selectedCells, tableAround } from "../tables/index.ts";
import { currentNode, wholeNodes } from "./selected.ts";

/** Swaps nodes with what is next to them. The selection keeps its place in them. */
function swap(edit: Edit, nodes: readonly Cursor[], direction: Direction): void {
  const [first, last] = [nodes[0]!, nodes.at(-1)!];
  const sibling = direction < 0 ? first.previousSibling : last.nextSibling;
  if (!sibling || (first.isBlock && !sibling.isBlock))
    refuse(`This \`${first.tag.name}\` is the ${direction < 0 ? "first" : "last"} already.`);
  const { anchor, head } = edit;
  moveNodes(edit, nodes, outside(sibling, direction), false);
  const { from, to } = edit.selection;
  const moved = (pos: number): number => Math.min(Math.max(pos + from - first.pos, from), to);
  edit.select(moved(anchor), moved(head));
}

/**
 * The selected nodes, or else the innermost block that has a choice of places among its siblings: from a
 * title that is the section, and from a cell the row. Both directions agree on it, so one undoes the other.
 */
function movable(
  edit: Edit,
  direction: Direction,
  accepts: (trial: (edit: Edit) => void) => boolean,
): Cursor[] {
  const selected = wholeNodes(edit);
  if (selected.length > 0) return selected;
  const range = balancedRange(edit.root, edit.selection);
  const spanned = wholeNodes(edit, range);
  if (spanned.length > 1 && spanned.every(({ isBlock }) => isBlock)) return spanned;
  const blocks = [...currentNode(edit).ancestry()].filter((node) => node.isBlock && node.parent?.parent);
  const canGo = (block: Cursor): boolean =>
    joinedRows(edit, block) !== undefined ||
    [direction, opposite(direction)].some((side) => accepts((trial) => swap(trial, [block], side)));
  return [blocks.find(canGo) ?? refuse("Nothing here can change places with its neighbour.")];
}

/** `accepts` says whether an edit would be made. */
export function moveUpOrDown(
  edit: Edit,
  direction: Direction,
  accepts: (trial: (edit: Edit) => void) => boolean,
): Work<void> {
  const nodes = movable(edit, direction, accepts);
  const joined = joinedRows(edit, nodes[0]!);
  return joined ? moveLines(edit, joined, "row", direction) : swap(edit, nodes, direction);
}

/** The selected cells, if `first` is a row of a table whose cells span rows. There two rows cannot simply change places. */
function joinedRows(edit: Edit, first: Cursor): CellSelection | undefined {
  const table = tableAround(edit)?.table;
  if (!table || first.depth <= table.depth || first.style.display !== "table-row") return undefined;
  const rows = selectedCells(edit);
  return rows.grid.cells.some(({ rowspan }) => rowspan > 1) ? rows : undefined;
}

/** Moves or copies the selection to a position. What does not fit there as it is goes in as a paste would. */
export function dropSelection(edit: Edit, pos: number, isCopy: boolean): void {
  const range = withFilledElements(edit.root, edit.selection);
  if (range.from === range.to) refuse("Select what to move first.");
  if (!isCopy && range.from <= pos && pos <= range.to) return;
  const nodes = wholeNodes(edit, range);
  const cutAndPaste = (): void => {
    const root = rootElement(edit.root);
    if (!root.contains(range.from) || !root.contains(range.to))
      refuse("The selection reaches outside the root element, which must stay where it is.");
    const content = copyRange(edit.root, range);
    const target = edit.track(pos);
    if (!isCopy) deleteRange(edit, range);
    const start = edit.track(target(), -1);
    edit.select(target());
    paste(edit, content);
    if (start() < edit.head) edit.select(start(), edit.head);
  };
  edit.firstOf(nodes.length > 0 ? [() => moveNodes(edit, nodes, pos, isCopy), cutAndPaste] : [cutAndPaste]);
}

export type PastePlace = "before" | "after" | "child";

const looksLikeXml = (text: string): boolean => /^\s*<[^]*>\s*$/.test(text);

/** Pastes beside the current or selected elements, or at their end, and nowhere else. Text that is markup counts as XML. */
export function pasteAt(edit: Edit, where: PastePlace, clipboard: ClipboardContent): void {
  const [xml, text = ""] = [xmlFor(edit, clipboard), clipboard.text];
  const [first = currentNode(edit), ...others] = wholeNodes(edit);
  const last = others.at(-1) ?? first;
  const pos = { before: first.pos, after: last.end, child: last.contentEnd }[where];
  const { parent } = edit.at(pos);
  const markup = xml ?? (looksLikeXml(text) ? text : undefined);
  const plain = withoutIllegalCharacters(text)
    .replace(/[ \t\r\n]+/g, " ")
    .trim();
  if (!markup && !plain) refuse("The clipboard holds no text or XML.");
  const content = markup
    ? withUnusedIds(edit.root, edit.context, parsePasted(edit, markup, parent), parent.scope)
    : Fragment.from(schema.text(plain));
  const insertions = edit.watchInsertions();
  edit.firstOf([() => edit.select(edit.insert(pos, content)), ...wrappings(edit, pos, content, true)]);
  keepConditions(edit, insertions()[0]!, clipboard);
  edit.select(nearestLine(edit.root, edit.head, -1));
}
