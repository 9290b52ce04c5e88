import type { NamespaceScope } from "../../xml/index.ts";

export const XSD_DATATYPES = "http://www.w3.org/2001/XMLSchema-datatypes";
export const DTD_DATATYPES = "http://relaxng.org/ns/compatibility/datatypes/1.0";

export type IdType = "ID" | "IDREF" | "IDREFS";

/** A set of texts and the values they stand for. Immutable. Each method normalises whitespace itself. */
export interface Datatype {
  /** Equal for types that were defined alike, so it serves for interning and comparing. */
  readonly key: string;
  /** Completes "must be …" for a writer: "a whole number, at least 1". */
  readonly description: string;
  readonly idType: IdType | undefined;
  /** Every allowed value as the schema spells it, where the type lists them. */
  readonly values: readonly string[] | undefined;
  /** Whether answers depend on `scope`, as for QName, and so cannot be cached by text alone. */
  readonly needsScope: boolean;
  allows(text: string, scope: NamespaceScope): boolean;
  /**
   * The value that `text` stands for, or `undefined` where the type does not allow it. Two texts have
   * the same value exactly when their results are `===`: "1.0" and "+1" do as decimals.
   */
  valueKey(text: string, scope: NamespaceScope): string | undefined;
}

/** A facet, or a `param` of RELAX NG. */
export interface DatatypeParam {
  readonly name: string;
  readonly value: string;
}

/** An unknown type or a bad parameter. The caller knows the place in the schema, and adds it. */
export class DatatypeError extends Error {
  override readonly name = "DatatypeError";
}
