/** From one file to all that an import of it makes. Nothing is written here, and nothing that is invalid comes out. */
import { fileNameOf, LineIndex, pauseIfDue } from "../../base/index.ts";
import { frameworksOf, parseDocument, SchemaStore, validateDocument } from "../../framework/index.ts";
import { rootElement } from "../../model/index.ts";
import {
  decodeText,
  type LoadResource,
  normalizeLineEnds,
  ResourceError,
  XmlError,
} from "../../xml/index.ts";
import { ImportError, Report } from "../errors.ts";
import { readGrids, readRecords, type SheetOptions } from "../sheets/read.ts";
import { recordsXml } from "../sheets/records.ts";
import { contentOfWord } from "../word/meaning.ts";
import { readWord } from "../word/read.ts";
import { checkStyleMap, NO_STYLES, type StyleMap } from "../word/style-map.ts";
import { filesOfBook } from "./book.ts";
import type { Content } from "./content.ts";
import { freeName } from "./names.ts";
import { contentOfHtml } from "./page.ts";
import { type NewFile, placePictures } from "./pictures.ts";
import { contentOfGrids } from "./tables.ts";
import type { Target } from "./writer.ts";

export type SourceKind = "word" | "html" | "markdown" | "sheets";

const KINDS: readonly (readonly [RegExp, SourceKind])[] = [
  [/\.(do[ct][xm]|doc)$/i, "word"],
  [/\.x?html?$/i, "html"],
  [/\.(md|markdown|mdita)$/i, "markdown"],
  [/\.([ct]sv|xls[xm]?)$/i, "sheets"],
];

export const sourceKindOf = (name: string): SourceKind | undefined =>
  KINDS.find(([names]) => names.test(name))?.[1];

export interface ImportRequest extends SheetOptions {
  /** Gives the file its name and its kind, and its relative addresses their base. */
  readonly url: string;
  readonly bytes: Uint8Array;
  /** `records`, or a name that a framework's `importing` has. */
  readonly to: string;
  /** The URL of the main file, or with a slash at its end of a folder. */
  readonly output: string;
  readonly styles?: StyleMap;
  /** Reads the images that the file names. */
  readonly load: LoadResource;
  /** Topics and images get other names than those that exist. */
  exists(url: string): boolean;
}

export interface Imported {
  /** The main one first. */
  readonly files: readonly NewFile[];
  /** What was not carried over. */
  readonly report: readonly string[];
}

/** The result is made and judged by the built-in frameworks alone, so that it is the same in every project. */
const loadNothing: LoadResource = async ({ href }) => {
  throw new ResourceError("missing", `${href} was not found.`);
};

const encoded = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Rejects with an `ImportError`. */
export async function importFile(request: ImportRequest): Promise<Imported> {
  const report = new Report();
  try {
    const files = await (request.to === "records"
      ? recordsFile(request, report)
      : bookFiles(request, report));
    return { files, report: report.lines };
  } catch (error) {
    throw error instanceof XmlError ? new ImportError(error.message) : error;
  }
}

const stemOf = (url: string): string => fileNameOf(url).replace(/\.\w+$/, "");

function mainUrlOf({ url, output, exists }: ImportRequest, extension: string): string {
  const main = output.endsWith("/") ? new URL(freeName(stemOf(url)) + extension, output).href : output;
  if (exists(main))
    throw new ImportError(`${fileNameOf(main)} exists already, and an import replaces nothing.`);
  return main;
}

function recordsFile(request: ImportRequest, report: Report): NewFile[] {
  const { url, bytes } = request;
  if (sourceKindOf(url) !== "sheets")
    throw new ImportError("Only CSV files and Excel workbooks can become records.");
  return [
    { url: mainUrlOf(request, ".xml"), bytes: encoded(recordsXml(readRecords(url, bytes, report, request))) },
  ];
}

async function contentOf(request: ImportRequest, report: Report): Promise<Content> {
  const { url, bytes, encoding, styles = NO_STYLES } = request;
  switch (sourceKindOf(url)) {
    case "word":
      checkStyleMap(styles);
      return contentOfWord(readWord(bytes, report), styles, report);
    case "html":
      return contentOfHtml(bytes, report, encoding);
    case "markdown":
      return (await import("./markdown.ts")).contentOfMarkdown(
        normalizeLineEnds(decodeText(bytes, { encoding }).text),
        report,
      );
    case "sheets":
      return contentOfGrids(readGrids(url, bytes, report, request), report);
    default:
      throw new ImportError("Its name must end in .docx, .html, .md, .csv, .tsv or .xlsx.");
  }
}

async function targetNamed(name: string): Promise<Target> {
  const { all } = await frameworksOf(loadNothing);
  const files = await all.find(({ importing }) => importing && Object.hasOwn(importing, name))?.importing![
    name
  ]!();
  if (!files) throw new ImportError(`Nothing can be imported as “${name}”.`);
  const blank = await parseDocument(files.blank, { load: loadNothing });
  const { paste, tables } = blank.editor.context.rules;
  blank.close();
  return { files, markup: paste!(rootElement(blank.root)), table: Object.values(tables!.kinds)[0]! };
}

/** Indented, as a writer's own file would be. */
async function finished(
  url: string,
  xml: string,
  store: SchemaStore,
  hasStyleMap: boolean,
): Promise<NewFile> {
  const problems = await validateDocument(xml, { url, load: loadNothing, store });
  const fault = problems.find(({ severity }) => severity === "error");
  if (fault) {
    const near = xml
      .slice(new LineIndex(xml).offsetOf(fault))
      .replace(/<[^>]*>/g, " ")
      .slice(0, 60)
      .replace(/\s+/g, " ")
      .trim();
    throw new ImportError(
      `The result would not be valid at “${near}”: ${fault.message}${hasStyleMap ? " Check the style map." : ""}`,
    );
  }
  const doc = await parseDocument(xml, { url, load: loadNothing });
  await doc.run("format");
  doc.close();
  return { url, bytes: doc.toBytes() };
}

async function bookFiles(request: ImportRequest, report: Report): Promise<NewFile[]> {
  const { url: sourceUrl, load, exists, styles = NO_STYLES } = request;
  const target = await targetNamed(request.to);
  const url = mainUrlOf(request, target.files.extension);
  if (request.bytes.length === 0) throw new ImportError("It is empty.");
  const content = await contentOf(request, report);
  const { files: pictures, missing } = await placePictures(content, { sourceUrl, url, load, exists }, report);
  const written = filesOfBook(
    content,
    target,
    { sourceUrl, url, name: stemOf(sourceUrl), missing, exists },
    report,
  );
  const store = new SchemaStore(loadNothing);
  const hasStyleMap = Object.keys({ ...styles.paragraph, ...styles.character }).length > 0;
  const files: NewFile[] = [];
  for (const file of written) {
    files.push(await finished(file.url, file.xml, store, hasStyleMap));
    await pauseIfDue();
  }
  return [...files, ...pictures];
}
