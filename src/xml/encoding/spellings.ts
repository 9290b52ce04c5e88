import { addTo } from "../../base/index.ts";

/** How far on each side of a character the text is compared, to recognise it after edits nearby. */
const CONTEXT = 16;

/**
 * How a file spells each of its characters. A legacy encoding may have two byte sequences for one
 * character, and a file may use both; an edit elsewhere must not swap them.
 */
export class Spellings {
  /** The shortest spelling of each character, and of those the first. */
  private readonly usual = new Map<string, string>();
  /** The spelling at each offset where it is not the usual one. */
  private readonly unusual = new Map<number, string>();
  private readonly ambiguous = new Set<string>();

  /** `sequences` spell `original`, in order. */
  constructor(
    private readonly original: string,
    sequences: Iterable<string>,
    decode: (spelling: string) => string,
  ) {
    const all = [...sequences];
    const characters = new Map([...new Set(all)].map((spelling) => [spelling, decode(spelling)]));
    for (const [spelling, character] of characters) {
      if (spelling.length < (this.usual.get(character)?.length ?? Infinity))
        this.usual.set(character, spelling);
    }
    let offset = 0;
    for (const spelling of all) {
      const character = characters.get(spelling)!;
      if (spelling !== this.usual.get(character)) {
        this.unusual.set(offset, spelling);
        this.ambiguous.add(character);
      }
      offset += character.length;
    }
  }

  has(character: string): boolean {
    return this.usual.has(character);
  }

  /** Spells an edited text. Throws on a character that neither the file nor `standard` can spell. */
  spell(text: string, standard: (character: string) => string | undefined): string[] {
    const kept = this.unusualIn(text);
    const spellings: string[] = [];
    for (let offset = 0; offset < text.length;) {
      // Big5 spells a few letters together with their combining accents.
      const pair = text.slice(offset, offset + 2);
      const character = pair.codePointAt(0)! > 0xffff || this.usual.has(pair) ? pair : text[offset]!;
      const spelling = kept.get(offset) ?? this.usual.get(character) ?? standard(character);
      if (spelling === undefined) throw new RangeError(`There is no spelling for "${character}".`);
      spellings.push(spelling);
      offset += character.length;
    }
    return spellings;
  }

  /** Carries the unusual spellings over to the offsets that their characters have in `text`. */
  private unusualIn(text: string): Map<number, string> {
    const kept = new Map<number, string>();
    if (this.ambiguous.size === 0) return kept;
    const { original } = this;
    const shorter = Math.min(original.length, text.length);
    let head = 0;
    while (head < shorter && original[head] === text[head]) head++;
    let tail = 0;
    while (tail < shorter - head && original.at(-1 - tail) === text.at(-1 - tail)) tail++;

    for (const character of this.ambiguous) {
      const keep = (from: number | undefined, to: number): void => {
        const spelling = from === undefined ? undefined : this.unusual.get(from);
        if (spelling !== undefined && text.startsWith(character, to)) kept.set(to, spelling);
      };
      const before: number[] = [];
      for (const offset of offsetsOf(character, original)) {
        if (offset < head) keep(offset, offset);
        else if (offset >= original.length - tail) keep(offset, offset + text.length - original.length);
        else before.push(offset);
      }
      const after = offsetsOf(character, text).filter(
        (offset) => offset >= head && offset < text.length - tail,
      );
      const origins = before.length === after.length ? before : matchByContext(original, before, text, after);
      after.forEach((offset, index) => keep(origins[index], offset));
    }
    return kept;
  }
}

function offsetsOf(character: string, text: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) offsets.push(at);
  return offsets;
}

/** For each offset of `after`, an offset of `before` with the same text on one side of it. Each is used once. */
function matchByContext(
  original: string,
  before: number[],
  text: string,
  after: number[],
): (number | undefined)[] {
  const sides = (within: string, offset: number): string[] => [
    `<${within.slice(Math.max(0, offset - CONTEXT), offset)}`,
    `>${within.slice(offset, offset + CONTEXT)}`,
  ];
  const candidates = new Map<string, number[]>();
  for (const offset of before.toReversed()) {
    for (const side of sides(original, offset)) addTo(candidates, side, offset);
  }
  const used = new Set<number>();
  return after.map((offset) => {
    for (const side of sides(text, offset)) {
      const queue = candidates.get(side) ?? [];
      for (let origin = queue.pop(); origin !== undefined; origin = queue.pop()) {
        if (used.has(origin)) continue;
        used.add(origin);
        return origin;
      }
    }
    return undefined;
  });
}
