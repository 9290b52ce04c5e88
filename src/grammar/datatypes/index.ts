/**
 * The datatypes of XML Schema, which RELAX NG and DTDs borrow. A type parses a text to a value with a key,
 * so that equal values compare equal however they are spelt. A derived type wraps its base's parser in
 * checks.
 */

export {
  type Datatype,
  DatatypeError,
  type DatatypeParam,
  DTD_DATATYPES,
  type IdType,
  listOf,
  SimpleType,
  unionOf,
  XSD_DATATYPES,
} from "./datatype.ts";
export { type Facet, restrict } from "./facets.ts";
export { findDatatype, XSD_BUILT_INS } from "./libraries.ts";
export { resolveQName } from "./primitives.ts";
