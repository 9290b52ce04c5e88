import type { IndexEntry, PublishedElement, PublishingVocabulary } from "tagwright/framework";

/** Those of the innermost term. */
function indexEntries(indexTerm: PublishedElement, outer: readonly string[] = []): IndexEntry[] {
  const named = (name: string): PublishedElement[] =>
    [...indexTerm.childElements()].filter(({ tag }) => tag.name === name);
  const terms = [...outer, ...named("term").map((term) => term.text())];
  const [inner] = named("index-term");
  if (inner) return indexEntries(inner, terms);
  return [
    { terms, see: named("see")[0]?.text() },
    ...named("see-also").map((each) => ({ terms, seeAlso: each.text() })),
  ];
}

export const publishing: PublishingVocabulary = {
  stylesheet: "jats/css/print.css",
  indexEntries: (indexTerm) => indexEntries(indexTerm),
};
