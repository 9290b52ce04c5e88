/** Answers a query from the files of the index, loading only those that it needs. It runs in the reader's browser. */
import { type Catalog, PASSAGES_PER_FILE, SEARCH_FILES, type Shard, type Texts } from "./format.ts";
import { isUnspaced, pairsOf, shardOf, spellingOf, startOf, type Stemmer, stemOf, WORD } from "./terms.ts";

/** Gives what a file under `search/` holds. */
export type LoadData = <Data>(name: string, digest?: string) => Promise<Data>;

export interface Hit {
  readonly href: string;
  readonly trail: string;
  readonly title: Marked;
  readonly excerpt: Marked;
}

/** Text in pieces. Every second one is what was searched for. */
export type Marked = readonly string[];

export interface Answer {
  readonly count: number;
  /** The best first. */
  hits(from: number, to: number): Promise<Hit[]>;
}

/** One thing that a passage must have: any of `terms`, or a term that begins with `start`. */
interface Need {
  readonly terms: readonly string[];
  readonly start?: string;
}

/** The constants of BM25, and what we add to it. */
const [SATURATION, LENGTH_SHARE] = [1.2, 0.6];
const [TITLE_BONUS, UNFINISHED_SHARE] = [2.5, 0.5];
const [EXCERPT_LEAD, EXCERPT_LENGTH] = [50, 190];

/** A passage must have every word. The last may be unfinished. */
export async function search(query: string, load: LoadData): Promise<Answer> {
  const catalog = await load<Catalog>(SEARCH_FILES.catalog);
  const stemmers = await Promise.all(
    catalog.languages.map((name) => load<Stemmer>(SEARCH_FILES.stemmer(name))),
  );
  const formsOf = (word: string): string[] => [
    spellingOf(word),
    ...stemmers.map((each) => stemOf(word, each)),
  ];
  const words = query.match(WORD) ?? [];
  const needs = words.flatMap((word, index): Need | Need[] => {
    if (!isUnspaced(word)) {
      const isUnfinished = index === words.length - 1 && word.length > 1 && query.endsWith(word);
      return { terms: formsOf(word), start: isUnfinished ? spellingOf(word) : undefined };
    }
    const pairs = pairsOf(word);
    return pairs.length > 1
      ? pairs.slice(0, -1).map((pair) => ({ terms: [pair] }))
      : { terms: pairs, start: pairs[0] };
  });
  const [first = new Map<number, number>(), ...others] = await Promise.all(
    needs.map((need) => scoresFor(need, catalog, load)),
  );
  const ranked = [...first]
    .filter(([number]) => others.every((scores) => scores.has(number)))
    .map(
      ([number, score]) =>
        [number, others.reduce((sum, scores) => sum + scores.get(number)!, score)] as const,
    )
    .sort((a, b) => b[1] - a[1] || a[0] - b[0]);

  const isWanted = (word: string): boolean => {
    const forms = formsOf(word);
    return needs.some(
      ({ terms, start }) =>
        (start && forms[0]!.startsWith(start)) || forms.some((form) => terms.includes(form)),
    );
  };
  const placesIn = placeFinder(words.filter(isUnspaced), isWanted);
  async function hitFor(number: number): Promise<Hit> {
    const file = Math.floor(number / PASSAGES_PER_FILE);
    const texts = await load<Texts>(SEARCH_FILES.texts(file), catalog.texts[file]);
    const [href, title, trail, text] = texts[number % PASSAGES_PER_FILE]!;
    return {
      href,
      trail,
      title: marked(title || href, placesIn(title)),
      excerpt: excerptOf(text, placesIn(text)),
    };
  }
  return {
    count: ranked.length,
    hits: (from, to) => Promise.all(ranked.slice(from, to).map(([number]) => hitFor(number))),
  };
}

