/** Reads the sheets of an Excel workbook: each cell's value, and its text as its number format shows it. */
import Big from "big.js";
import ssf from "ssf";
import { childOf, childrenOf, IGNORING_SINK, type StartTag } from "../../xml/index.ts";
import { ImportError, type Report } from "../errors.ts";
import { isTrue, Part, valueOf } from "../office/package.ts";
import type { Cell, Grid, Merge, Row, Value } from "./grid.ts";

interface Workbook {
  readonly strings: readonly string[];
  /** For each cell style, its number format. */
  readonly formats: readonly string[];
  readonly date1904: boolean;
}

/** The visible sheets that have something in them, or else the one that is named. Throws an `ImportError`. */
export function readXlsx(bytes: Uint8Array, report: Report, only?: string): Grid[] {
  const main = Part.root(bytes).related("officeDocument");
  const tree = main?.tree;
  if (!main || tree?.tag.localName !== "workbook") throw new ImportError("It is not an Excel workbook.");
  const workbook = {
    strings: sharedStrings(main.related("sharedStrings")),
    formats: numberFormats(main.related("styles")),
    date1904: isTrue(valueOf(childOf(tree, "workbookPr"), "date1904")),
  };
  const sheets = childrenOf(childOf(tree, "sheets"));
  const names = sheets.map((sheet) => valueOf(sheet, "name") ?? "");
  if (only !== undefined && !names.includes(only))
    throw new ImportError(`It has no sheet “${only}”. Its sheets are “${names.join("”, “")}”.`);
  const seen = new Set<Part>();
  return sheets.flatMap((sheet, index) => {
    const [name, part] = [names[index]!, main.targetOf(sheet)];
    const isHidden = only === undefined && /hidden/i.test(valueOf(sheet, "state") ?? "");
    if (isHidden) report.add("hidden sheets", `“${name}”`);
    if (isHidden || (only ?? name) !== name || !(part instanceof Part) || seen.has(part)) return [];
    seen.add(part);
    const grid = readSheet(part, name, workbook, report);
    return grid.rows.length > 0 ? grid : [];
  });
}

/** Calls `end` for each element, with the text of the `t` and `v` elements that have ended since `end` last returned true. */
function scan(part: Part | undefined, end: (tag: StartTag, text: string) => boolean | void): void {
  const open: StartTag[] = [];
  let text = "";
  const append = (characters: string): void => {
    // A phonetic reading stands beside the text, and is no part of it.
    if (/^[tv]$/.test(open.at(-1)?.localName ?? "") && open.at(-2)!.localName !== "rPh") text += characters;
  };
  part?.stream({
    ...IGNORING_SINK,
    startElement: (tag) => void open.push(tag),
    endElement: () => void (end(open.pop()!, text) && (text = "")),
    text: append,
    cdata: append,
    character: append,
  });
}

const unescaped = (text: string): string =>
  text
    .replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/\r\n?/g, "\n");

function sharedStrings(part: Part | undefined): string[] {
  const strings: string[] = [];
  scan(part, ({ localName }, text) => localName === "si" && strings.push(unescaped(text)) > 0);
  return strings;
}

/** These built-in formats look different in each country, so they are shown in the order that all can read. */
function builtInFormat(id: number): string {
  if (id === 14 || (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58)) return "yyyy-mm-dd";
  if (id >= 32 && id <= 35) return "hh:mm:ss";
  return id === 22 ? "yyyy-mm-dd hh:mm" : (ssf.get_table()[id] ?? "General");
}

function numberFormats(part: Part | undefined): string[] {
  const styles = part?.tree;
  const own = new Map(
    childrenOf(childOf(styles, "numFmts")).map((each) => [
      valueOf(each, "numFmtId"),
      valueOf(each, "formatCode"),
    ]),
  );
  return childrenOf(childOf(styles, "cellXfs"))
    .map((style) => valueOf(style, "numFmtId"))
    .map((id) => own.get(id) ?? builtInFormat(Number(id)));
}

/** From "B7". */
function positionOf(reference: string): { column: number; row: number } {
  const [, letters = "", digits = ""] = /^\$?([A-Z]*)\$?(\d*)/.exec(reference.toUpperCase())!;
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  return { column, row: Number(digits) };
}

const UNREAD: Readonly<Record<string, string>> = {
  drawing: "charts and pictures",
  legacyDrawing: "the notes on cells",
};

