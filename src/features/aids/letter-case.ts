import { forEachInSlices, type Progressing } from "../../base/index.ts";
import { type Edit, lineAround, refuse, wordAt } from "../../edit/index.ts";
import { commonParent, type Cursor, placeAt } from "../../model/index.ts";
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
const WORD = /[\p{L}\p{M}]+/gu;

function textBefore(root: Cursor, pos: number): string {
  const start = Math.max(lineAround(root, pos).from, pos - 2 * CONTEXT);
  const { node, contentStart } = commonParent(root, start, pos);
  return node.textBetween(start - contentStart, pos - contentStart);
}

function languageAt({ root }: Edit, pos: number): string | undefined {
  const tag = placeAt(root, pos).parent.closest((node) => node.attribute("xml:lang") !== undefined);
  return /^[a-z]{2,3}\b/i.exec(tag?.attribute("xml:lang") ?? "")?.[0];
}

/** Changes the selection, or else the word at the caret. Only words that change are tracked. */
export function* changeCase(edit: Edit, casing: Casing): Progressing<void> {
  const range = edit.anchor === edit.head ? wordAt(edit.root, edit.head) : edit.selection;
  if (!range) refuse("Select some text first.");
  const [anchor, head] = [edit.anchor, edit.head].map((pos) => edit.track(pos, pos > range.from ? 1 : -1));
  const { root } = edit;
  const rewrite = (pos: number, old: string, changed: string): void => {
    if (changed === old) return;
    edit.insertText(pos + old.length, changed);
    edit.remove(pos, pos + old.length);
  };
  yield* forEachInSlices(textRuns(edit, range).reverse(), ({ from, to, text }) => {
    const lead = textBefore(root, from);
    const language = languageAt(edit, from);
    const recased = (word: string, index: number): string =>
      casing(
        word,
        index < CONTEXT ? lead + text.slice(0, index) : text.slice(index - CONTEXT, index),
        language,
      );
    const { isTracking, markers } = edit.recorder;
    // With nothing to record or to keep between its words, a run costs no more than a word.
    if (!isTracking && markers.slotBefore(from) === markers.slotAfter(to))
      return rewrite(from, text, text.replace(WORD, recased));
    for (const { 0: word, index } of [...text.matchAll(WORD)].reverse())
      rewrite(from + index, word, recased(word, index));
  });
  edit.select(anchor!(), head!());
}
