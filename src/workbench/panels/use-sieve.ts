import { useLayoutEffect, useState } from "react";

/** How long the page may be kept from a key. */
const SLICE_MS = 8;

export interface Sifting<Item> {
  /** Grows only at its end. */
  readonly passed: readonly Item[];
  readonly isDone: boolean;
}

/** Filters by a slow test, such as a trial edit, a slice at a time. Starts afresh when an argument changes. */
export function useSieve<Item>(
  items: readonly Item[],
  test: (item: Item) => boolean,
  delayMs = 0,
): Sifting<Item> {
  const [progress, setProgress] = useState<Sifting<Item> & { readonly items: readonly Item[] }>();
  useLayoutEffect(() => {
    const passed: Item[] = [];
    let index = 0;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const slice = (): void => {
      const end = performance.now() + SLICE_MS;
      const known = passed.length;
      for (; index < items.length && performance.now() < end; index++)
        if (test(items[index]!)) passed.push(items[index]!);
      const isDone = index === items.length;
      if (isDone || passed.length > known) setProgress({ items, passed: [...passed], isDone });
      if (!isDone) timer = setTimeout(slice);
    };
    if (delayMs > 0) timer = setTimeout(slice, delayMs);
    else slice();
    return () => clearTimeout(timer);
  }, [items, test, delayMs]);
  return progress?.items === items ? progress : { passed: [], isDone: false };
}
