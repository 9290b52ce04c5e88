/** A file in the source language, and its rewriting in another. Every byte outside its sentences stays. */
import { firstIndex, LineIndex } from "../../base/index.ts";
import type { Codec, Place } from "../../xml/index.ts";
import { isText, type Passage, spell } from "./passage.ts";
import { type Range, type Sentence, WIDE_END } from "./sentences.ts";

export interface TargetLanguage {
  readonly tag: string;
  readonly direction: "ltr" | "rtl";
}

/** A place that says which language the text is in, or is to say it. */
export interface LanguageSlot extends Range {
  fill(language: TargetLanguage): string;
}

/** Gives nothing for a sentence that has no translation. */
export type Translate = (sentence: Sentence) => Passage | undefined;

interface Replacement extends Range {
  write(): string;
}

export class Original {
  /** A footnote's may come before or after the one that it stands in. */
  sentences: Sentence[] = [];
  readonly languageSlots: LanguageSlot[] = [];
  /** The instructions of tracked changes. */
  readonly pendingChanges: Range[] = [];
  /** Where a sentence or a block takes its words from a plain-text file, whose URL this is. */
  readonly includedTexts: { readonly at: number; readonly url: string }[] = [];
  /** What must be written another way once the words around it have changed. */
  readonly respellings: (Range & { readonly text: string })[] = [];
  readonly lines: LineIndex;
  readonly lineEnd: string;

  constructor(
    readonly url: string,
    readonly text: string,
    readonly codec: Codec,
  ) {
    this.lines = new LineIndex(text);
    this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  }

  place(offset: number): Place {
    return { url: this.url, ...this.lines.locate(offset) };
  }

  /**
   * Once any of the text differs, its tracked changes count as accepted: to reject one would bring the source language
   * back, or cut a translation in the wrong place.
   */
  translated(translate: Translate, language: TargetLanguage): Uint8Array {
    const replacements: Replacement[] = [];

    /** A stretch of the file with the replacements in it made. Each makes those that lie inside its own codes. */
    const copy = ({ from, to }: Range): string => {
      let [written, at] = ["", from];
      for (
        let index = firstIndex(replacements, (each) => each.from >= from);
        index < replacements.length;
        index++
      ) {
        const replacement = replacements[index]!;
        if (replacement.from >= to && to < this.text.length) break;
        if (replacement.from < at || replacement.to > to) continue;
        written += this.text.slice(at, replacement.from) + replacement.write();
        at = replacement.to;
      }
      return written + this.text.slice(at, to);
    };

    for (const sentence of this.sentences) {
      const target = translate(sentence);
      if (target && spell(target) !== spell(sentence.source))
        replacements.push(replacementOf(sentence, target, copy));
    }
    if (replacements.length > 0) {
      for (const range of this.pendingChanges) replacements.push({ ...range, write: () => "" });
      for (const each of this.respellings) replacements.push({ ...each, write: () => each.text });
    }
    for (const slot of this.languageSlots) replacements.push({ ...slot, write: () => slot.fill(language) });
    // An insertion comes before what starts at its place, and a sentence before what it holds.
    replacements.sort(
      (a, b) => a.from - b.from || Number(b.to === b.from) - Number(a.to === a.from) || b.to - a.to,
    );
    return this.codec.encode(copy({ from: 0, to: this.text.length }));
  }
}

/** Nobody can say which words of the translation a comment was about. So the marks go to its ends, in their order. */
function replacementOf(sentence: Sentence, target: Passage, copy: (range: Range) => string): Replacement {
  const { from, to, next, codes, marks, setting } = sentence;
  const last = target.at(-1)!;
  // Chinese and Japanese have no space between sentences, and other languages need one.
  const isTight = isText(last) && WIDE_END.test(last);
  const write = (): string => {
    const pieces = target.map((piece) => {
      if (isText(piece)) return setting.escape(piece);
      const { start, end } = codes[Number(piece.id) - 1]!;
      return copy(piece.kind === "close" ? end! : start);
    });
    setting.mend?.(pieces, target);
    const leading = [...marks, undefined].findIndex((mark) => !mark?.isStart);
    const spelt = marks.map(copy);
    return spelt.toSpliced(leading, 0, pieces.join("")).join("") + (next === to && !isTight ? " " : "");
  };
  return { from, to: isTight ? (next ?? to) : to, write };
}
