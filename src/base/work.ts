/**
 * Long work is written as a generator, so that the caller chooses whether it pauses. What it does between two
 * `yield`s is a slice, and should take a few milliseconds at most. Giving work up is only ceasing to ask for more.
 */

/** In characters or positions. Work on no more than this is over in a moment. */
export const LONG = 200_000;

/** Yields the share of the work that is done, from 0 to 1. */
export type Progressing<Result> = Generator<number, Result>;

/** Work that may be long, or the result of work that was not. */
export type Work<Result> = Result | Progressing<Result>;

const isProgressing = <Result>(work: Work<Result>): work is Progressing<Result> =>
  Object.prototype.toString.call(work) === "[object Generator]";

export function* slicesOf<Result>(work: Work<Result>): Progressing<Result> {
  return isProgressing(work) ? yield* work : work;
}

/** Does something with each item, in a slice of its own, or in as many as it takes. */
export function* forEachInSlices<Item>(
  items: readonly Item[],
  use: (item: Item) => unknown,
): Progressing<void> {
  for (let index = 0; index < items.length; index++) {
    if (index > 0) yield index / items.length;
    const work = use(items[index]!);
    if (isProgressing<unknown>(work)) yield* asPart(work, index / items.length, (index + 1) / items.length);
  }
}

const BATCH_LENGTH = 2048;

/** As `forEachInSlices`, for items that each take next to no time. */
export function* forEachInBatches<Item>(
  items: readonly Item[],
  use: (item: Item, index: number) => void,
): Progressing<void> {
  for (let index = 0; index < items.length; index++) {
    if (index > 0 && index % BATCH_LENGTH === 0) yield index / items.length;
    use(items[index]!, index);
  }
}

let depthAtOnce = 0;

/** Whether the running code is under a call of `atOnce`, so that its yields come to nothing. */
export const isHurried = (): boolean => depthAtOnce > 0;

export function atOnce<Result>(work: Generator<unknown, Result>): Result {
  depthAtOnce++;
  try {
    let slice = work.next();
    while (!slice.done) slice = work.next();
    return slice.value;
  } finally {
    depthAtOnce--;
  }
}

/** Gives the work up, with no result, if it takes more than so many slices. */
export function withinSlices<Result>(work: Progressing<Result>, most: number): Result | undefined {
  let slice = work.next();
  for (let count = 1; !slice.done && count < most; count++) slice = work.next();
  return slice.done ? slice.value : undefined;
}

/** Work as one part of a whole. */
export function* asPart<Result>(
  work: Generator<number | void, Result>,
  from: number,
  to: number,
): Progressing<Result> {
  let slice = work.next();
  for (; !slice.done; slice = work.next()) yield from + (to - from) * (slice.value ?? 0);
  return slice.value;
}
