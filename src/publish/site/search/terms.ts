/**
 * How text becomes the terms of the search index. The publisher and the reader's browser run this same code.
 *
 * A word is indexed by its stem. Scripts that write no spaces are indexed by each pair of neighbouring characters,
 * which needs no dictionary, and so comes out the same in every browser.
 */

export type Stemmer = (word: string) => string;

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u3099\u309a\u30fc\uff70\uff9e\uff9f`;

/** A word, or a run of characters of such a script. */
export const WORD = new RegExp(
  String.raw`[${UNSPACED}]+|(?:[a-zA-Z\d]|(?![${UNSPACED}])[\p{L}\p{N}\p{M}\u00ad\u200c\u200d])+`,
  "gu",
);

const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, "u");

export const isUnspaced = (word: string): boolean => STARTS_UNSPACED.test(word);

/** Anything longer is data, and is found by its start. */
const LONGEST_WORD = 48;

const lowered = (word: string): string =>
  word
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\u00ad|\u200c|\u200d/g, "");

/** Readers leave out accents, and the vowel signs of Arabic and Hebrew. */
const folded = (word: string): string =>
  word
    .normalize("NFD")
    .replace(/[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]/g, "")
    .normalize()
    .replaceAll("ß", "ss");

/** A word as it is spelt, whatever its case and accents. */
export const spellingOf = (word: string): string => folded(lowered(word).slice(0, LONGEST_WORD));

export const stemOf = (word: string, stemmer: Stemmer): string =>
  folded(stemmer(lowered(word).slice(0, LONGEST_WORD)));

/** Each character with the next. The last stands alone, so that every character starts a term. */
export function pairsOf(run: string): string[] {
  return [...lowered(run)].map((character, index, all) => character + (all[index + 1] ?? ""));
}

/** A word that its stem cuts short is there as it is spelt too, so that it is found while it is being typed. */
export function termsOf(word: string, stemmer: Stemmer): string[] {
  if (isUnspaced(word)) return pairsOf(word);
  const [stem, spelling] = [stemOf(word, stemmer), spellingOf(word)];
  return (
    spelling.slice(0, -1).length <= stem.length && spelling.startsWith(stem) ? [stem] : [stem, spelling]
  ).filter(Boolean);
}

/** The terms that start alike lie in one shard, so that a word's start is enough to load them. */
export function startOf(term: string): string {
  return [...term.slice(0, 4)].slice(0, isUnspaced(term) ? 1 : 2).join("");
}

export function shardOf(start: string, shards: number): number {
  let hash = 0;
  for (const character of start) hash = (hash * 31 + character.codePointAt(0)!) % 65_521;
  return hash % shards;
}
