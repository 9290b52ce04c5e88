/** The files under `search/`. They belong to the script that is published with them, so they need no version. */

export const SEARCH_FOLDER = "search/";

export const SEARCH_FILES = {
  script: "search.js",
  catalog: "catalog.js",
  stemmer: (language: string): string => `stemmer-${language}.js`,
  shard: (number: number): string => `terms-${number}.js`,
  texts: (number: number): string => `texts-${number}.js`,
};

export const PASSAGES_PER_FILE = 16;

export interface Catalog {
  /** Those that have a stemmer. */
  readonly languages: readonly string[];
  /** For each passage, a figure in base 36: twice the binary logarithm of its length in characters. */
  readonly lengths: string;
  /** A digest of each file, by which a browser knows that its copy is old. */
  readonly shards: readonly string[];
  readonly texts: readonly string[];
}

/**
 * Each term, and then for each passage that has it two numbers: how far that is from the one before, and twice the
 * number of times that the term occurs, plus one if it is in the title.
 */
export type Shard = readonly (readonly [term: string, ...postings: number[]])[];

export type Texts = readonly (readonly [href: string, title: string, trail: string, text: string])[];
