/**
 * Finds which token of one version is which of another, as a writer would see it.
 *
 * It goes down from the root. Among the children of two partners, blocks pair by id, then by equal content,
 * then by likeness, and a block takes in the neighbours that were split from it. What is left between those
 * pairs is a *stretch*. Once all stretches are known, an element that left one for another is a move. The
 * rest of each stretch is compared word by word, through any tags, and its elements pair by the words that
 * they hold. That finds wraps and renames. Elements that are still alone pair by name.
 *
 * Equal subtrees cost one look at each token, and nothing else does unless it differs.
 */
import { sharedEnds } from "../../base/index.ts";
import { NONE, Role, type Span, type Version } from "../version.ts";
import { Alignment } from "./alignment.ts";
import { Columns } from "./columns.ts";
import { isLongText, isWorthComparing, linkLongRuns } from "./long-text.ts";
import { findMoves } from "./moves.ts";
import {
  bestPairs,
  Budget,
  byPlace,
  commonItems,
  indexesWhere,
  longestRising,
  type Pair,
  refined,
  uniquePairs,
} from "./sequence.ts";
import { containment, likelyPairs, likeness, type Sketch, sketchOf } from "./sketch.ts";
import { slideToBoundaries } from "./slide.ts";
import { matchWords } from "./words.ts";

/** Nodes of the two versions that stand at the same place, and have no partners yet. */
export interface Stretch {
  readonly olds: readonly number[];
  readonly news: readonly number[];
}

/** Two elements that are less alike are not one that was edited. Unrelated paragraphs reach about 0.1. */
const EDITED = 0.3;
/** Up to this many pairs of elements, each is looked at. */
const MOST_PAIRS = 2500;
/** In tokens. */
const LONG_ELEMENT = 1000;
const STEPS = { least: 2_000_000, perToken: 2 };

export function align(old: Version, current: Version): Alignment {
  const matcher = new Matcher(old, current);
  matcher.matchNodes(old.nodesIn(old.whole), current.nodesIn(current.whole));
  matcher.finish();
  slideToBoundaries(matcher.alignment);
  return matcher.alignment;
}

/** A version, with what has been worked out about its elements. */
export class Side {
  private readonly sketches = new Map<number, Sketch>();
  /** How many elements have each id. */
  private readonly idCounts = new Map<string, number>();

  constructor(
    readonly version: Version,
    private readonly partners: Int32Array,
  ) {
    for (const id of version.outline.ids.values()) this.idCounts.set(id, (this.idCounts.get(id) ?? 0) + 1);
  }

  isFree(token: number): boolean {
    return this.partners[token] === NONE;
  }

  /** Without those that have moved. */
  childrenOf(start: number): number[] {
    return this.nodesIn(this.version.inside(start));
  }

  nodesIn(span: Span): number[] {
    return this.version.nodesIn(span).filter((node) => this.isFree(node));
  }

  sketchOf(start: number): Sketch {
    if (!this.sketches.has(start))
      this.sketches.set(start, sketchOf(this.version, this.version.spanOf(start)));
    return this.sketches.get(start)!;
  }

  /** An element's id, if that names one element here and one in the other version. */
  identityOf(start: number, other: Side): string | undefined {
    const id = this.version.outline.ids.get(start);
    return id !== undefined && this.idCounts.get(id) === 1 && other.idCounts.get(id) === 1 ? id : undefined;
  }
}

export class Matcher {
  readonly alignment: Alignment;
  readonly old: Side;
  readonly current: Side;
  readonly budget: Budget;
  private readonly columns = new Columns(this);
  private stretches: Stretch[] = [];

  constructor(old: Version, current: Version) {
    this.alignment = new Alignment(old, current);
    this.old = new Side(old, this.alignment.forward);
    this.current = new Side(current, this.alignment.backward);
    this.budget = new Budget(STEPS.least + STEPS.perToken * (old.length + current.length));
  }

