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