function readSheet(part: Part, name: string, workbook: Workbook, report: Report): Grid {
  const rows = new Map<number, Row & { cells: Map<number, Cell> }>();
  const merges: Merge[] = [];
  const hidden: [first: number, last: number][] = [];
  let cells = new Map<number, Cell>();
  let [number, column, hasFormula] = [0, -1, false];

  function endCell(tag: StartTag, stored: string): void {
    const reference = valueOf({ tag }, "r");
    column = reference ? positionOf(reference).column : column + 1;
    const cell = cellOf(tag, stored, workbook);
    part.repeat(cell?.text.length ?? 0);
    if (cell) cells.set(column, cell);
    else if (hasFormula && valueOf({ tag }, "t") !== "str")
      report.add("formulas that were saved with no result", `${name}!${reference ?? ""}`);
    hasFormula = false;
  }

  scan(part, (tag, stored) => {
    const value = (attribute: string): string => valueOf({ tag }, attribute) ?? "";
    switch (tag.localName) {
      case "f":
        return void (hasFormula = true);
      case "c":
        endCell(tag, stored);
        return true;
      case "row":
        number = Number(value("r")) || number + 1;
        if (cells.size > 0) rows.set(number, { number, cells, isHidden: isTrue(value("hidden")) });
        return void ([cells, column] = [new Map(), -1]);
      case "col":
        return void (isTrue(value("hidden")) && hidden.push([Number(value("min")), Number(value("max"))]));
      case "mergeCell": {
        const [from, to = from] = value("ref").split(":").map(positionOf);
        return void merges.push({ top: from!.row, bottom: to!.row, left: from!.column, right: to!.column });
      }
      case "hyperlink": {
        const [at, link] = [positionOf(value("ref")), part.targetOf({ tag })];
        const row = rows.get(at.row)?.cells;
        if (typeof link === "string") part.repeat(link.length);
        if (row?.has(at.column) && typeof link === "string")
          row.set(at.column, { ...row.get(at.column)!, link });
        return;
      }
      default:
        if (Object.hasOwn(UNREAD, tag.localName)) report.add(UNREAD[tag.localName]!, `“${name}”`);
    }
  });
  const isColumnHidden = (at: number): boolean =>
    hidden.some(([first, last]) => first <= at + 1 && at < last);
  return { name, rows: [...rows.values()], merges, isColumnHidden };
}

/** As for a postcode or a part number, whose leading zeros are only in its format. */
const CODE_FORMAT = /^00+([- ]0+)*$/;

function cellOf(tag: StartTag, stored: string, { strings, formats, date1904 }: Workbook): Cell | undefined {
  const type = valueOf({ tag }, "t") ?? "n";
  const text = (type === "s" && stored ? (strings[Number(stored)] ?? "") : unescaped(stored)).trim();
  if (!text) return undefined;
  if (type === "b")
    return {
      text: String(isTrue(text)).toUpperCase(),
      typed: { type: "boolean", value: String(isTrue(text)) },
    };
  if (type === "d") {
    const value = text.replace(/T00:00:00(\.0+)?Z?$/, "");
    const kind = value.includes("T") ? "dateTime" : value.includes(":") ? "time" : "date";
    return { text: value.replace("T", " "), typed: { type: kind, value } };
  }
  if (type !== "n" || !Number.isFinite(Number(text))) return { text };
  const format = formats[Number(valueOf({ tag }, "s") ?? 0)] ?? "General";
  const typed = (ssf.is_date(format) && momentOf(Number(text), format, date1904)) || decimalOf(text);
  const seen = shown(Number(text), format, date1904);
  if (seen && CODE_FORMAT.test(format.replace(/[\\"]/g, "")))
    return { text: seen, typed: { type: "string", value: seen } };
  return { text: seen || typed.value, typed };
}

/** Excel keeps 15 digits. Any beyond those are the noise of binary fractions. */
const decimalOf = (stored: string): Value => ({
  type: "decimal",
  value: /^-?\d+$/.test(stored) ? stored : new Big(Number(stored).toPrecision(15)).toFixed(),
});

/** Empty where the plain value says as much or more: the general format rounds to the width of a column. */
function shown(number: number, format: string, date1904: boolean): string {
  try {
    return /^(general|@)$/i.test(format) ? "" : ssf.format(format, number, { date1904 }).trim();
  } catch {
    return "";
  }
}

const SECONDS_PER_DAY = 86_400;

function momentOf(days: number, format: string, date1904: boolean): Value | undefined {
  const seconds = Math.round(days * SECONDS_PER_DAY);
  const codes = format.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]/gi, "");
  const hasDate = /[dy]/i.test(codes) || !/[hs]/i.test(codes);
  if (!hasDate && (codes.includes("[") || seconds >= SECONDS_PER_DAY || seconds < 0))
    return { type: "duration", value: `${seconds < 0 ? "-" : ""}PT${Math.abs(seconds)}S` };
  // The calendar of 1900 counts a 29 February that never was.
  const start = date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const moment = new Date(start + seconds * 1000);
  if (days < 0 || !(moment.getUTCFullYear() <= 9999)) return undefined;
  const [date, time] = moment.toISOString().slice(0, 19).split("T") as [string, string];
  if (!hasDate) return { type: "time", value: time };
  return time === "00:00:00" && !/h/i.test(codes)
    ? { type: "date", value: date }
    : { type: "dateTime", value: `${date}T${time}` };
}
