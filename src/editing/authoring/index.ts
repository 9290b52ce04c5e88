export { listAction, type ListKind } from "../../features/lists/lists.ts";
export { FORMULA_ACTIONS, formulaAt, type FormulaVocabulary } from "../../features/media/formulas.ts";
export {
  IMAGE_ACTIONS,
  imageAt,
  type ImageVocabulary,
  type ShownImage,
} from "../../features/media/images.ts";
export {
  blockAction,
  codeAction,
  inlineAction,
  insertAfterAction,
} from "../../features/structure/insertions.ts";
export type { SectionVocabulary } from "../../features/structure/section-moves.ts";
export { levelActions } from "../../features/structure/sections.ts";
