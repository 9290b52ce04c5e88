import type { Mapping } from "prosemirror-transform";
import { delayAfter, Job } from "../../base/index.ts";
import { type LocatedProblem, MovingProblems } from "../../edit/index.ts";
import type { Checking } from "../../rules/index.ts";

/** One kind of check, run in slices once the document has been left alone for `delayMs`. */
export class BackgroundCheck {
  isCurrent = false;
  private found = new MovingProblems();
  private lastRunMs = 0;
  private readonly job = new Job(() => this.run());

  constructor(
    private readonly begin: () => Checking<readonly LocatedProblem[]>,
    private readonly delayMs: number,
    private readonly onResult: () => void,
  ) {}

  get problems(): readonly LocatedProblem[] {
    return this.found.all;
  }

  /** Starts afresh, unless the result is current. */
  schedule(): void {
    this.stop();
    if (!this.isCurrent) this.job.schedule(delayAfter(this.lastRunMs, this.delayMs));
  }

  stop(): void {
    this.job.cancel();
  }

  outdate(mapping: Mapping): void {
    this.found.follow(mapping);
    this.isCurrent = false;
  }

  private *run(): Checking<void> {
    const startedAt = performance.now();
    this.found = new MovingProblems(yield* this.begin());
    this.lastRunMs = performance.now() - startedAt;
    this.isCurrent = true;
    this.onResult();
  }
}
