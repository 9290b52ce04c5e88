/** What stops an import, and what an import has to leave behind. */
import { addTo } from "../base/index.ts";

/** The file cannot be imported as it is. The message gives the cause, and what to do about it. */
export class ImportError extends Error {
  override readonly name = "ImportError";
}

/** A larger table is data, which is imported as records. */
const MOST_TABLE_CELLS = 500_000;
const MOST_COLUMNS = 1000;

/** Asked before the empty cells are filled in, since a few rows of many cells and many rows of one make a great many. */
export function checkTableSize(rows: number, columns: number): void {
  if (columns > MOST_COLUMNS || rows * columns > MOST_TABLE_CELLS)
    throw new ImportError(
      `It has a table of ${rows} rows and ${columns} columns. The limit is 1,000 columns, and 500,000 cells.`,
    );
}

const EXCERPT_LENGTH = 40;
const MOST_PLACES = 3;

/** A few words by which a writer can find a place again. */
export function excerptOf(text: string): string {
  const characters = [
    ...text
      .replace(/\s+/g, " ")
      .trim()
      .slice(0, 2 * EXCERPT_LENGTH),
  ];
  const rest = characters.length > EXCERPT_LENGTH ? "…" : "";
  return characters.length > 0 ? `“${characters.slice(0, EXCERPT_LENGTH).join("")}${rest}”` : "";
}

/** What was not carried over: each kind of thing once, with the first few places where it was met. */
export class Report {
  private readonly places = new Map<string, string[]>();

  /** `what` can follow "Not carried over: ". */
  add(what: string, place = ""): void {
    addTo(this.places, what, place);
  }

  get lines(): string[] {
    return [...this.places].map(([what, all]) => {
      const places = [...new Set(all)].filter(Boolean);
      const more = places.length > MOST_PLACES ? ` and ${places.length - MOST_PLACES} more` : "";
      return places.length > 0 ? `${what} (${places.slice(0, MOST_PLACES).join(", ")}${more})` : what;
    });
  }
}
