/**
 * The order of an index, and its letters. Both come from the language's collation: a letter with an accent has a
 * heading of its own only where the language sorts it apart, as Swedish does Ö. A script with no alphabet has a list
 * of headings, and a term goes under the last one that sorts before it.
 */
import { addTo } from "../base/index.ts";

/** The heading of the terms that begin with no letter. */
const OTHERS = "#";

/** Letters that are written with two characters. */
const DIGRAPHS: Readonly<Record<string, RegExp>> = {
  cs: /^ch/i,
  sk: /^ch/i,
  hr: /^(dž|lj|nj)/i,
  hu: /^(cs|dzs?|gy|ly|ny|sz|ty|zs)/i,
};

type Headings = readonly (readonly [start: string, heading: string])[];

const KANA: Headings = [..."あかさたなはまやらわ"].map((row) => [row, row]);
const HANGUL: Headings = [..."가나다라마바사아자차카타파하"].map((start, index) => [
  start,
  "ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ"[index]!,
]);
/** The Chinese collations mark where each initial, or each number of strokes, begins, with U+FDD0. */
const PINYIN: Headings = [..."ABCDEFGHJKLMNOPQRSTWXYZ"].map((letter) => [`\uFDD0${letter}`, letter]);
const STROKES: Headings = Array.from({ length: 33 }, (_, index) => [
  `\uFDD0${String.fromCharCode(0x2801 + index)}`,
  `${index + 1}劃`,
]);

/** Punctuation before a term does not count. */
const significant = (key: string): string => key.replace(/^[^\p{L}\p{N}]+(?=[\p{L}\p{N}])/u, "");

function localeOf(language: string): Intl.Locale {
  try {
    return new Intl.Locale(language.trim().replaceAll("_", "-"));
  } catch {
    return new Intl.Locale("en");
  }
}

export class IndexOrder {
  private readonly locale: Intl.Locale;
  private readonly collator: Intl.Collator;
  private readonly letters: Intl.Collator;

  constructor(language: string) {
    this.locale = localeOf(language);
    // Without a second choice, a language that has no collation would be sorted in the machine's.
    const locales = [this.locale.toString(), "en"];
    this.collator = new Intl.Collator(locales, { numeric: true });
    this.letters = new Intl.Collator(locales, { sensitivity: "base" });
  }

  sorted<Entry>(entries: Iterable<Entry>, keyOf: (entry: Entry) => string): Entry[] {
    return [...entries].sort((a, b) => this.collator.compare(significant(keyOf(a)), significant(keyOf(b))));
  }

  /** The entries in order, under their headings in order. */
  grouped<Entry>(entries: Iterable<Entry>, keyOf: (entry: Entry) => string): [heading: string, Entry[]][] {
    const groups = new Map<string, Entry[]>();
    for (const entry of this.sorted(entries, keyOf))
      addTo(groups, this.headingOf(significant(keyOf(entry))), entry);
    // Chinese and Latin terms sort apart, and share their letters.
    return this.locale.language === "zh" ? this.sorted(groups, ([heading]) => heading) : [...groups];
  }

  private headingOf(key: string): string {
    const [letter] = /^\p{L}/u.exec(key.normalize("NFKC")) ?? [];
    if (!letter) return OTHERS;
    if (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(letter)) return this.among(KANA, letter);
    if (/\p{sc=Hangul}/u.test(letter)) return this.among(HANGUL, letter);
    if (/\p{sc=Han}/u.test(letter)) {
      // A Japanese word's reading cannot be told from its kanji. The writer gives it as the sort key.
      if (this.locale.language !== "zh") return "漢";
      return this.among(this.locale.maximize().script === "Hant" ? STROKES : PINYIN, letter);
    }
    const capital = (text: string): string => text.toLocaleUpperCase(this.locale.language);
    const [digraph] = DIGRAPHS[this.locale.language]?.exec(key) ?? [];
    if (digraph) return capital(digraph[0]!) + digraph.slice(1).toLowerCase();
    const plain = [String.fromCodePoint(letter.normalize("NFD").codePointAt(0)!), ..."adlo"];
    return capital(plain.find((each) => this.letters.compare(each, letter) === 0) ?? letter);
  }

  private among(headings: Headings, letter: string): string {
    return headings.findLast(([start]) => this.letters.compare(start, letter) <= 0)?.[1] ?? OTHERS;
  }
}
