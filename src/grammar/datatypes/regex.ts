import { compile } from "xspattern";
import { DatatypeError } from "./datatype.ts";

/** xspattern writes out each repetition, so `(a{9999}){9999}` would exhaust memory. */
const MAX_EXPANDED_ATOMS = 100_000;

const TOKEN = /\\[pP]\{[^}]*\}|\\.|\[(?:\\.|[^\\\]])*\]|\{(?:\d+,)?(\d+),?\}|./gsu;

/** Compiles a regular expression of XML Schema, which always matches the whole text. */
export function compileRegex(source: string): (text: string) => boolean {
  if (expandedAtoms(source) > MAX_EXPANDED_ATOMS) {
    throw new DatatypeError(
      `The pattern "${source}" repeats past the limit of ${MAX_EXPANDED_ATOMS} characters.`,
    );
  }
  try {
    return compile(source);
  } catch (error) {
    throw new DatatypeError(`"${source}" is not a valid pattern. ${(error as Error).message}`);
  }
}

function expandedAtoms(source: string): number {
  const outerTotals: number[] = [];
  let total = 0;
  let last = 0;
  for (const [token, count] of source.matchAll(TOKEN)) {
    if (count !== undefined) {
      total += last * Math.max(Number(count) - 1, 0);
    } else if (token === "(") {
      outerTotals.push(total);
      total = 0;
    } else if (token === ")") {
      last = total;
      total += outerTotals.pop() ?? 0;
    } else {
      last = 1;
      total += 1;
    }
  }
  return total;
}
