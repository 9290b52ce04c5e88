import { matchAt, nameAt, skipSpace, type XmlVersion } from "./characters.ts";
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
