export { exceed, LimitError, tick, withinTimeLimit } from "./time-limit.ts";
export { TimedRegExp } from "./timed-regexp.ts";
