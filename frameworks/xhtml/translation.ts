import type { TranslationRules } from "tagwright/framework";

const FILLED = "filled in by a template";

export const translation: TranslationRules = {
  namesOf: ({ tag }) =>
    tag.attributes.some((each) => each.namespace === "urn:tagwright:template" && each.localName === "value")
      ? [FILLED]
      : [tag.localName],
  kept: ["script", "style", "code", "kbd", "samp", "var", FILLED],
  asides: ["script", "style"],
  attributesOf: (element) => [
    ...["alt", "title", "placeholder", "label", "abbr", "summary", "aria-label", "aria-description"],
    ...(/^(description|keywords)$/.test(element.attribute("name") ?? "") ? ["content"] : []),
    ...(/^(button|submit|reset)$/.test(element.attribute("type") ?? "") ? ["value"] : []),
  ],
  rootAttributes: ["xml:lang", "lang", "dir"],
};
