export { includesIn, isInclude } from "./include.ts";
export { Includes } from "./includes.ts";
export { Replay, withoutXIncludeNamespace } from "./replay.ts";
export { repeatedId } from "./repeated-ids.ts";