  finish(): void {
    findMoves(this, [...this.stretches]);
    for (let next = this.stretches.pop(); next; next = this.stretches.pop()) this.settle(next);
  }

  /** Makes partners of two elements, and compares what they hold. */
  matchElements(old: number, current: number): void {
    if (!this.matchEqual(old, current)) this.matchHalves([old], [current]);
  }

  /** Pairs the blocks among some siblings, and keeps the rest for later. */
  matchNodes(olds: readonly number[], news: readonly number[]): void {
    const [old, current] = [this.old.version, this.current.version];
    const ends = sharedEnds(
      olds.map((node) => old.digestOf(node)),
      news.map((node) => current.digestOf(node)),
    );
    let [head, tail] = [0, 0];
    while (head < ends.head && this.matchEqual(olds[head]!, news[head]!)) head++;
    while (tail < ends.tail && this.matchEqual(olds.at(-1 - tail)!, news.at(-1 - tail)!)) tail++;
    const rest = { olds: olds.slice(head, olds.length - tail), news: news.slice(head, news.length - tail) };
    const isLine = olds.some((node) => old.isText(node)) || news.some((node) => current.isText(node));
    const pairs = this.pairsAmong(
      rest,
      (version, node) => version.isStart(node) && (!isLine || version.isBlock(node)),
      (ones, others) => this.pairElements(ones, others),
    );
    this.matchPairs(rest, pairs);
  }

  /** For elements in which no words could be followed. */
  matchLeftovers(stretch: Stretch): void {
    const byName = (olds: number[], news: number[]): Pair[] =>
      commonItems(
        olds.map((node) => this.old.identityOf(node, this.current) ?? `<${this.old.version.nameOf(node)}`),
        news.map(
          (node) => this.current.identityOf(node, this.old) ?? `<${this.current.version.nameOf(node)}`,
        ),
        this.budget,
      );
    const pairs = this.pairsAmong(
      stretch,
      (version, node) => version.isStart(node),
      (olds, news) => refined(this.pairElements(olds, news), olds, news, byName),
    );
    for (const [a, b] of pairs) this.matchElements(stretch.olds[a]!, stretch.news[b]!);
  }

  /** Does nothing unless the two nodes are equal, and nothing in them has moved. */
  private matchEqual(old: number, current: number): boolean {
    const { forward, backward } = this.alignment;
    const [olds, news] = [this.old.version, this.current.version];
    if (olds.digestOf(old) !== news.digestOf(current)) return false;
    const length = olds.after(old) - old;
    if (length !== news.after(current) - current) return false;
    const { keys } = olds;
    const otherKeys = news.keys;
    for (let step = 0; step < length; step++) {
      const isFree = forward[old + step] === NONE && backward[current + step] === NONE;
      if (!isFree || keys[old + step] !== otherKeys[current + step]) return false;
    }
    this.alignment.linkRun(old, current, length);
    return true;
  }

  /** One side has a single element. The other has that too, or the halves that it was split into or joined from. */
  private matchHalves(olds: readonly number[], news: readonly number[]): void {
    const { alignment, old, current } = this;
    alignment.link(olds[0]!, news[0]!);
    alignment.link(old.version.mates[olds.at(-1)!]!, current.version.mates[news.at(-1)!]!);
    for (const half of olds.slice(1)) alignment.joins.set(half, olds[0]!);
    for (const half of news.slice(1)) alignment.splits.set(half, news[0]!);
    const isWhole = olds.length + news.length === 2;
    if (isWhole && isLongText(old.version, olds[0]!) && isLongText(current.version, news[0]!)) {
      for (const piece of linkLongRuns(alignment, alignment.inside(olds[0]!)).filter(isWorthComparing))
        this.matchNodes(old.nodesIn(piece.old), current.nodesIn(piece.current));
      return;
    }
    const content = {
      olds: olds.flatMap((half) => old.childrenOf(half)),
      news: news.flatMap((half) => current.childrenOf(half)),
    };
    const cells = this.columns.pairCells(olds[0]!, content);
    if (cells) this.matchPairs(content, cells, (version, node) => version.roles[node] !== Role.cell);
    else this.matchNodes(content.olds, content.news);
  }

