/**
 * What two lists have in common. Myers' algorithm costs the square of the number of
 * differences. So lists that differ in many places are first cut at the items that each has exactly once.
 */
import { firstIndex, sharedEnds } from "../../base/index.ts";
import { longestCommon, type Pair } from "./myers.ts";

export type { Pair };

/** How many differences are looked for: always, before cutting, and where nothing can be cut. */
const EDITS = { always: 8, first: 48, last: 1000 };

/** The steps left for one comparison. Without them it gets coarser, so that unrelated files end promptly. */
export class Budget {
  private steps: number;

  constructor(private readonly allowance: number) {
    this.steps = allowance;
  }

  /** From here on, what is not paired already counts as replaced. */
  get isOverdrawn(): boolean {
    return this.steps <= -this.allowance / 8;
  }

  get isSpent(): boolean {
    return this.steps <= 0;
  }

  spend(steps: number): void {
    this.steps -= steps;
  }
}

/** The items that the lists share, in order. */
export function commonItems<Key>(one: readonly Key[], other: readonly Key[], budget: Budget): Pair[] {
  const { head, tail } = sharedEnds(one, other);
  const [ones, others] = [one.slice(head, one.length - tail), other.slice(head, other.length - tail)];
  const inner = ones.length > 0 && others.length > 0 ? commonInner(ones, others, budget) : [];
  const pairs: Pair[] = [];
  for (let index = 0; index < head; index++) pairs.push([index, index]);
  for (const [a, b] of inner) pairs.push([a + head, b + head]);
  for (let back = tail; back > 0; back--) pairs.push([one.length - back, other.length - back]);
  return pairs;
}

function commonInner<Key>(one: Key[], other: Key[], budget: Budget): Pair[] {
  const few = myers(one, other, budget.isSpent ? EDITS.always : EDITS.first, budget);
  if (few || budget.isSpent) return few ?? [];
  budget.spend(one.length + other.length);
  const anchors = longestRising(uniquePairs(one, other));
  if (anchors.length === 0) return myers(one, other, EDITS.last, budget) ?? [];
  return refined(anchors, one, other, (ones, others) => commonItems(ones, others, budget));
}

function myers<Key>(one: Key[], other: Key[], most: number, budget: Budget): Pair[] | undefined {
  // What only one list has cannot be common, and is most of what makes the algorithm slow.
  const [ones, others] = [placesShared(one, other), placesShared(other, one)];
  if (Math.abs(ones.length - others.length) > most) return undefined;
  if (ones.length === 0) return [];
  const pairs = longestCommon(
    ones.map((index) => one[index]),
    others.map((index) => other[index]),
    most,
  );
  budget.spend((pairs ? ones.length + others.length - 2 * pairs.length : most) ** 2 / 2);
  return pairs?.map(([a, b]) => [ones[a]!, others[b]!]);
}

/** A list this short is searched faster than a set is made of it. */
const SHORT_LIST = 64;

/** The indexes of the items that the other list has too. */
function placesShared<Key>(keys: readonly Key[], other: readonly Key[]): number[] {
  const set = other.length > SHORT_LIST ? new Set(other) : undefined;
  return indexesWhere(keys, (key) => (set ? set.has(key) : other.includes(key)));
}

export function indexesWhere<Item>(
  items: readonly Item[],
  test: (item: Item, index: number) => boolean,
): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < items.length; index++) if (test(items[index]!, index)) indexes.push(index);
  return indexes;
}

const REPEATED = -1;

/** Where each key stands in a list, or `REPEATED`. */
function places<Key>(keys: readonly Key[]): Map<Key, number> {
  const found = new Map<Key, number>();
  keys.forEach((key, index) => found.set(key, found.has(key) ? REPEATED : index));
  return found;
}

/** The items that each list has exactly once, in the order of the first. */
export function uniquePairs<Key>(one: readonly Key[], other: readonly Key[]): Pair[] {
  const others = places(other);
  const pairs: Pair[] = [];
  for (const [key, index] of places(one))
    if (index !== REPEATED && (others.get(key) ?? REPEATED) !== REPEATED)
      pairs.push([index, others.get(key)!]);
  return pairs;
}

/** Of pairs that rise in the first list, the most that rise in the second too. */
export function longestRising(pairs: readonly Pair[]): Pair[] {
  /** For each length, the pair that ends the best sequence of that length. */
  const tips: number[] = [];
  const previous = pairs.map(([, place], index) => {
    const length = firstIndex(tips, (tip) => pairs[tip]![1] >= place);
    tips[length] = index;
    return tips[length - 1];
  });
  const rising: Pair[] = [];
  for (let index = tips.at(-1); index !== undefined; index = previous[index]) rising.push(pairs[index]!);
  return rising.reverse();
}

/** Adds the pairs that `pair` finds in each stretch between those given. */
export function refined<One, Other>(
  pairs: readonly Pair[],
  one: readonly One[],
  other: readonly Other[],
  pair: (ones: One[], others: Other[]) => readonly Pair[],
): Pair[] {
  const all: Pair[] = [];
  let a = 0;
  let b = 0;
  const fillUpTo = (oneEnd: number, otherEnd: number): void => {
    if (oneEnd <= a || otherEnd <= b) return;
    for (const [x, y] of pair(one.slice(a, oneEnd), other.slice(b, otherEnd))) all.push([a + x, b + y]);
  };
  for (const next of pairs) {
    fillUpTo(next[0], next[1]);
    all.push(next);
    a = next[0] + 1;
    b = next[1] + 1;
  }
  fillUpTo(one.length, other.length);
  return all;
}

/** Pairs two lists by place, if they are equally long. */
export const byPlace = (one: readonly unknown[], other: readonly unknown[]): Pair[] =>
  one.length === other.length ? one.map((_, index) => [index, index]) : [];

/** The pairs in order with the highest total score. A pair that scores 0 is none. It asks about every pair. */
export function bestPairs<One, Other>(
  one: readonly One[],
  other: readonly Other[],
  score: (one: One, other: Other) => number,
): Pair[] {
  const width = other.length + 1;
  const totals = new Array<number>((one.length + 1) * width).fill(0);
  for (let a = one.length - 1; a >= 0; a--) {
    for (let b = other.length - 1, at = a * width + b; b >= 0; b--, at--) {
      const own = score(one[a]!, other[b]!);
      totals[at] = Math.max(totals[at + 1]!, totals[at + width]!, own && own + totals[at + width + 1]!);
    }
  }
  const pairs: Pair[] = [];
  for (let [a, b] = [0, 0]; a < one.length && b < other.length;) {
    const at = a * width + b;
    if (totals[at] === totals[at + 1]) b++;
    else if (totals[at] === totals[at + width]) a++;
    else pairs.push([a++, b++]);
  }
  return pairs;
}
