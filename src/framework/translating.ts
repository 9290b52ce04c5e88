/** The extension point: what a framework says about translating, beyond `translate="no"` and its stylesheets. */
import type { SourceElement } from "../assembly/index.ts";

export type TranslatedElement = Pick<SourceElement, "tag" | "attribute">;

/** Elements go by their local names, unless `namesOf` says otherwise. */
export interface TranslationRules {
  /** The names that an element answers to, the most special first. The first that a list has counts. */
  namesOf?(element: TranslatedElement): readonly string[];
  /** Code, and names: their text stays as it is. */
  readonly kept: readonly string[];
  /** Translated even inside those. */
  readonly translated?: readonly string[];
  /** They stand in a sentence and are no part of it, as a footnote does. */
  readonly asides: readonly string[];
  /** The names of the attributes that hold words. */
  attributesOf(element: TranslatedElement): readonly string[];
  /** Of `xml:lang`, `lang` and `dir`, those that a root may have where no grammar tells. By default, the first. */
  readonly rootAttributes?: readonly string[];
}