  private pairsAmong(
    { olds, news }: Stretch,
    counts: (version: Version, node: number) => boolean,
    pair: (olds: number[], news: number[]) => Pair[],
  ): Pair[] {
    const ones = indexesWhere(olds, (node) => counts(this.old.version, node));
    const others = indexesWhere(news, (node) => counts(this.current.version, node));
    if (ones.length === 0 || others.length === 0) return [];
    return pair(
      ones.map((index) => olds[index]!),
      others.map((index) => news[index]!),
    ).map(([a, b]) => [ones[a]!, others[b]!]);
  }

  private pairElements(olds: number[], news: number[]): Pair[] {
    const { old, current } = this;
    const certain = commonItems(
      olds.map((node) => old.identityOf(node, current) ?? old.version.digestOf(node)),
      news.map((node) => current.identityOf(node, old) ?? current.version.digestOf(node)),
      this.budget,
    );
    return refined(certain, olds, news, (ones, others) =>
      refined(this.pairByHeading(ones, others), ones, others, (rest, otherRest) =>
        this.pairAlike(rest, otherRest),
      ),
    );
  }

  /** A chapter is known by its title, and a very long text by its element, which spares reading the rest of them. */
  private pairByHeading(olds: number[], news: number[]): Pair[] {
    const headingOf = (side: Side, other: Side, start: number): unknown => {
      const { version } = side;
      if (version.mates[start]! - start <= LONG_ELEMENT || side.identityOf(start, other) !== undefined)
        return side;
      if (isLongText(version, start)) return side.version.nameOf(start);
      const hasTitle = version.isBlock(start + 1) && version.isText(start + 2);
      return hasTitle ? `${side.version.nameOf(start)} ${version.digestOf(start + 1)}` : side;
    };
    const ones = olds.map((start) => headingOf(this.old, this.current, start));
    const others = news.map((start) => headingOf(this.current, this.old, start));
    return longestRising(uniquePairs(ones, others));
  }

  private pairAlike(olds: number[], news: number[]): Pair[] {
    const score = (old: number, current: number): number => this.likenessOf(old, current, EDITED);
    const pairAll = (ones: number[], others: number[]): Pair[] => {
      if (ones.length * others.length > (this.budget.isSpent ? 1 : MOST_PAIRS)) return [];
      this.budget.spend(2 * ones.length * others.length);
      return bestPairs(ones, others, score);
    };
    if (olds.length * news.length <= MOST_PAIRS || this.budget.isSpent) return pairAll(olds, news);
    const likely = this.likelyPairs(olds, news).filter(([a, b]) => score(olds[a]!, news[b]!) > 0);
    return refined(longestRising(likely), olds, news, pairAll);
  }

  likelyPairs(olds: readonly number[], news: readonly number[]): Pair[] {
    const ones = olds.map((node) => this.old.sketchOf(node));
    const others = news.map((node) => this.current.sketchOf(node));
    this.budget.spend([...ones, ...others].reduce((sum, { features }) => sum + features.length, 0) / 4);
    return likelyPairs(ones, others);
  }

  /** 0 if it is under `least`, if their names differ, or if an id says that either is some other element. */
  likenessOf(old: number, current: number, least: number): number {
    if (this.old.version.nameOf(old) !== this.current.version.nameOf(current)) return 0;
    if (this.old.identityOf(old, this.current) !== this.current.identityOf(current, this.old)) return 0;
    const found = likeness(this.old.sketchOf(old), this.current.sketchOf(current));
    return found >= least ? found : 0;
  }

