/**
 * Decides what comes of edits of the two sides that meet. The rule is that no sentence arises which nobody
 * wrote: different words at one place are a conflict. Deletions add up, what both added counts once, and new
 * blocks, tags and marks stand side by side.
 */
import { type Alignment, isEmpty } from "../align/alignment.ts";
import { Budget, commonItems, type Pair } from "../align/sequence.ts";
import { likeness, sketchOf } from "../align/sketch.ts";
import { startsSentence } from "../align/slide.ts";
import { Kind, NONE, Role, type Span } from "../version.ts";
import { type Added, type Edit, isInsertionStart, meaningOf, type Sides } from "./edits.ts";

/** Two new blocks that are this alike, in this many words, are two versions of one. */
const NEAR_COPY = { likeness: 0.6, words: 5 };
const MOST_COMPARED = 2500;
const STEPS = 100_000;

/** A whole element, a tracked insertion, or else one token. */
interface Unit {
  readonly edit: Edit;
  readonly span: Span;
  readonly key: number | string;
}

/** Where a side's token stands in the base, in half steps. */
export type Locate = (side: Alignment, token: number) => number;

function unitsOf(edit: Edit | undefined): Unit[] {
  if (!edit) return [];
  const { current, backward } = edit.side;
  const units: Unit[] = [];
  for (let from = edit.current.from; from < edit.current.to;) {
    const mate = current.mates[from]!;
    const isWhole =
      mate > from && mate < edit.current.to && (current.isStart(from) || isInsertionStart(current, from));
    const to = isWhole ? mate + 1 : from + 1;
    let key = meaningOf(current, from);
    if (backward[from] !== NONE) key = `moved ${backward[from]}`;
    else if (isWhole) key = current.isStart(from) ? current.digestOf(from) : current.source({ from, to });
    units.push({ edit, span: { from, to }, key });
    from = to;
  }
  return units;
}

const hasWords = ({
  edit: {
    side: { current },
  },
  span,
}: Unit): boolean =>
  current.isText(span.from) ||
  (current.isStart(span.from) && span.to - span.from > 1 && current.roles[span.from]! <= Role.cdata);

/** Whether two edits that only touch add the same thing where they touch, which must then not come twice. */
export function echo(first: Edit, second: Edit): boolean {
  const [ones, others] = [unitsOf(first), unitsOf(second)];
  const keys = new Set(
    ones.filter((unit) => !hasWords(unit) && unit.span.to - unit.span.from > 1).map(({ key }) => key),
  );
  const [last, next] = [ones.at(-1), others[0]];
  return others.some(({ key }) => keys.has(key)) || (!!last && hasWords(last) && last.key === next?.key);
}

/** Whether one edit takes all of a block's content away, and the other adds to the words that it had. */
export function strands(one: Edit, other: Edit): boolean {
  const base = one.side.old;
  const rewrites = ({ old }: Edit): boolean =>
    !isEmpty(old) &&
    base.isBlock(old.from - 1) &&
    base.mates[old.from - 1] === old.to &&
    !base.isBlock(old.from);
  const adds = ({ side, old, current }: Edit): boolean =>
    isEmpty(old) && side.current.countWords(current) > 0;
  return [one, other].some(rewrites) && [one, other].some(adds);
}

/** What stands in place of all that the edits delete. Undefined if they conflict. */
export function combine(edits: readonly Edit[], sides: Sides, locate: Locate): Added[] | undefined {
  const [ours, theirs] = [sides.ours, sides.theirs].map((side) =>
    edits.filter((edit) => edit.side === side && !isEmpty(edit.current)),
  );
  if (ours!.length > 1 || theirs!.length > 1) return undefined;
  const [ones, others] = [unitsOf(ours![0]), unitsOf(theirs![0])];
  if (edits.length === 2 && strands(edits[0]!, edits[1]!)) return undefined;
  const common = commonItems(
    ones.map(({ key }) => key),
    others.map(({ key }) => key),
    new Budget(STEPS),
  );
  const [ownOnes, ownOthers] = [ones, others].map((units, index) => {
    const shared = new Set(common.map((pair) => pair[index]));
    return units.filter((_, place) => !shared.has(place));
  }) as [Unit[], Unit[]];
  const own = [...ownOnes, ...ownOthers];

  const isInDeletion = ({ side, old }: Edit): boolean =>
    edits.some((other) => other.side !== side && other.old.from < old.from && old.to < other.old.to);
  const deleted = edits.reduce((sum, { old }) => sum + old.to - old.from, 0);
  const bothDelete =
    deleted > edits.reduce((most, { old }) => Math.max(most, old.to), 0) - edits[0]!.old.from;
  if ([ownOnes[0], ownOthers[0]].some((unit) => unit && isInDeletion(unit.edit))) return undefined;
  if (own.some(hasWords) && (bothDelete || (ones.some(hasWords) && others.some(hasWords)))) return undefined;
  if (bothDelete && ownOnes.length > 0 && ownOthers.length > 0) return undefined;
  if (
    ownOnes.length * ownOthers.length <= MOST_COMPARED &&
    ownOnes.some((one) => ownOthers.some((other) => compete(one, other)))
  )
    return undefined;

  const added: Added[] = [];
  let [a, b] = [0, 0];
  for (const [nextA, nextB] of [...common, [ones.length, others.length] as Pair]) {
    for (const { edit, span } of inOrder(ones.slice(a, nextA), others.slice(b, nextB), locate))
      added.push({ kind: "added", side: edit.side, span });
    const [one, other] = [ones[nextA], others[nextB]];
    if (one && other) {
      const isTwin = one.span.to - one.span.from === other.span.to - other.span.from;
      added.push({
        kind: "added",
        side: sides.ours,
        span: one.span,
        twin: isTwin ? other.span.from : undefined,
      });
    }
    [a, b] = [nextA + 1, nextB + 1];
  }
  return added;
}

