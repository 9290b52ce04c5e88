/**
 * The time limit on what a project supplies to be evaluated. A page cannot interrupt its own script,
 * so each loop of an evaluation calls `tick`, which throws once the time is up.
 */

/** Its message is a clause that names the limit. */
export class LimitError extends Error {
  override readonly name = "LimitError";
}

const LIMIT_MS = 3000;
const LEAST_MS = 2;

/** The source of the evaluation under way. */
let running: string | undefined;
/** It is set at the first tick. Most evaluations end before that, and reading the clock would be much of their time. */
let deadline: number | undefined;
let timeGiven = LIMIT_MS;
let refusal: LimitError | undefined;
/** How often each source has been refused. */
const refusals = new Map<string, number>();

/** Ends the evaluation under way. */
export function exceed(clause: string): never {
  throw (refusal = new LimitError(clause));
}

export function tick(): void {
  if (running === undefined) return;
  const now = performance.now();
  deadline ??= now + Math.max(timeGiven / 10 ** (refusals.get(running) ?? 0), LEAST_MS);
  if (now > deadline) exceed(`it ran past the time limit of ${Math.round(timeGiven / 1000)} seconds`);
}

/**
 * Throws a `LimitError` if `work` ticks too late. An evaluation inside another shares its time.
 *
 * One `source` is often evaluated for each of thousands of nodes, so after each refusal it gets a
 * tenth of the time. That still lets it pass on the nodes where it is quick.
 */
export function withinTimeLimit<Result>(source: string, work: () => Result, extraMs = 0): Result {
  if (running !== undefined) return work();
  running = source;
  timeGiven = LIMIT_MS + extraMs;
  try {
    return work();
  } catch (error) {
    // An engine may have wrapped it in an error of its own.
    if (!refusal) throw error;
    refusals.set(source, (refusals.get(source) ?? 0) + 1);
    throw refusal;
  } finally {
    running = deadline = refusal = undefined;
  }
}
