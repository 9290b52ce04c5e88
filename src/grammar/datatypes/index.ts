export {
  type Datatype,
  DatatypeError,
  type DatatypeParam,
  DTD_DATATYPES,
  type IdType,
  XSD_DATATYPES,
} from "./datatype.ts";
export { type Facet, restrict } from "./facets.ts";
export { findDatatype, XSD_BUILT_INS } from "./libraries.ts";
export { resolveQName } from "./primitives.ts";
export { listOf, type SimpleType, unionOf } from "./simple-type.ts";
