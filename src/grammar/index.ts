export { type CheckListener, ContentCheck } from "./content-check.ts";
export type { IdType } from "./datatypes/index.ts";
export { grammarFromDtd } from "./dtd.ts";
export { isSchematron } from "./embedded-rules.ts";
export { GrammarError } from "./error.ts";
export { EVERY_ELEMENT, extendGrammar } from "./extend.ts";
export type { Filler, FillerAttribute } from "./fillers.ts";
export { Grammar, type IdAttribute } from "./grammar.ts";
export { IdCheck } from "./id-check.ts";
export { loadGrammar, loadSchema, type Schema } from "./load.ts";
export type { ContentState } from "./matcher.ts";
export {
  duplicateId,
  isAboutRootName,
  isMissingId,
  isMissingIdAmong,
  type Violation,
  wrongRoot,
} from "./messages.ts";
export { type NameClass, nameKey } from "./name-class.ts";
export { NameMap } from "./name-map.ts";
export { SoundGrammars } from "./relax-ng/sound-grammars.ts";
export type { GrammarProblem } from "./schema.ts";
export { asGrammarError, readSource } from "./source.ts";
export type { AttributeInfo, Entry, IdUse } from "./tag-state.ts";
export { collapseWhitespace } from "./text.ts";
export { Validator } from "./validator.ts";
export type { ValueInfo } from "./values.ts";
export { loadXsdGrammar, schemaLocations } from "./xsd/index.ts";
