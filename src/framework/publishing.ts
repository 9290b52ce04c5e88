/** The extension point: what a framework says about publishing, beyond what its print stylesheet can. */
import type { SourceElement } from "../assembly/index.ts";
import type { TableElement, TableVocabulary } from "../features/tables/index.ts";

export type { Assembly, Composed } from "../assembly/index.ts";

export interface IndexEntry {
  /** The heading, and those under it. */
  readonly terms: readonly string[];
  readonly sortAs?: string;
  readonly see?: string;
  readonly seeAlso?: string;
}

export interface PublishedElement extends TableElement {
  /** Of its own text and its children's, but for those that `skips` names. */
  text(skips?: (child: this) => boolean): string;
}

export interface PublishingVocabulary {
  /** Takes the place of the built-in stylesheets for the screen. Relative to the folder of the built-in frameworks. */
  readonly stylesheet: string;
  /** Those of the content, where the root is of another kind. */
  readonly tables?: TableVocabulary;
  /** The text of each stylesheet that a document holds or links to in its own markup. */
  stylesheetsIn?(root: SourceElement): string[];
  /** Of an element whose `-tw-role` is `index-term`. */
  indexEntries(element: PublishedElement): IndexEntry[];
}
