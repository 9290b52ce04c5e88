/** Work that follows a key, but is never on the way from that key to its frame. */

const waiting = new Set<() => void>();

function runAll(): void {
  const tasks = [...waiting];
  waiting.clear();
  // One that throws stops no other.
  for (const task of tasks) queueMicrotask(task);
}

/** Runs a task once the next frame is drawn, however often it is asked for until then. A hidden page draws none. */
export function afterFrame(task: () => void): void {
  // A timer that is set in an animation frame fires after that frame is drawn.
  if (waiting.size === 0) requestAnimationFrame(() => setTimeout(runAll));
  waiting.add(task);
}
