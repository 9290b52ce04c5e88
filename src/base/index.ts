/**
 * Plumbing with no XML in it: long work in slices and when it runs, the time limit on what a project
 * supplies, URLs, lines and collections.
 */

export {
  cached,
  cachedLoad,
  type Ends,
  firstIndex,
  firstIndexWhere,
  sharedEnds,
  spliced,
} from "./collections.ts";
export { digestOf } from "./digest.ts";
export { avoidingDevices, isDeviceName, whyNotAName } from "./file-names.ts";
export { LineIndex } from "./lines.ts";
export { addTo } from "./multimap.ts";
export { mapPatiently, resumable, resumablePart, separately, waitFor } from "./resumable.ts";
export { pack, unpack } from "./packing.ts";
export {
  afterFrame,
  CatchUp,
  delayAfter,
  inSlices,
  Job,
  later,
  nextTask,
  pauseIfDue,
  Queue,
  TYPING_PAUSE_MS,
} from "./scheduler.ts";
export { exceed, LimitError, tick, withinTimeLimit } from "./time-limit.ts";
export { escapeRegExp, patternTokens, TimedRegExp } from "./timed-regexp.ts";
export {
  asUrlReference,
  canonicalUrl,
  fileNameOf,
  isHiddenPath,
  isRemote,
  percentDecoded,
  relativeUrl,
  resolveUrl,
  splitFragment,
} from "./urls.ts";
export {
  asPart,
  atOnce,
  forEachInBatches,
  forEachInSlices,
  LONG,
  type Progressing,
  slicesOf,
  withinSlices,
  type Work,
} from "./work.ts";
