import { escapeText, findIllegalCharacter, tokensOf } from "../../../xml/index.ts";
import type { XPathNode } from "../../node.ts";
import { normalizeSpace, stringOf } from "../cast.ts";
import { type Collation, collationAt, findPart, hasAtEdge } from "../collation.ts";
import type { Context } from "../context.ts";
import { fail } from "../fault.ts";
import type { FunctionTable } from "../library.ts";
import { allotItems, checkString } from "../limits.ts";
import { compileRegex, type Regex, replaceMatches } from "../regex.ts";
import { FUNCTIONS_NAMESPACE } from "../syntax.ts";
import { anyUri, type Atom, type Item } from "../values.ts";
import { parseElement } from "./xml.ts";

export const collationOf = ({ evaluation }: Context, uri: string | undefined): Collation =>
  collationAt(uri, evaluation.statics.baseUrl);

/** Indexed by character. That is the string itself, unless it has characters that take two code units. */
const charactersOf = (text: string): string | string[] => (/[\uD800-\uDBFF]/.test(text) ? [...text] : text);

function join(atoms: readonly (Atom | undefined)[], separator = ""): string {
  const parts = atoms.map((atom) => (atom === undefined ? "" : stringOf(atom)));
  checkString(parts.reduce((length, part) => length + part.length + separator.length, 0));
  return parts.join(separator);
}

/** The indexes of the positions from `start`, as `substring` and `subsequence` round them. */
export function sliceBounds(start: number, length: number | undefined): [from: number, to: number] {
  const from = Math.round(start) - 1;
  const to = length === undefined ? Infinity : from + Math.round(length);
  return from < to ? [Math.max(from, 0), Math.max(to, 0)] : [0, 0];
}

function characterAt(codePoint: bigint): string {
  const character = codePoint > 0 && codePoint <= 0x10ffff ? String.fromCodePoint(Number(codePoint)) : "\0";
  return findIllegalCharacter(character, "1.0") < 0
    ? character
    : fail("FOCH0001", `XML has no character ${codePoint}`);
}

function tokenize(text: string, regex: Regex): string[] {
  const tokens: string[] = [];
  let end = 0;
  for (const match of regex.matchesIn(text)) {
    tokens.push(text.slice(end, match.index));
    end = match.index + match[0].length;
  }
  allotItems(tokens.length);
  return text === "" ? [] : [...tokens, text.slice(end)];
}

function analyze(text: string, regex: Regex): XPathNode {
  const unmatched = (from: number, to?: number): string => {
    const part = escapeText(text.slice(from, to));
    return part && `<non-match>${part}</non-match>`;
  };
  const groupXml = (group: number, offsets: RegExpIndicesArray): string => {
    let [at, xml] = [offsets[group]![0], ""];
    const inner = regex.parents.flatMap((parent, number) =>
      number > 0 && parent === group && offsets[number] ? number : [],
    );
    for (const number of inner.sort((a, b) => offsets[a]![0] - offsets[b]![0])) {
      xml += `${escapeText(text.slice(at, offsets[number]![0]))}<group nr="${number}">${groupXml(number, offsets)}</group>`;
      at = offsets[number]![1];
    }
    return xml + escapeText(text.slice(at, offsets[group]![1]));
  };
  let [end, xml] = [0, ""];
  for (const match of regex.matchesIn(text)) {
    xml += `${unmatched(end, match.index)}<match>${groupXml(0, regex.offsetsOf(match))}</match>`;
    end = match.index + match[0].length;
  }
  return parseElement(
    `<analyze-string-result xmlns="${FUNCTIONS_NAMESPACE}">${xml}${unmatched(end)}</analyze-string-result>`,
  );
}

