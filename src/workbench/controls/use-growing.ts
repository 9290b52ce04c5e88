/** Lists that take long to gather, such as the titles of thousands of files, and are of use before they are whole. */
import { useEffect, useState } from "react";
import { messageOf } from "../files/read-content.ts";

export interface Growth<Item> {
  /** All that there is so far. */
  readonly items: readonly Item[];
  /** What is still being done. Undefined once the list is whole. */
  readonly progress?: string;
}

/** Shows its list as often as it likes, and resolves to the whole of it. The signal says that nobody is looking any more. */
export type Growing<Item> = (
  show: (growth: Growth<Item>) => void,
  signal: AbortSignal,
) => Promise<readonly Item[]>;

export type ItemSource<Item> = readonly Item[] | Promise<readonly Item[]> | Growing<Item>;

const WAITING = { items: [], progress: "Looking…" };

/** When the source changes, the last list stays until the new one has something to show. */
export function useGrowing<Item>(source: ItemSource<Item>): Growth<Item> & { readonly failure?: string } {
  const [growth, setGrowth] = useState<Growth<Item> & { failure?: string }>(
    Array.isArray(source) ? { items: source } : WAITING,
  );
  useEffect(() => {
    const looking = new AbortController();
    const show: typeof setGrowth = (next) => void (looking.signal.aborted || setGrowth(next));
    Promise.resolve(typeof source === "function" ? source(show, looking.signal) : source).then(
      (items) => show({ items }),
      (error) => show(({ items }) => ({ items, failure: messageOf(error) })),
    );
    return () => looking.abort();
  }, [source]);
  return growth;
}

const AT_ONCE = 12;
const SLICE_MS = 10;
/** Each showing filters and draws the whole list again. */
const SHOW_EVERY_MS = 400;

/**
 * A list of what is read from each of many sources, in their order. Until a source is read, and if it cannot
 * be, `unread` stands for it.
 */
export function readingEach<Source, Item>(
  sources: readonly Source[],
  unread: (source: Source) => readonly Item[],
  read: (source: Source) => Promise<readonly Item[]>,
): Growing<Item> {
  return async (show, signal) => {
    const found = sources.map(unread);
    let [next, done, resumedAt] = [0, 0, performance.now()];
    const report = (): void =>
      show({ items: found.flat(), progress: `Reading titles: ${done} of ${sources.length}…` });
    async function work(): Promise<void> {
      while (next < sources.length && !signal.aborted) {
        const index = next++;
        found[index] = await read(sources[index]!).catch(() => found[index]!);
        done++;
        // What was read before comes back without ever leaving the thread.
        if (performance.now() - resumedAt < SLICE_MS) continue;
        await new Promise((resume) => setTimeout(resume));
        resumedAt = performance.now();
      }
    }
    report();
    const timer = setInterval(report, SHOW_EVERY_MS);
    await Promise.all(Array.from({ length: AT_ONCE }, work));
    clearInterval(timer);
    return found.flat();
  };
}
