/**
 * Long work in the midst of plain calls.
 *
 * An edit is hundreds of plain functions, of which a few, deep down, may meet a whole book. Those call `waitFor`
 * with their work as a generator. Under `resumable` that throws. The work is then done in slices, and the attempt
 * starts again from the top, where the same call now gets the result at once. So an attempt must change nothing
 * outside itself, and must ask for the same things each time. Anywhere else, `waitFor` just does the work.
 */
import { asPart, atOnce, isHurried, LONG, type Progressing, slicesOf, type Work } from "./work.ts";

/** An attempt that has had this many slices of its own would take too long to start again. */
const MOST_SLICES_REPEATED = 50;

/** How many times it waits is not known, so each counts for this share of what is left. */
const SHARE_OF_A_WAIT = 0.25;

/** Each returns what some work did, or throws it. */
type Answers = Map<string, () => unknown>;

class Suspension {
  constructor(
    readonly key: string,
    readonly work: () => Generator<number | void, unknown>,
  ) {}
}

class Attempt {
  slices = 0;
  /** Kept here too, in case something on the way up catches all that is thrown. */
  suspension: Suspension | undefined;
  private readonly counts = new Map<string, number>();

  constructor(readonly answers: Answers) {}

  keyFor(call: string): string {
    this.counts.set(call, (this.counts.get(call) ?? 0) + 1);
    return `${call} ${this.counts.get(call)}`;
  }
}

let current: Attempt | undefined;

/**
 * The result of work on so much content, which must have no other effect than filling caches. A call is known again
 * by its name, its size and its turn among its like. So one that a cache can make needless must name its subject.
 * The result may be made of an earlier attempt's objects, which equal this one's but are not the same.
 */
export function waitFor<Result>(
  name: string,
  size: number,
  work: () => Generator<number | void, Result>,
): Result {
  if (size <= LONG) return atOnce(work());
  const attempt = current;
  const key = attempt?.keyFor(`${name} ${size}`);
  const answer = key && attempt!.answers.get(key);
  if (answer) return answer() as Result;
  if (key && attempt!.slices <= MOST_SLICES_REPEATED)
    throw (attempt!.suspension ??= new Suspension(key, work));
  return under(undefined, () => atOnce(work()));
}

/** As `waitFor`, for a plain call. It gets a slice of its own, is not made again, and may wait in its turn. */
export const separately = <Result>(name: string, size: number, call: () => Result): Result =>
  size <= LONG ? call() : waitFor(name, size, () => resumable(call));

/** As `items.map`, where the items together have this size. The work on one of them may wait in its turn. */
export function mapPatiently<Item, Result>(
  name: string,
  size: number,
  items: readonly Item[],
  use: (item: Item, index: number) => Result,
): Result[] {
  if (size <= LONG) return items.map(use);
  return waitFor(name, size, function* () {
    const results: Result[] = [];
    for (const [index, item] of items.entries()) {
      const [from, to] = [index / items.length, (index + 1) / items.length];
      results.push(
        yield* asPart(
          resumable(() => use(item, index)),
          from,
          to,
        ),
      );
      yield to;
    }
    return results;
  });
}

/** Makes the attempt, and pauses wherever it waits. */
export function* resumable<Result>(make: () => Work<Result>): Progressing<Result> {
  if (isHurried()) return yield* slicesOf(make());
  const answers: Answers = new Map();
  for (let done = 0; ;) {
    const attempt = new Attempt(answers);
    try {
      return yield* asPart(running(attempt, make), done, 1);
    } catch (error) {
      const { suspension } = attempt;
      if (!suspension) throw error;
      const [from, to] = [done, (done += (1 - done) * SHARE_OF_A_WAIT)];
      answers.set(suspension.key, yield* asPart(answerTo(suspension), from, to));
    }
  }
}

/** For a part of long work. If the attempt around it has come too far to start again, it is an attempt of its own. */
export function resumablePart<Result>(make: () => Work<Result>): Progressing<Result> {
  return current && current.slices <= MOST_SLICES_REPEATED ? slicesOf(make()) : resumable(make);
}

function* running<Result>(attempt: Attempt | undefined, make: () => Work<Result>): Progressing<Result> {
  const slices = slicesOf(under(attempt, make));
  for (;;) {
    const slice = under(attempt, () => slices.next());
    if (attempt?.suspension) throw attempt.suspension;
    if (slice.done) return slice.value;
    if (attempt) attempt.slices++;
    yield slice.value;
  }
}

function* answerTo({ work }: Suspension): Progressing<() => unknown> {
  yield 0;
  try {
    const result = yield* running(undefined, () => asPart(work(), 0, 1));
    yield 1;
    return () => result;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

function under<Result>(attempt: Attempt | undefined, run: () => Result): Result {
  const outer = current;
  current = attempt;
  try {
    return run();
  } finally {
    current = outer;
  }
}