/** Whether two new elements are versions of one, so that keeping both would say it twice. */
function compete(one: Unit, other: Unit): boolean {
  const [ours, theirs] = [one.edit.side.current, other.edit.side.current];
  const isElement = ({ edit, span }: Unit): boolean =>
    edit.side.current.isStart(span.from) && span.to - span.from > 1;
  if (!isElement(one) || !isElement(other) || ours.nameOf(one.span.from) !== theirs.nameOf(other.span.from))
    return false;
  return (
    Math.min(ours.countWords(one.span), theirs.countWords(other.span)) >= NEAR_COPY.words &&
    likeness(sketchOf(ours, one.span), sketchOf(theirs, other.span)) >= NEAR_COPY.likeness
  );
}

/** The other end of a range or a wrap that a unit starts or ends, if that is outside its edit. */
function farEnd({ edit: { side, current: own }, span }: Unit): number | undefined {
  const { current } = side;
  for (const node of current.nodesIn(span)) {
    const mate = current.mates[node]!;
    if (mate !== NONE && (mate < own.from || mate >= own.to))
      return current.kinds[node] === Kind.marker || side.isWrap(node) ? mate : undefined;
  }
  return undefined;
}

/** What ends comes first and what starts comes last, each nested rightly. Between them ours comes before theirs. */
function inOrder(ones: readonly Unit[], others: readonly Unit[], locate: Locate): Unit[] {
  if (ones.length === 0 || others.length === 0) return [...ones, ...others];
  if (ones[0]!.edit.high < others[0]!.edit.low) return [...ones, ...others];
  if (others[0]!.edit.high < ones[0]!.edit.low) return [...others, ...ones];
  const [ours, theirs] = [ones, others].map((units) => {
    let [from, to] = [0, units.length];
    while (from < to && (farEnd(units[from]!) ?? Infinity) < units[from]!.span.from) from++;
    while (from < to && (farEnd(units[to - 1]!) ?? NONE) > units[to - 1]!.span.from) to--;
    return { ending: units.slice(0, from), middle: units.slice(from, to), starting: units.slice(to) };
  });
  const reach = (unit: Unit): number => locate(unit.edit.side, farEnd(unit)!);
  const nested = (first: Unit[], second: Unit[]): Unit[] => {
    const merged: Unit[] = [];
    while (first.length > 0 && second.length > 0)
      merged.push((reach(first[0]!) >= reach(second[0]!) ? first : second).shift()!);
    return [...merged, ...first, ...second];
  };
  const isTheirsFirst = theirs!.middle.some(hasWords)
    ? continuesSentence(theirs!.middle)
    : ours!.middle.some(hasWords) && !continuesSentence(ours!.middle);
  return [
    ...nested(theirs!.ending, ours!.ending),
    ...(isTheirsFirst ? [...theirs!.middle, ...ours!.middle] : [...ours!.middle, ...theirs!.middle]),
    ...nested(ours!.starting, theirs!.starting),
  ];
}

/** New words stay with the text before them, unless they are the start of the sentence after them. */
function continuesSentence(units: readonly Unit[]): boolean {
  const { current } = units[0]!.edit.side;
  const end = units.at(-1)!.span.to;
  return (
    !startsSentence(current, units[0]!.span.from) || startsSentence(current, end) || current.isBlock(end)
  );
}
