/** Differences as lines of text. */
import type { Difference } from "../../diff/index.ts";

export interface FileReport {
  /** The new file, or the old one if there is no new. */
  readonly file: string;
  readonly oldFile?: string;
  readonly status: "changed" | "added" | "removed";
  /** None for a file that is not XML, or that only one side has. */
  readonly differences: readonly Difference[];
  /** Why it could not be compared. */
  readonly problem?: string;
}

const LONGEST_EXCERPT = 80;
const SHOWN_AS: Readonly<Record<string, string>> = { "\r\n": "↵", "\n": "↵", "\t": "→" };

/** On one line. A control character could drive the terminal, so none gets through. */
export function excerpt(text: string, most = LONGEST_EXCERPT): string {
  const start = text.slice(0, 4 * most);
  const line = /[^ -~]/.test(start)
    ? start.replace(/\r\n|\p{Cc}/gu, (control) => SHOWN_AS[control] ?? "?")
    : start;
  if (line.length <= most) return line;
  const characters = [...line];
  return characters.length > most ? `${characters.slice(0, most).join("")}…` : line;
}

export function formatReport({ file, status, differences, problem }: FileReport): string {
  if (differences.length === 0) return problem ? "" : `${file}: ${status}\n`;
  return differences
    .map((each) => `${file}:${each.new.line}:${each.new.column}: ${describe(each)}\n`)
    .join("");
}

function describe({
  kind,
  element,
  attribute,
  attributes = {},
  index,
  before,
  after,
  context = ["", ""],
  old,
}: Difference): string {
  // An element with no words is shown by its tag already.
  const written = Object.entries((after ?? before)?.startsWith(`<${element}`) ? {} : attributes).map(
    ([name, value]) => ` ${name}="${excerpt(value)}"`,
  );
  const tag =
    element === "#comment"
      ? "a comment"
      : element === "#cdata"
        ? "CDATA"
        : element
          ? `<${element}${kind.endsWith("-column") ? "" : written.join("")}>`
          : "the file";
  // Changed words are the point of the report, so they come whole.
  const [was, is] = [before, after].map((text) => text && excerpt(text, Infinity));
  const exchange = (was ? `[-${was}-]` : "") + (is ? `{+${is}+}` : "");
  const words = excerpt(after ?? before ?? "");
  switch (kind) {
    case "text":
      return `in ${tag}: ${excerpt(context[0])}${exchange}${excerpt(context[1])}`;
    case "insert":
    case "insert-row":
      return `inserted ${kind === "insert" ? tag : "a row"}: ${exchange}`;
    case "delete":
    case "delete-row":
      return `deleted ${kind === "delete" ? tag : "a row"}: ${exchange}`;
    case "insert-column":
    case "delete-column":
      return `${kind === "insert-column" ? "inserted" : "deleted"} column ${index} of ${tag}: ${exchange}`;
    case "attribute":
      return `${before === undefined ? "added" : after === undefined ? "removed" : "changed"} @${attribute} of ${tag}: ${exchange}`;
    case "rename":
      return `renamed <${before}> to ${tag}`;
    case "split":
      return `split ${tag} before: ${words}`;
    case "join":
      return `joined ${tag} to the one before it: ${words}`;
    case "wrap":
      return `put ${tag} around: ${words}`;
    case "unwrap":
      return `took ${tag} from around: ${words}`;
    case "move":
      return `moved ${tag} from line ${old.line}: ${words}`;
    case "review":
      return `review markup in ${tag}: ${exchange}`;
    case "prolog":
      return `in the prolog: ${exchange}`;
  }
}
