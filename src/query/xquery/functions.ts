/** Standard functions that fontoxpath lacks, or has only with an engine that cannot be stopped. */
import fontoxpath from "fontoxpath";
import { exceed, tick, TimedRegExp } from "../../base/index.ts";

export const STANDARD = "http://www.w3.org/2005/xpath-functions";
/** Of the functions that `withTicks` puts into an expression. */
export const OWN = "urn:tagwright:limits";

const LONGEST_STRING = 10_000_000;

function define(name: [string, string], parameters: string[], result: string, call: Call): void {
  const [namespaceURI, localName] = name;
  fontoxpath.registerCustomXPathFunction({ namespaceURI, localName }, parameters, result, (_, ...args) =>
    call(...(args as never[])),
  );
}

type Call = (...args: never[]) => unknown;

const compiled = new Map<string, RegExp>();
const MOST_COMPILED = 1000;

/** A pattern that JavaScript cannot read, such as one with `\i` or a subtraction, is an error. */
function regexOf(pattern: string, flags = ""): RegExp {
  if (/[^smixq]/.test(flags)) throw new Error(`FORX0001: "${flags}" are not flags of a regular expression.`);
  const key = `${flags} ${pattern}`;
  if (compiled.has(key)) return compiled.get(key)!;
  const compact = flags.includes("x") ? pattern.replace(/(\[(?:\\.|[^\]])*])|\s/g, "$1") : pattern;
  const source = flags.includes("q")
    ? pattern.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
    : compact.replace(/\\(\W)/gu, (_, mark: string) => `\\u{${mark.codePointAt(0)!.toString(16)}}`);
  if (compiled.size === MOST_COMPILED) compiled.clear();
  try {
    compiled.set(key, new TimedRegExp(source, [...new Set(`gu${flags.replace(/[xq]/g, "")}`)].join("")));
  } catch (error) {
    throw new Error(`FORX0002: ${(error as Error).message}`, { cause: error });
  }
  return compiled.get(key)!;
}

function separator(pattern: string, flags: string | undefined): RegExp {
  const regex = regexOf(pattern, flags);
  if ("".search(regex) === 0) throw new Error(`FORX0003: The pattern ${pattern} matches an empty string.`);
  return regex;
}

function checkLength(length: number): void {
  if (length > LONGEST_STRING)
    exceed(`it makes a string past the limit of ${LONGEST_STRING / 1e6} million characters`);
}

function replace(text: string | null, pattern: string, replacement: string, flags?: string): string {
  let length = text?.length ?? 0;
  return (text ?? "").replace(separator(pattern, flags), (...match: unknown[]) => {
    const groups = match.slice(0, match.findIndex(Number.isInteger));
    const result = flags?.includes("q") ? replacement : filledIn(replacement, groups);
    checkLength((length += result.length));
    return result;
  });
}

/** `$12` is the twelfth group only if there is one. */
function filledIn(replacement: string, groups: readonly unknown[]): string {
  return replacement.replace(/\\([\\$])|\$(\d)(\d?)|\$/g, (_, escaped, first, second) => {
    if (escaped) return escaped;
    if (!first) throw new Error("FORX0004: A `$` in a replacement needs a digit after it, or `\\` before.");
    const both = Number(first + second);
    return both < groups.length ? (groups[both] ?? "") : (groups[first] ?? "") + second;
  });
}

function tokenize(text: string | null, pattern?: string, flags?: string): string[] {
  if (pattern === undefined) return text?.match(/[^ \t\r\n]+/g) ?? [];
  if (!text) return [];
  const regex = separator(pattern, flags);
  const tokens: string[] = [];
  let end = (regex.lastIndex = 0);
  for (let match; (match = regex.exec(text)); end = regex.lastIndex) {
    tokens.push(text.slice(end, match.index));
    tick();
  }
  return [...tokens, text.slice(end)];
}

const strings = (count: number): string[] => ["xs:string?", ...Array(count - 1).fill("xs:string")];

for (const count of [3, 4]) define([OWN, "replace"], strings(count), "xs:string", replace);
for (const count of [1, 2, 3]) define([OWN, "tokenize"], strings(count), "xs:string*", tokenize);
define([OWN, "tick"], [], "xs:boolean", () => (tick(), true));
define([OWN, "bounded"], ["xs:string"], "xs:string", (text: string) => (checkLength(text.length), text));

define(
  [STANDARD, "matches"],
  strings(3),
  "xs:boolean",
  (text: string | null, pattern: string, flags: string) => (text ?? "").search(regexOf(pattern, flags)) >= 0,
);
define(
  [STANDARD, "contains-token"],
  ["xs:string*", "xs:string"],
  "xs:boolean",
  (texts: string[], token: string) => texts.some((text) => tokenize(text).includes(token.trim())),
);
