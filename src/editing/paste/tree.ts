/** What pasted HTML says, with no trace of the program that wrote it or of the vocabulary that will hold it. */
import type { Cursor } from "../../model/index.ts";
import type { Sheet } from "../tables/index.ts";

/** Outermost first, as they are nested when written. */
export const TEXT_STYLES = [
  "bold",
  "italic",
  "underline",
  "strike",
  "superscript",
  "subscript",
  "code",
] as const;
export type TextStyle = (typeof TEXT_STYLES)[number];

export interface Image {
  /** Changes when the image is saved in the project. */
  src: string;
  readonly alt: string;
}

/** Text in one format, an image or a footnote. */
export interface Run {
  readonly text: string;
  readonly image?: Image;
  readonly footnote?: readonly Block[];
  readonly styles: readonly TextStyle[];
  readonly href?: string;
}

export interface Definition<Term, Content> {
  readonly terms: readonly Term[];
  readonly content: Content;
}

export type Block =
  | { readonly kind: "paragraph"; readonly runs: readonly Run[] }
  | { readonly kind: "heading"; readonly level: number; readonly runs: readonly Run[] }
  | { readonly kind: "code"; readonly text: string }
  | { readonly kind: "quote"; readonly blocks: readonly Block[] }
  | { readonly kind: "list"; readonly isOrdered: boolean; readonly items: Block[][] }
  | {
      readonly kind: "definitions";
      readonly entries: readonly Definition<readonly Run[], readonly Block[]>[];
    }
  | { readonly kind: "table"; readonly caption: readonly Run[]; readonly sheet: Sheet<readonly Block[]> };

/** How a vocabulary writes pasted content. Every string that it gets or gives is XML, except addresses and `alt`. */
export interface PasteVocabulary {
  /** Whether items, definitions and quotations may hold bare text. Cells always do. */
  readonly allowsBareText: boolean;
  style(style: TextStyle, content: string): string;
  link(href: string, content: string, isInTitle: boolean): string;
  image(image: Image, isBlock: boolean): string;
  footnote(content: string): string;
  paragraph(content: string): string;
  code(content: string): string;
  quote(content: string): string;
  list(isOrdered: boolean, items: readonly string[]): string;
  /** The items of a list that the paste goes into, if that is of a kind of its own. `line` is an item's first. */
  item?(list: Cursor, line: string, rest: string): string | undefined;
  definitions(entries: readonly Definition<string, string>[]): string;
  /** A heading where no section can start. */
  heading(level: number, content: string): string;
  /** `depth` is 0 for the outermost sections that are pasted. */
  section(title: string, content: string, subsections: string, depth: number): string;
}
