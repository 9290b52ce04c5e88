/**
 * A contender is `{ label, turns }`. `turns` is an async generator function: it sets up, yields a
 * sample or an array of them for each turn, and tidies up in `finally`. Contenders take their turns
 * in rotation, so that whatever else the machine is doing falls on all of them.
 */

/** Something that the benchmark needs is not installed. The message says how to get it. */
export class Missing extends Error {}

/** A contender that measures from scratch on each turn. */
export const repeating = (label, measure) => ({
  label,
  async *turns() {
    for (;;) yield await measure();
  },
});

/** Returns, under each contender's key, its label and its samples, or what it is `missing`. */
export async function compete(contenders, rounds) {
  const entries = Object.entries(contenders).map(([key, { label, turns }]) => ({
    key,
    turns: turns(),
    result: { label, samples: [], missing: undefined },
  }));
  try {
    for (let round = 0; round < rounds; round++) {
      for (const entry of round % 2 ? entries.toReversed() : entries) await takeTurn(entry);
    }
  } finally {
    for (const { turns } of entries) await turns.return();
  }
  return Object.fromEntries(entries.map(({ key, result }) => [key, result]));
}

async function takeTurn({ turns, result }) {
  if (result.missing) return;
  try {
    result.samples.push(...[(await turns.next()).value].flat());
  } catch (error) {
    if (!(error instanceof Missing)) throw error;
    result.missing = error;
  }
}

/** Interpolates between the two nearest samples. */
export function percentile(samples, percent) {
  const sorted = samples.toSorted((a, b) => a - b);
  const rank = ((sorted.length - 1) * percent) / 100;
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below + (above - below) * (rank % 1);
}
