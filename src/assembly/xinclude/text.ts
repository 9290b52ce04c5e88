import { decodeText, ResourceError, XmlError } from "../../xml/index.ts";

/** In the encoding that the include names. Throws a `ResourceError` on bytes that do not fit. */
export function includedText(bytes: Uint8Array, encoding: string | undefined, name: string): string {
  try {
    return decodeText(bytes, { encoding }).text;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const { line, message } = error.problem;
    const advice = "Or name its encoding in the `encoding` attribute.";
    throw new ResourceError("unreadable", `Cannot read "${name}", line ${line}: ${message} ${advice}`);
  }
}

/** A count, a string between two like delimiters, and what to do with the line that has it. */
const SEARCH_TERM = /(\d*)([^\d,;])(.*?)\2(?:;(from|after|to|before|trim))?/y;

/**
 * Selects by RFC 5147's `line=` and `char=`, or by `search=/first/,/last/`, which DocBook's
 * stylesheets add. Gives nothing if the fragment is malformed or a search fails.
 */
export function textFragment(text: string, fragment: string): string | undefined {
  const lines = text.split(/(?<=\n)/);
  if (fragment.startsWith("search=")) return search(lines, fragment.slice("search=".length));
  const [, unit, from, comma, to] = /^(line|char)=(\d*)(,?)(\d*)(;.*)?$/.exec(fragment.trim()) ?? [];
  if (!unit) return undefined;
  const end = comma ? Number(to || Infinity) : Number(from);
  return (unit === "line" ? lines : [...text]).slice(Number(from), end).join("");
}

function search(lines: readonly string[], terms: string): string | undefined {
  const termAt = (offset: number): RegExpExecArray | null => {
    SEARCH_TERM.lastIndex = offset;
    return SEARCH_TERM.exec(terms);
  };
  const find = ([, count, , needle]: RegExpExecArray, from: number): number | undefined =>
    lines.flatMap((line, index) => (index >= from && line.includes(needle!) ? [index] : []))[
      Number(count || 1) - 1
    ];

  const opening = termAt(0);
  const closing = termAt((opening?.[0].length ?? 0) + 1);
  const first = opening ? find(opening, 0) : 0;
  if (first === undefined) return undefined;
  const last = closing ? find(closing, opening ? first + 1 : 0) : lines.length - 1;
  if (last === undefined) return undefined;

  const [after, before] = [opening?.[4] ?? "from", closing?.[4] ?? "to"];
  let selected = lines
    .slice(after === "from" ? first : first + 1, before === "to" ? last + 1 : last)
    .join("");
  if (after === "trim") selected = selected.replace(/^\s*\n/, "");
  if (before === "trim") selected = `${selected.trimEnd()}\n`;
  if (!terms.endsWith(";strip")) return selected;
  const indent = (selected.match(/^ *(?=\S)/gm) ?? []).reduce(
    (least, { length }) => Math.min(least, length),
    999,
  );
  return selected.replace(new RegExp(`^ {0,${indent}}`, "gm"), "");
}
