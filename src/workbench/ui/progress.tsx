/** Work that is nearly always instant. When it is not, a dialog shows how far it is, and can cancel it. */
import { createRef } from "react";
import { inSlices, nextTask, type Progressing, slicesOf, type Work } from "../../base/index.ts";
import { Dialog, DialogButtons, showDialog } from "./dialog.tsx";
import type { Host } from "./host.ts";

export const CANCELLED = "Cancelled. Nothing was changed.";

/** For this long, a dialog would only flash. */
const QUIET_MS = 500;
const SLICE_MS = 60;

/** Gives a promise only if the work is long. It must change nothing before its last step. */
export function withProgressDialog<Result>(
  host: Host,
  title: string,
  work: Work<Result>,
): Result | Promise<Result | typeof CANCELLED> {
  const steps = slicesOf(work);
  const quietEnd = performance.now() + QUIET_MS;
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() > quietEnd) return finishInDialog(host, title, steps, step.value);
  }
}

async function finishInDialog<Result>(
  host: Host,
  title: string,
  steps: Progressing<Result>,
  start: number,
): Promise<Result | typeof CANCELLED> {
  const cancelling = new AbortController();
  const bar = createRef<HTMLProgressElement>();
  let close!: () => void;
  const shown = showDialog(host, (end) => {
    close = end;
    return (
      <Dialog title={title} actions={<DialogButtons cancels close={end} />}>
        <progress ref={bar} aria-label="Done so far" value={start} />
      </Dialog>
    );
  }).then(() => cancelling.abort());
  try {
    await nextTask();
    return await inSlices(whileWanted(steps, cancelling.signal), SLICE_MS, (done) => {
      if (bar.current) bar.current.value = Math.max(bar.current.value, done);
    });
  } finally {
    close();
    await shown;
  }
}

function* whileWanted<Result>(
  steps: Progressing<Result>,
  signal: AbortSignal,
): Progressing<Result | typeof CANCELLED> {
  while (!signal.aborted) {
    const step = steps.next();
    if (step.done) return step.value;
    yield step.value;
  }
  return CANCELLED;
}
