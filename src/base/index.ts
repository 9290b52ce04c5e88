export { type Ends, firstIndex, firstIndexWhere, sharedEnds } from "./search.ts";
export { exceed, LimitError, tick, withinTimeLimit } from "./time-limit.ts";
export { TimedRegExp } from "./timed-regexp.ts";
export {
  asPart,
  atOnce,
  forEachInSteps,
  inSlices,
  nextTask,
  type Progressing,
  stepsOf,
  withinSteps,
  type Work,
} from "./work.ts";
