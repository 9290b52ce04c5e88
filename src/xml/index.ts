/**
 * Turns bytes into events that keep the source's spelling, so that a file can be written back as it was.
 * Reading has three stages: `decodeXml` gives the text and a codec, `loadDtd` fetches all that the DOCTYPE
 * brings in, and `readDocument` sends the content to a sink without waiting. Only the second reads other
 * files, and only through the `LoadResource` that the host gives it.
 */

export { type Catalog, loadCatalogs, type LoadedCatalog } from "./catalog.ts";
export {
  collapseWhitespace,
  escapeAttribute,
  escapeText,
  findIllegalCharacter,
  isBlank,
  isName,
  isNCName,
  isNmtoken,
  isQName,
  isSpace,
  normalizeLineEnds,
  tokensOf,
  withoutIllegalCharacters,
} from "./characters.ts";
export {
  type AttributeDeclaration,
  type AttributeType,
  type ContentModel,
  type Doctype,
  type Dtd,
  EMPTY_DTD,
  type Particle,
} from "./dtd/declarations.ts";
export { parseInternalSubset } from "./dtd/doctype.ts";
export { loadDtd, loadExternalDtd } from "./dtd/load.ts";
export { type Codec, codecForText, codecNamed, decodeText, decodeXml } from "./encoding/codec.ts";
export {
  type Diagnosis,
  diagnosisOf,
  EncodingError,
  LIMITS,
  type Place,
  type Problem,
  type ProblemSubject,
  XmlError,
} from "./errors.ts";
export {
  type Attribute,
  attributeValue,
  BASE_SCOPE,
  declaresTemplate,
  extendScope,
  IGNORING_SINK,
  isInclude,
  isOfTemplate,
  isTemplateDeclaration,
  isTemplateGroup,
  isXIncludeNamespace,
  type NamespaceScope,
  type StartTag,
  TEMPLATE_NAMESPACE,
  valueAmong,
  XML_NAMESPACE,
  type XmlName,
  XMLNS_NAMESPACE,
  type XmlSink,
} from "./events.ts";
export { expandCharacters } from "./markup.ts";
export { pseudoAttributes, sniff, type Sniffed } from "./prolog.ts";
export { readDocument, readDocumentInSlices, readFragment, readFragmentInSlices } from "./reader.ts";
export { type LoadResource, type Resource, ResourceError, type ResourceRequest } from "./resources.ts";
export { parseStartTag } from "./start-tag.ts";
export { attributeOf, childOf, childrenOf, parseTree, readTree, type TreeElement, treeText } from "./tree.ts";
