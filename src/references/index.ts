export type {
  ConditionRule,
  ConditionSet,
  Flag,
  Profiled,
  ProfilingSyntax,
  ProfilingValue,
  Verdict,
} from "./conditions.ts";
export {
  type ExpandedElement,
  type ExpandedNode,
  expandedXml,
  type Link,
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
export { NO_PROFILING, type ProfilingSettings, readProfilingSettings } from "./profiling-settings.ts";
export {
  type ExpandedFile,
  type Name,
  type OutlineEntry,
  type Publication,
  type Target,
  UnavailableFileError,
} from "./publication.ts";
export { type ProjectFiles, type Rewrite, Renaming, type Leftover } from "./renaming.ts";
export { type HeldFile, type Profiling, References } from "./references.ts";
export { addressWithin, addTo, idOfTag, type SourceElement, SourceFile, type SourceNode } from "./source.ts";
export { cycleMessage, depthMessage } from "./steps.ts";
export { problemKey } from "./survey.ts";
export { textFragment } from "./text-fragment.ts";
export {
  applyUpdate,
  type FileUpdate,
  type Move,
  movedUrl,
  type TextEdit,
  type UpdatePlan,
} from "./updates.ts";
export {
  canonicalUrl,
  fileNameOf,
  isRemote,
  percentDecoded,
  relativeUrl,
  resolveUrl,
  splitFragment,
} from "./urls.ts";
export type { Usage } from "./usages.ts";
export {
  type Context,
  type Definition,
  DEPTH_LIMIT,
  type Fault,
  faultAt,
  type Member,
  type Mention,
  type OutlineSource,
  type Resolver,
  type Step,
  type Substitute,
  type Vocabulary,
} from "./vocabulary.ts";
export { followInclude, isInclude, visitAssembled } from "./xinclude.ts";
