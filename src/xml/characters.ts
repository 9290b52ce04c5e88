/** XML's classes of character: names, whitespace, what is forbidden, and what must be escaped. */

export type XmlVersion = "1.0" | "1.1";

// In code units: matching by code point takes stack for each character, which a long name would exhaust.
const NC_NAME_START = String.raw`A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\uD800-\uDB7F`;
const NC_NAME_REST = String.raw`\u0300-\u036F${NC_NAME_START}\-.0-9\xB7\u203F\u2040\uDC00-\uDFFF`;
const NC_NAME = `[${NC_NAME_START}][${NC_NAME_REST}]*`;

/** Sources for regular expressions without the `u` flag. */
export const NAME = `[:${NC_NAME_START}][${NC_NAME_REST}:]*`;
export const NMTOKEN = `[${NC_NAME_REST}:]+`;

function wholeMatch(source: string): (text: string) => boolean {
  const pattern = new RegExp(`^(?:${source})$`);
  return (text) => pattern.test(text) && findIllegalCharacter(text, "1.0") < 0;
}

export const isName = wholeMatch(NAME);
export const isNCName = wholeMatch(NC_NAME);
export const isQName = wholeMatch(`${NC_NAME}(?::${NC_NAME})?`);
export const isNmtoken = wholeMatch(NMTOKEN);

/** What a sticky pattern matches at `offset`, or "". */
export function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : "";
}

const NAME_HERE = new RegExp(NAME, "y");

export const nameAt = (text: string, offset: number): string => matchAt(NAME_HERE, text, offset);

/** Whitespace as XML has it. A no-break space is text. */
export const isSpace = (code: number): boolean =>
  code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;

/** The first offset from `offset` on that is not whitespace. XML 1.1 has two more line ends. */
export function skipSpace(text: string, offset: number, version: XmlVersion = "1.0"): number {
  for (; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (isSpace(code)) continue;
    if (version === "1.0" || (code !== 0x85 && code !== 0x2028)) break;
  }
  return offset;
}

/** Not a regular expression, which takes longer to start than most texts take to decide. */
export const isBlank = (text: string): boolean => skipSpace(text, 0) === text.length;

export function normalizeLineEnds(text: string, version: XmlVersion = "1.0"): string {
  if (version === "1.1") return text.replace(/\r[\n\x85]?|[\x85\u2028]/g, "\n");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function tokensOf(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

export function collapseWhitespace(text: string): string {
  return tokensOf(text).join(" ");
}

const ILLEGAL: Record<XmlVersion, RegExp> = {
  "1.0": /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu,
  "1.1": /[^\t\n\r\x20-\x7E\x85\xA0-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu,
};

// eslint-disable-next-line no-control-regex
const SUSPECT = /[\0-\x08\v\f\x0E-\x1F\x7F-\x9F\uD800-\uDFFF\uFFFE\uFFFF]/;

/**
 * True only of a text with no illegal character and no control character, in either version of XML. It searches by
 * code unit, which is twice as quick, and mostly spares the exact searches.
 */
export const isPlainText = (text: string): boolean => !SUSPECT.test(text);

/** Drops what XML 1.0 forbids, lone surrogates too. */
export const withoutIllegalCharacters = (text: string): string => text.replace(ILLEGAL["1.0"], "");

/** The offset of the first character that may not be written literally, or -1. */
export function findIllegalCharacter(text: string, version: XmlVersion): number {
  return isPlainText(text) ? -1 : text.search(ILLEGAL[version]);
}

/** Whether a character reference may name this code point. */
export function isReferable(codePoint: number, version: XmlVersion): boolean {
  if (codePoint < 0x20 && version === "1.1") return codePoint > 0;
  return codePoint <= 0x10ffff && findIllegalCharacter(String.fromCodePoint(codePoint), "1.0") < 0;
}

export const codePointLabel = (codePoint: number): string =>
  `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}`;

export const illegalCharacterCause = (text: string, offset: number): string =>
  `The character ${codePointLabel(text.codePointAt(offset) ?? 0)} is not allowed in XML. Delete it.`;

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
};

const escape = (character: string): string => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`;

/** Escapes every `>`, so that the result cannot complete a `]]>` with its neighbours. */
export const escapeText = (text: string): string => text.replace(/[&<>\r]/g, escape);

/** Without the quotes. Tabs and line ends become references, or they would be read back as spaces. */
export const escapeAttribute = (value: string, quote: string = '"'): string =>
  value.replace(quote === "'" ? /[&<'\t\n\r]/g : /[&<"\t\n\r]/g, escape);

/**
 * XML 1.0 allows U+0080 to U+009F, but nobody types them. They are Windows' quotes and dashes, or pieces
 * of UTF-8, read as ISO-8859-1. Gives the first of them, with a message that speaks for all.
 */
export function findControlCharacters(
  text: string,
  version: XmlVersion,
): { offset: number; message: string } | undefined {
  // XML 1.1 forbids them, but for the one that ends a line.
  const offset = version === "1.0" ? text.search(/[\x80-\x9F]/) : -1;
  if (offset < 0) return undefined;
  const more = text.replace(/[^\x80-\x9F]+/g, "").length - 1;
  const message =
    `The control character ${codePointLabel(text.charCodeAt(offset))} stands here${more > 0 ? `, and ${more} more follow` : ""}. ` +
    "The file was probably saved in another encoding than it declares, such as windows-1252 or UTF-8.";
  return { offset, message };
}
