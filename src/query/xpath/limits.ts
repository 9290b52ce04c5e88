/** Keeps an evaluation to its limits. Every loop over items or nodes pays for them here. */
import { LimitError, tick, withinTimeLimit } from "../../base/index.ts";

const LONGEST_STRING = 10_000_000;
const LONGEST_SEQUENCE = 10_000_000;
/** Reading the clock costs as much as visiting many nodes. */
const UNITS_PER_TICK = 1024;

export interface Limits {
  /** Time beyond the usual, for an expression that may have to read the whole of a long document. */
  readonly extraMs?: number;
  /** Called whenever the clock is read. It may throw, to give the evaluation up. */
  readonly onTick?: () => void;
}

// Evaluation is synchronous, so these belong to the one that is under way.
let limits: Limits | undefined;
let unitsSpent = 0;
let itemsMade = 0;

/** Throws a `LimitError`. An evaluation inside another shares its limits. */
export function withinLimits<Result>(source: string, given: Limits, work: () => Result): Result {
  if (limits) return work();
  limits = given;
  itemsMade = 0;
  try {
    return withinTimeLimit(source, work, given.extraMs);
  } catch (error) {
    // Firefox calls a full stack an InternalError.
    if (!(error instanceof RangeError) && (error as Error).name !== "InternalError") throw error;
    throw new LimitError("it goes past the limit on memory");
  } finally {
    limits = undefined;
  }
}

export function spend(units = 1): void {
  if ((unitsSpent += units) < UNITS_PER_TICK) return;
  unitsSpent = 0;
  tick();
  limits?.onTick?.();
}

export function checkString(length: number): void {
  spend(length >> 6);
  if (length > LONGEST_STRING && limits?.extraMs !== Infinity)
    throw new LimitError(`it makes a string past the limit of ${LONGEST_STRING / 1e6} million characters`);
}

export function checkSequence(length: number): void {
  if (length > LONGEST_SEQUENCE)
    throw new LimitError(`it makes items past the limit of ${LONGEST_SEQUENCE / 1e6} million`);
}

/** For items that are made out of nothing. They are added up, since maps and arrays can hold on to them all. */
export function allotItems(count: number): void {
  checkSequence((itemsMade += count));
}