const percentEncoded = (text: string, unsafe: RegExp): string =>
  text.replace(unsafe, (part) =>
    Array.from(
      new TextEncoder().encode(part),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`,
    ).join(""),
  );

/** The five parts of RFC 3986, each with its delimiter. */
const URI = /^([a-z][a-z\d+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/is;
const MALFORMED_URI = /^[^/?#a-z]*:|%(?![\da-f]{2})|#.*#/is;

/** After RFC 3986. `URL` would also escape characters and change their case, which `resolve-uri` must not. */
function resolveUri(reference: string, base: string | undefined): string {
  if (MALFORMED_URI.test(reference)) fail("FORG0002", `"${reference}" is not a URI`);
  const [, scheme, authority, path = "", query, fragment = ""] = URI.exec(reference)!;
  if (scheme) return reference;
  const [, baseScheme, baseAuthority = "", basePath = "", baseQuery, baseFragment] = URI.exec(
    base ?? fail("FONS0005", "there is no base URI"),
  )!;
  if (
    !baseScheme ||
    baseFragment ||
    MALFORMED_URI.test(base!) ||
    !(baseAuthority || basePath.startsWith("/"))
  )
    fail("FORG0002", `"${base}" cannot be a base URI`);
  if (!authority && !path)
    return baseScheme + baseAuthority + basePath + (query ?? baseQuery ?? "") + fragment;
  const merged = authority || path.startsWith("/") ? path : (basePath.replace(/[^/]*$/, "") || "/") + path;
  const segments: string[] = [];
  for (const segment of merged.replace(/\/\.\.?$/, "$&/").split("/")) {
    if (segment === ".." && segments.length > 1) segments.pop();
    if (segment !== "." && segment !== "..") segments.push(segment);
  }
  return baseScheme + (authority ?? baseAuthority) + segments.join("/") + (query ?? "") + fragment;
}

export const STRING_FUNCTIONS: FunctionTable = {
  "string(item()? = .): string": (item?: Item) => (item === undefined ? "" : stringOf(item)),
  "concat(anyAtomicType?, anyAtomicType?, ...): string": (...atoms: (Atom | undefined)[]) => join(atoms),
  "string-join(anyAtomicType*, [string]): string": join,
  "string-length(string? = string(.)): integer": (text: string = "") => BigInt(charactersOf(text).length),
  "normalize-space(string? = string(.)): string": (text: string = "") => normalizeSpace(text),
  "substring(string?, double, [double]): string"(text: string = "", start: number, length?: number) {
    const part = charactersOf(text).slice(...sliceBounds(start, length));
    return typeof part === "string" ? part : part.join("");
  },
  "upper-case(string?): string": (text: string = "") => text.toUpperCase(),
  "lower-case(string?): string": (text: string = "") => text.toLowerCase(),
  "translate(string?, string, string): string"(text: string = "", from: string, to: string) {
    const [old, replacements] = [charactersOf(from), charactersOf(to)];
    let result = "";
    checkString(text.length * (1 + (from.length >> 10)));
    for (const character of text) {
      const index = old.indexOf(character);
      result += index < 0 ? character : (replacements[index] ?? "");
    }
    return result;
  },
  "normalize-unicode(string?, string = 'NFC'): string"(text: string = "", written: string) {
    const form = normalizeSpace(written).toUpperCase();
    if (!/^(NFK?[CD])?$/.test(form)) fail("FOCH0003", `there is no normalisation form ${form}`);
    return form ? text.normalize(form) : text;
  },
  "codepoints-to-string(integer*): string": (codePoints: bigint[]) => codePoints.map(characterAt).join(""),
  "string-to-codepoints(string?): integer*"(text: string = "") {
    allotItems(text.length);
    return Array.from(text, (character) => BigInt(character.codePointAt(0)!));
  },
  "codepoint-equal(string?, string?): boolean?": (a?: string, b?: string) =>
    a === undefined || b === undefined ? undefined : a === b,
  "compare(string?, string?, [string]): integer?"(a?: string, b?: string, uri?: string) {
    const { compare } = collationOf(this, uri);
    return a === undefined || b === undefined ? undefined : BigInt(Math.sign(compare(a, b)));
  },
  "contains(string?, string?, [string]): boolean"(text: string = "", part: string = "", uri?: string) {
    return uri === undefined
      ? text.includes(part)
      : findPart(text, part, collationOf(this, uri)) !== undefined;
  },
  "starts-with(string?, string?, [string]): boolean"(text: string = "", part: string = "", uri?: string) {
    return hasAtEdge(text, part, "start", collationOf(this, uri));
  },
  "ends-with(string?, string?, [string]): boolean"(text: string = "", part: string = "", uri?: string) {
    return hasAtEdge(text, part, "end", collationOf(this, uri));
  },
  "substring-before(string?, string?, [string]): string"(text: string = "", part: string = "", uri?: string) {
    return text.slice(0, findPart(text, part, collationOf(this, uri))?.[0] ?? 0);
  },
  "substring-after(string?, string?, [string]): string"(text: string = "", part: string = "", uri?: string) {
    return text.slice(findPart(text, part, collationOf(this, uri))?.[1] ?? text.length);
  },
  "contains-token(string*, string, [string]): boolean"(texts: string[], token: string, uri?: string) {
    const [{ compare }, wanted] = [collationOf(this, uri), normalizeSpace(token)];
    return texts.some((text) => tokensOf(text).some((each) => compare(each, wanted) === 0));
  },

  "matches(string?, string, [string]): boolean": (text: string = "", pattern: string, flags?: string) =>
    compileRegex(pattern, flags).test(text),
  "replace(string?, string, string, [string]): string": (
    text: string = "",
    pattern: string,
    replacement: string,
    flags?: string,
  ) => replaceMatches(text, compileRegex(pattern, flags), replacement),
  "tokenize(string?, [string], [string]): string*": (text: string = "", pattern?: string, flags?: string) =>
    pattern === undefined ? tokensOf(text) : tokenize(text, compileRegex(pattern, flags)),
  "analyze-string(string?, string, [string]): element()": (
    text: string = "",
    pattern: string,
    flags?: string,
  ) => analyze(text, compileRegex(pattern, flags)),

  "encode-for-uri(string?): string": (text: string = "") => percentEncoded(text, /[^\w.~-]+/g),
  "iri-to-uri(string?): string": (text: string = "") => percentEncoded(text, /[^!-~]+|[<>"{}|\\^`]/g),
  "escape-html-uri(string?): string": (text: string = "") => percentEncoded(text, /[^ -~]+/g),
  "resolve-uri(string?, [string]): anyURI?"(reference?: string, base?: string) {
    return reference === undefined
      ? undefined
      : anyUri(resolveUri(reference, base ?? this.evaluation.statics.baseUrl));
  },
};
