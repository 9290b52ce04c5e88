/** Finds the elements that left one stretch for another: by id, by equal content, then by likeness. */
import { Role } from "../version.ts";
import type { Matcher, Side, Stretch } from "./matcher.ts";
import { type Pair, uniquePairs } from "./sequence.ts";

/** Out of its place, an element must be this alike to count as the same. */
const MOVED_AND_EDITED = 0.6;
/** Fewer words than this may recur by chance, in two edited elements or deep in two unrelated ones. */
const TELLING_WORDS = 5;

interface Candidate {
  readonly start: number;
  readonly stretch: Stretch;
  /** How far down in a node of the stretch it is. */
  readonly depth: number;
}

/** Goes down a level at a time, so that an element moves whole before anything in it is looked at. */
export function findMoves(matcher: Matcher, stretches: readonly Stretch[]): void {
  const { old, current } = matcher;
  const top = (side: Side, key: keyof Stretch): Candidate[] =>
    stretches.flatMap((stretch) => candidatesAmong(side, stretch[key], stretch, 0));
  let [olds, news] = [top(old, "olds"), top(current, "news")];
  for (let depth = 0; olds.length > 0 && news.length > 0; depth++) {
    const move = (pairs: readonly Pair[], isSure: (one: Candidate, other: Candidate) => boolean): void => {
      for (const [one, other] of pairs.map(([a, b]) => [olds[a]!, news[b]!] as const)) {
        // Within one stretch it has only gained or lost elements around it.
        if (one.stretch === other.stretch || !isSure(one, other)) continue;
        if (!old.isFree(one.start) || !current.isFree(other.start)) continue;
        if (isHeld(old, one) || isHeld(current, other)) continue;
        matcher.matchElements(one.start, other.start);
        matcher.alignment.moved.add(one.start);
      }
      olds = olds.filter(({ start }) => old.isFree(start));
      news = news.filter(({ start }) => current.isFree(start));
    };
    const wordsIn = ({ start }: Candidate): number => old.version.countWords(old.version.spanOf(start));
    move(
      uniquePairs(
        olds.map(({ start }) => old.identityOf(start, current) ?? old.version.digestOf(start)),
        news.map(({ start }) => current.identityOf(start, old) ?? current.version.digestOf(start)),
      ),
      (one, other) =>
        old.identityOf(one.start, current) !== undefined ||
        (Math.min(one.depth, other.depth) === 0
          ? old.sketchOf(one.start).features.length > 0
          : wordsIn(one) >= TELLING_WORDS),
    );
    if (!matcher.budget.isSpent && depth < 3) {
      move(
        matcher.likelyPairs(
          olds.map(({ start }) => start),
          news.map(({ start }) => start),
        ),
        (one, other) =>
          wordsIn(one) >= TELLING_WORDS && matcher.likenessOf(one.start, other.start, MOVED_AND_EDITED) > 0,
      );
    }
    const [oldBelow, newBelow] = [below(old, olds, depth), below(current, news, depth)];
    if (oldBelow.length + newBelow.length === 0) return;
    [olds, news] = [olds.concat(oldBelow), news.concat(newBelow)];
  }
}

/** Whether an element around it has moved since it became a candidate. It is then matched as a part of that. */
function isHeld(side: Side, { start, depth }: Candidate): boolean {
  const { parents } = side.version;
  for (let [level, holder] = [0, parents[start]!]; level < depth; level++, holder = parents[holder]!)
    if (!side.isFree(holder)) return true;
  return false;
}

/** A cell belongs to its row and column, so it never moves, and nor does a phrase with no id. */
function candidatesAmong(side: Side, nodes: readonly number[], stretch: Stretch, depth: number): Candidate[] {
  const { version } = side;
  const canMove = (start: number): boolean =>
    version.roles[start] !== Role.cell && (version.isBlock(start) || version.outline.ids.has(start));
  return nodes
    .filter((node) => version.isStart(node) && canMove(node))
    .map((start) => ({ start, stretch, depth }));
}

const below = (side: Side, candidates: readonly Candidate[], depth: number): Candidate[] =>
  candidates.flatMap(({ start, stretch, depth: own }) =>
    own === depth ? candidatesAmong(side, side.childrenOf(start), stretch, depth + 1) : [],
  );
