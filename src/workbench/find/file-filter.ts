/**
 * Reads a list such as `*.dita, guide/, !drafts/`. A pattern matches a file or a folder by its name or
 * its path; `*` stays within a name and `**` does not; `!` leaves files out.
 */
export function fileFilter(list: string): (path: string) => boolean {
  const patterns = list.split(",").flatMap((pattern) => pattern.trim() || []);
  const wanted = patterns.filter((pattern) => pattern[0] !== "!").map(expressionFor);
  const unwanted = patterns.flatMap((pattern) => (pattern[0] === "!" ? expressionFor(pattern.slice(1)) : []));
  return (path) =>
    (wanted.length === 0 || wanted.some((each) => each.test(path))) &&
    !unwanted.some((each) => each.test(path));
}

const WILDCARDS: Readonly<Record<string, string>> = {
  "**/": "(?:.*/)?",
  "**": ".*",
  "*": "[^/]*",
  "?": "[^/]",
};

function expressionFor(pattern: string): RegExp {
  const source = pattern
    .replace(/^\.?\/|\/$/g, "")
    .replace(/\*\*\/?|[*?\\^$.+()[\]{}|]/g, (sign) => WILDCARDS[sign] ?? `\\${sign}`);
  return new RegExp(`(?:^|/)${source}(?:/|$)`, "i");
}
