/** Chooses what to make of a clipboard: cells for a table, converted HTML, or else its XML or text. */
import { type Cursor, isBetweenBlocks } from "../../model/index.ts";
import type { Work } from "../../xml/index.ts";
import type { Edit, Way } from "../edit.ts";
import { insertBlocks, leaveParagraph, parseNew } from "../handlers/blocks.ts";
import { type ClipboardContent, parsePasted, paste, pasteInSteps, pasteText } from "../handlers/clipboard.ts";
import { deleteSelection } from "../handlers/deletion.ts";
import { keepsLineBreaks } from "../handlers/typing.ts";
import { nearestLine } from "../navigation.ts";
import { outcomeOf, refuse } from "../refusal.ts";
import { isBlankElement, isListItem, isTablePart } from "../rules.ts";
import {
  parseTabSeparated,
  pasteCells,
  selectedCells,
  type Sheet,
  sheetOfValues,
  sheetOfXml,
  tableAround,
} from "../tables/index.ts";
import type { Block } from "./tree.ts";
import { asXml, BlockWriter, splitAtHeading, textOfBlocks } from "./writer.ts";

/** A clipboard whose HTML has been read. */
export interface Pasted extends ClipboardContent {
  readonly blocks?: readonly Block[];
}

/** Gets the address of each pasted image, and gives the one to write in its place. */
export type StoreImages = (addresses: readonly string[]) => Promise<readonly string[]>;

export async function readClipboard(content: ClipboardContent, storeImages?: StoreImages): Promise<Pasted> {
  const { readHtml } = await import("./read-html.ts");
  const { blocks, images } = readHtml(content.html ?? "");
  const stored = images.length > 0 ? await storeImages?.(images.map(({ src }) => src)) : undefined;
  stored?.forEach((address, index) => (images[index]!.src = address));
  return { ...content, blocks, text: content.text || textOfBlocks(blocks) };
}

export function smartPaste(edit: Edit, pasted: Pasted): Work<void> {
  const place = edit.at(edit.selection.from);
  const isPlain = keepsLineBreaks(place);
  const sheet = isPlain ? undefined : cellsFor(edit, pasted);
  if (sheet) return pasteCells(edit, selectedCells(edit), sheet);
  const { blocks = [], text = "" } = pasted;
  if (isPlain && pasted.isCells) return pasteText(edit, text);
  if (isPlain || blocks.length === 0 || !edit.context.rules.paste) return pasteInSteps(edit, pasted);
  deleteSelection(edit);
  // Cells from another vocabulary come by way of their HTML.
  const { xml } = pasted;
  const asCopied = xml ? [() => insertBlocks(edit, parsePasted(edit, xml))] : [];
  return edit.firstOfInSteps([...asCopied, ...conversions(edit, blocks, text), () => pasteText(edit, text)]);
}

/** Whether `smartPaste` would write over cells, and so must see the selection as it is. */
export function pastesCells(edit: Edit, pasted: Pasted): boolean {
  let sheet: Sheet | undefined;
  outcomeOf(() => (sheet = cellsFor(edit, pasted)));
  return sheet !== undefined;
}

/** In a table, a clipboard that holds just a table goes into its cells. */
function cellsFor(edit: Edit, { xml, isCells, blocks, text }: Pasted): Sheet | undefined {
  if (!tableAround(edit) || (xml && !isCells)) return undefined;
  const own = xml && sheetOfXml(edit, xml);
  if (own) return own;
  const [first, ...others] = blocks ?? [];
  if (first?.kind === "table" && first.caption.length === 0 && others.length === 0)
    return writerIn(edit, edit.caret.parent)?.cells(first.sheet);
  if (first || !text?.includes("\t")) return undefined;
  // A spreadsheet gives every row the same number of values. Indented text has nothing before its tabs.
  const rows = parseTabSeparated(text);
  const isSheet =
    rows.every(({ length }) => length > 1 && length === rows[0]!.length) && rows.some(([value]) => value);
  return isSheet
    ? sheetOfValues(rows.map((row) => row.map((value) => asXml(value.replace(/\s*[\n\v]\s*/g, " ")))))
    : undefined;
}

