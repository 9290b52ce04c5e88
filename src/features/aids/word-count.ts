import type { Selection, TagwrightDocument } from "../../edit/index.ts";
import { plainText, toPos } from "../../model/index.ts";

export interface WordCount {
  readonly words: number;
  readonly characters: number;
  readonly charactersWithoutSpaces: number;
}

/** Scripts without spaces between words. Each character counts as one, as in word processors. */
const UNSPACED = String.raw`\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}`;
const WORD = new RegExp(String.raw`[${UNSPACED}]|[\p{L}\p{N}][^\s—${UNSPACED}]*`, "gu");

function count(text: string, pattern: RegExp): number {
  let found = 0;
  for (pattern.lastIndex = 0; pattern.test(text);) found++;
  return found;
}

/** Of a selection, or of the whole document. The text of entities counts, and comments do not. */
export function countWords({ editor: { root } }: TagwrightDocument, selection?: Selection): WordCount {
  const ends = selection ? [selection.anchor, selection.head].map(toPos) : [0, root.contentEnd];
  const text = plainText(root, Math.min(...ends), Math.max(...ends));
  const length = text.length - count(text, /[\udc00-\udfff]/g);
  return {
    words: count(text, WORD),
    characters: length - count(text, /[\n\t]/g),
    charactersWithoutSpaces: length - count(text, /\s/g),
  };
}
