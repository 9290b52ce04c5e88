const SLICE_MS = 10;

let resumedAt = 0;
let pausing: Promise<void> | undefined;

/** Work on files that are already read never leaves the thread by itself. Awaiting this lets input through. */
export function pauseIfDue(): Promise<void> | undefined {
  if (performance.now() - resumedAt < SLICE_MS) return undefined;
  return (pausing ??= new Promise((resume) =>
    setTimeout(() => {
      pausing = undefined;
      resumedAt = performance.now();
      resume();
    }),
  ));
}
