export { includesIn } from "./include.ts";
export { Includes } from "./includes.ts";
export { repeatedId } from "./repeated-ids.ts";
export { Replay, withoutXIncludeNamespace } from "./replay.ts";
