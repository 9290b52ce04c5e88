export { anchorName, type Assembly, type AssemblyOptions, type Composed, elementsIn } from "./assembly.ts";
export {
  conditionJudge,
  type ConditionRule,
  type ConditionSet,
  type Flag,
  jointJudge,
  type Judge,
  type Profiled,
  type ProfilingSyntax,
  type ProfilingValue,
  type Verdict,
} from "./conditions.ts";
export {
  type ExpandedElement,
  type ExpandedNode,
  expandedXml,
  Expansion,
  type ExpansionRules,
  type Link,
  problemOf,
  type ReferenceProblem,
  type Resolution,
  textOf,
} from "./expansion.ts";
export { type Files, Unavailable } from "./files.ts";
export {
  addressAttributes,
  type Destination,
  includeMarkup,
  type MapMarkup,
  type Markup,
  type NewElement,
} from "./markup.ts";
export { idDefinition, PLAIN_VOCABULARY } from "./plain-vocabulary.ts";
export { planMoving, planNaming } from "./plan-renaming.ts";
export { NO_PROFILING, type ProfilingSettings, readProfilingSettings } from "./profiling-settings.ts";
export {
  type ExpandedFile,
  type Name,
  type OutlineEntry,
  type Publication,
  type Target,
  UnavailableFileError,
} from "./publication.ts";
export { type HeldFile, type Profiling, References } from "./references.ts";
export { type ProjectFiles, Renaming, type Rewrite } from "./renaming.ts";
export {
  addressWithin,
  addTo,
  type FileType,
  idOfTag,
  isSourceElement,
  SourceElement,
  SourceFile,
  type SourceNode,
} from "./source.ts";
export { cycleMessage, depthMessage, type Follower, Steps } from "./steps.ts";
export { inOrder, problemKey } from "./survey.ts";
export type { TablePart } from "./tables.ts";
export {
  applyUpdate,
  type FileUpdate,
  type Move,
  movedUrl,
  type TextEdit,
  type UpdatePlan,
} from "./updates.ts";
export type { Usage } from "./usages.ts";
export {
  type AttributeChanges,
  type Context,
  type Definition,
  DEPTH_LIMIT,
  type Fault,
  faultAt,
  isWebImage,
  omissionAt,
  type Member,
  type Mention,
  type OutlineSource,
  type Resolver,
  type Step,
  type Substitute,
  type Substitutes,
  type Vocabulary,
} from "./vocabulary.ts";
export { followInclude } from "./xinclude/follow.ts";
export { Includes, includesIn, repeatedId, Replay, withoutXIncludeNamespace } from "./xinclude/index.ts";
export { asksForNewIds } from "./xinclude/repeated-ids.ts";
export { textFragment } from "./xinclude/text-fragment.ts";
