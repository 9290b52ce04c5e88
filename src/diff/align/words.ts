/** Compares a stretch word by word, through its tags, and then pairs its elements by the words that they hold. */
import { Kind, NONE } from "../version.ts";
import type { Matcher, Side, Stretch } from "./matcher.ts";
import { byPlace, commonItems, indexesWhere, type Pair, refined } from "./sequence.ts";

/** The share of an element's words that must be found again, or else they are the same words by chance. */
const FOUND_AGAIN = 0.4;

export function matchWords(matcher: Matcher, { olds, news }: Stretch): void {
  const [one, other] = [new Line(matcher.old, olds), new Line(matcher.current, news)];
  let pairs = withoutChanceMatches(commonItems(one.keys, other.keys, matcher.budget), one, other).filter(
    ([a]) => !one.side.version.isTag(one.tokens[a]!),
  );
  for (const [index, line] of [one, other].entries()) {
    const isWeak = line.weakPlaces(
      pairs.map((pair) => pair[index]!),
      (line === one ? other : one).words,
    );
    pairs = pairs.filter((pair) => !isWeak[pair[index]!]);
  }
  const partners = pairElements(one, other, pairs, matcher);

  let [a, b, next] = [0, 0, 0];
  const matchUpTo = (oldEnd: number, newEnd: number): void => {
    if (oldEnd > a && newEnd > b)
      matcher.matchLeftovers({ olds: one.elementsIn(a, oldEnd), news: other.elementsIn(b, newEnd) });
  };
  for (let place = 0; place < one.tokens.length; place = Math.max(a, place + 1)) {
    while (next < pairs.length && pairs[next]![0] < place) next++;
    const isElement = partners.has(place);
    const partner = partners.get(place) ?? (pairs[next]?.[0] === place ? pairs[next]![1] : undefined);
    if (partner === undefined) continue;
    matchUpTo(place, partner);
    if (isElement) matcher.matchElements(one.tokens[place]!, other.tokens[partner]!);
    else matcher.alignment.link(one.tokens[place]!, other.tokens[partner]!);
    [a, b] = isElement ? [one.ends[place]! + 1, other.ends[partner]! + 1] : [place + 1, partner + 1];
  }
  matchUpTo(one.tokens.length, other.tokens.length);
}

/** The tokens of some nodes, without those that have moved. An index into them is a *place*. */
class Line {
  readonly tokens: number[] = [];
  readonly keys: number[] = [];
  /** For the place of a start, that of its end. */
  readonly ends: number[] = [];
  readonly starts: number[] = [];
  words = 0;

  constructor(
    readonly side: Side,
    nodes: readonly number[],
  ) {
    const { version } = side;
    const open: number[] = [];
    for (const node of nodes) {
      for (let token = node, end = version.after(node); token < end; token++) {
        if (!side.isFree(token)) {
          token = version.after(token) - 1;
          continue;
        }
        const place = this.tokens.push(token) - 1;
        // By its digest, an element that is unchanged anchors a long stretch.
        this.keys.push(version.isStart(token) ? -version.digestOf(token) : version.keys[token]!);
        this.ends.push(NONE);
        if (version.isStart(token)) this.starts.push(open[open.push(place) - 1]!);
        else if (version.isEnd(token)) this.ends[open.pop()!] = place;
        else if (this.isWord(place)) this.words++;
      }
    }
  }

  isWord(place: number): boolean {
    return this.side.version.kinds[this.tokens[place]!] === Kind.word;
  }

  /** For each place, how many of the given places come before it. */
  countBefore(places: readonly number[]): number[] {
    const counts = new Array<number>(this.tokens.length + 1).fill(0);
    for (const place of places) counts[place + 1] = 1;
    for (let place = 1; place < counts.length; place++) counts[place]! += counts[place - 1]!;
    return counts;
  }

  /** Marks the places in elements of which too little is matched, for the element's size and for what there is to match. */
  weakPlaces(matched: readonly number[], otherWords: number): boolean[] {
    const isWeak = new Array<boolean>(this.tokens.length).fill(false);
    if (this.starts.length === 0) return isWeak;
    const words = this.countBefore(indexesWhere(this.tokens, (_, place) => this.isWord(place)));
    const found = this.countBefore(matched.filter((place) => this.isWord(place)));
    for (const start of this.starts) {
      const end = this.ends[start]!;
      const [own, kept] = [words[end]! - words[start]!, found[end]! - found[start]!];
      const isEnough = kept >= FOUND_AGAIN * (kept >= 3 ? Math.min(own, otherWords) : own);
      if (!isEnough && !isWeak[start]) isWeak.fill(true, start, end);
    }
    return isWeak;
  }

  /** The outermost elements that lie wholly between two places. */
  elementsIn(from: number, to: number): number[] {
    const elements: number[] = [];
    for (let place = from; place < to; place++) {
      if (this.ends[place] === NONE || this.ends[place]! >= to) continue;
      elements.push(this.tokens[place]!);
      place = this.ends[place]!;
    }
    return elements;
  }
}

/** A `the` or a space that two rewritten sentences happen to share is no part of either. */
function withoutChanceMatches(pairs: readonly Pair[], one: Line, other: Line): Pair[] {
  const { kinds } = one.side.version;
  const skipped = (index: number): Pair => {
    const [a, b] = pairs[index - 1] ?? [-1, -1];
    const [nextA, nextB] = pairs[index] ?? [one.tokens.length, other.tokens.length];
    return [nextA - a - 1, nextB - b - 1];
  };
  const kept: Pair[] = [];
  for (let from = 0, to = 1; from < pairs.length; from = to++) {
    while (to < pairs.length && skipped(to).every((count) => count === 0)) to++;
    const run = pairs.slice(from, to);
    const [before, after] = [skipped(from), skipped(to)];
    const isSpace = run.every(
      ([a]) => kinds[one.tokens[a]!] !== Kind.word && /^[ \t]+$/.test(one.side.version.raw(one.tokens[a]!)),
    );
    const least = isSpace ? 1 : 2 * run.length + 2;
    const isByChance =
      run.length <= 3 &&
      run.every(([a]) => kinds[one.tokens[a]!]! <= Kind.blank) &&
      Math.min(Math.max(...before), Math.max(...after)) >= least &&
      Math.min(before[0] + after[0], before[1] + after[1]) >= least;
    if (!isByChance) for (const pair of run) kept.push(pair);
  }
  return kept;
}

/** Elements that hold exactly the same matched words are one. Gives the outermost such pairs, by the old place. */
function pairElements(one: Line, other: Line, pairs: readonly Pair[], matcher: Matcher): Map<number, number> {
  const [olds, news] = [one, other].map((line, index) => {
    const matched = line.countBefore(pairs.map((pair) => pair[index]!));
    const nests = new Map<string, number[]>();
    for (const start of line.starts) {
      const [first, last] = [matched[start]!, matched[line.ends[start]!]!];
      if (last > first && !nests.get(`${first} ${last}`)?.push(start)) nests.set(`${first} ${last}`, [start]);
    }
    return nests;
  });
  const partners = new Map<number, number>();
  for (const [words, nest] of olds!) {
    const otherNest = news!.get(words) ?? [];
    const names = nest.map((start) => one.side.version.nameOf(one.tokens[start]!));
    const otherNames = otherNest.map((start) => other.side.version.nameOf(other.tokens[start]!));
    const [outermost] = refined(commonItems(names, otherNames, matcher.budget), names, otherNames, byPlace);
    if (outermost) partners.set(nest[outermost[0]]!, otherNest[outermost[1]]!);
  }
  return partners;
}
