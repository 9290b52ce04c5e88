import type { PublishingVocabulary } from "tagwright/framework";

export const publishing: PublishingVocabulary = {
  stylesheet: "docbook/css/print.css",
  indexEntries(indexterm) {
    const children = [...indexterm.childElements()];
    const named = (name: string): typeof children => children.filter(({ tag }) => tag.localName === name);
    const levels = ["primary", "secondary", "tertiary"].flatMap(named);
    const entry = { terms: levels.map((level) => level.text()), sortAs: levels.at(-1)?.attribute("sortas") };
    const others = named("seealso").map((other) => ({ ...entry, seeAlso: other.text() }));
    return [{ ...entry, see: named("see")[0]?.text() }, ...others];
  },
};
