/** What a framework says about the files that an import makes. Their content is written as a paste's is. */

/** A division, or with `id` an element in it. */
export interface ImportPlace {
  readonly url: string;
  readonly division: string;
  readonly id?: string;
}

/** A heading with what it heads. `title` and `content` are XML. */
export interface ImportedDivision {
  readonly id: string;
  readonly url: string;
  readonly title: string;
  readonly content: string;
  /** Those that state its conditions. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly ImportedDivision[];
}

export interface ImportedBook {
  /** Of the main file. */
  readonly url: string;
  readonly language: string | undefined;
  /** XML that holds only text and its tracked changes. */
  readonly title: string;
  /** Has the book's title, and what stands before the first heading. Its children are all the others. */
  readonly root: ImportedDivision;
  /** Whether the root has more than that title, or is linked to. */
  readonly needsRoot: boolean;
}

export interface ImportVocabulary {
  /** An empty document, whose editing rules are to write the content. */
  readonly blank: string;
  /** Of the main file, with its dot, where the user names only a folder. */
  readonly extension: string;
  /** The file that a division goes in. It may be the main one. */
  urlOf(id: string, mainUrl: string): string;
  link(to: ImportPlace, from: ImportPlace, content: string): string;
  /** The attribute that names the language of a listing. */
  codeLanguage(language: string): [name: string, value: string];
  /** The main file comes first. */
  files(book: ImportedBook): { readonly url: string; readonly xml: string }[];
}
