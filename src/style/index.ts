/**
 * CSS for XML. Selectors are matched against the model and not the DOM, where tags and undrawn parts would
 * break them, so the page, the publisher and the reader of whitespace get the same answers. The browser gets
 * only harmless declarations, and does the layout. Begin with `cascade.ts`.
 */

export type { AppliedRule } from "./box.ts";
export { Cascade } from "./cascade.ts";
export type {
  Address,
  ComputedStyle,
  ContentPart,
  ControlType,
  Embedding,
  FormControl,
  Generated,
  GeneratedBox,
  InlineAction,
  Link,
} from "./computed.ts";
export { formatCounter } from "./counter-styles.ts";
export type { NodeFacts } from "./functions.ts";
export { withImports } from "./imports.ts";
export { decodeCss, loadStylesheet, referencesIn } from "./load.ts";
export {
  type AtRule,
  parseStylesheet,
  type Rule,
  type SheetFile,
  type StyleProblem,
  type Stylesheet,
} from "./stylesheet.ts";
export type { NodeState, Subject, SubjectKind } from "./subject.ts";
export {
  BUILT_IN_WORDS,
  directionOf,
  languageListeners,
  loadLanguages,
  loadLanguagesFor,
  type Phrases,
  Words,
} from "./words.ts";
export { keywordOf, splitAtCommas, type Term, type Value } from "./terms.ts";
export { parseValue } from "./value.ts";
