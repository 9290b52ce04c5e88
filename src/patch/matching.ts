/**
 * Finds, for each unit of a result, the unit of the source that it came from. Where the text of a pair of elements
 * differs, it is taken word by word. A word that occurs once in all such text, on each side, is the same word wherever
 * it has gone, and so are its equal neighbours. The rest is aligned within each pair. The tags of elements that have no
 * partner are passed over, so wrapped and unwrapped text is still found.
 */
import { align, uniquePairs } from "./align.ts";
import { type FlatDocument, isMark, type Item, OPEN } from "./flat-document.ts";
import type { Partners } from "./pairing.ts";

export const NONE = -1;

/** Characters, or a paired child as a whole. */
interface Token {
  readonly pos: number;
  readonly key: string;
}

const WORD = /[\p{L}\p{M}\p{N}]+|[^]/gu;

/** A shorter stretch of text that leaves one place and turns up in another is taken for chance. */
const LEAST_MOVED = 3;

const isText = ({ key }: Token): boolean => key[0] !== OPEN;

export class Matching {
  /** For each position of the source, the one in the result, or `NONE`. */
  readonly targets: Int32Array;
  /** For each position of the result, the one in the source, or `NONE`. */
  readonly origins: Int32Array;

  constructor(
    readonly old: FlatDocument,
    readonly next: FlatDocument,
    readonly partners: Partners,
  ) {
    this.targets = new Int32Array(old.units.length).fill(NONE);
    this.origins = new Int32Array(next.units.length).fill(NONE);
    const changed: [Token[], Token[]][] = [];
    for (const [pos, item] of old.items) {
      const partner = partners.get(item);
      if (!partner || pos !== item.pos) continue;
      this.match(pos, partner.pos, 1);
      if (!item.tag) continue;
      this.match(item.end - 1, partner.end - 1, 1);
      const olds = this.tokensIn(item, old.units, ({ pos }) => pos);
      const news = this.tokensIn(partner, next.units, (child) => partners.get(child)!.pos);
      if (olds.length === news.length && olds.every(({ key }, index) => key === news[index]!.key))
        olds.forEach((token, index) => this.matchTokens(token, news[index]!));
      else changed.push([olds.flatMap(words), news.flatMap(words)]);
    }
    this.matchRareWords(
      changed.flatMap(([olds]) => olds),
      changed.flatMap(([, news]) => news),
    );
    for (const [olds, news] of changed) this.alignRest(olds, news);
    this.matchMoved();
  }

  /** False outside the source too. */
  survives(pos: number): boolean {
    return (this.targets[pos] ?? NONE) !== NONE;
  }

  isNew(pos: number): boolean {
    return this.origins[pos] === NONE;
  }

  /** Where in the result the nearest surviving unit before a gap of the source ends. */
  afterSurvivor(gap: number): number {
    while (gap > 0 && !this.survives(gap - 1)) gap--;
    return gap > 0 ? this.targets[gap - 1]! + 1 : 0;
  }

  private match(from: number, to: number, size: number): void {
    for (let index = 0; index < size; index++) {
      this.targets[from + index] = to + index;
      this.origins[to + index] = from + index;
    }
  }

  private matchTokens(old: Token, next: Token): void {
    if (isText(old)) this.match(old.pos, next.pos, old.key.length);
  }

  private matchRareWords(olds: readonly Token[], news: readonly Token[]): void {
    const numbered = (tokens: readonly Token[]): { key: string; index: number }[] =>
      tokens.flatMap(({ key }, index) => (/^[\p{L}\p{N}]/u.test(key) ? { key, index } : []));
    const rare = uniquePairs(numbered(olds), numbered(news), ({ key }) => key);
    for (const [old, next] of rare) this.matchTokens(olds[old.index]!, news[next.index]!);
    const goesOn = (tokens: readonly Token[], index: number, step: number): boolean => {
      const [first, second] = [tokens[index + Math.min(step, 0)], tokens[index + Math.max(step, 0)]];
      return (
        !!first && !!second && isText(first) && isText(second) && first.pos + first.key.length === second.pos
      );
    };
    for (const step of [1, -1]) {
      for (let [{ index: one }, { index: other }] of rare) {
        while (goesOn(olds, one, step) && goesOn(news, other, step)) {
          const [old, next] = [olds[(one += step)]!, news[(other += step)]!];
          if (old.key !== next.key || this.survives(old.pos) || !this.isNew(next.pos)) break;
          this.matchTokens(old, next);
        }
      }
    }
  }

