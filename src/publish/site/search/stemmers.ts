/** The stemmers, each as the text of a function that gives it. The index is made with the very code that a site carries. */
import type { Stemmer } from "./terms.ts";

type Source = () => Promise<{ default: string }>;

const norwegian: Source = () => import("@orama/stemmers/norwegian?raw");

const SOURCES: Readonly<Record<string, Source>> = {
  ar: () => import("@orama/stemmers/arabic?raw"),
  bg: () => import("@orama/stemmers/bulgarian?raw"),
  da: () => import("@orama/stemmers/danish?raw"),
  de: () => import("@orama/stemmers/german?raw"),
  el: () => import("@orama/stemmers/greek?raw"),
  en: () => import("@orama/stemmers/english?raw"),
  es: () => import("@orama/stemmers/spanish?raw"),
  fi: () => import("@orama/stemmers/finnish?raw"),
  fr: () => import("@orama/stemmers/french?raw"),
  hu: () => import("@orama/stemmers/hungarian?raw"),
  id: () => import("@orama/stemmers/indonesian?raw"),
  it: () => import("@orama/stemmers/italian?raw"),
  lt: () => import("@orama/stemmers/lithuanian?raw"),
  nb: norwegian,
  nl: () => import("@orama/stemmers/dutch?raw"),
  no: norwegian,
  pt: () => import("@orama/stemmers/portuguese?raw"),
  ro: () => import("@orama/stemmers/romanian?raw"),
  ru: () => import("@orama/stemmers/russian?raw"),
  sv: () => import("@orama/stemmers/swedish?raw"),
  tr: () => import("@orama/stemmers/turkish?raw"),
  uk: () => import("@orama/stemmers/ukrainian?raw"),
};

/** The name of the stemmer for a language tag, or "" if there is none. */
export function stemmerNameOf(language: string): string {
  const [primary = ""] = language.trim().toLowerCase().split(/[-_]/);
  return Object.hasOwn(SOURCES, primary) ? primary : "";
}

const CREDIT = "/* From @orama/stemmers (Apache License 2.0), which builds on Snowball (BSD licence). */";

/** `expression` is the stemmer as JavaScript. */
export async function loadStemmer(name: string): Promise<{ stemmer: Stemmer; expression: string }> {
  const module = (await SOURCES[name]!()).default;
  const body = `"use strict";${module.replace(/\bexport (?=function|const)/g, "")}\nreturn stemmer;`;
  return { stemmer: new Function(body)(), expression: `${CREDIT}\n(function () {${body}})()` };
}
