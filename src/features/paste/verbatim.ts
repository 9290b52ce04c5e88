/**
 * Pastes XML or plain text as it is, where nothing is to be converted. Rows and cells keep the grid of
 * their table.
 */
import { Fragment, type Node } from "prosemirror-model";
import { asPart, atOnce, mapPatiently, type Progressing, separately } from "../../base/index.ts";
import {
  type ClipboardContent,
  conditionsLeft,
  conditionsOver,
  deleteSelection,
  type Edit,
  fitInSlices,
  flatRanges,
  isPlaceholder,
  isTablePart,
  keepConditions,
  keepsLineBreaks,
  lineAround,
  nearestLine,
  nextLine,
  noteLostConditions,
  outcomeOf,
  ownConditions,
  parsePasted,
  refuse,
  runHooks,
  type Setting,
  settingsWithout,
  spelled,
  typeText,
  withUnusedIds,
} from "../../edit/index.ts";
import {
  commonParent,
  type Cursor,
  holdsRawText,
  isElement,
  mapChildren,
  referenceProblem,
  schema,
} from "../../model/index.ts";
import { withoutIllegalCharacters } from "../../xml/index.ts";
import { pressEnter } from "../keys/index.ts";
import { Seams } from "./seams.ts";

export const paste = (edit: Edit, clipboard: ClipboardContent): void =>
  atOnce(pasteInSlices(edit, clipboard));

export function* pasteInSlices(edit: Edit, clipboard: ClipboardContent): Progressing<void> {
  const [xml, text] = [xmlFor(edit, clipboard), clipboard.text];
  deleteSelection(edit);
  const takesMarkup = !holdsRawText(edit.caret.parent.node);
  if (xml && (takesMarkup || text === undefined)) return yield* pasteXml(edit, xml, clipboard);
  if (!text) refuse("The clipboard holds no text or XML.");
  yield* pasteText(edit, text);
  if (xml && edit.caret.parent.kind === "cdata") checkConditions(edit, xml, clipboard);
}

/** A CDATA section takes only the words. */
function checkConditions(edit: Edit, xml: string, { conditions = [] }: ClipboardContent): void {
  const { parent } = edit.caret;
  const within = (node: Cursor): Setting[] =>
    [...node.children()].flatMap((child) => [...ownConditions(child), ...within(child)]);
  const all = [...conditions];
  outcomeOf(() => all.push(...within(parent.parent!.holding(parsePasted(edit, xml)))));
  const lost = settingsWithout(all, conditionsOver(parent));
  if (lost.length > 0) noteLostConditions(edit, lost.slice(0, 1));
}

/** The clipboard's XML, with its entities expanded unless this document declares them all. */
export const xmlFor = (edit: Edit, { xml, expandedXml }: ClipboardContent): string | undefined =>
  expandedXml && xml && !knowsEntities(edit, xml) ? expandedXml : xml;

function knowsEntities(edit: Edit, xml: string): boolean {
  const isResolved = (node: Node): boolean => !referenceProblem(node) && node.children.every(isResolved);
  let isKnown = false;
  outcomeOf(() => (isKnown = parsePasted(edit, xml).content.every(isResolved)));
  return isKnown;
}

/** Each line of the text becomes a paragraph, where the block can be split. */
export function* pasteText(edit: Edit, pasted: string): Progressing<void> {
  // Word writes its line and page breaks as characters that XML forbids.
  const text = separately("legal", pasted.length, () =>
    withoutIllegalCharacters(pasted.replace(/[\v\f](?<=\S.)(?=\S)/g, " ")),
  );
  if (!text) refuse("XML allows none of these characters.");
  deleteSelection(edit);
  if (keepsLineBreaks(edit.caret)) return typeText(edit, text);
  const lines = [...separately("split", text.length, () => linesOf(text))];
  if (lines.length === 0) return typeText(edit, " ");
  const last = lines.pop()!;
  if (lines.length === 0) return typeText(edit, last);
  while (edit.caret.atStart && !edit.caret.atEnd && !edit.caret.parent.isBlock) edit.select(edit.head - 1);
  typeText(edit, lines[0]!);
  const { from, to } = lineAround(edit.root, edit.head);
  // At the start of a block the lines go above it, so that its id stays with its own text.
  function* above(): Progressing<void> {
    edit.remove(from, edit.head);
    splitForLine(edit);
    const start = edit.track(edit.head);
    edit.select(nextLine(edit.root, edit.head, -1) ?? refuse("There is no line above."));
    if (!edit.caret.parent.isEmpty) refuse("The line has no block of its own.");
    typeText(edit, lines[0]!);
    yield* typeLines(edit, lines.slice(1));
    edit.select(start());
    typeText(edit, last);
  }
  const isAhead = from + lines[0]!.length === edit.head && edit.head < to;
  yield* edit.firstOfInSlices([
    ...(isAhead ? [above] : []),
    () => typeLines(edit, [...lines.slice(1), last]),
  ]);
}

