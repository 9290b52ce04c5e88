/** Scanners for comments, instructions and references, which content and DTDs share. */

import { isReferable, matchAt, NAME, nameAt, skipSpace, type XmlVersion } from "./characters.ts";
import type { Fail } from "./errors.ts";

/** The offset after the comment that starts at `start`. */
export function scanComment(text: string, start: number, fail: Fail): number {
  const dashes = text.indexOf("--", start + 4);
  if (dashes < 0) fail("This comment is never closed with `-->`.", start);
  if (text[dashes + 2] !== ">")
    fail("A comment cannot contain `--`. Put a space between the hyphens.", dashes);
  return dashes + 3;
}

export interface Instruction {
  readonly target: string;
  readonly gap: string;
  readonly data: string;
  readonly end: number;
}

/** Reads the processing instruction that starts at `start`. */
export function scanInstruction(text: string, start: number, version: XmlVersion, fail: Fail): Instruction {
  const target = nameAt(text, start + 2);
  if (!target) fail("A processing instruction needs a name right after `<?`.", start);
  if (target.toLowerCase() === "xml") {
    fail(
      "The XML declaration must be at the very start of the file, and begin `<?xml` in lower case.",
      start,
    );
  }
  if (target.includes(":")) fail("The name of a processing instruction cannot contain a colon.", start);
  const afterTarget = start + 2 + target.length;
  const close = text.indexOf("?>", afterTarget);
  if (close < 0) fail(`The processing instruction \`<?${target}\` is never closed with \`?>\`.`, start);
  const dataStart = skipSpace(text, afterTarget, version);
  if (dataStart === afterTarget && close > afterTarget)
    fail(`Put a space after \`<?${target}\`.`, afterTarget);
  return {
    target,
    gap: text.slice(afterTarget, dataStart),
    data: text.slice(dataStart, close),
    end: close + 2,
  };
}

const DOCTYPE_PIECE = /[^"'<>[\]]+|"[^"]*"|'[^']*'|<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|[^]/y;

/** The offset after the DOCTYPE that starts at `offset`, found without checking its syntax. */
export function doctypeEnd(text: string, offset: number): number {
  for (let inSubset = false; offset < text.length;) {
    const piece = matchAt(DOCTYPE_PIECE, text, offset);
    offset += piece.length;
    if (piece === "[" || piece === "]") inSubset = piece === "[";
    else if (piece === ">" && !inSubset) break;
  }
  return offset;
}

const REFERENCE = new RegExp(`&(?:#[0-9]+|#x[0-9a-fA-F]+|${NAME});`, "y");

const PREDEFINED = new Map([
  ["&amp;", "&"],
  ["&lt;", "<"],
  ["&gt;", ">"],
  ["&quot;", '"'],
  ["&apos;", "'"],
]);

/** The reference that starts with the `&` at `offset`, as written. */
export function referenceAt(text: string, offset: number, fail: Fail): string {
  const raw = matchAt(REFERENCE, text, offset);
  if (raw) return raw;
  if (text[offset + 1] === "#") {
    fail("A character reference looks like `&#169;` or `&#xA9;`. For an ampersand, write `&amp;`.", offset);
  }
  const name = nameAt(text, offset + 1);
  const hint = name && ` If \`&${name}\` is meant as an entity, end it with \`;\`.`;
  return fail(`A bare \`&\` is not allowed. Write \`&amp;\` instead.${hint}`, offset);
}

/** The character that a numeric or predefined reference stands for; undefined for any other entity. */
export function referencedCharacter(
  raw: string,
  version: XmlVersion,
  fail: Fail,
  offset: number,
): string | undefined {
  if (raw[1] !== "#") return PREDEFINED.get(raw);
  const codePoint = codePointOf(raw);
  if (!isReferable(codePoint, version)) fail(`\`${raw}\` names a character that XML does not allow.`, offset);
  return String.fromCodePoint(codePoint);
}

const codePointOf = (raw: string): number =>
  raw[2] === "x" ? parseInt(raw.slice(3), 16) : parseInt(raw.slice(2), 10);

/** Expands character references and the predefined entities, and leaves all else as it is. */
export function expandCharacters(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#[0-9]+|#x[0-9a-fA-F]+|[a-z]+);/g, (raw) => {
    if (raw[1] !== "#") return PREDEFINED.get(raw) ?? raw;
    return isReferable(codePointOf(raw), "1.0") ? String.fromCodePoint(codePointOf(raw)) : raw;
  });
}

const CLOSERS: Record<string, string> = { "<!--": "-->", "<![CDATA[": "]]>", "<?": "?>" };
const REFERENCE_OR_OPAQUE = new RegExp(String.raw`&(${NAME});|<!--|<!\[CDATA\[|<\?`, "g");

/** The general entities that content refers to from `start` on, without parsing it. */
export function* entityReferences(text: string, start = 0): Generator<{ name: string; offset: number }> {
  for (let next = start; next >= 0;) {
    REFERENCE_OR_OPAQUE.lastIndex = next;
    const match = REFERENCE_OR_OPAQUE.exec(text);
    if (!match) return;
    const [raw, name] = match;
    next = match.index + raw.length;
    if (name === undefined) next = text.indexOf(CLOSERS[raw]!, next);
    else if (!PREDEFINED.has(raw)) yield { name, offset: match.index };
  }
}
