export { type Catalog, loadCatalogs, type LoadedCatalog } from "./catalog.ts";
export {
  escapeAttribute,
  escapeText,
  isBlank,
  isName,
  isNCName,
  isNmtoken,
  isQName,
  isSpace,
  normalizeLineEnds,
  withoutIllegalCharacters,
} from "./characters.ts";
export { pseudoAttributes } from "./declaration.ts";
export { type Codec, codecForText, codecNamed, decodeText, decodeXml } from "./decode.ts";
export { parseInternalSubset } from "./doctype.ts";
export {
  type AttributeDeclaration,
  type AttributeType,
  type ContentModel,
  type Declaration,
  type Doctype,
  type Dtd,
  type ElementDeclaration,
  EMPTY_DTD,
  type EntityDeclaration,
  type NotationDeclaration,
  type Occurrence,
  type Particle,
  type Place,
} from "./dtd.ts";
export { EncodingError, XmlError } from "./errors.ts";
export type { Attribute, NamespaceScope, StartTag, XmlName, XmlSink } from "./events.ts";
export { LIMITS } from "./limits.ts";
export { LineIndex } from "./lines.ts";
export { type DtdOptions, loadDtd, loadExternalDtd } from "./load-dtd.ts";
export { attributeValue, BASE_SCOPE, extendScope, XML_NAMESPACE, XMLNS_NAMESPACE } from "./namespaces.ts";
export {
  type Diagnosis,
  diagnosisOf,
  type Problem,
  type ProblemSource,
  type ProblemSubject,
} from "./problem.ts";
export { readDocument, readDocumentInSlices, readFragment, type ReadOptions } from "./reader.ts";
export {
  isHiddenPath,
  type LoadResource,
  type Resource,
  ResourceError,
  type ResourceRequest,
} from "./resources.ts";
export { IGNORING_SINK } from "./sink.ts";
export { sniff, type Sniffed } from "./sniff.ts";
export { parseStartTag } from "./start-tag.ts";
export { parseTree, readTree, type TreeElement } from "./tree.ts";
