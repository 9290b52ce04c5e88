/** Finding and replacing in the text as it reads, across tags, and in attributes and comments. */

export { neededTexts } from "./needed-texts.ts";
export { OBJECT, type Passage, passagesIn, type Run } from "./passages.ts";
export { endOf, Pattern, PatternError } from "./pattern.ts";
export { type Replaced, replaceInSlices, replaceMatches } from "./replace.ts";
export {
  findAll,
  type Match,
  MovingRanges,
  type Query,
  rangeOfNode,
  search,
  searchedTexts,
} from "./search.ts";
