/**
 * A new sentence that begins as the next one does can be seen in two places: `[The dog. ]The bird` or
 * `The [dog. The ]bird`. Both give the same text, but they merge differently. This takes the first.
 */
import { Kind, NONE, type Span, type Version } from "../version.ts";
import { type Alignment, isEmpty } from "./alignment.ts";

export function slideToBoundaries(alignment: Alignment): void {
  const { old, current, forward, backward } = alignment;
  for (const hunk of alignment.allHunks()) {
    if (isEmpty(hunk.old)) slide(current, hunk.current, backward, forward);
    else if (isEmpty(hunk.current)) slide(old, hunk.old, forward, backward);
  }
}

function slide(version: Version, { from, to }: Span, partners: Int32Array, back: Int32Array): void {
  const { keys } = version;
  const canSwap = (free: number, matched: number): boolean =>
    version.isText(free) && partners[matched] !== NONE && keys[matched] === keys[free];
  // It stops short of another hunk, so that the two never become one.
  const isClear = (token: number, by: 1 | -1): boolean =>
    partners[token + by] === undefined || partners[token + by] === partners[token]! + by;
  for (let token = from; token < to; token++) if (partners[token] !== NONE) return;
  let [least, most] = [0, 0];
  const length = to - from;
  while (-least < length && canSwap(to + least - 1, from + least - 1) && isClear(from + least - 1, -1))
    least--;
  while (most < length && canSwap(from + most, to + most) && isClear(to + most, 1)) most++;
  const rank = (shift: number): number =>
    Number(startsSentence(version, from + shift)) + Number(startsSentence(version, to + shift));
  let best = most;
  for (let shift = most - 1; shift >= least; shift--) if (rank(shift) > rank(best)) best = shift;
  for (let step = 0; step < Math.abs(best); step++) {
    const [free, matched] = best > 0 ? [from + step, to + step] : [to - 1 - step, from - 1 - step];
    back[(partners[free] = partners[matched]!)] = free;
    partners[matched] = NONE;
  }
}

/** Or a line of code. */
export function startsSentence(version: Version, token: number): boolean {
  const last = token - 1;
  if (last < 0 || version.isBlock(last)) return true;
  return version.kinds[last] !== Kind.word && /^[.!?。\r\n]/.test(version.raw(last));
}
