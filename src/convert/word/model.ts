/** A Word document as its file has it, with styles, numbers, fields and notes looked up, and nothing yet given a meaning. */
import type { Change, Tracked } from "../../features/paste/index.ts";
import type { LooseCell } from "../../features/tables/index.ts";
import type { TreeElement } from "../../xml/index.ts";
import type { Part } from "../office/package.ts";

export interface WordStyle {
  /** Its own, and then those of the styles that it is based on. Word keeps built-in names in English. */
  readonly names: readonly string[];
  /** The `w:style` element for each name. */
  readonly definitions: readonly TreeElement[];
}

/** Looks up a property such as `jc` or `b`: where it is set directly, or else in the style. */
export type Properties = (name: string) => TreeElement | undefined;

export interface WordField {
  /** Such as `REF intro \h`. It is whole once the document has been read. */
  instruction: string;
  /** The rest are a form field's. */
  readonly name?: string;
  readonly helpText?: string;
  readonly statusText?: string;
  /** The mask of a number or a date. */
  readonly format?: string;
  /** Those of a drop-down list. */
  readonly choices?: readonly string[];
}

export interface WordComment extends Change {
  readonly id: string;
  readonly text: string;
  readonly parentId?: string;
  readonly isDone: boolean;
}

/** What holds for something in a line because of where it stands. */
export interface Surroundings extends Tracked {
  /** The character style. */
  readonly style?: WordStyle;
  readonly properties?: Properties;
  /** An address, a bookmark after a `#`, or both. */
  readonly link?: string;
  /** The fields whose result it is part of, outermost first. */
  readonly fields?: readonly WordField[];
}

export type InlineContent =
  /** With a tab as `\t`. */
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "break"; readonly isPage: boolean }
  /** `source` is a part of the package, or an address. `width` is in CSS pixels. */
  | { readonly kind: "image"; readonly source: Part | string; readonly alt: string; readonly width?: number }
  | { readonly kind: "note" | "textBox"; readonly blocks: readonly WordBlock[] }
  | { readonly kind: "formula"; readonly xml: string; readonly text: string; readonly isBlock: boolean }
  /** Stands where the field starts, even if it has no result. */
  | { readonly kind: "field"; readonly field: WordField }
  | { readonly kind: "bookmark"; readonly name: string }
  | { readonly kind: "commentStart" | "commentEnd"; readonly comment: WordComment };

export type Inline = InlineContent & Surroundings;

export interface ListPlace {
  /** The same for the items of one list. */
  readonly list: string;
  /** From 1. */
  readonly level: number;
  /** Such as `bullet`, `decimal` or `lowerRoman`; `none` if it shows no marker. */
  readonly format: string;
  /** Such as `%1.%2)`. */
  readonly pattern: string;
  readonly number: number;
}

export interface WordParagraph {
  readonly kind: "paragraph";
  readonly style: WordStyle | undefined;
  readonly properties: Properties;
  /** From the margin to its text, in twentieths of a point. */
  readonly indent: number;
  readonly place: ListPlace | undefined;
  readonly inlines: readonly Inline[];
  /** Whether the mark that ends it is a tracked change. */
  readonly mark: Tracked;
}

export interface WordTable {
  readonly kind: "table";
  /** In twentieths of a point. */
  readonly widths: readonly number[];
  readonly headerRows: number;
  readonly rows: readonly (readonly LooseCell<readonly WordBlock[]>[])[];
}

export type WordBlock = WordParagraph | WordTable;

export interface Margin {
  /** `default`, `first` or `even`. */
  readonly type: string;
  readonly blocks: readonly WordBlock[];
}

export interface WordDocument {
  readonly title: string | undefined;
  readonly language: string | undefined;
  readonly body: readonly WordBlock[];
  /** Each once, in the order of the sections. */
  readonly headers: readonly Margin[];
  readonly footers: readonly Margin[];
  /** The `w:sectPr` of each section, with its paper and margins. */
  readonly sections: readonly TreeElement[];
  readonly comments: readonly WordComment[];
}

/** Every paragraph in reading order, with those of cells, text boxes and notes. */
export function* paragraphsIn(blocks: readonly WordBlock[]): Generator<WordParagraph> {
  for (const block of blocks) {
    if (block.kind === "table") for (const { content } of block.rows.flat()) yield* paragraphsIn(content);
    else {
      yield block;
      for (const inline of block.inlines) if ("blocks" in inline) yield* paragraphsIn(inline.blocks);
    }
  }
}

/** As it reads with its changes accepted. */
export const textOfInlines = (inlines: readonly Inline[]): string =>
  inlines
    .map((each) => (each.deleted ? "" : each.kind === "text" ? each.text : each.kind === "break" ? "\n" : ""))
    .join("");

export const textOfWord = (blocks: readonly WordBlock[]): string =>
  Array.from(paragraphsIn(blocks), ({ inlines }) => textOfInlines(inlines))
    .join("\n")
    .trim();

/** The words of a field's instruction, without their quotation marks. The first, its type, is in capitals. */
export function wordsOfField({ instruction }: WordField): string[] {
  const words = Array.from(
    instruction.matchAll(/"((?:[^"\\]|\\.)*)"|[^\s"]+/g),
    ([bare, quoted]) => quoted?.replace(/\\(["\\])/g, "$1") ?? bare,
  );
  return words.map((word, index) => (index === 0 ? word.toUpperCase() : word));
}
