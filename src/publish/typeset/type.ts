/** The fonts of styles, and the breaking of words. */
import { cached } from "../../base/index.ts";
import type { Box, Style } from "../boxes/index.ts";
import type { Font, Press, Word } from "../paper.ts";
import type { Piece } from "./pieces.ts";

interface SizedFont {
  readonly font: Font;
  readonly size: number;
  /** Half of all pieces are this. */
  readonly space: readonly Word[];
}

const FEATURES: Readonly<Record<string, string>> = {
  "tabular-nums": "tnum",
  "oldstyle-nums": "onum",
  "lining-nums": "lnum",
  "small-caps": "smcp",
};

/** A word of letters, with whatever punctuation it has. One with a capital inside is a name from a program. */
const HYPHENATED = /^(\P{L}*)(\p{L}[\p{Ll}\p{M}]{5,})(\P{L}*)$/u;
/** The fewest letters before and after a hyphen. */
const LEAST_PART = 3;

export class Type {
  /** The characters that no font has, with the first box that needs each. */
  readonly missing = new Map<string, Box>();
  private readonly fonts = new Map<Style, SizedFont>();

  private readonly hyphenators = new Map<string, ((word: string) => string[]) | null>();

  constructor(private readonly press: Press) {}

  of(style: Style): SizedFont {
    return cached(this.fonts, style, () => {
      const { families, weight, isItalic, language } = style;
      const named = Object.keys(FEATURES).filter(
        (name) => style.has("font-variant", name) || style.has("font-variant-numeric", name),
      );
      const isPlain = style.word("font-variant-ligatures") === "none" || style.letterSpacing > 0;
      // Contextual forms would show an arrow for `->`, which is not what was written.
      const features = [
        "-calt",
        ...named.map((name) => FEATURES[name]!),
        ...(isPlain ? ["-liga", "-clig"] : []),
      ];
      const font = this.press.font({ families, weight, isItalic, language, features });
      const adjust = style.number("font-size-adjust");
      return {
        font,
        size: adjust ? (style.size * adjust) / font.face.xHeight : style.size,
        space: font.shape(" ", false),
      };
    });
  }

  piece(
    box: Box,
    text: string,
    level: number,
    { font, size, space } = this.of(box.style),
    kind: Piece["kind"] = "text",
  ): Piece {
    const words = kind === "space" ? space : font.shape(text, level % 2 === 1);
    let width = 0;
    for (const word of words) {
      width += word.width * size + spacingIn(word, box.style) * word.clusters.length;
      if (word.missing)
        for (const character of word.missing)
          if (!this.missing.has(character)) this.missing.set(character, box);
    }
    return { kind, box, text, words, size, level, width, canBreak: false, field: undefined, atom: undefined };
  }

  /** The offsets at which a piece may be hyphenated. */
  hyphensIn({ text, box: { style } }: Piece): number[] {
    const hyphenate =
      style.word("hyphens") === "auto" &&
      !style.isMonospaced &&
      cached(this.hyphenators, style.language, () => this.press.hyphenator(style.language) ?? null);
    const [, lead = "", word] = (hyphenate && HYPHENATED.exec(text)) || [];
    if (!hyphenate || !word) return [];
    let length = 0;
    return hyphenate(word)
      .map((syllable) => (length += syllable.length))
      .filter((offset) => offset >= LEAST_PART && word.length - offset >= LEAST_PART)
      .map((offset) => lead.length + offset);
  }
}

/** Letters that join are never spaced. */
export const spacingIn = ({ text }: Word, { letterSpacing }: Style): number =>
  letterSpacing && (/[\u0600-\u0dff]/.test(text) ? 0 : letterSpacing);