/** Without the spaces beside its line breaks, and without blank lines. */
function linesOf(text: string): string[] {
  const all = text.split(/[\r\n]/);
  const trimmed = (line: string, index: number): string => {
    let [from, to] = [0, line.length];
    while (index > 0 && /[ \t]/.test(line.charAt(from))) from++;
    while (index < all.length - 1 && to > from && /[ \t]/.test(line.charAt(to - 1))) to--;
    return line.slice(from, to);
  };
  return all.map(trimmed).filter(Boolean);
}

/** Types each line after a break. */
function* typeLines(edit: Edit, lines: readonly string[]): Progressing<void> {
  for (const [index, line] of lines.entries()) {
    const lineEnd = edit.head;
    edit.firstOf([() => splitForLine(edit), () => typeText(edit, " ")]);
    if (index === 1 && repeatBlock(edit, lineEnd, lines[0]!, lines.slice(1, -1)))
      return typeText(edit, lines.at(-1)!);
    typeText(edit, line);
    if (index > 1) yield index / lines.length;
  }
}

/** If a line got a block to itself, the other lines get copies of it in one step, however many they are. */
function repeatBlock(edit: Edit, lineEnd: number, line: string, others: readonly string[]): boolean {
  const { root, head } = edit;
  if (others.length === 0 || lineEnd >= head) return false;
  const parent = commonParent(root, lineEnd, head);
  const block = edit.at(lineEnd).parent.closest(({ depth }) => depth === parent.depth + 1);
  if (block?.node.textContent !== line.replaceAll("\t", " ")) return false;
  const saying = (node: Node, text: string): Node =>
    node.isText ? schema.text(text) : node.copy(mapChildren(node.content, (child) => saying(child, text)));
  const size = others.reduce((sum, { length }) => sum + length, 0);
  const copies = Fragment.fromArray(
    mapPatiently("lines", size, others, (text) => saying(block.node, text.replaceAll("\t", " "))),
  );
  const insert = (): void =>
    void edit.insert(block.end, withUnusedIds(root, edit.context, copies, parent.scope));
  edit.succeeds(insert);
  return edit.root !== root;
}

function splitForLine(edit: Edit): void {
  const { root } = edit;
  pressEnter(edit);
  const { caret, guide } = edit;
  if (edit.root === root && (!caret.parent.isEmpty || guide?.takesText(caret) === false))
    refuse("The line has no block of its own.");
}

function* pasteXml(edit: Edit, xml: string, clipboard: ClipboardContent): Progressing<void> {
  const { parent } = edit.caret;
  const read = (context: Cursor): Fragment =>
    withUnusedIds(edit.root, edit.context, parsePasted(edit, xml, context), context.scope);
  if (!parent.style.preservesSpace) return yield* pasteContent(edit, read(parent), clipboard);
  // What preformatted text cannot hold lands outside it, where its indentation is layout.
  const outside = parent.closest(({ style }) => !style.preservesSpace) ?? parent;
  yield* edit.firstOfInSlices([
    () => {
      const from = edit.head;
      edit.select(keepConditions(edit, { from, to: edit.insert(from, read(parent)) }, clipboard));
    },
    () => pasteContent(edit, read(outside), clipboard),
  ]);
}

