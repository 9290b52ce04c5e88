import type { IndexEntry, PublishedElement, PublishingVocabulary } from "tagwright/framework";
import { is } from "./references/classes.ts";
import { TABLES } from "./tables.ts";

const isInner = (element: PublishedElement): boolean =>
  ["indexterm", "index-base", "index-see", "index-see-also", "data"].some((name) =>
    is(element, `topic/${name}`),
  );

/** One for each of the innermost terms. */
function indexEntries(indexterm: PublishedElement, outer: readonly string[] = []): IndexEntry[] {
  const children = [...indexterm.childElements()];
  const named = (...types: string[]): string[] =>
    children
      .filter((child) => types.some((type) => is(child, type)))
      .map((child) => child.text() || (child.attribute("value") ?? ""));
  const entry = {
    terms: [...outer, indexterm.text(isInner)],
    sortAs: named("indexing-d/index-sort-as", "ut-d/sort-as")[0],
  };
  const inner = children
    .filter((child) => is(child, "topic/indexterm"))
    .flatMap((child) => indexEntries(child, entry.terms));
  if (inner.length > 0) return inner;
  const others = named("indexing-d/index-see-also", "topic/index-see-also").map((seeAlso) => ({
    ...entry,
    seeAlso,
  }));
  return [{ ...entry, see: named("indexing-d/index-see", "topic/index-see")[0] }, ...others];
}

export const publishing: PublishingVocabulary = {
  stylesheet: "dita/css/print.css",
  tables: TABLES,
  indexEntries: (indexterm) => indexEntries(indexterm),
};
