/**
 * Says what a schema allows. DTDs, RELAX NG and XML Schema all compile to one form of pattern, and one
 * matcher walks that by derivatives. Validation, completion and the check on each edit ask the same matcher,
 * so they cannot disagree. Begin with `matcher.ts`.
 */

export { type CheckListener, ContentCheck, IdCheck } from "./content-check.ts";
export type { IdType } from "./datatypes/index.ts";
export { grammarFromDtd } from "./dtd.ts";
export { EVERY_ELEMENT, extendGrammar } from "./extend.ts";
export type { Filler, FillerAttribute } from "./fillers.ts";
export { Grammar, type GrammarProblem } from "./grammar.ts";
export { loadGrammar, loadSchema, NVDL_NAMESPACE, type Schema } from "./load.ts";
export type { ContentState } from "./matcher.ts";
export {
  duplicateId,
  isAboutRootName,
  isMissingId,
  isMissingIdAmong,
  type Violation,
  wrongRoot,
} from "./messages.ts";
export { nameKey } from "./names.ts";
export { SoundGrammars } from "./relax-ng/sound-grammars.ts";
export type { Definition as GrammarDefinition, PatternNode } from "./relax-ng/syntax.ts";
export { asGrammarError, GrammarError, isSchematron, readSource } from "./source.ts";
export type { IdUse } from "./tag-state.ts";
export { Validator } from "./validator.ts";
export {
  type CompileTest,
  type Lexical,
  loadXsdGrammar,
  schemaLocations,
  type TestedElement,
} from "./xsd/index.ts";
