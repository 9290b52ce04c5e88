/**
 * Makes the files that a site searches by: an inverted index in shards, and the passages' texts for excerpts.
 *
 * What is stored for a term and a passage depends on that passage alone, and the ranking is left to the browser. So
 * an edit changes only the shards of the terms that came or went. Pagefind would index every page again after each
 * edit, and cannot search a site that is opened from a folder.
 */
import { cached, firstIndexWhere, pauseIfDue } from "../../../base/index.ts";
import { scriptOf } from "../scripts/data.ts";
import SEARCH_SCRIPT from "../scripts/search.ts?script";
import { shortDigestOf, type SiteFile } from "../site-file.ts";
import { type Catalog, PASSAGES_PER_FILE, SEARCH_FILES, SEARCH_FOLDER } from "./format.ts";
import type { Passage } from "./passages.ts";
import { loadStemmer, stemmerNameOf } from "./stemmers.ts";
import { shardOf, startOf, type Stemmer, termsOf, WORD } from "./terms.ts";

export interface Findable {
  readonly passage: Passage;
  /** From the top of the site. */
  readonly href: string;
  /** The pages above it. */
  readonly trail: string;
}

/** Keeps a shard near 50 kB. */
const POSTINGS_PER_SHARD = 10_000;
/** As `WORD`, for a text that has nothing else, and quicker. */
const ASCII_WORD = /[a-zA-Z\d]+/g;
/** A keyword counts as so many occurrences. */
const KEYWORD_WEIGHT = 3;
const STRETCH_LENGTH = 20_000;
/** Far more than a language has in use. A table of codes may have millions, each of which comes once. */
const MOST_KNOWN_WORDS = 100_000;

interface Term {
  readonly text: string;
  /** Passages in order, each followed by its value as in `Shard`. */
  postings: number[];
}

interface Language {
  readonly stemmer: Stemmer;
  readonly file?: SiteFile;
  /** By the word as it is written. */
  readonly terms: Map<string, readonly Term[]>;
}

interface DataFile extends SiteFile {
  readonly digest: string;
}

const SCRIPT: SiteFile = { path: SEARCH_FOLDER + SEARCH_FILES.script, content: SEARCH_SCRIPT };

function dataFile(name: string, data: unknown): DataFile {
  const json = JSON.stringify(data);
  return { path: SEARCH_FOLDER + name, content: scriptOf(json), digest: shortDigestOf(json) };
}

/** One table may hold millions of words, which are not all to be listed at once. */
function* stretchesOf(text: string): Generator<string> {
  for (let from = 0, to; from < text.length; from = to) {
    to = text.indexOf(" ", from + STRETCH_LENGTH) + 1 || text.length;
    yield text.slice(from, to);
  }
}

export class SearchIndex {
  private readonly terms = new Map<string, Term>();
  private readonly byStart = new Map<string, Term[]>();
  private readonly languages = new Map<string, Language>([
    ["", { stemmer: (word) => word, terms: new Map() }],
  ]);
  private postings = 0;
  private indexed: readonly Findable[] = [];
  private shards: (DataFile | undefined)[] = [];
  private texts: (DataFile | undefined)[] = [];

  /** The same passages give the same bytes, whatever it was given before. A file that stays is the same object. */
  async filesFor(findables: readonly Findable[]): Promise<SiteFile[]> {
    const tags = new Set(findables.map(({ passage }) => passage.language));
    const languages = [...new Set([...tags].map(stemmerNameOf))].filter(Boolean).sort();
    for (const name of languages) if (!this.languages.has(name)) await this.addLanguage(name);
    if (findables.length !== this.indexed.length) this.clear();
    for (const [number, findable] of findables.entries()) {
      const old = this.indexed[number];
      if (old?.passage !== findable.passage) {
        this.replace(number, old?.passage, findable.passage);
        await pauseIfDue();
      } else if (old.href === findable.href && old.trail === findable.trail) continue;
      this.texts[Math.floor(number / PASSAGES_PER_FILE)] = undefined;
    }
    this.indexed = findables;
    const [shards, texts] = [this.shardFiles(), this.textFiles()];
    const catalog: Catalog = {
      languages,
      lengths: findables.map(({ passage }) => lengthFigure(passage.text.length)).join(""),
      shards: shards.map(({ digest }) => digest),
      texts: texts.map(({ digest }) => digest),
    };
    const stemmers = languages.map((name) => this.languages.get(name)!.file!);
    return [SCRIPT, dataFile(SEARCH_FILES.catalog, catalog), ...stemmers, ...shards, ...texts];
  }

