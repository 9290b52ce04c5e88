/** Reads a file of data, by the end of its name. */
import { LineIndex } from "../../base/index.ts";
import { Decimal } from "../../query/index.ts";
import { decodeText, decodeXml, EncodingError, LIMITS, readDocument, XmlError } from "../../xml/index.ts";
import { DataError, quoted } from "../errors.ts";
import { localeOf } from "../formats/formats.ts";
import { Rows } from "./rows.ts";
import { type DataNode, RecordData, XmlData } from "./tree.ts";

export interface DataOptions {
  /** Says what `1.234` and `01/02/2024` are in a CSV file that does not show it. */
  readonly locale?: string;
  /** That of a CSV or JSON file with no byte-order mark. */
  readonly encoding?: string;
  /** The one sheet of a workbook to read. */
  readonly sheet?: string;
  /** Hears what was left out, such as the titles and totals around a sheet's records. */
  readonly onNote?: (note: string) => void;
}

/** Gives the document node. Rejects with a `DataError`, whose message starts with `name`. */
export async function readData(
  name: string,
  bytes: Uint8Array,
  options: DataOptions = {},
): Promise<DataNode> {
  try {
    if (/\.(csv|tsv|txt|xls[xm]?)$/i.test(name)) return await readSheets(name, bytes, options);
    if (/\.json$/i.test(name)) return await readJson(name, decodeText(bytes, options).text);
    return xmlData(decodeXml(bytes).text);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const { line, column, message } = error.problem;
    const remedy = error instanceof EncodingError && !/\.xml$/i.test(name) ? " Name its encoding." : "";
    throw new DataError(`${name}:${line}:${column}: ${message}${remedy}`);
  }
}

/** Throws an `XmlError`. */
export function xmlData(text: string): DataNode {
  const plain = Rows.read(text);
  if (plain) return plain;
  const data = new XmlData("");
  const lost = readDocument(text, data).find(({ code }) => code === "unavailable-entity");
  if (lost) throw new XmlError(lost.message, { ...lost, url: "" });
  return data.document;
}

async function readJson(name: string, text: string): Promise<DataNode> {
  const { parse } = await import("lossless-json");
  const json = text.replace(/^\uFEFF/, "");
  try {
    // Numbers stay as they are written: a double would round an account number, and drop the 0 of 10.90.
    return valueData(parse(json, null, (number) => number));
  } catch (error) {
    if (error instanceof RangeError) throw new DataError(`${name}: ${TOO_DEEP}`);
    if (!(error instanceof SyntaxError)) throw error;
    const [, cause = error.message, offset = 0] = /^(.*) at position (\d+)$/s.exec(error.message) ?? [];
    const { line, column } = new LineIndex(json).locate(Number(offset));
    throw new DataError(`${name}:${line}:${column}: ${cause}.`);
  }
}

const TOO_DEEP = `The data goes deeper than the nesting limit of ${LIMITS.nesting} levels.`;

/** Under `data`, each key is an element, which an array repeats. An array that has no key holds `record`s. */
export function valueData(top: unknown): DataNode {
  const data = new RecordData();
  const add = (parent: DataNode, name: string, value: unknown, isItem = false): void => {
    if (value === null || value === undefined) return;
    if (parent.depth > LIMITS.nesting) throw new DataError(TOO_DEEP);
    const make = (isItem ? data.addItem : data.add).bind(data);
    if ((value instanceof Date || typeof value === "number") && !Number.isFinite(Number(value)))
      throw new DataError(`The data has ${value} for ${name}.`);
    if (value instanceof Date) make(parent, name, value.toISOString());
    else if (typeof value === "number") make(parent, name, new Decimal(value).toFixed());
    else if (typeof value !== "object") make(parent, name, value === false ? value : String(value));
    else {
      const node = make(parent, name);
      const fields = Array.isArray(value) ? { record: value } : value;
      const names = data.namesFor(Object.keys(fields));
      for (const [at, each] of Object.values(fields).entries())
        for (const item of Array.isArray(each) ? each : [each])
          add(node, names[at]!, item, Array.isArray(each));
    }
  };
  add(data.document, "data", top);
  return data.document;
}

async function readSheets(name: string, bytes: Uint8Array, options: DataOptions): Promise<DataNode> {
  const [{ readRecords }, { ImportError, Report }] = await Promise.all([
    import("../../convert/sheets/read.ts"),
    import("../../convert/errors.ts"),
  ]);
  if (options.locale && !localeOf(options.locale, ""))
    throw new DataError(
      `${name}: The data's locale, ${quoted(options.locale)}, is not one such as en-US or de-DE.`,
    );
  const report = new Report();
  const data = new RecordData();
  const root = data.add(data.document, "records");
  try {
    const sheets = readRecords(name, bytes, report, {
      ...options,
      locale: options.locale && localeOf(options.locale),
    });
    if (sheets.length > 1)
      options.onNote?.(
        `${name}: The records of all its sheets are read: ${sheets.map((each) => quoted(each.name)).join(", ")}. To read one, give --sheet.`,
      );
    for (const { name, fields, rows } of sheets) {
      const parent = sheets.length > 1 ? data.add(root, name) : root;
      for (const values of rows) {
        const record = data.addItem(parent, "record");
        values.forEach((cell, column) => {
          const isFalse = cell?.type === "boolean" && cell.value === "false";
          if (cell) data.add(record, fields[column]!.name, isFalse ? false : cell.value);
        });
      }
    }
  } catch (error) {
    throw error instanceof ImportError
      ? new DataError(
          `${name}: ${error.message.replace("Name the locale", "With t:data-locale or --data-locale, name the locale")}`,
        )
      : error;
  }
  for (const line of report.lines) options.onNote?.(`${name}: Not read: ${line}`);
  return data.document;
}
