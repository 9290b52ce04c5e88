import type { PasteVocabulary } from "tagwright/framework";

export type Reading = PasteVocabulary["reading"];
export type Meaning = NonNullable<ReturnType<Reading["meaningOf"]>>;

/** From the names that have each meaning, with spaces between them, to the meaning of each name. */
export const meaningsByName = (names: Partial<Record<Meaning, string>>): ReadonlyMap<string, Meaning> =>
  new Map(
    Object.entries(names).flatMap(([meaning, each]) =>
      each!.split(/\s+/).map((name) => [name, meaning as Meaning]),
    ),
  );

export const wordsOf = (text: string): string => text.replace(/\s+/g, " ").trim();

export const noteOfType = (type: string | undefined): Meaning | undefined =>
  /^(note|tip|important|caution|warning|danger)$/.test(type ?? "") ? (`note:${type}` as Meaning) : undefined;
