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

let deadline = Infinity;
let timeGiven = LIMIT_MS;
let refusal: LimitError | undefined;
/** How often each source has been refused. */
const refusals = new Map<string, number>();

/** Ends the evaluation under way. */
export function exceed(clause: string): never {
  throw (refusal = new LimitError(clause));
}

export function tick(): void {
  if (performance.now() > deadline)
    exceed(`it ran past the time limit of ${Math.round(timeGiven / 1000)} seconds`);
}

/**
 * Throws a `LimitError` if `work` ticks too late. An evaluation inside another shares its time.
 *
 * One `source` is often evaluated for each of thousands of nodes, so after each refusal it gets a
 * tenth of the time. That still lets it pass on the nodes where it is quick.
 */
export function withinTimeLimit<Result>(source: string, work: () => Result, extraMs = 0): Result {
  if (deadline !== Infinity) return work();
  const count = refusals.get(source) ?? 0;
  timeGiven = LIMIT_MS + extraMs;
  deadline = performance.now() + Math.max(timeGiven / 10 ** count, LEAST_MS);
  try {
    return work();
  } catch (error) {
    // An engine may have wrapped it in an error of its own.
    if (!refusal) throw error;
    refusals.set(source, count + 1);
    throw refusal;
  } finally {
    deadline = Infinity;
    refusal = undefined;
  }
}
