/**
 * Generated words, such as "Table" and "See also", in the language of the text around them. A phrase goes by its
 * English. The other languages are loaded when a text first names one, so English costs nothing.
 */
import { splitAtCommas, type Term, type Value } from "./terms.ts";

/** By the English. `%` stands for a number or another value that does not simply follow, and `%2` for a second. */
export type Phrases = Readonly<Record<string, string>>;

/** The languages that we have, each with its opening and closing quotation marks, the outer pair first. */
const QUOTES = new Map(
  Object.entries({
    en: "“|”|‘|’",
    ar: "«|»|“|”",
    cs: "„|“|‚|‘",
    da: "»|«|›|‹",
    de: "„|“|‚|‘",
    el: "«|»|“|”",
    es: "«|»|“|”",
    fi: "”|”|’|’",
    fr: "«\u00a0|\u00a0»|“|”",
    he: "”|”|’|’",
    hu: "„|”|»|«",
    it: "«|»|“|”",
    ja: "「|」|『|』",
    ko: "“|”|‘|’",
    nb: "«|»|‘|’",
    nl: "“|”|‘|’",
    pl: "„|”|«|»",
    pt: "“|”|‘|’",
    ru: "«|»|„|“",
    sv: "”|”|’|’",
    tr: "“|”|‘|’",
    uk: "«|»|„|“",
    zh: "“|”|‘|’",
    "zh-hant": "「|」|『|』",
  }).map(([language, marks]) => [language, marks.split("|")]),
);

const COMMAS = new Map(Object.entries({ ar: "، ", fa: "، ", ur: "، ", ja: "、", zh: "，" }));

/** The phrases by which a project changes the marks. */
const QUOTE_PHRASES = ["Quotation", "Inner quotation"];

let builtIn: ReadonlyMap<string, Phrases> | undefined;
let loading: Promise<void> | undefined;

/** They hear when the languages have been loaded. What was said until then was English. */
export const languageListeners = new Set<() => void>();

export function loadLanguages(): Promise<void> {
  return (loading ??= import("./languages/phrases.ts").then(({ PHRASES }) => {
    builtIn = PHRASES;
    for (const listener of languageListeners) listener();
  }));
}

