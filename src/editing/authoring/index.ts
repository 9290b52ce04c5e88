export { blockAction, codeAction, inlineAction, insertAfterAction } from "./insertions.ts";
export { formulaAt, type FormulaVocabulary, FORMULA_ACTIONS } from "./formulas.ts";
export { IMAGE_ACTIONS, imageAt, type ImageVocabulary, type ShownImage } from "./images.ts";
export { listAction, type ListKind } from "./lists.ts";
export type { SectionVocabulary } from "./section-moves.ts";
export { levelActions } from "./sections.ts";
