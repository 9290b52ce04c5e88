/** Generated words, such as "Table" and "See also", in the language of the text around them. */
import { textOf } from "./functions.ts";
import { LANGUAGES, QUOTES, TRANSLATIONS } from "./translations.ts";
import { splitAtCommas, type Term, type Value } from "./value.ts";

const PHRASES = new Map(
  TRANSLATIONS.trim()
    .split("\n")
    .map((line) => line.split("|"))
    .map((forms) => [forms[0], forms]),
);

/** The one of our languages that serves a tag such as `de-AT`. Our Chinese is the simplified one. */
export function wordLanguageOf(tag: string): string | undefined {
  const [primary, ...rest] = tag.trim().toLowerCase().split(/[-_]/);
  const isTraditional = primary === "zh" && rest.some((subtag) => /^(hant|tw|hk|mo)$/.test(subtag));
  return LANGUAGES.find((language) => language === primary && !isTraditional);
}

/** What stands before and after the phrase's number. A phrase or a language that we lack stays English. */
function around(english: string, language: string, hasNumber: boolean): [string, string] {
  const phrase = PHRASES.get(english)?.[LANGUAGES.indexOf(wordLanguageOf(language) ?? "en")] ?? english;
  const [before, after] = phrase.split("%") as [string, string?];
  if (!hasNumber) return [after ?? before, ""];
  return after === undefined ? [`${before} `, ""] : [before, after];
}

export function generatedWords(english: string, language = "en", number = ""): string {
  return around(english, language, number !== "").join(number);
}

export const quotationMarks = (language = "en"): readonly string[] =>
  QUOTES[wordLanguageOf(language) ?? ""] ?? ENGLISH_QUOTES;

const ENGLISH_QUOTES = ["“", "”", "‘", "’"];

/** Replaces each `-tw-words("Phrase")` and `-tw-words("Phrase", NUMBER)`. */
export function withWords(value: Value, language: string): Value {
  return value.flatMap((term): Term | Value => {
    if (term.kind === "attr") return { ...term, fallback: withWords(term.fallback, language) };
    if (term.kind !== "call") return term;
    if (term.name !== "-tw-words") return { ...term, terms: withWords(term.terms, language) };
    const [[phrase] = [], number] = splitAtCommas(term.terms);
    const [before, after] = around(phrase?.kind === "string" ? phrase.text : "", language, !!number);
    if (!number || number.every(({ kind }) => kind === "string"))
      return { kind: "string", text: before + textOf(number) + after };
    return [{ kind: "string", text: before }, ...number, { kind: "string", text: after }];
  });
}