/** Loads the languages if some XML names any but English. */
export async function loadLanguagesFor(xml: string): Promise<void> {
  if (!builtIn && /lang\s*=\s*["'](?!en\b|["'])/i.test(xml)) await loadLanguages();
}

/** The tags that serve `de-AT`, the closest first: `de-at`, `de`. Traditional Chinese never falls back on simplified. */
function fallbacksOf(language: string): string[] {
  const subtags = language.trim().toLowerCase().split(/[-_]/);
  const tags = subtags.map((_, index) => subtags.slice(0, subtags.length - index).join("-"));
  const isTraditional = /^zh-(?!hans)(.*-)?(hant|tw|hk|mo)\b/.test(tags[0]!);
  if (isTraditional) return [...tags.slice(0, -1), "zh-hant"];
  return subtags[0] === "no" ? [...tags, "nb"] : tags;
}

/** The words of one project: ours, under those that it changes or adds. */
export class Words {
  private readonly own: ReadonlyMap<string, Phrases>;
  private readonly marks = new Map<string, readonly string[]>();

  /** `given` is by language tag. */
  constructor(private readonly given: Readonly<Record<string, Phrases>> = {}) {
    this.own = new Map(Object.entries(given).map(([tag, phrases]) => [fallbacksOf(tag)[0]!, phrases]));
  }

  areGivenBy(other: Readonly<Record<string, Phrases>> = {}): boolean {
    return JSON.stringify(other) === JSON.stringify(this.given);
  }

  /** Whether the language has words. Any other gets English ones. */
  has(language: string): boolean {
    return fallbacksOf(language).some((tag) => QUOTES.has(tag) || this.own.has(tag));
  }

  /**
   * `say("Chapter", "ja", "2")` is 第2章. A value that the phrase has no `%` for follows it. A phrase that has `%` in
   * English and is given no value keeps it, for a script to fill in.
   */
  say(english: string, language = "en", ...values: readonly string[]): string {
    if (!values[0] && !english.includes("%")) return this.around(english, language, false)[0];
    const phrase = this.phrase(english, language);
    if (!phrase.includes("%")) return [phrase, ...values].join(" ");
    return phrase.replace(/%2?/g, (field) => values[field.length - 1] ?? field);
  }

  /** What parts two items in a line, with the space after it. */
  comma(language = "en"): string {
    return COMMAS.get(fallbacksOf(language)[0]!.split("-")[0]!) ?? ", ";
  }

  /** Opening and closing marks in turn, outermost first. A language always gives the same list. */
  quotes(language = "en"): readonly string[] {
    let marks = this.marks.get(language);
    if (!marks) {
      const tags = fallbacksOf(language);
      const usual = QUOTES.get(tags.find((tag) => QUOTES.has(tag)) ?? "en")!;
      marks = QUOTE_PHRASES.flatMap((name, level) => {
        const own = tags.map((tag) => this.own.get(tag)?.[name]).find((phrase) => phrase?.includes("%"));
        return own?.split("%", 2) ?? usual.slice(2 * level, 2 * level + 2);
      });
      this.marks.set(language, marks);
    }
    return marks;
  }

  /** Replaces each `-tw-words("Phrase")` and `-tw-words("Phrase", NUMBER)` in a value of CSS. */
  fill(value: Value, language: string): Value {
    if (!value.some(({ kind }) => kind === "call" || kind === "attr")) return value;
    return value.flatMap((term): Term | Value => {
      if (term.kind === "attr") return { ...term, fallback: this.fill(term.fallback, language) };
      if (term.kind !== "call") return term;
      if (term.name !== "-tw-words") return { ...term, terms: this.fill(term.terms, language) };
      const [[phrase] = [], number] = splitAtCommas(term.terms);
      const [before, after] = this.around(phrase?.kind === "string" ? phrase.text : "", language, !!number);
      const text = (text: string): Term => ({ kind: "string", text });
      return number ? [text(before), ...number, text(after)] : text(before);
    });
  }

  /** What stands before and after the phrase's number. With no number, 第%章 is 章 and "%. fejezet" is "Fejezet". */
  private around(english: string, language: string, hasNumber: boolean): [string, string] {
    const [before, after] = this.phrase(english, language).split("%") as [string, string?];
    if (hasNumber) return after === undefined ? [`${before} `, ""] : [before, after];
    if (!after) return [before.trimEnd(), ""];
    return [after.replace(/^[.\s]*(.?)/u, (_, initial: string) => initial.toUpperCase()), ""];
  }

  private phrase(english: string, language: string): string {
    const tags = fallbacksOf(language);
    if (!builtIn && tags.some((tag) => tag !== "en" && QUOTES.has(tag))) void loadLanguages();
    const tables = [...tags, "en"].flatMap((tag) => [this.own.get(tag), builtIn?.get(tag)]);
    return tables.find((phrases) => phrases && Object.hasOwn(phrases, english))?.[english] ?? english;
  }
}

/** For a document that belongs to no project. */
export const BUILT_IN_WORDS = new Words();

const RIGHT_TO_LEFT = [
  "Adlm",
  "Arab",
  "Aran",
  "Armi",
  "Hebr",
  "Mand",
  "Nkoo",
  "Rohg",
  "Samr",
  "Syrc",
  "Thaa",
];

/** By the script that the tag names, or that its language is usually written in. */
export function directionOf(language: string): "ltr" | "rtl" {
  try {
    const { script = "" } = new Intl.Locale(language.trim().replaceAll("_", "-")).maximize();
    return RIGHT_TO_LEFT.includes(script) ? "rtl" : "ltr";
  } catch {
    return "ltr";
  }
}
