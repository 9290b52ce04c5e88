import type { Mapping } from "prosemirror-transform";
import type { LocatedProblem, Stepwise } from "./located.ts";
import { MovingProblems } from "./moving-problems.ts";

/** How long a check may hold the thread before it lets input through. */
const SLICE_MS = 3;

/** Longer than the gap between two keys of a sentence. Work that waits for it seldom keeps a key waiting. */
export const TYPING_PAUSE_MS = 250;

const LONGEST_DELAY_MS = 700;

/** A check that took long the last time waits for a longer pause, and so stays out of a run of typing. */
export const delayAfter = (lastRunMs: number, leastMs: number): number =>
  Math.max(Math.min(20 * lastRunMs, LONGEST_DELAY_MS), leastMs);

/** One kind of check, run in slices once the document has been left alone for `delayMs`. */
export class BackgroundCheck {
  isCurrent = false;
  private found = new MovingProblems();
  private lastRunMs = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly begin: () => Stepwise<readonly LocatedProblem[]>,
    private readonly delayMs: number,
    private readonly onResult: () => void,
  ) {}

  get problems(): readonly LocatedProblem[] {
    return this.found.all;
  }

  /** Starts afresh, unless the result is current. */
  schedule(): void {
    this.stop();
    if (!this.isCurrent)
      this.timer = setTimeout(
        () => this.advance(this.begin(), performance.now()),
        delayAfter(this.lastRunMs, this.delayMs),
      );
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  outdate(mapping: Mapping): void {
    this.found.follow(mapping);
    this.isCurrent = false;
  }

  private advance(work: Stepwise<readonly LocatedProblem[]>, startedAt: number): void {
    const deadline = performance.now() + SLICE_MS;
    let step = work.next();
    while (!step.done && performance.now() < deadline) step = work.next();
    if (!step.done) {
      this.timer = setTimeout(() => this.advance(work, startedAt));
      return;
    }
    this.found = new MovingProblems(step.value);
    this.lastRunMs = performance.now() - startedAt;
    this.isCurrent = true;
    this.onResult();
  }
}
