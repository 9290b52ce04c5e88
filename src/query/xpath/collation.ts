import { fail } from "./fault.ts";
import { spend } from "./limits.ts";

export interface Collation {
  readonly compare: (a: string, b: string) => number;
  /** Gives equal strings one spelling of the same length, where the collation is that simple. */
  readonly fold?: (text: string) => string;
}

export const CODEPOINT_URI = "http://www.w3.org/2005/xpath-functions/collation/codepoint";
const ASCII_URI = "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive";
export const UNICODE_URI = "http://www.w3.org/2013/collation/UCA";

/** JavaScript's own order is by code unit, which puts the other planes before U+E000. */
function byCodePoint(a: string, b: string): number {
  if (a === b) return 0;
  let index = 0;
  while (a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

const lowerAscii = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

export const CODEPOINT: Collation = { compare: byCodePoint, fold: (text) => text };

const known = new Map<string, Collation>([
  [CODEPOINT_URI, CODEPOINT],
  [ASCII_URI, { compare: (a, b) => byCodePoint(lowerAscii(a), lowerAscii(b)), fold: lowerAscii }],
]);

export function collationAt(uri: string | undefined, baseUrl?: string): Collation {
  if (uri === undefined) return CODEPOINT;
  const absolute = URL.canParse(uri) ? uri : (URL.parse(uri, baseUrl)?.href ?? uri);
  const collation = known.get(absolute) ?? unicodeCollation(absolute);
  if (!collation) return fail("FOCH0002", `there is no collation ${uri}`);
  known.set(absolute, collation);
  return collation;
}

const SENSITIVITIES = { primary: "base", 1: "base", secondary: "accent", 2: "accent" } as const;
/** What `Intl.Collator` can do of the Unicode Collation Algorithm's parameters. */
const SUPPORTED =
  /^(fallback=(yes|no)|lang=[a-z]{2,3}(-[a-zA-Z]{2})?|strength=(primary|secondary|tertiary|identical|[1235])|(numeric|caseLevel|normalization)=(yes|no)|caseFirst=(upper|lower)|alternate=(blanked|shifted|non-ignorable))$/;

function unicodeCollation(uri: string): Collation | undefined {
  const [address, query = ""] = uri.split("?");
  const all = query.split(";").filter(Boolean);
  const supported = all.filter((each) => SUPPORTED.test(each));
  if (address !== UNICODE_URI || (all.includes("fallback=no") && supported.length < all.length))
    return undefined;
  const {
    lang = "en",
    strength,
    numeric,
    caseLevel,
    caseFirst,
    alternate,
  }: Record<string, string | undefined> = Object.fromEntries(supported.map((each) => each.split("=")));
  const sensitivity = SENSITIVITIES[strength as keyof typeof SENSITIVITIES] ?? "variant";
  const { compare } = new Intl.Collator(lang, {
    sensitivity: caseLevel === "yes" && sensitivity === "base" ? "case" : sensitivity,
    numeric: numeric === "yes",
    caseFirst: caseFirst as "upper" | "lower" | undefined,
    ignorePunctuation: alternate === "blanked" || alternate === "shifted",
  });
  return {
    compare: /^(identical|5)$/.test(strength ?? "") ? (a, b) => compare(a, b) || byCodePoint(a, b) : compare,
  };
}

/** The offsets of the first and shortest stretch of a text that equals `part`. */
export function findPart(
  text: string,
  part: string,
  { compare, fold }: Collation,
): [number, number] | undefined {
  if (fold) {
    const start = fold(text).indexOf(fold(part));
    return start < 0 ? undefined : [start, start + part.length];
  }
  for (let end = 0; end <= text.length; end++) {
    spend(end);
    for (let start = end; start >= 0; start--)
      if (compare(text.slice(start, end), part) === 0) return [start, end];
  }
  return undefined;
}

export function hasAtEdge(
  text: string,
  part: string,
  edge: "start" | "end",
  { compare, fold }: Collation,
): boolean {
  if (fold) return edge === "start" ? fold(text).startsWith(fold(part)) : fold(text).endsWith(fold(part));
  for (let at = 0; at <= text.length; at++) {
    spend(at);
    if (compare(edge === "start" ? text.slice(0, at) : text.slice(at), part) === 0) return true;
  }
  return false;
}