function* pasteContent(edit: Edit, pasted: Fragment, clipboard: ClipboardContent): Progressing<void> {
  const row = rowLike(edit, pasted);
  if (row) {
    const from = row.contains(edit.head) ? row.end : edit.head;
    return runHooks(edit.context, "changeRows", { edit, places: [from], areNew: true }, () => {
      const to = keepConditions(edit, { from, to: edit.insert(from, pasted) }, clipboard);
      edit.select(nearestLine(edit.root, to, -1));
    });
  }
  const content = edit.guide ? withoutLooseCells(edit, pasted) : pasted;
  if (content.size === 0) refuse("These cells are empty, and a row must keep the cells it has.");
  const seams = new Seams(edit);
  const insertions = edit.watchInsertions();
  const { parent } = edit.caret;
  // Blocks take the place of an empty paragraph, even where it could hold them.
  const areBlocks = (): boolean =>
    content.content.every(isElement) &&
    [...parent.holding(content).children()].every(({ isBlock }) => isBlock);
  if (!(
    isPlaceholder(parent, edit.context.rules) &&
    !parent.isRootElement &&
    areBlocks() &&
    edit.succeeds(() => edit.select(edit.insert(parent.end, content)))
  ))
    yield* asPart(fitInSlices(edit, edit.head, content), 0.5, 1);
  const ranges = insertions();
  const [start, end] = [edit.track(ranges[0]!.from, -1), edit.track(edit.head)];
  const isWords = !edit.caret.before?.isBlock;
  // One insertion may lie in another, so each is looked up anew.
  for (let index = clipboard.conditions ? ranges.length - 1 : -1; index >= 0; index--)
    for (const piece of flatRanges(edit.root, insertions()[index]!).reverse())
      keepConditions(edit, piece, clipboard);
  edit.select(end());
  if (!isWords) seams.close({ from: start(), to: end() }, clipboard);
}

const isRow = (node: Cursor): boolean => node.style.display === "table-row";
const isCell = (node: Cursor): boolean => node.style.display === "table-cell";
const holdsCells = (node: Cursor): boolean => /^table-(row|header|footer)/.test(node.style.display);
const widthOf = (row: Cursor): number => [...row.childElements()].filter(isCell).length;

/** The row at the caret, if the content is rows just like it. They belong beside it. */
export function rowLike(edit: Edit, content: Fragment): Cursor | undefined {
  const { parent, before, after } = edit.caret;
  const row = [before, after].find((node) => node && isRow(node)) ?? parent.closest(isRow);
  const incoming = row ? [...row.parent!.holding(content).childElements()] : [];
  const width = row && widthOf(row);
  const isLike = (node: Cursor): boolean => node.tag.name === row!.tag.name && widthOf(node) === width;
  const areLike =
    incoming.length > 0 &&
    isLike(incoming[0]!) &&
    !mapPatiently("rows alike", content.size, incoming, isLike).includes(false);
  return areLike ? row : undefined;
}

/** The content with what its loose cells hold in place of those cells. Inside a table, its rows are loose too. */
export function withoutLooseCells(edit: Edit, content: Fragment): Fragment {
  const { parent } = edit.caret;
  const isInTable = parent.closest(isTablePart) !== undefined;
  const isLoose = (node: Cursor): boolean => isCell(node) || (isInTable && holdsCells(node));
  const whole = parent.holding(content);
  if (!mapPatiently("loose", content.size, [...whole.childElements()], isLoose).includes(true))
    return content;
  const opened = (holder: Cursor): Node[] => {
    const parts = new Map([...holder.childElements()].filter(isLoose).map((part) => [part.node, part]));
    return holder.node.children.flatMap((node, index) => {
      const part = parts.get(node);
      if (!part) return [node];
      const left = conditionsLeft(part, parent);
      if (left.length > 0)
        edit.notices.push(
          `A pasted \`${part.tag.name}\` was limited to ${spelled(left)}. Its text no longer is.`,
        );
      const inner = opened(part);
      const needsSpace = index > 0 && (inner[0]?.isText || part.firstChild?.isBlock === false);
      return needsSpace ? [schema.text(" "), ...inner] : inner;
    });
  };
  return Fragment.fromArray(opened(whole));
}
