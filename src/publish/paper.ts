/** What the formats that have pages are told, and what they ask of the program that runs them. */
import { inSlices } from "../base/index.ts";
import type { Attachment } from "./attachments.ts";
import type { Part } from "./part.ts";

export interface PaperSettings {
  /** As CSS names it: `A4`, `letter`, `6in 9in`. */
  readonly pageSize?: string;
  /** Plain text, to stand across every page. */
  readonly watermark?: string;
}

export const isPaperSize = (size: string): boolean =>
  /^(([AB][345]|letter|legal|ledger)( (landscape|portrait))?|[\d.]+(mm|cm|in) [\d.]+(mm|cm|in))$/i.test(size);

export interface PaperJob {
  readonly paper: PaperSettings;
  readonly signal?: AbortSignal;
  readonly onStep?: (step: string) => void;
  /** Spells a total of a page, given as an exact decimal, for the element that shows it. By default it is spelt as its language does. */
  readonly formatTotal?: (total: string, field: Part) => string;
}

const SLICE_MS = 50;

/** Runs long work so that it shows its progress and can be cancelled. */
export const paced = <Result>(
  work: Generator<unknown, Result>,
  { signal, onStep }: PaperJob,
  step: () => string,
): Promise<Result> =>
  inSlices(work, SLICE_MS, () => {
    signal?.throwIfAborted();
    onStep?.(step());
  });

export interface FontRequest {
  readonly families: readonly string[];
  readonly weight: number;
  readonly isItalic: boolean;
  readonly language: string;
  /** OpenType's, such as `tnum` or `-liga`. */
  readonly features: readonly string[];
}

/** One weight and slant of one font file. Its measures are in ems. */
export interface Face {
  readonly name: string;
  readonly weight: number;
  readonly isItalic: boolean;
  readonly ascent: number;
  readonly descent: number;
  readonly xHeight: number;
  advanceOf(glyph: number): number;
  /** A TrueType file or bare CFF data that has only these glyphs, each under its old number. */
  subset(glyphs: Iterable<number>): { readonly isCff: boolean; readonly bytes: Uint8Array };
}

export interface Glyph {
  /** 0 where no font has the character. */
  readonly id: number;
  readonly advance: number;
  readonly x: number;
  readonly y: number;
}

/** Some text as one face shapes it. */
export interface Word {
  readonly face: Face;
  readonly text: string;
  readonly width: number;
  /** From left to right. A cluster is the least text that has glyphs of its own. */
  readonly clusters: readonly { readonly text: string; readonly glyphs: readonly Glyph[] }[];
  /** The characters that no font has. */
  readonly missing: string;
}

/** The faces that answer a request, and those to fall back on. */
export interface Font {
  readonly face: Face;
  /** In the order of the text: one word, or several where it takes several faces. */
  shape(text: string, isRtl: boolean): readonly Word[];
}

export interface Bitmap {
  readonly width: number;
  readonly height: number;
  /** A JPEG file, or else rows of red, green and blue, compressed as zlib does. */
  readonly data: Uint8Array;
  readonly isJpeg: boolean;
  readonly isGrey: boolean;
  /** Compressed rows of opacity. */
  readonly alpha?: Uint8Array;
}

/** An image, measured in pixels, or a formula, measured in ems. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly depth?: number;
  /** Of a drawing: SVG with its styles, references and text resolved into plain paths. */
  readonly outline?: string;
  /** A sentence for each thing that it goes without. */
  readonly lacks: readonly string[];
  bitmap(): Promise<Bitmap>;
  /** As a PNG or JPEG file. */
  file(): Promise<{ readonly extension: "png" | "jpeg"; readonly bytes: Uint8Array }>;
}

export interface FontFile {
  readonly family: string;
  readonly file: Attachment;
  readonly weights: readonly [least: number, most: number];
  readonly isItalic: boolean;
}

/** The fonts, decoders and dictionaries of one publication. Whatever cannot be had is answered with a sentence. */
export interface Press {
  /** Makes ready the user's fonts, and those of our own that these characters need. */
  loadFonts(files: readonly FontFile[], characters: Iterable<string>): Promise<string[]>;
  font(request: FontRequest): Font;
  /** Gives a word's syllables. Undefined for a language that has no patterns. */
  hyphenator(language: string): ((word: string) => string[]) | undefined;
  image(file: Attachment): Promise<Picture | string>;
  formula(mathMl: string): Promise<Picture | string>;
  deflate(bytes: Uint8Array): Uint8Array;
}