  /** What is matched already only holds its place. */
  private alignRest(olds: readonly Token[], news: readonly Token[]): void {
    const isFree = (old: Token, next: Token): boolean =>
      isText(old) && isText(next) && !this.survives(old.pos) && this.isNew(next.pos);
    const common = align(
      olds.map((token) => (isText(token) && this.survives(token.pos) ? token.pos : token.key)),
      news.map((token) => (isText(token) && !this.isNew(token.pos) ? this.origins[token.pos]! : token.key)),
    );
    let [from, to] = [0, 0];
    for (const [one, other] of [...common, [olds.length, news.length] as const]) {
      if (one === from + 1 && other === to + 1 && isFree(olds[from]!, news[to]!))
        this.matchEnds(olds[from]!, news[to]!);
      if (one < olds.length) this.matchTokens(olds[one]!, news[other]!);
      [from, to] = [one + 1, other + 1];
    }
  }

  private tokensIn(
    item: Item,
    units: string,
    numberOf: (child: Item) => number,
    into: Token[] = [],
  ): Token[] {
    let from = item.pos + 1;
    const addText = (to: number): unknown =>
      from < to && into.push({ pos: from, key: units.slice(from, to) });
    for (const child of item.children) {
      addText(child.pos);
      if (this.partners.has(child)) into.push({ pos: child.pos, key: `${OPEN}${numberOf(child)}` });
      else this.tokensIn(child, units, numberOf, into);
      from = child.end;
    }
    addText(item.end - 1);
    return into;
  }

  /** A word that was altered keeps the letters at its ends, and with them an entity or a review mark inside it. */
  private matchEnds(old: Token, next: Token): void {
    const [one, other] = [[...old.key], [...next.key]];
    const most = Math.min(one.length, other.length);
    let [head, tail] = [0, 0];
    while (head < most && one[head] === other[head]) head++;
    while (head + tail < most && one.at(-1 - tail) === other.at(-1 - tail)) tail++;
    const [start, end] = [one.slice(0, head).join("").length, one.slice(one.length - tail).join("").length];
    this.match(old.pos, next.pos, start);
    this.match(old.pos + old.key.length - end, next.pos + next.key.length - end, end);
  }

  /** Text that went from one element to another, as in a split or a join. */
  private matchMoved(): void {
    const [olds, news] = [leftOver(this.old.units, this.targets), leftOver(this.next.units, this.origins)];
    for (const [old, next] of uniquePairs(olds, news, ({ key }) => key))
      this.match(old.pos, next.pos, old.key.length);
  }
}

function words(token: Token): Token[] {
  if (!isText(token)) return [token];
  return Array.from(token.key.matchAll(WORD), ({ 0: key, index }) => ({ pos: token.pos + index, key }));
}

/** The stretches of text that have no match yet, without the whitespace around them. */
function leftOver(units: string, matches: Int32Array): Token[] {
  const found: Token[] = [];
  for (let from = matches.indexOf(NONE), to = from; from >= 0; to = from = matches.indexOf(NONE, to + 1)) {
    while (matches[to] === NONE && !isMark(units[to])) to++;
    const stretch = units.slice(from, to);
    const key = stretch.trim();
    if (key.length >= LEAST_MOVED) found.push({ pos: from + stretch.indexOf(key), key });
  }
  return found;
}
