/** Fixed-width and delimited text. Each row of a table is a record, and so is each other block. */
import { decimalIn } from "../../query/index.ts";
import { type Codec, codecNamed, XmlError } from "../../xml/index.ts";
import { placed, quoted, refuse } from "../errors.ts";
import type { Note } from "../language/run.ts";
import { directivesOf, oneOf } from "../language/syntax.ts";
import type { Filled } from "../template.ts";
import { type Cell, FilledTree, gridLayout, type Line } from "./filled.ts";

const LINE_ENDS = { lf: "\n", crlf: "\r\n", none: "" };
const MOST_WIDTH = 100_000;

function at<Result>(note: Pick<Note, "place"> & Partial<Note>, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw placed(error, note.place, note.record);
  }
}

/** Nothing is cut off: an amount without its first digit is still an amount. */
function fitted(text: string, { directives: { width, align, pad = " " }, format }: Note): string {
  if (width === undefined) return text;
  if (!/^\d+$/.test(width) || Number(width) > MOST_WIDTH)
    refuse(`t:width is ${quoted(width)}, and must be a number of characters`);
  if ([...pad].length !== 1) refuse("t:pad must be one character");
  const flat = text.normalize().replace(/[\r\n\t]+/g, " ");
  const lacking = Number(width) - [...flat].length;
  if (lacking < 0)
    refuse(
      `${quoted(flat)} does not fit in ${width} characters. Widen the field, or cut the text with substr()`,
    );
  const side = oneOf("t:align", align ?? (format?.kind === "number" || pad === "0" ? "right" : "left"), [
    "left",
    "right",
  ]);
  const sign = (pad === "0" && /^[+-]/.exec(flat)?.[0]) || "";
  return side === "left" ? flat + pad.repeat(lacking) : sign + pad.repeat(lacking) + flat.slice(sign.length);
}

const hasWidths = (tree: FilledTree, { cells }: Line): boolean =>
  cells.some((cell) => tree.notesIn(cell).some(({ directives }) => directives.width !== undefined));

/** What parts the cells of a line, if it is a row that has anything between them. */
function delimiterOf(tree: FilledTree, line: Line): string {
  if (!line.isRow) return "";
  const written =
    tree.setting(line.path, "delimiter")?.directives.delimiter ?? (hasWidths(tree, line) ? "" : ",");
  return written === "tab" ? "\t" : written;
}

const isOfSpreadsheet = (delimiter: string): boolean => /^[,;\t]$/.test(delimiter);

/** A spreadsheet that opens the file would run it. */
const isFormula = (text: string): boolean =>
  /^[\s"]*[=+@-]./s.test(text) && !decimalIn(text) && !/^[+-][\d\s.,()/%\p{Sc}-]+$/u.test(text);

/** A mask's signs are no formula, unless the data gave the mask. */
const isMasked = (note: Note | undefined): boolean =>
  !!note?.format && !note.directives.format!.includes("{");

const asText = (text: string): string => (isFormula(text) ? `'${text}` : text);

interface Layout {
  readonly codec: Codec;
  readonly columnsOf: (line: Line) => readonly (Cell | undefined)[];
  /** That of the file's rows, if a spreadsheet would open it. */
  readonly sheetDelimiter: string | undefined;
}

function recordOf(tree: FilledTree, line: Line, { codec, columnsOf, sheetDelimiter }: Layout): string {
  const { cells, path } = line;
  const dress = (text: string, note: Note): string =>
    at(note, () => {
      const lacking = codec.isUnicode
        ? undefined
        : [...text.normalize()].find((each) => !codec.canEncode(each.codePointAt(0)!));
      if (lacking) refuse(`${quoted(text)} has "${lacking}", which ${codec.name} lacks`);
      return fitted(text, note);
    });
  // A line end in the data must not start a record of its own.
  const onOneLine = (text: string, note: Note): string =>
    dress(note.value ? text.replace(/[\r\n\u0085\u2028\u2029]+/g, " ") : text, note);
  const [delimiter, columns] = [delimiterOf(tree, line), columnsOf(line)];
  if (!delimiter) {
    const text = cells.map((cell) => tree.textOf(cell, onOneLine)).join("");
    // A spreadsheet parts a title into cells too.
    const hasData = cells.some((cell) => tree.notesIn(cell).some((note) => note.value && !isMasked(note)));
    return sheetDelimiter && hasData && !hasWidths(tree, line)
      ? text.split(sheetDelimiter).map(asText).join(sheetDelimiter)
      : text;
  }

  const setting = tree.setting(path, "quote");
  const quoting = setting
    ? at(setting, () => oneOf("t:quote", setting.directives.quote!, ["needed", "all", "none"]))
    : "needed";
  const field = (cell: Cell): string => {
    let text = tree.textOf(cell, quoting === "none" ? onOneLine : dress);
    const note = tree.fieldOf(cell);
    if (isOfSpreadsheet(delimiter) && !isMasked(note)) text = asText(text);
    if (quoting !== "none")
      return quoting === "all" || text.includes(delimiter) || /["\r\n]/.test(text)
        ? `"${text.replaceAll('"', '""')}"`
        : text;
    if (text.includes(delimiter))
      at(note ?? setting!, () => refuse(`${quoted(text)} holds the delimiter, and t:quote is none`));
    return text;
  };
  return columns.map((cell) => field(cell ?? { content: [] })).join(delimiter);
}

export function textFile(filled: Filled): Uint8Array {
  const { root } = filled.source;
  const { encoding = "UTF-8", "line-end": lineEnd = "lf" } = directivesOf(root);
  return at({ place: root }, () => {
    const end = LINE_ENDS[oneOf("t:line-end", lineEnd, ["lf", "crlf", "none"])];
    const tree = new FilledTree(filled);
    try {
      const codec = codecNamed(encoding.replace(/ with BOM$/i, ""), /^utf-16$| with BOM$/i.test(encoding));
      const lines = [...tree.lines()];
      const sheetRow = lines.find((line) => isOfSpreadsheet(delimiterOf(tree, line)));
      const layout = {
        codec,
        columnsOf: gridLayout(),
        sheetDelimiter: sheetRow && delimiterOf(tree, sheetRow),
      };
      const text = lines.map((line) => recordOf(tree, line, layout) + end).join("");
      return codec.encode(codec.isUnicode ? text : text.normalize());
    } catch (error) {
      if (error instanceof XmlError) refuse(error.problem.message);
      throw error;
    }
  });
}