  /** Matches each pair, with its other halves, and keeps what is between the pairs for later. */
  private matchPairs(
    { olds, news }: Stretch,
    pairs: readonly Pair[],
    isKept: (version: Version, node: number) => boolean = () => true,
  ): void {
    const { old, current } = this;
    let [oldDone, newDone] = [0, 0];
    const keep = (oldEnd: number, newEnd: number): void => {
      if (oldEnd === oldDone && newEnd === newDone) return;
      this.stretches.push({
        olds: olds.slice(oldDone, oldEnd).filter((node) => isKept(old.version, node)),
        news: news.slice(newDone, newEnd).filter((node) => isKept(current.version, node)),
      });
    };
    pairs.forEach(([a, b], index) => {
      if (this.matchEqual(olds[a]!, news[b]!)) {
        keep(a, b);
        [oldDone, newDone] = [a + 1, b + 1];
        return;
      }
      const [oldNext, newNext] = pairs[index + 1] ?? [olds.length, news.length];
      const [newFrom, newTo] = halvesAround(current, news, b, [newDone, newNext], old, olds[a]!);
      const [oldFrom, oldTo] =
        newTo - newFrom > 1 ? [a, a + 1] : halvesAround(old, olds, a, [oldDone, oldNext], current, news[b]!);
      keep(oldFrom, newFrom);
      this.matchHalves(olds.slice(oldFrom, oldTo), news.slice(newFrom, newTo));
      [oldDone, newDone] = [oldTo, newTo];
    });
    keep(olds.length, news.length);
  }

  private settle(stretch: Stretch): void {
    const { old, current } = this;
    const olds = stretch.olds.filter((node) => old.isFree(node));
    const news = stretch.news.filter((node) => current.isFree(node));
    if (olds.length === 0 || news.length === 0 || this.budget.isOverdrawn) return;
    this.budget.spend(olds.length + news.length);
    const hasSameShape =
      byPlace(olds, news).length > 0 &&
      olds.every((node, index) => {
        const other = news[index]!;
        const areElements = old.version.isStart(node) && current.version.isStart(other);
        return areElements && old.version.nameOf(node) === current.version.nameOf(other);
      }) &&
      olds.every((node, index) => old.identityOf(node, current) === current.identityOf(news[index]!, old));
    if (hasSameShape) this.matchLeftovers({ olds, news });
    else matchWords(this, { olds, news });
  }
}

/** Most of a half comes from the whole. */
const HALF = 0.5;

/** The neighbours of `nodes[index]`, within bounds, that together with it hold what `whole` does in the other version. */
function halvesAround(
  side: Side,
  nodes: readonly number[],
  index: number,
  [low, high]: Pair,
  other: Side,
  whole: number,
): Pair {
  const { version } = side;
  const name = other.version.nameOf(whole);
  const canBeHalf = (node: number): boolean =>
    version.isStart(node) &&
    version.roles[node] === Role.block &&
    version.parents[node] !== NONE &&
    version.mates[node]! > node + 1 &&
    side.version.nameOf(node) === name;
  const meet = (left: number, right: number): boolean => {
    let token = version.after(left);
    while (token < right && version.isEnd(token)) token++;
    while (token < right && version.isStart(token) && version.mates[token]! > right) token++;
    return token === right;
  };
  let [from, to] = [index, index + 1];
  if (high - low < 2 || !canBeHalf(nodes[index]!)) return [from, to];
  const target = other.sketchOf(whole);
  let best = likeness(side.sketchOf(nodes[index]!), target);
  const helps = (added: number, first: number, last: number): boolean => {
    const node = nodes[added]!;
    if (!canBeHalf(node) || side.identityOf(node, other) !== undefined) return false;
    const isAdjacent = added === first ? meet(node, nodes[added + 1]!) : meet(nodes[added - 1]!, node);
    if (!isAdjacent || containment(side.sketchOf(node), target) < HALF) return false;
    const found = likeness(
      sketchOf(version, { from: nodes[first]!, to: version.after(nodes[last]!) }),
      target,
    );
    if (found <= best) return false;
    best = found;
    return true;
  };
  while (to < high && helps(to, from, to)) to++;
  while (from > low && helps(from - 1, from - 1, to - 1)) from--;
  return [from, to];
}
