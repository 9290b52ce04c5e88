/** A property's value once it is parsed. What only reads values need not load the parser. */
import type { NamePattern } from "./selector.ts";

/** A piece of a property's value, with its escapes decoded. */
export type Term =
  | { readonly kind: "keyword" | "string" | "hash" | "operator"; readonly text: string }
  | { readonly kind: "number"; readonly value: number; readonly unit: string }
  /** `base` is undefined when the document gave the URL. */
  | { readonly kind: "url"; readonly href: string; readonly base: string | undefined }
  /** Plain parentheses are a call with the name "". `base` is the URL of the sheet. */
  | { readonly kind: "call"; readonly name: string; readonly terms: Value; readonly base?: string }
  | { readonly kind: "attr"; readonly name: NamePattern; readonly type: string; readonly fallback: Value };

export type Value = readonly Term[];

export function splitAtCommas(value: Value): Value[] {
  const groups: Term[][] = [[]];
  for (const term of value) {
    if (term.kind === "operator" && term.text === ",") groups.push([]);
    else groups.at(-1)!.push(term);
  }
  return groups;
}

/** The value in lower case, if it is one keyword. */
export function keywordOf(value: Value | undefined): string | undefined {
  const term = value?.length === 1 ? value[0] : undefined;
  return term?.kind === "keyword" ? term.text.toLowerCase() : undefined;
}
