/** The library's names, apart from `openDocument`, which needs Node. */
export {
  type Action,
  type ClipboardContent,
  InvalidEditException,
  type LocatedProblem,
  type Outcome,
  type Selection,
  type TagMode,
  TagwrightDocument,
} from "../edit/index.ts";
export {
  type DeletionPart,
  type Review,
  type ReviewFilter,
  ReviewMark,
  type ReviewTarget,
} from "../features/review/index.ts";
export type { LiveValidation } from "../features/validation/index.ts";
export {
  AttrValue,
  AuthorAttribute,
  AuthorDocument,
  AuthorDocumentFragment,
  AuthorElement,
  AuthorNode,
  AuthorParentNode,
  AuthorReferenceNode,
} from "../model/index.ts";
export {
  AttributeChangedEvent,
  AuthorAccess,
  type AuthorCaretListener,
  AuthorConstants,
  AuthorDocumentController,
  type AuthorDocumentFilter,
  type AuthorDocumentFilterBypass,
  AuthorDocumentType,
  AuthorEditorAccess,
  type AuthorFilteredContent,
  type AuthorListener,
  type AuthorNodesFilter,
  AuthorOperationException,
  type AuthorPersistentHighlight,
  type AuthorPersistentHighlighter,
  type AuthorSchemaAwareEditingHandler,
  AuthorSchemaManager,
  BadLocationException,
  type ClipboardFragmentProcessor,
  ContentEvent,
  OffsetInformation,
  Position,
  type RangeProcessor,
  type RenderingInfoChangedListener,
  SchemaAwareAction,
  type TextContentIterator,
  type TextContext,
  type UniqueAttributesProcessor,
  type XPathOptions,
} from "../oxygen/index.ts";
export { XPathError, type XPathItem } from "../query/index.ts";
export { EncodingError, type Problem, ResourceError, XmlError } from "../xml/index.ts";
export type { FrameworkModule, TrustsModule } from "./extensions/user-modules.ts";
export { parseDocument, type ParseOptions, type ReadResource } from "./parse-document.ts";
export type * from "./extensions/bundle.ts";
