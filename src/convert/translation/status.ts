/** How far a publication has been translated. */
import { addTo } from "../../base/index.ts";
import type { Place } from "../../xml/index.ts";
import type { Entry, Memory } from "./memory.ts";
import { isText, parsePassage, type Passage } from "./passage.ts";
import { readable } from "./sentences.ts";
import type { Sources } from "./sources.ts";

export interface PendingSentence extends Place {
  readonly text: string;
  /** For one that is out of date: what it said when it was translated, and that translation. */
  readonly earlier?: { readonly source: string; readonly target: string };
}

export interface FileStatus {
  readonly url: string;
  readonly path: string;
  readonly translated: number;
  readonly outOfDate: number;
  readonly untranslated: number;
  readonly pending: readonly PendingSentence[];
}

/** The share of their words that a sentence and its earlier version have in common, at the least. */
const LIKENESS = 0.5;

/** In Chinese and Japanese, each character counts as a word. */
export const wordsIn = (passage: Passage): string[] =>
  passage
    .filter(isText)
    .join(" ")
    .toLowerCase()
    .match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{M}\p{N}'’]+/gu) ?? [];

/**
 * A sentence with no translation is out of date if it is like one that its file had, and that is gone from the
 * publication. Files with no sentences are left out.
 */
export function statusOf(sources: Sources, memory: Memory): FileStatus[] {
  const present = new Set(sources.originals.flatMap(({ sentences }) => sentences.map(({ id }) => id)));
  const gone = new Map<string, { entry: Entry; words: Set<string> }[]>();
  for (const [id, entry] of memory.entries)
    if (!present.has(id))
      addTo(gone, entry.file, { entry, words: new Set(wordsIn(parsePassage(entry.source))) });

  function likest(passage: Passage, path: string): Entry | undefined {
    const own = [...new Set(wordsIn(passage))];
    let best: { entry?: Entry; likeness: number } = { likeness: LIKENESS };
    for (const { entry, words } of gone.get(path) ?? []) {
      const likeness = (2 * own.filter((word) => words.has(word)).length) / (own.length + words.size);
      if (likeness >= best.likeness) best = { entry, likeness };
    }
    return best.entry;
  }

  return sources.originals.flatMap((original) => {
    const { url, sentences } = original;
    const path = sources.pathOf(url);
    const pending = sentences
      .filter((sentence) => !memory.targetOf(sentence))
      .map((sentence): PendingSentence => {
        const entry = likest(sentence.source, path);
        const show = (spelt: string): string => readable(parsePassage(spelt), sentence);
        const earlier = entry && { source: show(entry.source), target: show(entry.target) };
        return { ...original.place(sentence.from), text: readable(sentence.source, sentence), earlier };
      });
    const outOfDate = pending.filter(({ earlier }) => earlier).length;
    const counts = {
      translated: sentences.length - pending.length,
      outOfDate,
      untranslated: pending.length - outOfDate,
    };
    return sentences.length > 0 ? { url, path, ...counts, pending } : [];
  });
}
