import { placeAt } from "../../model/index.ts";
import type { Edit } from "../edit.ts";
import { lineAround, wordAt } from "../navigation.ts";
import { refuse } from "../refusal.ts";
import { textRuns } from "./selected.ts";

/** Gives a word as it should be. `before` is the end of the text that precedes it in its line. */
type Casing = (word: string, before: string, language: string | undefined) => string;

const capitalized = (word: string, language: string | undefined): string =>
  word.replace(/^./u, (first) => first.toLocaleUpperCase(language));

export const CASINGS = {
  lower: (word, _, language) => word.toLocaleLowerCase(language),
  upper: (word, _, language) => word.toLocaleUpperCase(language),
  words: (word, before, language) =>
    /[\p{L}\p{M}\p{N}]['’]?$/u.test(before) ? word : capitalized(word, language),
  sentences: (word, before, language) =>
    /(^|[.!?…]\p{P}*\s)[\s"'“‘(¿¡]*$/u.test(before) ? capitalized(word, language) : word,
} satisfies Record<string, Casing>;

/** Enough to see the end of the sentence before. */
const CONTEXT = 12;

function languageAt({ root }: Edit, pos: number): string | undefined {
  const tag = placeAt(root, pos).parent.closest((node) => node.attribute("xml:lang") !== undefined);
  return /^[a-z]{2,3}\b/i.exec(tag?.attribute("xml:lang") ?? "")?.[0];
}

/** Changes the selection, or else the word at the caret. Only words that change are written anew. */
export function changeCase(edit: Edit, casing: Casing): void {
  const range = edit.anchor === edit.head ? wordAt(edit.root, edit.head) : edit.selection;
  if (!range) refuse("Select some text first.");
  const [anchor, head] = [edit.anchor, edit.head].map((pos) => edit.track(pos, pos > range.from ? 1 : -1));
  const { node: doc } = edit.root;
  const changes = textRuns(edit, range).flatMap(({ from, text }) => {
    const lead = doc.textBetween(Math.max(lineAround(edit.root, from).from, from - 2 * CONTEXT), from);
    const language = languageAt(edit, from);
    return Array.from(text.matchAll(/[\p{L}\p{M}]+/gu), ({ 0: word, index }) => {
      const before = index < CONTEXT ? lead + text.slice(0, index) : text.slice(index - CONTEXT, index);
      return { pos: from + index, word, changed: casing(word, before, language) };
    }).filter(({ word, changed }) => word !== changed);
  });
  for (const { pos, word, changed } of changes.reverse()) {
    edit.insertText(pos + word.length, changed);
    edit.remove(pos, pos + word.length);
  }
  edit.select(anchor!(), head!());
}
