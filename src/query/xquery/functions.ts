/** Standard functions that fontoxpath lacks, or has only with an engine that cannot be stopped. */
import fontoxpath from "fontoxpath";
import { Fault } from "../xpath/fault.ts";
import { checkString } from "../xpath/limits.ts";
import { compileRegex, replaceMatches } from "../xpath/regex.ts";

export const STANDARD = "http://www.w3.org/2005/xpath-functions";
/** Of the functions that `withTicks` puts into an expression. */
export const OWN = "urn:tagwright:limits";

type Call = (...args: never[]) => unknown;

function define(
  [namespaceURI, localName]: [string, string],
  parameters: string[],
  result: string,
  call: Call,
): void {
  fontoxpath.registerCustomXPathFunction({ namespaceURI, localName }, parameters, result, (_, ...args) => {
    try {
      return call(...(args as never[]));
    } catch (error) {
      throw error instanceof Fault ? new Error(`${error.code}: ${error.message}`, { cause: error }) : error;
    }
  });
}

const replace = (text: string | null, pattern: string, replacement: string, flags?: string): string =>
  replaceMatches(text ?? "", compileRegex(pattern, flags), replacement);

function tokenize(text: string | null, pattern?: string, flags?: string): string[] {
  if (pattern === undefined) return text?.match(/[^ \t\r\n]+/g) ?? [];
  if (!text) return [];
  const tokens: string[] = [];
  let end = 0;
  for (const { 0: separator, index } of compileRegex(pattern, flags).matchesIn(text)) {
    tokens.push(text.slice(end, index));
    end = index + separator.length;
  }
  return [...tokens, text.slice(end)];
}

const strings = (count: number): string[] => ["xs:string?", ...Array(count - 1).fill("xs:string")];

for (const count of [3, 4]) define([OWN, "replace"], strings(count), "xs:string", replace);
for (const count of [1, 2, 3]) define([OWN, "tokenize"], strings(count), "xs:string*", tokenize);
// fontoxpath's takes a no-break space for whitespace.
define([OWN, "normalize-space"], strings(1), "xs:string", (text: string | null) => tokenize(text).join(" "));
define([OWN, "bounded"], ["xs:string"], "xs:string", (text: string) => (checkString(text.length), text));

define(
  [STANDARD, "matches"],
  strings(3),
  "xs:boolean",
  (text: string | null, pattern: string, flags: string) => compileRegex(pattern, flags).test(text ?? ""),
);
define(
  [STANDARD, "contains-token"],
  ["xs:string*", "xs:string"],
  "xs:boolean",
  (texts: string[], token: string) => texts.some((text) => tokenize(text).includes(token.trim())),
);
