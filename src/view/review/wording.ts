/** How a mark says who made it, and when. */
import type { ReviewMark } from "../../features/review/index.ts";

/** As many as `review.css` defines. */
const COLOURS = 6;
const colours = new Map<string, number>();

/** The class that sets `--tw-author`. A name keeps its colour from file to file, unless another has taken it. */
export function authorClass(author: string): string {
  if (!colours.has(author)) {
    const taken = new Set(colours.values());
    let colour = [...author].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)!) % 65521, 0);
    while (taken.size < COLOURS && taken.has(colour % COLOURS)) colour++;
    colours.set(author, colour % COLOURS);
  }
  return `tw-author-${colours.get(author)}`;
}

export const authorName = (author: string): string => author || "Unknown author";

/** A highlight's colour as CSS. The file may hold anything there. */
export function highlightColour(written = ""): string {
  return /^\s*\d+\s*,\s*\d+\s*,\s*\d+\s*$/.test(written) ? `rgb(${written})` : "rgb(255,255,0)";
}

let timeFormat: Intl.DateTimeFormat | undefined;
const times = new Map<string, string>();

/** "" if the mark has no time that can be read. Remembered, since each drawing asks again. */
export function fullTime(mark: ReviewMark): string {
  if (!times.has(mark.timestamp)) {
    timeFormat ??= new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
    times.set(mark.timestamp, mark.time ? timeFormat.format(mark.time) : "");
  }
  return times.get(mark.timestamp)!;
}

function verbOf({ kind, type, attribute }: ReviewMark): string {
  if (kind === "attribute")
    return `Attribute ${attribute} ${type === "inserted" ? "added" : type === "removed" ? type : "changed"}`;
  if (kind === "insert") return type === "split" ? "Split" : type === "surround" ? "Tagged" : "Inserted";
  return kind === "delete" ? "Deleted" : "Comment";
}

export function tooltipOf(mark: ReviewMark, problem: string | undefined): string {
  const time = fullTime(mark);
  const stamp = `${verbOf(mark)} by ${authorName(mark.author)}${time && `, ${time}`}`;
  return [mark.kind !== "highlight" && stamp, mark.comment, problem].filter(Boolean).join("\n");
}