function writerIn({ context: { rules } }: Edit, parent: Cursor): BlockWriter | undefined {
  const [table = () => refuse("This kind of document has no tables.")] = Object.values(
    rules.tables?.kinds ?? {},
  );
  return rules.paste && new BlockWriter(rules.paste(parent), table);
}

/** From the way that keeps the most structure to the one that keeps the least. */
function* conversions(edit: Edit, blocks: readonly Block[], text: string): Generator<Way> {
  const writer = writerIn(edit, edit.caret.parent)!;
  const [only, ...others] = blocks;
  const isInLine = !isBetweenBlocks(edit.caret);
  const isWords = only!.kind === "paragraph" || (isInLine && !isBlankElement(edit.caret.parent));
  if ("runs" in only! && others.length === 0 && isWords)
    return yield () => paste(edit, { xml: withOuterSpaces(edit, writer.line(only.runs), text) });

  const [opening, headed] = splitAtHeading(blocks);
  const within = { cell: edit.caret.parent.closest(isTablePart) !== undefined };
  const insert = (some: readonly Block[]): void =>
    insertBlocks(edit, parseNew(edit, writer.blocks(some, within), edit.caret.parent));
  const endInLine = (): void => edit.select(nearestLine(edit.root, edit.head, -1));
  if (headed.length > 0) {
    yield () => {
      if (opening.length > 0) insert(opening);
      else leaveParagraph(edit);
      edit.firstOf(sectionPlaces(edit, headed));
      endInLine();
    };
  }
  if (only?.kind === "list" && others.length === 0) yield () => pasteItems(edit, writer, only);
  yield () => {
    insert(blocks);
    endInLine();
  };
  yield () => pasteInSteps(edit, { xml: writer.blocks(blocks, within) });
}

/** Sections start at the caret, or after the elements that end there. */
function* sectionPlaces(edit: Edit, blocks: readonly Block[]): Generator<Way> {
  for (let place = edit.caret; ; place = edit.at(place.parent.end)) {
    const { pos, parent, atEnd } = place;
    if (isTablePart(parent) || isListItem(parent)) return;
    yield () => {
      const start = edit.track(edit.caret.parent.pos, -1);
      edit.select(edit.insert(pos, parseNew(edit, writerIn(edit, parent)!.sections(blocks), parent)));
      edit.complete(start());
    };
    if (!atEnd || parent.isRootElement || !parent.parent) return;
  }
}

/** In an empty item, a list of the same kind gives its items in that one's place. Among steps, any list gives steps. */
function pasteItems(edit: Edit, writer: BlockWriter, pasted: Extract<Block, { kind: "list" }>): void {
  const item = edit.caret.parent.closest(isListItem) ?? refuse("The caret is not in a list.");
  const isBlank = isBlankElement(item);
  const steps = writer.itemsFor(item.parent!, pasted.items);
  const [list] = item.holding(edit.parse(writer.blocks([pasted]), item)).childElements();
  if (!steps && (!isBlank || list?.tag.name !== item.parent!.tag.name))
    refuse("This is no empty item of such a list.");
  edit.select(edit.insert(item.end, steps ? edit.parse(steps, item.parent!) : list!.node.content));
  if (isBlank && item.tag.attributes.length === 0) edit.remove(item.pos, item.end);
  edit.select(nearestLine(edit.root, edit.head, -1));
}

/** HTML drops the spaces at its ends, which the plain text of the same clipboard still has. */
function withOuterSpaces(edit: Edit, xml: string, text: string): string {
  const space = (pattern: RegExp): string => (pattern.test(text) && !edit.caret.parent.isEmpty ? " " : "");
  return space(/^[ \u00a0]/) + xml + space(/[ \u00a0]$/);
}
