/** Lists and values that take a while, such as the titles of thousands of files, and are shown as they come. */
import { useEffect, useLayoutEffect, useState } from "react";
import { Job, pauseIfDue } from "../../base/index.ts";
import { messageOf } from "./wording.ts";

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
/** Each showing filters and draws the whole list again. */
const SHOW_EVERY_MS = 400;

/**
 * A list of what is read from each of many sources, in their order. Until a source is read, and if it cannot
 * be or need not be, `unread` stands for it.
 */
export function readingEach<Source, Item>(
  sources: readonly Source[],
  unread: (source: Source) => readonly Item[],
  read: (source: Source) => Promise<readonly Item[]>,
  needsReading: (source: Source, index: number) => boolean = () => true,
): Growing<Item> {
  return async (show, signal) => {
    const found = sources.map(unread);
    const wanted = sources.flatMap((source, index) => (needsReading(source, index) ? index : []));
    if (wanted.length === 0) return found.flat();
    let [next, done] = [0, 0];
    const report = (): void =>
      show({ items: found.flat(), progress: `Reading titles: ${done} of ${wanted.length}…` });
    async function work(): Promise<void> {
      while (next < wanted.length && !signal.aborted) {
        const index = wanted[next++]!;
        found[index] = await read(sources[index]!).catch(() => found[index]!);
        done++;
        await pauseIfDue();
      }
    }
    report();
    const timer = setInterval(report, SHOW_EVERY_MS);
    await Promise.all(Array.from({ length: AT_ONCE }, work));
    clearInterval(timer);
    return found.flat();
  };
}

/** How long the page may be kept from a key. */
const SLICE_MS = 8;

export interface Filtering<Item> {
  /** Grows only at its end. */
  readonly passed: readonly Item[];
  readonly isDone: boolean;
}

/** Filters by a slow test, such as a trial edit, a slice at a time. Starts afresh when an argument changes. */
export function useSlowFilter<Item>(
  items: readonly Item[],
  test: (item: Item) => boolean,
  delayMs = 0,
): Filtering<Item> {
  const [progress, setProgress] = useState<Filtering<Item> & { readonly items: readonly Item[] }>();
  useLayoutEffect(() => {
    const passed: Item[] = [];
    let index = 0;
    const job = new Job(slice);
    function slice(): void {
      const end = performance.now() + SLICE_MS;
      const known = passed.length;
      for (; index < items.length && performance.now() < end; index++)
        if (test(items[index]!)) passed.push(items[index]!);
      const isDone = index === items.length;
      if (isDone || passed.length > known) setProgress({ items, passed: [...passed], isDone });
      if (!isDone) job.schedule(0);
    }
    if (delayMs > 0) job.schedule(delayMs);
    else slice();
    return () => job.cancel();
  }, [items, test, delayMs]);
  return progress?.items === items ? progress : { passed: [], isDone: false };
}

/** Undefined at first. When the promise changes, the last value stays until the new one is there. */
export function useAwaited<Value>(promise: Promise<Value>): Value | undefined {
  const [value, setValue] = useState<Value>();
  useEffect(() => {
    let isWanted = true;
    void promise.then((found) => isWanted && setValue(found));
    return () => void (isWanted = false);
  }, [promise]);
  return value;
}
