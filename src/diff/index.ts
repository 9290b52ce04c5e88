/**
 * Compares and merges versions of a file, from text to text, with no model and no DOM.
 *
 * A version is read as a row of words and tags (`version.ts`), and `align/` finds which token of one version is
 * which of another. That one alignment is told as a list (`differences.ts`) or written as tracked changes
 * (`tracked.ts`). Two of them, from one base, make a merge (`merge/`).
 */
export {
  canTakeBoth,
  type Choice,
  type Conflict,
  decideConflict,
  findConflicts,
  isPlain,
} from "./conflicts.ts";
export { type Difference, differencesBetween } from "./differences.ts";
export { sidesOfMarkedText } from "./git-markers.ts";
export { encodable, type Range } from "./markup.ts";
export type { Check } from "./merge/faults.ts";
export { type Merged, type MergeInput, type MergeOptions, mergeVersions } from "./merge/merge.ts";
export { type Dialect, readVersion } from "./read.ts";
export { type Splice, spliced, type Tracked, trackDifferences } from "./tracked.ts";
export type { Version } from "./version.ts";
export { blockAt, unchangedIn } from "./follow.ts";
export { withRangesMarked } from "./tracked.ts";
