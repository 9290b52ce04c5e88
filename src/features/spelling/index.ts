/** The words that a spelling checker should see, and the correction of one. The dictionaries are the page's. */
export { correctWord } from "./correct.ts";
export { type Word, wordsIn } from "./words.ts";
