import type { TranslationRules } from "tagwright/framework";

export const translation: TranslationRules = {
  namesOf: ({ tag }) => [tag.localName],
  // Names, numbers and code stay, and so does a cited work, which readers must be able to find.
  // prettier-ignore
  kept: [
    "journal-meta", "article-id", "object-id", "contrib-id", "name", "string-name", "email", "uri", "pub-date", "history",
    "volume", "issue", "fpage", "lpage", "elocation-id", "award-id", "mixed-citation", "element-citation", "nlm-citation",
    "code", "preformat", "monospace", "tex-math", "custom-meta-group", "processing-meta",
  ],
  translated: [],
  asides: ["fn", "index-term", "alt-text", "long-desc"],
  attributesOf: () => ["alt"],
};
