import { diffArrays } from "diff";

/** Aligning costs the square of this. Past it, the lists are aligned a window at a time. */
const MOST_EDITS = 1000;
const WINDOW = 300;

type Key = string | number;

/** The indices of the keys that two lists have in common, in order. */
export function align(old: readonly Key[], next: readonly Key[]): [number, number][] {
  const most = Math.min(old.length, next.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === next[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === next.at(-1 - tail)) tail++;

  // Keys that only one list has cannot match, and leaving them out spares the search most of its work.
  const shared = (own: readonly Key[], other: readonly Key[]): number[] => {
    const known = new Set(other.slice(head, other.length - tail));
    return [...own.keys()].filter(
      (index) => index >= head && index < own.length - tail && known.has(own[index]!),
    );
  };
  const [olds, news] = head + tail < most ? [shared(old, next), shared(next, old)] : [[], []];
  const [oldKeys, newKeys] = [olds.map((index) => old[index]!), news.map((index) => next[index]!)];
  const middle = common(oldKeys, newKeys, MOST_EDITS) ?? inWindows(oldKeys, newKeys);

  const pairs: [number, number][] = [];
  for (let index = 0; index < head; index++) pairs.push([index, index]);
  for (const [one, other] of middle) pairs.push([olds[one]!, news[other]!]);
  for (let left = tail; left > 0; left--) pairs.push([old.length - left, next.length - left]);
  return pairs;
}

function common(old: Key[], next: Key[], maxEditLength: number): [number, number][] | undefined {
  const runs = diffArrays(old, next, { maxEditLength });
  if (!runs) return undefined;
  const pairs: [number, number][] = [];
  let [one, other] = [0, 0];
  for (const { added, removed, count } of runs) {
    if (added) other += count;
    else if (removed) one += count;
    else for (let left = count; left > 0; left--) pairs.push([one++, other++]);
  }
  return pairs;
}

/** Trusts the first half of what each window has in common, and starts the next window after that. */
function inWindows(old: Key[], next: Key[]): [number, number][] {
  const pairs: [number, number][] = [];
  for (let [from, to] = [0, 0]; from < old.length && to < next.length;) {
    const found = common(old.slice(from, from + WINDOW), next.slice(to, to + WINDOW), 2 * WINDOW)!;
    const trusted = found.slice(0, Math.ceil(found.length / 2));
    for (const [one, other] of trusted) pairs.push([from + one, to + other]);
    const [one, other] = trusted.at(-1) ?? [WINDOW, WINDOW];
    [from, to] = [from + one + 1, to + other + 1];
  }
  return pairs;
}

/** The pairs of things whose key occurs once on each side. A thing with no key is passed over. */
export function uniquePairs<Thing>(
  olds: readonly Thing[],
  news: readonly Thing[],
  keyOf: (thing: Thing) => Key | undefined,
): [Thing, Thing][] {
  const once = (things: readonly Thing[]): Map<Key, Thing | undefined> => {
    const found = new Map<Key, Thing | undefined>();
    for (const thing of things) {
      const key = keyOf(thing);
      if (key !== undefined) found.set(key, found.has(key) ? undefined : thing);
    }
    return found;
  };
  const others = once(news);
  return [...once(olds)].flatMap(([key, old]) => {
    const next = others.get(key);
    return old && next ? [[old, next] as [Thing, Thing]] : [];
  });
}
