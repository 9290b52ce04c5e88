import type { TranslationRules } from "tagwright/framework";

export const translation: TranslationRules = {
  kept: ["code", "ident", "eg", "egXML", "gi", "att", "val", "tag", "formula", "idno", "email", "foreign"],
  asides: ["note", "index", "figDesc", "fw"],
  attributesOf: () => [],
};
