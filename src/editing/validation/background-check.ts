import type { Mappable } from "prosemirror-transform";
import { type LocatedProblem, mapProblems, type Stepwise } from "./located.ts";

/** How long a check may hold the thread before it lets input through. */
const SLICE_MS = 4;

/** One kind of check, run in slices once the document has been left alone for `delayMs`. */
export class BackgroundCheck {
  problems: readonly LocatedProblem[] = [];
  isCurrent = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly begin: () => Stepwise<readonly LocatedProblem[]>,
    private readonly delayMs: number,
    private readonly onResult: () => void,
  ) {}

  /** Starts afresh, unless the result is current. */
  schedule(): void {
    this.stop();
    if (!this.isCurrent) this.timer = setTimeout(() => this.advance(this.begin()), this.delayMs);
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  outdate(mapping: Mappable): void {
    this.problems = mapProblems(this.problems, mapping);
    this.isCurrent = false;
  }

  private advance(work: Stepwise<readonly LocatedProblem[]>): void {
    const deadline = performance.now() + SLICE_MS;
    let step = work.next();
    while (!step.done && performance.now() < deadline) step = work.next();
    if (!step.done) {
      this.timer = setTimeout(() => this.advance(work));
      return;
    }
    this.problems = step.value;
    this.isCurrent = true;
    this.onResult();
  }
}
