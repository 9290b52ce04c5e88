/**
 * Turns the XPath that Schematron is written in into what fontoxpath runs well. Three things differ:
 * XSLT's `current()` and `key()`, XPath 1.0's leniency towards several nodes where one string is wanted, and `//`,
 * which would walk the whole document for each node that a rule looks at.
 */
import { nameKey } from "../grammar/index.ts";
import type { XPathSource } from "./syntax.ts";

export const FUNCTIONS_NAMESPACE = "urn:tagwright:schematron";
export const CURRENT = "tagwright-current";

const NCNAME = String.raw`[\p{L}_][\p{L}\d_.-]*`;
export const QNAME = `(?:${NCNAME}:)?${NCNAME}`;

const TAKES_ONE_ITEM = new RegExp(
  String.raw`(?<![\p{L}\d_.:$-])(?:string|normalize-space|string-length|contains|starts-with|concat|translate|` +
    String.raw`substring(?:-before|-after)?|number|name|local-name|namespace-uri)\s*\(`,
  "gu",
);

/** A `//` that starts a path: after nothing, punctuation or an operator. */
const FROM_ROOT = String.raw`(?<=(?:^|[(\[,|=<>+]|\s(?:and|or|in|return|then|else|satisfies|eq|ne))\s*)\/\/`;
const OWN_VALUE = String.raw`\$${QNAME}(?:\/@?${QNAME})*`;
const LOOKUP = new RegExp(
  String.raw`${FROM_ROOT}(\*|${QNAME})\[\s*@(${QNAME})\s*=\s*(${OWN_VALUE})\s*\](?!\s*\[)`,
  "gu",
);
/** A predicate that might count positions needs the real axis, so only `[@...]` may follow. */
const ALL_NAMED = new RegExp(
  String.raw`${FROM_ROOT}(${QNAME})(?![\p{L}\d_.:-])(?=(?:\[@[^[\]()]*\])*(?!\s*[[(]))`,
  "gu",
);

export function rewriteXPath(source: XPathSource): string {
  const call = (name: string, ...args: string[]): string =>
    `Q{${FUNCTIONS_NAMESPACE}}${name}(${args.join(", ")})`;
  const key = (name: string): string => `"${keyOf(name, source).replaceAll('"', '""')}"`;
  let text = replaceCode(source.text, /(?<![\w.:$-])current\s*\(\s*\)/g, () => `$${CURRENT}`);
  text = replaceCode(
    text,
    /(?<![\w.:$@-])(?:key|in-scope-prefixes|base-uri|document-uri)(?=\s*\()/g,
    ([name]) => `Q{${FUNCTIONS_NAMESPACE}}${name}`,
  );
  text = firstItemsOnly(text);
  text = replaceCode(text, LOOKUP, ([, element, attribute, value]) => {
    return `${call("elements-with", key(attribute!), `(${value}) ! string()`)}[self::${element}]`;
  });
  return replaceCode(text, ALL_NAMED, ([, name]) => call("elements-named", key(name!)));
}

/** The `nameKey` of a name in an expression. Throws, as the engine would, if its prefix is unknown. */
export function keyOf(name: string, { namespaceOf }: XPathSource): string {
  const [localName, prefix] = name.split(":").reverse();
  const namespace = prefix ? namespaceOf(prefix) : "";
  if (namespace === undefined) throw new Error(`XPST0081: The prefix ${prefix} could not be resolved.`);
  return nameKey({ namespace, localName: localName! });
}

/** Splits at a character wherever it stands outside brackets and strings. */
export function splitOutermost(text: string, separator: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const index of outermost(masked(text), 0)) {
    if (text[index] !== separator) continue;
    parts.push(text.slice(start, index));
    start = index + 1;
  }
  return [...parts, text.slice(start)];
}

function firstItemsOnly(text: string): string {
  const code = masked(text);
  const [call] = code.matchAll(TAKES_ONE_ITEM);
  if (!call) return text;
  const start = call.index + call[0].length;
  const end = [...outermost(code, start)].find((index) => code[index] === ")");
  if (end === undefined) return text;
  const inside = firstItemsOnly(text.slice(start, end));
  // The commas of `for $a in x, $b in y` separate no arguments.
  const isPlain = inside.trim() !== "" && !/\b(for|let|some|every)\s+\$/.test(inside);
  const args = isPlain ? splitOutermost(inside, ",").map((each) => `(${each})[1]`) : [inside];
  return text.slice(0, start) + args.join(",") + firstItemsOnly(text.slice(end));
}

/** The offsets from `start` that lie in no bracket opened after it. */
function* outermost(code: string, start: number): Generator<number> {
  for (let index = start, depth = 0; index < code.length && depth >= 0; index++) {
    if (depth === 0) yield index;
    if ("([{".includes(code[index]!)) depth++;
    else if (")]}".includes(code[index]!)) depth--;
  }
}

/** With the insides of strings and comments blanked, so that offsets still hold. */
export function masked(text: string): string {
  return text.replace(/"[^"]*"|'[^']*'|\(:[^]*?:\)/g, (found) =>
    (found[0] === "(" ? " " : '"').repeat(found.length),
  );
}

function replaceCode(text: string, pattern: RegExp, replacement: (match: RegExpExecArray) => string): string {
  return [...masked(text).matchAll(pattern)].reduceRight(
    (result, match) =>
      result.slice(0, match.index) + replacement(match) + result.slice(match.index + match[0].length),
    text,
  );
}
