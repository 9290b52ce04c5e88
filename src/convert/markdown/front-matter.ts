import { parseDocument } from "yaml";
import { addTo } from "../../base/index.ts";
import type { Markdown, MarkupProblem } from "./markup.ts";

/** Unless it starts with a key or a comment, it is text between two rules. */
const FRONT_MATTER =
  /^(\s*---[ \t]*(?:\r\n?|\n))((?=\s*(?:#|---|[^\r\n:]+:\s))[^]*?)(?<=[\r\n])(?:---|\.\.\.)[ \t]*(?=[\r\n]|$)/;

export interface FrontMatter extends Pick<Markdown, "metadata" | "problems"> {
  /** Where the Markdown starts. */
  readonly end: number;
}

export function readFrontMatter(text: string): FrontMatter {
  const metadata = new Map<string, string[]>();
  const [whole = "", opening = "", yaml = ""] = FRONT_MATTER.exec(text) ?? [];
  // The failsafe schema keeps a version such as 1.10 as it is written.
  const parsed = parseDocument(yaml.replace(/\r(?!\n)/g, "\n"), { schema: "failsafe", prettyErrors: false });
  const problemAt = (offset: number, cause: string): MarkupProblem => ({
    at: opening.length + offset,
    severity: "error",
    message: `The front matter is not valid YAML: ${cause.replace(/\.?$/, ".")}`,
  });
  const problems = parsed.errors.slice(0, 1).map(({ pos, message }) => problemAt(pos[0], message));
  function add(key: string, value: unknown): void {
    if (Array.isArray(value)) for (const each of value) add(key, each);
    else if (value instanceof Map) for (const [name, each] of value) add(key ? `${key}.${name}` : name, each);
    else if (value) addTo(metadata, key, String(value).trim());
  }
  try {
    const value = problems.length > 0 ? null : parsed.toJS({ mapAsMap: true });
    if (value !== null && !(value instanceof Map)) return { metadata, problems, end: 0 };
    add("", value);
  } catch {
    problems.push(problemAt(0, "an alias leads nowhere, or multiplies"));
  }
  return { metadata, problems, end: whole.length };
}
