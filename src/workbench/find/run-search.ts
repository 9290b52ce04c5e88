/** Searches without ever holding up the page. */
import { Pattern, PatternError, type Query } from "../../features/find/index.ts";
import type { Hit, Searchable } from "./searchable.ts";

const SLICE_MS = 15;
/** Reading the clock costs as much as searching a paragraph. */
const BATCHES_PER_LOOK = 64;
/** For one paragraph. */
const PATIENCE_MS = 3000;

/** Lets input and drawing in, without a timer's delay. */
export function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

/** Gives the matches of the content as it is on the call. Rejects if the query is bad, or on the signal. */
export async function runSearch(
  target: Searchable,
  query: Query,
  signal: AbortSignal,
  onHit: (hit: Hit) => void,
): Promise<void> {
  const batches = target.search(query);
  if (query.regex) await rehearse(new Pattern(query.text, query).expression, target.texts(), signal);
  let count = 0;
  let sliceEnd = performance.now() + SLICE_MS;
  for (const batch of batches) {
    for (const hit of batch) onHit(hit);
    if (++count % BATCHES_PER_LOOK !== 0 || performance.now() < sliceEnd) continue;
    await nextTask();
    signal.throwIfAborted();
    sliceEnd = performance.now() + SLICE_MS;
  }
}

let idleWorker: Worker | undefined;

/** An expression such as `(\w+ ?)+:` can backtrack for years, and on the page's thread nothing could stop it. */
async function rehearse(expression: RegExp, texts: string[], signal: AbortSignal): Promise<void> {
  const worker =
    idleWorker ?? new Worker(new URL("./rehearsal.worker.ts", import.meta.url), { type: "module" });
  idleWorker = undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      const giveUp = (): void =>
        reject(
          new PatternError(
            "This expression takes too long. Look for a repeat inside a repeat, as in `(a+)+`.",
          ),
        );
      worker.onerror = () =>
        reject(new Error("Regular expressions cannot be run: their worker did not load."));
      worker.onmessage = ({ data: isDone }) => {
        clearTimeout(timer);
        if (isDone) resolve();
        else timer = setTimeout(giveUp, PATIENCE_MS);
      };
      worker.postMessage({ expression, texts });
    });
  } catch (error) {
    worker.terminate();
    throw error;
  }
  if (idleWorker) worker.terminate();
  idleWorker ??= worker;
  signal.throwIfAborted();
}
