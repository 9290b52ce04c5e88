/**
 * A code block may hold a million words, and the general comparison makes lists and sets of them all. So one
 * walk first links the long runs of text that are equal in both, and only what lies between is compared.
 */
import { Hash } from "../hash.ts";
import { NONE, type Version } from "../version.ts";
import type { Alignment, Hunk } from "./alignment.ts";

/** In tokens. */
const LONG_TEXT = 20_000;
/** So many equal tokens in a row are no chance. */
const RUN = 32;
/** Left out at each end of a run, so that the words beside a change still have a say in where it lies. */
const MARGIN = 12;
/** How far the next run is looked for, at first and at most. */
const REACH = { least: 16, most: 65_536 };
/** So many tokens in each version, with no run found among them, are two unrelated texts. */
const UNRELATED = 500_000;

export const isWorthComparing = ({ old, current }: Hunk): boolean =>
  Math.min(old.to - old.from, current.to - current.from) < UNRELATED;

export const isLongText = (version: Version, start: number): boolean =>
  version.mates[start]! - start > LONG_TEXT && version.isText(start + 1) && version.isText(start + 2);

/** `scope` is the content of two partners. Gives the parts of it that are left to compare, each of whole nodes. */
export function linkLongRuns(alignment: Alignment, scope: Hunk): Hunk[] {
  const { old, current } = alignment;
  const isOwnText = (version: Version, token: number, { from }: Hunk["old"]): boolean =>
    version.isText(token) && version.parents[token] === from - 1;
  const runAt = (a: number, b: number, most = Infinity): number => {
    if (!isOwnText(old, a, scope.old) || !isOwnText(current, b, scope.current)) return 0;
    let length = 0;
    while (length < most && old.isText(a + length) && old.keys[a + length] === current.keys[b + length])
      length++;
    return length;
  };
  const nextRun = (a: number, b: number): [number, number] | undefined => {
    for (let reach = REACH.least; reach <= REACH.most; reach *= 4) {
      const places = new Map<number, number>();
      for (let token = Math.min(b + reach, scope.current.to - RUN); token >= b; token--)
        places.set(hashAt(current, token), token);
      for (let token = a; token <= Math.min(a + reach, scope.old.to - RUN); token++) {
        const place = places.get(hashAt(old, token)) ?? NONE;
        if (place !== NONE && runAt(token, place, RUN) === RUN) return [token, place];
      }
    }
    return undefined;
  };

  const rest: Hunk[] = [];
  let [from, start] = [scope.old.from, scope.current.from];
  for (let run = nextRun(from, start); run; run = nextRun(from + MARGIN, start + MARGIN)) {
    const [a, b] = [run[0] + MARGIN, run[1] + MARGIN];
    const length = runAt(...run) - 2 * MARGIN;
    rest.push({ old: { from, to: a }, current: { from: start, to: b } });
    alignment.linkRun(a, b, length);
    [from, start] = [a + length, b + length];
  }
  return [...rest, { old: { from, to: scope.old.to }, current: { from: start, to: scope.current.to } }];
}

function hashAt({ keys }: Version, token: number): number {
  const hash = new Hash().reset(0);
  for (let offset = 0; offset < RUN; offset++) hash.add(keys[token + offset]! | 0);
  return hash.low;
}
