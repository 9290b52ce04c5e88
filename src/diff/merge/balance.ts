/** Finds the bounds of a conflict: wide enough that either side can stand there, and no wider. */
import { firstIndex } from "../../base/index.ts";
import { NONE, type Span, type Version } from "../version.ts";
import { isInsertionStart, meaningOf, type Piece, type Sides } from "./edits.ts";

const insertions = new WeakMap<Version, readonly number[]>();

/** The start of the comment, CDATA section or tracked insertion that a gap lies in. No conflict can be marked there. */
function enclosure(version: Version, gap: number): number {
  const parent = version.isEnd(gap) ? version.mates[gap]! : version.parents[gap]!;
  if (gap < version.length && version.isRaw(parent)) return parent;
  if (!insertions.has(version))
    insertions.set(
      version,
      version.outline.markers.filter((marker) => isInsertionStart(version, marker)),
    );
  const starts = insertions.get(version)!;
  const start = starts[firstIndex(starts, (each) => each >= gap) - 1];
  return start !== undefined && version.mates[start]! >= gap ? start : NONE;
}

/** The least span around this one that has both ends of each element and range that it has one of. */
export function balanced(version: Version, span: Span): Span {
  let { from, to } = span;
  const take = (token: number): void => {
    if (token === NONE) return;
    from = Math.min(from, token);
    to = Math.max(to, token + 1);
  };
  for (let [low, high] = [from, from]; ;) {
    while (low > from || high < to) take(version.mates[low > from ? --low : high++]!);
    take(enclosure(version, from));
    if (low === from) return { from, to };
  }
}

/** Two balanced sides as a conflict, with what they share at their ends left outside it. Equal sides are none. */
export function narrowed(sides: Sides, ours: Span, theirs: Span, links: readonly object[]): Piece[] {
  const [one, other] = [sides.ours.current, sides.theirs.current];
  const most = Math.min(ours.to - ours.from, theirs.to - theirs.from);
  const isSame = (token: number, otherToken: number): boolean =>
    meaningOf(one, token) === meaningOf(other, otherToken);
  let [head, tail] = [0, 0];
  while (head < most && isSame(ours.from + head, theirs.from + head)) head++;
  while (head + tail < most && isSame(ours.to - 1 - tail, theirs.to - 1 - tail)) tail++;
  const shared = (from: number, twin: number, length: number): Piece[] =>
    length > 0 ? [{ kind: "added", side: sides.ours, span: { from, to: from + length }, twin }] : [];
  if (head === ours.to - ours.from && head === theirs.to - theirs.from)
    return shared(ours.from, theirs.from, head);

  const middle = ({ from, to }: Span): Span => ({ from: from + head, to: to - tail });
  for (let size = Infinity; head + tail < size;) {
    size = head + tail;
    for (const [version, span] of [
      [one, ours],
      [other, theirs],
    ] as const) {
      const { from, to } = balanced(version, middle(span));
      [head, tail] = [from - span.from, span.to - to];
    }
  }
  return [
    ...shared(ours.from, theirs.from, head),
    { kind: "conflict", ours: middle(ours), theirs: middle(theirs), links },
    ...shared(ours.to - tail, theirs.to - tail, tail),
  ];
}
