/**
 * When work runs. The page has one thread, and a key must never wait for it. So whatever can wait
 * waits for a pause, and whatever is long runs a slice at a time.
 */

/** Longer than the gap between two keys of a sentence. Work that waits for it seldom keeps a key waiting. */
export const TYPING_PAUSE_MS = 350;

const LONGEST_DELAY_MS = 700;

/** Work that took long the last time waits for a longer pause, and so stays out of a run of typing. */
export const delayAfter = (lastRunMs: number, leastMs: number): number =>
  Math.max(Math.min(20 * lastRunMs, LONGEST_DELAY_MS), leastMs);

/** How long work that nobody waits for may hold the thread. */
const BACKGROUND_SLICE_MS = 3;

/** Chromium can tell that a key or a press is waiting. */
const browser = (globalThis as { navigator?: { scheduling?: { isInputPending?(): boolean } } }).navigator;

const isSliceOver = (deadline: number): boolean =>
  performance.now() >= deadline || (browser?.scheduling?.isInputPending?.() ?? false);

/** Work that is put off, such as a check after an edit. At most one run of it is waiting or under way. */
export class Job {
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** When the run that is waiting is to start. */
  private dueAt = Infinity;

  /** If `work` is a generator function, input gets through between its slices. It may yield a promise to wait for. */
  constructor(private readonly work: () => unknown) {}

  get isPending(): boolean {
    return this.timer !== undefined;
  }

  /** Starts afresh after the delay, and gives up the run before. */
  schedule(delayMs: number): void {
    const dueAt = performance.now() + delayMs;
    // Each key puts off a handful of jobs, and timers are dear. So the one that is set stays, and sets the next.
    if (delayMs < 1 || dueAt < this.dueAt) this.setTimer(delayMs, dueAt);
    this.dueAt = dueAt;
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.dueAt = Infinity;
  }

  private setTimer(delayMs: number, setFor: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const rest = this.dueAt - performance.now();
      if (this.dueAt - setFor >= 1 && rest > 0) return this.setTimer(rest, this.dueAt);
      this.cancel();
      const started = this.work();
      if (String(started) === "[object Generator]") this.advance(started as Generator);
    }, delayMs);
  }

  /** The next slice is booked first, so that a slice can cancel it or start afresh. */
  private advance(slices: Generator): void {
    const next = (this.timer = setTimeout(() => this.advance(slices)));
    const deadline = performance.now() + BACKGROUND_SLICE_MS;
    let slice = slices.next();
    const mayGoOn = (): boolean => this.timer === next && !slice.done && !(slice.value instanceof Promise);
    while (mayGoOn() && !isSliceOver(deadline)) slice = slices.next();
    if (this.timer !== next || mayGoOn()) return;
    if (slice.done) return this.cancel();
    // `timer` stays set, so the job is still pending and can be cancelled.
    clearTimeout(next);
    void (slice.value as Promise<unknown>).finally(() => this.timer === next && this.advance(slices));
  }
}

/** A `Job` that runs once. Returns what cancels it. */
export function later(delayMs: number, work: () => unknown): () => void {
  const job = new Job(work);
  job.schedule(delayMs);
  return () => job.cancel();
}

/** Runs tasks one at a time, in order. One that fails does not stop the next. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  run<Result>(task: () => Result | Promise<Result>): Promise<Result> {
    const result = this.last.then(task);
    this.last = result.then(ignore, ignore);
    return result;
  }

  /** Resolves when the tasks that are in it now have ended. */
  get drained(): Promise<unknown> {
    return this.last;
  }
}

const ignore = (): void => {};

/** How long work that someone waits for may hold the thread. */
const SLICE_MS = 10;

// There is one thread, so all asynchronous work shares one slice.
let resumedAt = 0;
let pausing: Promise<void> | undefined;

/** Awaiting what is already there never leaves the thread. A loop that also awaits this lets input through. */
export function pauseIfDue(): Promise<void> | undefined {
  if (performance.now() - resumedAt < SLICE_MS) return undefined;
  return (pausing ??= nextTask().then(() => {
    pausing = undefined;
    resumedAt = performance.now();
  }));
}

/** Lets other tasks run whenever its slices have taken `sliceMs`. `onPause` may throw, to give the work up. */
export async function inSlices<Progress, Result>(
  work: Generator<Progress, Result>,
  sliceMs: number,
  onPause?: (progress: Progress) => void,
): Promise<Result> {
  for (let sliceEnd = performance.now() + sliceMs; ;) {
    const slice = work.next();
    if (slice.done) return slice.value;
    if (!isSliceOver(sliceEnd)) continue;
    onPause?.(slice.value);
    await nextTask();
    sliceEnd = performance.now() + sliceMs;
  }
}

/** Not a timer, which a browser slows down in a hidden tab. */
export function nextTask(): Promise<unknown> {
  // In Node, a channel takes a hundred times as long.
  if ("setImmediate" in globalThis) return new Promise((resolve) => setImmediate(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

const awaitingFrame = new Set<() => void>();
let frame = 0;
let givingUp: Job | undefined;

function runAfterFrame(): void {
  cancelAnimationFrame(frame);
  // One that throws stops no other.
  for (const task of awaitingFrame) queueMicrotask(task);
  awaitingFrame.clear();
}

/**
 * Runs a task once the page's next frame is drawn, however often it is asked for until then. A hidden page draws none,
 * and does not wait long for one.
 */
export function afterFrame(task: () => void): void {
  if (awaitingFrame.size === 0) {
    // A timer that is set in an animation frame fires after that frame is drawn.
    frame = requestAnimationFrame(() => setTimeout(runAfterFrame));
    (givingUp ??= new Job(runAfterFrame)).schedule(LONGEST_DELAY_MS);
  }
  awaitingFrame.add(task);
}

/** During typing, a `CatchUp` runs after the first key that comes this long after it was asked for. */
const CATCH_UP_MS = 250;

/**
 * Work that typing must not put off for long, such as storing what was typed. It runs in a pause or, if none comes,
 * just after a key's frame, when the next key is furthest off.
 */
export class CatchUp {
  private readonly job: Job;
  private askedAt = 0;

  constructor(work: () => unknown) {
    this.job = new Job(work);
  }

  /** Cheap enough to call for every key. */
  schedule(): void {
    if (!this.job.isPending) this.askedAt = performance.now();
    if (performance.now() - this.askedAt < CATCH_UP_MS) this.job.schedule(TYPING_PAUSE_MS);
    else afterFrame(this.hurry);
  }

  cancel(): void {
    this.job.cancel();
  }

  private readonly hurry = (): void => {
    if (this.job.isPending) this.job.schedule(0);
  };
}