/** By the number of each passage that meets the need. */
async function scoresFor(
  { terms, start }: Need,
  catalog: Catalog,
  load: LoadData,
): Promise<Map<number, number>> {
  const numbers = new Set(terms.map((term) => shardOf(startOf(term), catalog.shards.length)));
  const shards = await Promise.all(
    [...numbers].map((number) => load<Shard>(SEARCH_FILES.shard(number), catalog.shards[number])),
  );
  const lengths = [...catalog.lengths].map((figure) => 2 ** (parseInt(figure, 36) / 2));
  const usual = lengths.reduce((sum, length) => sum + length, 0) / lengths.length;
  const scores = new Map<number, number>();
  for (const row of shards.flat()) {
    const share = terms.includes(row[0]) ? 1 : start && row[0].startsWith(start) ? UNFINISHED_SHARE : 0;
    for (let index = 1, number = 0; share > 0 && index < row.length; index += 2) {
      number += row[index] as number;
      const value = row[index + 1] as number;
      const times = value >> 1;
      const damping = SATURATION * (1 - LENGTH_SHARE + (LENGTH_SHARE * lengths[number]!) / usual);
      const score = share * ((times * (SATURATION + 1)) / (times + damping) + TITLE_BONUS * (value & 1));
      scores.set(number, Math.max(scores.get(number) ?? 0, score));
    }
  }
  const rarity = Math.log(1 + (lengths.length - scores.size + 0.5) / (scores.size + 0.5));
  for (const [number, score] of scores) scores.set(number, score * rarity);
  return scores;
}

type Place = readonly [start: number, end: number];

/** Gives a function that finds the query's words in a text, in order. */
function placeFinder(
  runs: readonly string[],
  isWanted: (word: string) => boolean,
): (text: string) => Place[] {
  const known = new Map<string, boolean>();
  // They are letters only, so they need no escaping.
  const anyRun = new RegExp(runs.join("|") || "$^", "g");
  return (text) =>
    [...text.matchAll(WORD)].flatMap(({ 0: word, index }): Place[] => {
      if (isUnspaced(word))
        return [...word.matchAll(anyRun)].map((run) => [
          index + run.index,
          index + run.index + run[0].length,
        ]);
      if (!known.has(word)) known.set(word, isWanted(word));
      return known.get(word) ? [[index, index + word.length]] : [];
    });
}

function marked(text: string, places: readonly Place[], from = 0, to = text.length): string[] {
  const edges = [from, ...places.filter(([start, end]) => start >= from && end <= to).flat(), to];
  return edges.slice(1).map((end, index) => text.slice(edges[index], end));
}

/** The stretch that has the most different words of the query. */
function excerptOf(text: string, places: readonly Place[]): Marked {
  const varietyFrom = (first: number): number => {
    const near = places
      .slice(first, first + 12)
      .filter(([, end]) => end - places[first]![0] < EXCERPT_LENGTH - EXCERPT_LEAD);
    return new Set(near.map(([start, end]) => text.slice(start, end).toLowerCase().slice(0, 4))).size;
  };
  const varieties = places.slice(0, 200).map((_, index) => varietyFrom(index));
  const [best = 0] = places[varieties.indexOf(Math.max(...varieties))] ?? [];
  const from = best <= EXCERPT_LEAD ? 0 : edgeNear(text, best - EXCERPT_LEAD);
  const to = from + EXCERPT_LENGTH >= text.length ? text.length : edgeNear(text, from + EXCERPT_LENGTH);
  const pieces = marked(text, places, from, to);
  if (from > 0) pieces[0] = `…${pieces[0]}`;
  if (to < text.length) pieces[pieces.length - 1] += "…";
  return pieces;
}

/** The next space, if one is near, and never the middle of a character. */
function edgeNear(text: string, offset: number): number {
  const space = text.slice(offset, offset + 20).indexOf(" ");
  return space >= 0 ? offset + space : offset + Number(/[\udc00-\udfff]/.test(text[offset]!));
}
