export { Cascade, type CascadeOptions } from "./cascade.ts";
export type {
  ComputedStyle,
  ContentPart,
  ControlType,
  FormControl,
  Generated,
  GeneratedBox,
  InlineAction,
} from "./computed.ts";
export type { NodeFacts } from "./functions.ts";
export type { AppliedRule } from "./inspection.ts";
export { loadStylesheet } from "./load.ts";
export { parseStylesheet, type StyleProblem, type Stylesheet } from "./stylesheet.ts";
export type { Subject, SubjectKind } from "./subject.ts";
export { formatCounter } from "./counter-styles.ts";
