import type { IdType } from "../../grammar/index.ts";
import type { Cursor, Place } from "../../model/index.ts";
import type { XmlName } from "../../xml/index.ts";

export interface AttributeProposal {
  readonly name: XmlName;
  readonly required: boolean;
  readonly defaultValue: string | undefined;
  readonly values: readonly string[];
  /** Whether `values` is all that it may be. */
  readonly isEnumeration: boolean;
  readonly idType: IdType | undefined;
  readonly description: string | undefined;
}

/** What to offer the writer: from the grammar or, with none, from what the document already does. */
export interface Proposals {
  /** The elements that can be inserted at a place, given what precedes it and what follows. */
  elementsAt(place: Place): readonly XmlName[];
  /** The elements that can be somewhere among a node's children. */
  childrenOf(parent: Cursor): readonly XmlName[];
  allElements(): readonly XmlName[];
  rootElements(): readonly XmlName[];
  allowsText(place: Place): boolean;
  /** The values that an element's text may have, where they are listed. */
  textValues(place: Place): readonly string[];
  attributesOf(element: Cursor): readonly AttributeProposal[];
  describe(name: XmlName): string | undefined;
  /** The names that an element of this name can hold, wherever it stands. */
  childrenOfName(name: XmlName): readonly XmlName[];
}
