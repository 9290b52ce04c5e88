/**
 * Turns a root map or book, with a filter, into the publication as a reader gets it. Validation, the pickers, the
 * Map panel, renaming and publishing all ask here, and none resolves a reference for itself.
 *
 * `References` stands for a project, and keeps each file as a light tree. It gives a `Publication` for a root, which
 * can follow one reference, check them all, or assemble the whole. What a reference means is said by a framework's
 * `Vocabulary`; XInclude, chains, cycles, limits, filtering and the mending of tables are done here for all of them.
 * After `makeRevisable`, a publication can take in a changed file, and redoes only what was derived from it.
 */
export {
  anchorName,
  type Assembly,
  type AssemblyOptions,
  type Composed,
  elementsIn,
  type ExpandedElement,
  type ExpandedNode,
  expandedXml,
  isWebImage,
  type Link,
  textOf,
} from "./assembly.ts";
export {
  conditionJudge,
  type ConditionRule,
  type ConditionSet,
  type Flag,
  jointJudge,
  type Judge,
  NO_PROFILING,
  type Profiled,
  type ProfilingSettings,
  type ProfilingSyntax,
  type ProfilingValue,
  readProfilingSettings,
  type Verdict,
} from "./conditions.ts";
export type { Derived } from "./derived.ts";
export { type Converted, problemsInSource } from "./converted.ts";
export { Expansion, type ExpansionRules, type Resolution } from "./expansion.ts";
export { Files, Unavailable } from "./files.ts";
export { type OwnReferences, Follower } from "./follower.ts";
export {
  addressAttributes,
  type Destination,
  includeMarkup,
  type MapMarkup,
  type Markup,
  type NewElement,
} from "./markup.ts";
export type { Leads } from "./narrowing.ts";
export { idDefinition, PLAIN_VOCABULARY } from "./plain-vocabulary.ts";
export {
  DEPTH_LIMIT,
  endlessAt,
  type Fault,
  faultAt,
  inOrder,
  omissionAt,
  problemKey,
  problemOf,
  type ReferenceProblem,
  warningAt,
} from "./problems.ts";
export {
  type Name,
  type OutlineEntry,
  Publication,
  type Target,
  UnavailableFileError,
} from "./publication.ts";
export { type HeldFile, References } from "./references.ts";
export {
  findUsages,
  planMoving,
  planNaming,
  type PlannedFiles,
  type ProjectFiles,
  Renaming,
  type Rewrite,
} from "./renaming.ts";
export {
  addressWithin,
  idOfTag,
  isSourceElement,
  SourceElement,
  SourceFile,
  type SourceNode,
} from "./source.ts";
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
export type {
  AttributeChanges,
  Context,
  Definition,
  Member,
  Mention,
  OutlineSource,
  Resolver,
  Referent,
  Substitute,
  Substitutes,
  Vocabulary,
} from "./vocabulary.ts";
export { includesIn } from "./xinclude/include.ts";
export { followInclude, Includes } from "./xinclude/includes.ts";
export { asksForNewIds, repeatedId, Replay, withoutXIncludeNamespace } from "./xinclude/replay.ts";
export { textFragment } from "./xinclude/text.ts";
