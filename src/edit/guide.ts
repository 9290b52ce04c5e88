import type { Fragment, Node } from "prosemirror-model";
import type { Cursor, Place } from "../model/index.ts";
import type { XmlName } from "../xml/index.ts";

export interface Insertion {
  readonly pos: number;
  readonly content: Fragment;
}

/** What the handlers ask of a grammar. An edit with no guide is limited only by well-formedness. */
export interface Guide {
  /** Refuses a new version of the document that breaks the grammar where the old one did not. */
  check(before: Cursor, after: Cursor): void;
  /**
   * Chains of empty elements, outermost first, through which `node` could stand at a place.
   * `naturalOnly` keeps to the chains that a writer would not be surprised by.
   */
  wrappers(place: Place, node: Node, naturalOnly: boolean): Iterable<readonly Node[]>;
  /** A new element for a place, with all that it requires; undefined if the grammar does not know the name. */
  create(place: Place, name: XmlName): Node | undefined;
  /** Whether text may stand at a place. */
  takesText(place: Place): boolean;
  /** False for an element that must stay empty. */
  takesContent(element: Cursor): boolean;
  /** The required children that an element lacks, in document order. */
  missingChildren(element: Cursor): readonly Insertion[];
}
