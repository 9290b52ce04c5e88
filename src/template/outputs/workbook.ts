/** A spreadsheet of the filled document: its rows and blocks from top to bottom, with numbers and dates as such. */
import writeXlsxFile, { type CellObject, type Row } from "write-excel-file/universal";
import { addTo } from "../../base/index.ts";
import { attributeOf, type TreeElement } from "../../xml/index.ts";
import { TemplateError } from "../errors.ts";
import { localTime, timeIn } from "../formats/dates.ts";
import { textOf } from "../language/expression.ts";
import type { Note } from "../language/run.ts";
import type { Filled } from "../template.ts";
import { FilledTree, gridLayout, type Line } from "./filled.ts";

const LIMITS = { rows: 1_048_576, columns: 16_384, characters: 32_767, digits: 15 };
const BOLD = /^(th|thead|sthead|h[1-6]|title|caption)$/;
/** A code such as 007 is no number, and a cell cannot hold more than 15 digits. */
const PLAIN_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d(T|$)/;

function typed({ value, format, formats }: Note): CellObject | undefined {
  const text = value?.length === 1 ? textOf(value[0]!).trim() : "";
  if (!text) return undefined;
  if (format ? format.kind === "number" : PLAIN_NUMBER.test(text)) {
    const isComputed = typeof value![0] !== "object" || !("nodeType" in value![0]);
    const digits = (isComputed || format ? text.replace(/\..*/, "") : text).replace(/\D/g, "").length;
    if (digits > LIMITS.digits) return undefined;
    const places = /\.(\d+)/.exec(text)?.[1]!.length;
    const plain = places && !isComputed ? `0.${"0".repeat(places)}` : places ? undefined : "0";
    return { type: Number, value: Number(text), format: format?.ofCell ?? plain };
  }
  if (!format && !(ISO_DATE.test(text) && timeIn(text))) return undefined;
  const { clock, hasTime } = localTime(text, formats.conventions.timeZone);
  // A spreadsheet's calendar is wrong before March 1900.
  if (clock.getTime() < Date.UTC(1900, 2)) return undefined;
  return {
    type: Date,
    value: clock,
    format: format?.ofCell ?? (hasTime ? "yyyy-mm-dd hh:mm" : "yyyy-mm-dd"),
  };
}

const isBold = (element: TreeElement | undefined): boolean =>
  !!element && (BOLD.test(element.tag.localName) || /\btotal\b/.test(attributeOf(element, "class") ?? ""));

function sheetOf(
  tree: FilledTree,
  lines: readonly Line[],
  { source }: Filled,
): { data: Row[]; columns: { width?: number }[] } {
  const past = (what: keyof typeof LIMITS, note?: Note): never => {
    throw new TemplateError(
      `A sheet's limit of ${LIMITS[what]} ${what} is passed`,
      note?.place ?? source.root,
    );
  };
  if (lines.length > LIMITS.rows) past("rows");
  const widths: number[] = [];
  const layOut = gridLayout();
  const data = lines.map((line, index): Row => {
    const { isRow, path } = line;
    return layOut(line).map((cell, column) => {
      if (!cell) return null;
      const [{ columnSpan }, rowSpan] = [cell, Math.min(cell.rowSpan, lines.length - index)];
      const [text, note] = [tree.textOf(cell), tree.fieldOf(cell)];
      if (column + columnSpan > LIMITS.columns) past("columns");
      if (text.length > LIMITS.characters) past("characters", note);
      if (isRow && columnSpan === 1)
        widths[column] = Math.max(widths[column] ?? 8, Math.min(text.length + 3, 60));
      return {
        ...((note && typed(note)) ?? { type: String, value: text, wrap: isRow && /\n|.{60}/.test(text) }),
        ...(columnSpan * rowSpan > 1 && { columnSpan, rowSpan }),
        fontWeight: isBold(cell.element) || path.some(isBold) ? "bold" : undefined,
      };
    });
  });
  return { data, columns: Array.from(widths, (width) => ({ width })) };
}

export async function workbook(filled: Filled): Promise<Uint8Array> {
  const tree = new FilledTree(filled);
  const bySheet = new Map<Note | undefined, Line[]>();
  for (const line of tree.lines()) addTo(bySheet, tree.setting(line.path, "sheet"), line);
  if (bySheet.size === 0) bySheet.set(undefined, []);
  const taken = new Set<string>();
  const sheets = [...bySheet].map(([note, lines]) => {
    const stem = note?.directives.sheet!.replace(/[\\/?*[\]:']/g, " ").trim() || "Sheet";
    let sheet = stem.slice(0, 31);
    for (let count = 2; taken.has(sheet.toLowerCase()); count++) sheet = `${stem.slice(0, 25)} ${count}`;
    taken.add(sheet.toLowerCase());
    return { sheet, ...sheetOf(tree, lines, filled) };
  });
  return new Uint8Array(await (await writeXlsxFile(sheets).toBlob()).arrayBuffer());
}
