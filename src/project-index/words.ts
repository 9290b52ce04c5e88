/**
 * Tells the texts that a file cannot hold. Each run of three characters sets one bit of a table, so a text is absent
 * if any of its own runs finds a bit clear. That serves for a part of a word too, and for scripts without spaces.
 * Case and white space are left out on both sides, since a search may ignore the one and layout changes the other.
 */

const RUN = 3;
/** About half of a text's runs differ, so this sets a quarter of the bits at most. */
const BITS_PER_CHARACTER = 2;
/** A language has only so many runs. */
const MOST_BITS = 2 ** 17;
const FEWEST_BITS = 64;

/** Through both cases, which joins all the letters that a regular expression takes for one, such as "ſ" and "s". */
const folded = (text: string): string =>
  text
    .replace(/[\s\x85]+/g, "")
    .toLowerCase()
    .toUpperCase();

function hashAt(text: string, at: number): number {
  const mixed =
    Math.imul(text.charCodeAt(at), 0x9e3779b1) ^
    Math.imul(text.charCodeAt(at + 1), 0x85ebca6b) ^
    Math.imul(text.charCodeAt(at + 2), 0xc2b2ae35);
  return Math.imul(mixed ^ (mixed >>> 15), 0x27d4eb2f) >>> 15;
}

export function wordTable(written: string): Uint8Array {
  const text = folded(written);
  const wanted = Math.max(BITS_PER_CHARACTER * text.length, FEWEST_BITS);
  const size = Math.min(2 ** Math.ceil(Math.log2(wanted)), MOST_BITS);
  const table = new Uint8Array(size / 8);
  for (let at = 0; at + RUN <= text.length; at++) {
    const bit = hashAt(text, at) & (size - 1);
    table[bit >>> 3]! |= 1 << (bit & 7);
  }
  return table;
}

/** Gives a test of a table: false if its text surely lacks one of these. */
export function mayHoldAll(texts: readonly string[]): (table: Uint8Array) => boolean {
  const hashes = texts
    .map(folded)
    .flatMap((text) => Array.from({ length: text.length - RUN + 1 }, (_, at) => hashAt(text, at)));
  return (table) =>
    hashes.every((hash) => {
      const bit = hash & (8 * table.length - 1);
      return table[bit >>> 3]! & (1 << (bit & 7));
    });
}

const PARTS = /[\p{L}\p{N}]+/gu;

/**
 * The runs of letters and digits in some values, each once and between spaces. A path, an id or a key starts and ends
 * with such a run wherever it is written. That tells far more than the table, since most names share most of their runs.
 */
export const nameParts = (values: readonly string[]): string =>
  ` ${[...new Set(values.join(" ").toLowerCase().toUpperCase().match(PARTS))].join(" ")} `;

export function maySpell(name: string): (parts: string) => boolean {
  const wanted = nameParts([name])
    .split(" ")
    .filter(Boolean)
    .map((part) => ` ${part} `);
  return (parts) => wanted.every((part) => parts.includes(part));
}
