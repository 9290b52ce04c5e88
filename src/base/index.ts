export { type Ends, firstIndex, firstIndexWhere, sharedEnds } from "./search.ts";
export { exceed, LimitError, tick, withinTimeLimit } from "./time-limit.ts";
export { TimedRegExp } from "./timed-regexp.ts";
export {
  asPart,
  atOnce,
  forEachInSlices,
  inSlices,
  nextTask,
  type Progressing,
  slicesOf,
  withinSlices,
  type Work,
} from "./work.ts";

export { delayAfter, Job, later, pauseIfDue, Queue, TYPING_PAUSE_MS } from "./scheduler.ts";