  private async addLanguage(name: string): Promise<void> {
    const { stemmer, expression } = await loadStemmer(name);
    const file = { path: SEARCH_FOLDER + SEARCH_FILES.stemmer(name), content: scriptOf(expression) };
    this.languages.set(name, { stemmer, file, terms: new Map() });
  }

  private clear(): void {
    for (const term of this.terms.values()) term.postings = [];
    [this.postings, this.indexed, this.shards, this.texts] = [0, [], [], []];
  }

  private replace(number: number, old: Passage | undefined, passage: Passage): void {
    const values = this.valuesIn(passage);
    if (old) for (const term of this.valuesIn(old).keys()) if (!values.has(term)) this.set(term, number, 0);
    for (const [term, value] of values) this.set(term, number, value);
  }

  /** A value of 0 takes the passage out. */
  private set(term: Term, number: number, value: number): void {
    const { postings, text } = term;
    const count = postings.length / 2;
    const isLast = count === 0 || postings.at(-2)! < number;
    const at = 2 * (isLast ? count : firstIndexWhere(count, (index) => postings[2 * index]! >= number));
    const isThere = postings[at] === number;
    if (isThere && postings[at + 1] === value) return;
    // Most terms are in one passage only, and `push` would make room for many.
    if (count === 0) term.postings = [number, value];
    else if (isLast) postings.push(number, value);
    else postings.splice(at, isThere ? 2 : 0, ...(value > 0 ? [number, value] : []));
    this.postings += Number(value > 0) - Number(isThere);
    if (this.shards.length > 0) this.shards[shardOf(startOf(text), this.shards.length)] = undefined;
  }

  private valuesIn({ language, title, text, keywords }: Passage): Map<Term, number> {
    const { stemmer, terms: known } = this.languages.get(stemmerNameOf(language))!;
    const values = new Map<Term, number>();
    const count = (words: string, times: number, inTitle = 0): void => {
      for (const word of words.match(/[^ -~]/.test(words) ? WORD : ASCII_WORD) ?? []) {
        let terms = known.get(word);
        if (!terms) known.set(word, (terms = termsOf(word, stemmer).map((each) => this.termFor(each))));
        for (const term of terms) values.set(term, ((values.get(term) ?? 0) + 2 * times) | inTitle);
      }
    };
    count(title, 1, 1);
    count(keywords, KEYWORD_WEIGHT);
    for (const stretch of stretchesOf(text)) {
      if (known.size > MOST_KNOWN_WORDS) known.clear();
      count(stretch, 1);
    }
    return values;
  }

  private termFor(text: string): Term {
    return cached(this.terms, text, () => {
      const term = { text, postings: [] };
      cached(this.byStart, startOf(text), () => []).push(term);
      return term;
    });
  }

  /** Their number is a power of two, and so seldom changes. */
  private shardFiles(): DataFile[] {
    const count = 2 ** Math.ceil(Math.log2(Math.max(this.postings / POSTINGS_PER_SHARD, 1)));
    if (count !== this.shards.length) this.shards = new Array(count).fill(undefined);
    const stale = this.shards.map((file): Term[][] | undefined => (file ? undefined : []));
    for (const [start, terms] of this.byStart) stale[shardOf(start, count)]?.push(terms);
    return this.shards.map((file, number) => {
      if (file) return file;
      const terms = stale[number]!.flat().filter(({ postings }) => postings.length > 0);
      // Unlike spreading, `concat` leaves no spare room in each of what may be a million rows.
      const rows = terms
        .sort((a, b) => (a.text < b.text ? -1 : 1))
        .map(({ text, postings }) =>
          ([text] as (string | number)[]).concat(
            postings.map((each, index) => (index % 2 === 0 ? each - (postings[index - 2] ?? 0) : each)),
          ),
        );
      return (this.shards[number] = dataFile(SEARCH_FILES.shard(number), rows));
    });
  }

  private textFiles(): DataFile[] {
    return this.texts.map((file, number) => {
      if (file) return file;
      const own = this.indexed.slice(number * PASSAGES_PER_FILE, (number + 1) * PASSAGES_PER_FILE);
      const rows = own.map(({ href, trail, passage }) => [href, passage.title, trail, passage.text]);
      return (this.texts[number] = dataFile(SEARCH_FILES.texts(number), rows));
    });
  }
}

const lengthFigure = (length: number): string =>
  Math.min(Math.round(2 * Math.log2(length + 1)), 35).toString(36);
