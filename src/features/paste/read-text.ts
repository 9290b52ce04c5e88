/** The tables and lists that plain text spells. */
import { mapPatiently, separately } from "../../base/index.ts";
import { parseTabSeparated, sheetOf } from "../tables/index.ts";
import { type Block, paragraphOf } from "./tree.ts";

const blocksOf = (value: string): Block[] => {
  const text = value.replace(/\s*[\n\v]\s*/g, " ").trim();
  return text ? [paragraphOf([{ text, styles: [] }])] : [];
};

/** Two or more items, each after a bullet or the next number. Any other line goes on with the item above it. */
export function readTypedItems(text: string): Block | undefined {
  const lines = text.trim().split(/\s*[\r\n]\s*/);
  const [, digits, sign] = /^(?:(\d+)[.)]|([-–•·▪◦*]))\s/.exec(lines[0]!) ?? [];
  if (!digits && !sign) return undefined;
  const items: { blocks: Block[] }[] = [];
  for (const line of lines) {
    const [, marker = "", words = ""] = /^(\S+)\s+(.*)/.exec(line) ?? [];
    const isNext = marker.replace(")", ".") === (sign ?? `${Number(digits) + items.length}.`);
    if (isNext) items.push({ blocks: blocksOf(words) });
    else items.at(-1)?.blocks.push(...blocksOf(line));
  }
  return items.length > 1
    ? { kind: "list", type: sign ? "bullets" : "numbers", isLoose: true, items }
    : undefined;
}

/** Undefined for any other text. Outside a table, one line with a tab in it is no table. */
export function readTabbedText(text: string, isInTable: boolean): Block | undefined {
  if (!text.includes("\t")) return undefined;
  const rows = separately("rows", text.length, () =>
    parseTabSeparated(isInTable ? text : text.replace(/^[\r\n]+|[\r\n]+$/g, "")),
  );
  // A spreadsheet gives no row more values than the first. Indented text has nothing before its tabs.
  const isRow = ({ length }: readonly string[]): boolean => length > 1 && length <= rows[0]!.length;
  if (!rows.every(isRow) || !rows.some(([value]) => value) || (rows.length < 2 && !isInTable))
    return undefined;

  const start = parseInt(rows[0]![0]!);
  const isNumbered = rows.every(([marker], index) => marker!.replace(")", ".") === `${start + index}.`);
  const isBulleted = rows.every(([marker]) => /^[•·▪◦*\uf0b7]$/.test(marker!));
  if (!isInTable && rows[0]!.length === 2 && (isNumbered || isBulleted)) {
    const items = rows.map(([, value]) => ({ blocks: blocksOf(value!) }));
    return isNumbered
      ? { kind: "list", type: "numbers", start, items }
      : { kind: "list", type: "bullets", items };
  }
  const cells = mapPatiently("values", text.length, rows, (row) =>
    row.map((value) => ({ colspan: 1, rowspan: 1, content: blocksOf(value) })),
  );
  return { kind: "table", caption: [], sheet: sheetOf<readonly Block[]>(cells, 0, []) };
}
