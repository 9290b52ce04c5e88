export { anchorsIn, withoutDeadAnchors, withoutEntries } from "./acceptance.ts";
export { slotsAround, slotsFor, withAnnotation, withEntryPairs } from "./annotations.ts";
export { customEntriesOf, entriesOf, type Entry, isChange, type MarkKind } from "./entries.ts";
export {
  anchorOf,
  contentOf,
  HIGHLIGHT_TYPE,
  INSERT_END,
  insertionAt,
  type InsertionType,
  insertionTypeOf,
  newMarkupId,
  sourceOf,
  type Stamp,
} from "./markup.ts";
export { createMarker, type NewPairs, pairsOf, serialOf, withPairs } from "./pairs.ts";
export { Operation, Recorder } from "./recorder.ts";
export { type Candidate, rejectInSource } from "./rejection.ts";
export { formatTimestamp, parseTimestamp } from "./timestamp.ts";
