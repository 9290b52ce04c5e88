/** The library's names, apart from `openDocument`, which needs Node. */
export {
  type Action,
  AttributeChangedEvent,
  AuthorConstants,
  AuthorDocumentController,
  type AuthorListener,
  AuthorOperationException,
  type AuthorSchemaAwareEditingHandler,
  AuthorSchemaManager,
  BadLocationException,
  type ClipboardContent,
  ContentEvent,
  InvalidEditException,
  type LiveValidation,
  type LocatedProblem,
  OffsetInformation,
  type Outcome,
  Position,
  SchemaAwareAction,
  type Selection,
  type TagMode,
  TagwrightDocument,
  type XPathOptions,
} from "../editing/index.ts";
export {
  AttrValue,
  AuthorAttribute,
  AuthorDocument,
  AuthorDocumentFragment,
  AuthorElement,
  AuthorNode,
  AuthorParentNode,
  AuthorReferenceNode,
  XPathError,
  type XPathItem,
} from "../model/index.ts";
export { EncodingError, type Problem, ResourceError, XmlError } from "../xml/index.ts";
export { parseDocument, type ParseOptions, type ReadResource } from "./parse-document.ts";
