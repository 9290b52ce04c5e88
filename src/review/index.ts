export { anchorsIn, withoutDeadAnchors, withoutEntries } from "./acceptance.ts";
export { slotsAround, slotsFor, withAnnotation, withEntryPairs } from "./annotations.ts";
export { attributeChangesOf } from "./attribute-changes.ts";
export {
  addressOfEntry,
  customEntriesOf,
  entriesOf,
  type Entry,
  isChange,
  isHidden,
  type MarkKind,
} from "./entries.ts";
export { openedElements, placesIn } from "./held.ts";
export {
  addressOf,
  anchorOf,
  contentOf,
  edgeOf,
  HIGHLIGHT_TYPE,
  holdsChanges,
  INSERT_END,
  insertionAt,
  type InsertionType,
  insertionTypeOf,
  isLinked,
  isMoved,
  sourceOf,
  type Stamp,
} from "./markup.ts";
export { Operation, randomSeed } from "./operation.ts";
export { createMarker, type NewPairs, pairsOf, parsePairs, respelt, serialOf, withPairs } from "./pairs.ts";
export { Recorder } from "./recorder.ts";
export { type Candidate, rejectInSource } from "./rejection.ts";
export { TornPassage } from "./relocation.ts";
export { recordingIn } from "./start-recording.ts";
export { formatTimestamp, parseTimestamp } from "./timestamp.ts";
export { depthGain, isBalanced, textIn } from "./tokens.ts";
