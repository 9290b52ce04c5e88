export { Cascade, type CascadeOptions } from "./cascade.ts";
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
export type { NodeFacts } from "./functions.ts";
export type { AppliedRule } from "./inspection.ts";
export { decodeCss, loadStylesheet, withImports } from "./load.ts";
export { referencesIn } from "./references.ts";
export { parseStylesheet, type SheetFile, type StyleProblem, type Stylesheet } from "./stylesheet.ts";
export type { NodeState, Subject, SubjectKind } from "./subject.ts";
export { formatCounter } from "./counter-styles.ts";
export { generatedWords, quotationMarks, wordLanguageOf } from "./words.ts";
