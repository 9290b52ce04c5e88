export { Cascade, type CascadeOptions } from "./cascade.ts";
export type { ComputedStyle, ContentPart, Generated, GeneratedBox } from "./computed.ts";
export { loadStylesheet } from "./load.ts";
export { parseStylesheet, type StyleProblem, type Stylesheet } from "./stylesheet.ts";
export type { Subject, SubjectKind } from "./subject.ts";
