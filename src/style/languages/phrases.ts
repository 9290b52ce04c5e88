/** Our own words in each language but English, by the English. They were made by a model. */
import type { Phrases } from "../words.ts";

const files = import.meta.glob<Phrases>("./*.json", { eager: true, import: "default" });

/** By the language's tag, in small letters. */
export const PHRASES: ReadonlyMap<string, Phrases> = new Map(
  Object.entries(files).map(([path, phrases]) => [path.slice("./".length, -".json".length), phrases]),
);
