/**
 * When others' edits are taken in. Drawing them holds the thread, and a key must not wait for that. So while the
 * writer types they come just after the frame that shows a key, when the next is furthest off. Otherwise they come
 * in batches, which are rarer the longer they take.
 */
import { afterFrame, Job } from "../../../base/index.ts";
import { TYPING_MS } from "../../../sync/index.ts";

const [SHORTEST_REST_MS, LONGEST_REST_MS] = [50, 500];
/** How many times as long as a batch took the thread then rests. */
const REST_FACTOR = 20;

export class Pace {
  private readonly job = new Job(() => this.run());
  private task: (() => void) | undefined;
  private restUntil = 0;
  private typingUntil = 0;

  readonly schedule = (task: () => void): void => {
    this.task = task;
    this.job.schedule(Math.max(this.restUntil, this.typingUntil) - performance.now());
  };

  /** To be called when the writer has edited or moved. */
  keyed(): void {
    this.typingUntil = performance.now() + TYPING_MS;
    afterFrame(this.runSoon);
  }

  /** For a writer who waits for the server. */
  hurry(): void {
    this.typingUntil = 0;
    this.runSoon();
  }

  private readonly runSoon = (): void => {
    if (this.task) this.job.schedule(0);
  };

  private run(): void {
    const { task } = this;
    const start = performance.now();
    this.task = undefined;
    this.restUntil = start + SHORTEST_REST_MS;
    task?.();
    // The page is drawn in a microtask that the task has queued.
    queueMicrotask(() => {
      const rest = Math.min(REST_FACTOR * (performance.now() - start), LONGEST_REST_MS);
      this.restUntil = Math.max(this.restUntil, start + rest);
    });
  }
}
