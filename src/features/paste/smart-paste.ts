/** Chooses what to make of a clipboard: cells for a table, converted blocks, or else its XML or text. */
import { type Progressing, separately, slicesOf } from "../../base/index.ts";
import {
  type ClipboardContent,
  deleteSelection,
  deleteSelectionInSlices,
  type Edit,
  insertBlocks,
  isTablePart,
  keepConditions,
  keepsLineBreaks,
  outcomeOf,
  parsePasted,
  refuse,
  withUnusedIds,
} from "../../edit/index.ts";
import { type Cursor, standaloneXml } from "../../model/index.ts";
import {
  type CellContent,
  isRectangle,
  mapSheet,
  pasteCells,
  selectedCells,
  type Sheet,
  sheetOfXml,
  tableAround,
} from "../tables/index.ts";
import { relocated, siteOf } from "./addresses.ts";
import { Conversion } from "./conversions.ts";
import { Losses } from "./losses.ts";
import { pasteOwn } from "./own-markup.ts";
import { readCopied } from "./placing.ts";
import type { Pasted } from "./read-clipboard.ts";
import { readTabbedText, readTypedItems } from "./read-text.ts";
import { pasteText } from "./verbatim.ts";

export function* smartPaste(edit: Edit, clipboard: Pasted): Progressing<void> {
  const pasted = forThisPlace(edit, clipboard);
  const { blocks = [], text = "", xml } = pasted;
  const losses = new Losses(edit, pasted.losses);
  const isPlain = keepsLineBreaks(edit.at(edit.selection.from));
  const sheet = isPlain ? undefined : cellsFor(edit, pasted, losses);
  if (sheet) return yield* pasteCells(edit, selectedCells(edit), sheet);
  if (isRectangle(edit)) yield* deleteSelectionInSlices(edit);
  if (xml && (isPlain ? !pasted.isCells : blocks.length === 0))
    return yield* slicesOf(pasteOwn(edit, pasted, losses));
  if (pasted.losses?.length && blocks.length === 0) refuse(losses.refusal);
  const asText = losses.telling(() => {
    losses.addUnseen(blocks);
    if (!isPlain && blocks.length > 0) losses.add("its markup");
    return pasteText(edit, text || refuse("The clipboard holds no text or XML."));
  });
  if (isPlain || blocks.length === 0 || !edit.context.rules.paste) return yield* slicesOf(asText());
  deleteSelection(edit);
  const conversions = Array.from(new Conversion(edit, blocks, losses).ways(pasted), (way) =>
    losses.telling(way),
  );
  yield* edit.firstOfInSlices([...(xml ? [() => pasteIntact(edit, pasted)] : []), ...conversions, asText]);
}

/** Whether `smartPaste` would write over cells, and so must see the selection as it is. */
export function pastesCells(edit: Edit, pasted: Pasted): boolean {
  let sheet: Sheet<CellContent> | undefined;
  outcomeOf(() => (sheet = cellsFor(edit, withTextRead(edit, pasted), new Losses(edit))));
  return sheet !== undefined;
}

/** For a paste that has its place chosen already: the content as markup of this document's own. */
export function markupFor(edit: Edit, clipboard: Pasted): ClipboardContent {
  const pasted = withAddressesKept(edit, clipboard);
  const { blocks = [], xml } = pasted;
  if (xml || blocks.length === 0 || !edit.context.rules.paste) return pasted;
  const losses = new Losses(edit, pasted.losses);
  const { writer, within } = new Conversion(edit, blocks, losses);
  const only = blocks.length === 1 ? blocks[0] : undefined;
  const items = only?.kind === "list" && only.isLoose ? writer.items(only, within).join("") : undefined;
  const markup =
    items ??
    (pasted.isWords && only && "runs" in only
      ? writer.line(only.runs, within)
      : writer.blocks(blocks, within));
  losses.announce();
  return { xml: markup };
}

const forThisPlace = (edit: Edit, pasted: Pasted): Pasted =>
  withTextRead(edit, withAddressesKept(edit, pasted));

function withTextRead(edit: Edit, pasted: Pasted): Pasted {
  const { xml, blocks, text } = pasted;
  if (xml || blocks?.length || !text || !edit.context.rules.paste) return pasted;
  const isInTable = tableAround(edit) !== undefined;
  // Plain text still fills the cells of a table that is there.
  if (pasted.isPlainText && !isInTable) return pasted;
  const block =
    (isAmongItems(edit) && !pasted.isPlainText && readTypedItems(text)) ||
    separately("tabbed", text.length, () => readTabbedText(text, isInTable));
  return block ? { ...pasted, blocks: [block] } : pasted;
}

function isAmongItems(edit: Edit): boolean {
  const { parent } = edit.at(edit.selection.from);
  const { meaningOf } = edit.context.rules.paste!(parent).reading;
  const meaning = (node: Cursor): string => (node.kind === "element" && meaningOf(node)) || "";
  const nearest = parent.closest(
    (node) => isTablePart(node) || /^(item|step|bullets|numbers|steps)$/.test(meaning(node)),
  );
  return nearest !== undefined && !isTablePart(nearest);
}

function withAddressesKept(edit: Edit, pasted: Pasted): Pasted {
  const { source, xml } = pasted;
  const { parent } = edit.at(edit.selection.from);
  const vocabulary = edit.context.rules.paste?.(parent);
  const site = siteOf(parent, vocabulary);
  if (!source || !xml || (source.url === site.url && source.scope === site.scope)) return pasted;
  const outer = parent.closest(({ kind }) => kind === "element") ?? parent;
  const content = relocated(edit, readCopied(edit, pasted, outer), outer, source, vocabulary);
  return { ...pasted, xml: standaloneXml(content, edit.context), expandedXml: undefined };
}

/** In a table, a clipboard that holds just a table goes into its cells. */
function cellsFor(
  edit: Edit,
  { xml, isCells, blocks = [], source, conditions }: Pasted,
  losses: Losses,
): Sheet<CellContent> | undefined {
  if (!tableAround(edit) || ((xml || source) && !isCells)) return undefined;
  const own = xml && sheetOfXml(edit, xml, conditions);
  if (own) return own;
  const [first, ...others] = blocks;
  if (first?.kind !== "table" || first.caption.length > 0 || others.length > 0 || !edit.context.rules.paste)
    return undefined;
  const sheet = new Conversion(edit, blocks, losses).writer.cells(first.sheet);
  losses.announce();
  return mapSheet(sheet, ({ content }) => ({ xml: content }));
}

/** Markup that has blocks to fall back on goes in whole, or not at all. */
function pasteIntact(edit: Edit, pasted: Pasted): void {
  const { parent } = edit.caret;
  const content = withUnusedIds(edit.root, edit.context, parsePasted(edit, pasted.xml!), parent.scope);
  const insertions = edit.watchInsertions();
  if (pasted.isWords) edit.select(edit.insert(edit.head, content));
  else insertBlocks(edit, content);
  keepConditions(edit, insertions()[0]!, pasted);
}
