import type { TranslationRules } from "tagwright/framework";

export const translation: TranslationRules = {
  kept: ["script", "style", "code", "kbd", "samp", "var"],
  asides: ["script", "style"],
  attributesOf: (element) => [
    ...["alt", "title", "placeholder", "label", "abbr", "summary", "aria-label", "aria-description"],
    ...(/^(description|keywords)$/.test(element.attribute("name") ?? "") ? ["content"] : []),
    ...(/^(button|submit|reset)$/.test(element.attribute("type") ?? "") ? ["value"] : []),
  ],
  rootAttributes: ["xml:lang", "lang", "dir"],
};
