/** Fixed-width and delimited text. Each row of a table is a record, and so is each other block. */
import { decimalIn } from "../../query/index.ts";
import { type Codec, codecNamed, XmlError } from "../../xml/index.ts";
import { placed, quoted, refuse } from "../errors.ts";
import type { Note } from "../language/run.ts";
import { directivesOf, oneOf } from "../language/syntax.ts";
import type { Filled } from "../template.ts";
import { type Cell, FilledTree, type Line } from "./filled.ts";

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

function recordOf(tree: FilledTree, { cells, isRow, path }: Line, codec: Codec): string {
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
  const hasWidths = cells.some(
    (cell) => (tree.noteOf(cell.element) ?? tree.fieldOf(cell))?.directives.width !== undefined,
  );
  const written = tree.setting(path, "delimiter")?.directives.delimiter ?? (hasWidths ? "" : ",");
  const delimiter = written === "tab" ? "\t" : written;
  if (!isRow || !delimiter) return cells.map((cell) => tree.textOf(cell, onOneLine)).join("");

  const setting = tree.setting(path, "quote");
  const quoting = setting
    ? at(setting, () => oneOf("t:quote", setting.directives.quote!, ["needed", "all", "none"]))
    : "needed";
  const field = (cell: Cell): string => {
    let text = tree.textOf(cell, quoting === "none" ? onOneLine : dress);
    const note = tree.fieldOf(cell);
    // A spreadsheet that opens the file would run it as a formula.
    const isFormula =
      /^\s*[=+@-]./s.test(text) && !decimalIn(text) && !note?.format && !/^[+-][\d\s.,()/-]+$/.test(text);
    if (isFormula && /^[,;\t]$/.test(delimiter)) text = `'${text}`;
    if (quoting !== "none")
      return quoting === "all" || text.includes(delimiter) || /["\r\n]/.test(text)
        ? `"${text.replaceAll('"', '""')}"`
        : text;
    if (text.includes(delimiter))
      at(note ?? setting!, () => refuse(`${quoted(text)} holds the delimiter, and t:quote is none`));
    return text;
  };
  return cells.map(field).join(delimiter);
}

export function textFile(filled: Filled): Uint8Array {
  const { root } = filled.source;
  const { encoding = "UTF-8", "line-end": lineEnd = "lf" } = directivesOf(root);
  return at({ place: root }, () => {
    const end = LINE_ENDS[oneOf("t:line-end", lineEnd, ["lf", "crlf", "none"])];
    const tree = new FilledTree(filled);
    try {
      const codec = codecNamed(encoding.replace(/ with BOM$/i, ""), /^utf-16$| with BOM$/i.test(encoding));
      const text = Array.from(tree.lines(), (line) => recordOf(tree, line, codec) + end).join("");
      return codec.encode(codec.isUnicode ? text : text.normalize());
    } catch (error) {
      if (error instanceof XmlError) refuse(error.problem.message);
      throw error;
    }
  });
}
