/** Binary search: the first index below `length` that passes a test which all later ones pass too, or `length`. */
export function firstIndexWhere(length: number, test: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** As `firstIndexWhere`, with a test of the items. */
export const firstIndex = <Item>(items: ArrayLike<Item>, test: (item: Item) => boolean): number =>
  firstIndexWhere(items.length, (index) => test(items[index]!));

export interface Ends {
  readonly head: number;
  readonly tail: number;
}

/** How many items two lists have in common at the start, and then, of the rest, at the end. */
export function sharedEnds<Item>(one: readonly Item[], other: readonly Item[]): Ends {
  const most = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < most && one[head] === other[head]) head++;
  while (head + tail < most && one[one.length - 1 - tail] === other[other.length - 1 - tail]) tail++;
  return { head, tail };
}

interface Cache<Key, Entry> {
  get(key: Key): Entry | undefined;
  set(key: Key, entry: Entry): unknown;
}

/** The entry under `key`, which is made and kept if there is none. */
export function cached<Key, Entry>(cache: Cache<Key, Entry>, key: Key, make: () => NoInfer<Entry>): Entry {
  let entry = cache.get(key);
  if (entry === undefined) {
    entry = make();
    cache.set(key, entry);
  }
  return entry;
}

/** `toSpliced` makes one copy where `concat` makes two, but a call takes only so many arguments. */
const MOST_ARGUMENTS = 1000;

export function spliced<Item>(
  items: readonly Item[],
  first: number,
  count: number,
  added: readonly Item[],
): Item[] {
  return added.length <= MOST_ARGUMENTS
    ? items.toSpliced(first, count, ...added)
    : items.slice(0, first).concat(added, items.slice(first + count));
}

/** As `cached`, for what is loaded. A failure is not kept, so that a page that lost its server may try again. */
export function cachedLoad<Key, Loaded>(
  cache: Map<Key, Promise<Loaded>>,
  key: Key,
  load: () => Promise<Loaded>,
): Promise<Loaded> {
  return cached(cache, key, () => {
    const loading = load();
    loading.catch(() => cache.delete(key));
    return loading;
  });
}
