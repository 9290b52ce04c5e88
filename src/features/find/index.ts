/** Finding and replacing in the text as it reads, across tags, and in attributes and comments. */

export { MovingRanges } from "./moving-ranges.ts";
export { OBJECT, type Passage, passagesIn, type Run } from "./passages.ts";
export { endOf, Pattern, PatternError } from "./pattern.ts";
export { type Replaced, replaceInSlices, replaceMatches } from "./replace.ts";
export { rangeOfNode } from "./scope.ts";
export { findAll, type Match, type Query, search, searchedTexts } from "./search.ts";
