/** How a row or a cell shows its tracked changes and comments. */
import type { HTMLAttributes } from "react";
import type { ReviewMark } from "../../../features/review/index.ts";
import { isChange } from "../../../review/index.ts";

const MARKS_TOLD = 10;
const LONGEST_QUOTE = 80;

function quoted(text = ""): string {
  const line = text.replace(/\s+/g, " ").trim();
  return `“${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line}”`;
}

function deedOf(mark: ReviewMark): string {
  switch (mark.kind) {
    case "comment":
      return `commented ${quoted(mark.comment)}`;
    case "highlight":
      return `highlighted ${quoted(mark.text)}`;
    case "attribute":
      if (mark.type === "inserted") return `added ${mark.attribute}`;
      return `${mark.type === "removed" ? "removed" : "changed"} ${mark.attribute}, which was ${quoted(mark.oldValue)}`;
    default:
      return `${mark.kind === "insert" ? "inserted" : "deleted"} ${quoted(mark.text)}`;
  }
}

export function markedWith(
  marks: readonly ReviewMark[],
): HTMLAttributes<HTMLElement> & { "data-marks"?: string } {
  if (marks.length === 0) return {};
  return {
    "data-marks": [...new Set(marks.map((mark) => (isChange(mark) ? "change" : "comment")))].join(" "),
    title: marks
      .slice(0, MARKS_TOLD)
      .map((mark) => `${mark.author || "Someone"} ${deedOf(mark)}`)
      .join("\n"),
  };
}
