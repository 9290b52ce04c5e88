import type { Place, Problem } from "../errors.ts";

export interface Declaration extends Place {
  readonly name: string;
  /** Made in the external subset or in a parameter entity, which a standalone document may not rely on. */
  readonly isExternalMarkup: boolean;
}

export interface ExternalId {
  readonly publicId?: string;
  readonly systemId?: string;
}

export interface Doctype extends ExternalId {
  readonly name: string;
  /** The source between the square brackets. */
  readonly internalSubset?: string;
}

export type Occurrence = "" | "?" | "*" | "+";

export type Particle =
  | { readonly kind: "name"; readonly name: string; readonly occurrence: Occurrence }
  | {
      readonly kind: "sequence" | "choice";
      readonly items: readonly Particle[];
      readonly occurrence: Occurrence;
    };

export type ContentModel =
  | { readonly kind: "empty" }
  | { readonly kind: "any" }
  | { readonly kind: "mixed"; readonly names: readonly string[] }
  | { readonly kind: "children"; readonly particle: Particle };

export interface ElementDeclaration extends Declaration {
  readonly content: ContentModel;
}

export type AttributeType =
  | "CDATA"
  | "ID"
  | "IDREF"
  | "IDREFS"
  | "ENTITY"
  | "ENTITIES"
  | "NMTOKEN"
  | "NMTOKENS"
  | "NOTATION"
  | "ENUMERATION";

export interface AttributeDeclaration extends Declaration {
  readonly type: AttributeType;
  /** The choices of a `NOTATION` or an `ENUMERATION`. */
  readonly enumeration?: readonly string[];
  readonly presence: "required" | "implied" | "fixed" | "default";
  /** Normalised. Present when `presence` is "fixed" or "default". */
  readonly defaultValue?: string;
}

/** Internal if it has a `value`, unparsed if it has a `notation`, else external and parsed. */
export interface EntityDeclaration extends Declaration, ExternalId {
  /** The replacement text. */
  readonly value?: string;
  readonly notation?: string;
}

export interface NotationDeclaration extends Declaration, ExternalId {}

/** An external entity's file. Its content begins at `start`, after any text declaration. */
export interface EntityFile {
  readonly url: string;
  readonly text: string;
  readonly start: number;
}

/**
 * What a document's DOCTYPE declares. Documents that share an external subset and have no internal
 * one share the maps too, so `elements` serves as a cache key.
 */
export interface Dtd {
  readonly doctype?: Doctype;
  readonly externalSubset: "none" | "loaded" | "missing" | "skipped";
  /** Whether the DTD refers to parameter entities, and if so whether all of them could be read. */
  readonly parameterEntities: "none" | "loaded" | "missing";
  readonly entities: ReadonlyMap<string, EntityDeclaration>;
  readonly notations: ReadonlyMap<string, NotationDeclaration>;
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  /** By element name, then by attribute name. */
  readonly attributes: ReadonlyMap<string, ReadonlyMap<string, AttributeDeclaration>>;
  /** The external general entities that the document refers to: each one's file, or why it is absent. */
  readonly entityFiles: ReadonlyMap<string, EntityFile | { readonly problem: string }>;
  /** The literal text of entities that nothing declares. */
  readonly fallbackEntities?: (name: string) => string | undefined;
  /** Files that could not be read. Placed in the document. */
  readonly problems: readonly Problem[];
  /** The first of `problems` that leaves the external subset missing or incomplete. */
  readonly subsetProblem?: Problem;
  /** Validity errors in the declarations themselves, with source "grammar". Placed in the document. */
  readonly validityProblems: readonly Problem[];
}

export const EMPTY_DTD: Dtd = {
  externalSubset: "none",
  parameterEntities: "none",
  entities: new Map(),
  notations: new Map(),
  elements: new Map(),
  attributes: new Map(),
  entityFiles: new Map(),
  problems: [],
  validityProblems: [],
};
