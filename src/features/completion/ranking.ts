export interface Named {
  readonly name: string;
  readonly description?: string | undefined;
}

/** How well something answers a filter. Lower is better. */
export const Rank = { exact: 0, prefix: 1, part: 2, described: 3, none: 4 } as const;

/** Below this length, a filter would match nearly every description. */
const SHORTEST_DESCRIPTION_FILTER = 3;

export function rankOf({ name, description }: Named, filter: string): number {
  const wanted = filter.trim().toLowerCase();
  const own = name.toLowerCase();
  if (own === wanted) return Rank.exact;
  if (own.startsWith(wanted)) return Rank.prefix;
  if (own.includes(wanted)) return Rank.part;
  const isDescribed =
    wanted.length >= SHORTEST_DESCRIPTION_FILTER &&
    ` ${description ?? ""}`.toLowerCase().includes(` ${wanted}`);
  return isDescribed ? Rank.described : Rank.none;
}

/** The items that answer a filter, best first, and otherwise in their order. */
export function ranked<Item extends Named>(items: readonly Item[], filter: string): Item[] {
  if (!filter.trim()) return [...items];
  return items
    .map((item) => ({ item, rank: rankOf(item, filter) }))
    .filter(({ rank }) => rank !== Rank.none)
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

let collator: Intl.Collator | undefined;
export const byName = (a: Named, b: Named): number =>
  (collator ??= new Intl.Collator("en")).compare(a.name, b.name);
