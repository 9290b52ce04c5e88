/**
 * The markup of tracked changes and comments. It lies in a table of markers beside the content, which is
 * always the accepted document. This folder reads that table as entries (`entries.ts`), keeps it in step
 * with each edit (`recorder.ts`), and takes changes out of it again: accepting drops markers
 * (`acceptance.ts`), and rejecting rewrites source text (`rejection.ts`). Which changes have to be decided
 * together, and all that a writer asks for, is in `features/review`.
 */
export type { Stamp } from "../edit/index.ts";
export { withoutDeadAnchors, withoutEntries } from "./acceptance.ts";
export { slotsAround, slotsFor, withAnnotation, withEntryPairs } from "./annotations.ts";
export { acceptAttributeChanges, attributeChangesOf, rejectAttributeChanges } from "./attribute-changes.ts";
export { isRow } from "./columns.ts";
export {
  CONFLICT_PAIR,
  conflictProblems,
  conflictsIn,
  firstChangeIn,
  markersIn,
  undecided,
} from "./conflicts.ts";
export {
  addressOfEntry,
  customEntriesOf,
  entriesOf,
  type Entry,
  isChange,
  isHidden,
  type MarkKind,
  shownEntriesOf,
} from "./entries.ts";
export { openedElements, placesIn } from "./held.ts";
export {
  addressOf,
  anchorOf,
  anchorsIn,
  contentOf,
  edgeOf,
  formatTimestamp,
  HIGHLIGHT_TYPE,
  holdsChanges,
  INSERT_END,
  insertionAfter,
  insertionAt,
  type InsertionType,
  insertionTypeOf,
  isAnnotation,
  isLinked,
  isMoved,
  parseTimestamp,
  placedAt,
  sourceOf,
} from "./markup.ts";
export {
  createMarker,
  editPairs,
  formatPairs,
  type NewPairs,
  pairsOf,
  parsePairs,
  remembered,
  serialOf,
  withBytes,
  withPairs,
} from "./pairs.ts";
export { type Candidate, rejectInSlices } from "./rejection.ts";
export { TornPassage } from "./relocation.ts";
export { recordingIn } from "./start-recording.ts";
export { depthGain, excerptOf, isBalanced, isElementStart, textIn, type Token, tokenize } from "./tokens.ts";
export { randomSeed } from "./operation.ts";
