/** Pictures and formulas, for the vocabularies that say how theirs are written. */
import type { Feature } from "../../edit/index.ts";
import { FORMULA_ACTIONS, type FormulaVocabulary } from "./formulas.ts";
import { IMAGE_ACTIONS, type ImageVocabulary } from "./images.ts";

declare module "../../edit/rules.ts" {
  interface EditingRules {
    readonly images?: ImageVocabulary;
    readonly formulas?: FormulaVocabulary;
  }
}

export const media: Feature = {
  commands: ({ editor }) => [...(editor.context.rules.images ? IMAGE_ACTIONS : []), ...FORMULA_ACTIONS],
};
export { formulaAt, type FormulaVocabulary } from "./formulas.ts";
export { imageAt, type ImageVocabulary, type ShownImage } from "./images.ts";
