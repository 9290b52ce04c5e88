/** The library's names, apart from `openDocument`, which needs Node. */
export type { Action } from "../edit/command.ts";
export { type Selection, type TagMode, TagwrightDocument } from "../edit/document.ts";
export { InvalidEditException, type Outcome } from "../edit/refusal.ts";
export type { ClipboardContent } from "../edit/transforms/clipboard.ts";
export { ReviewMark } from "../features/review/mark.ts";
export type { DeletionPart, Review, ReviewFilter, ReviewTarget } from "../features/review/review.ts";
export type { LiveValidation } from "../features/validation/live-validation.ts";
export type { LocatedProblem } from "../features/validation/located.ts";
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
export { AuthorAccess, type AuthorCaretListener, AuthorEditorAccess } from "../oxygen/access.ts";
export { AuthorDocumentController, type RangeProcessor } from "../oxygen/controller/controller.ts";
export { AuthorDocumentType } from "../oxygen/controller/doctype.ts";
export { AuthorOperationException, BadLocationException } from "../oxygen/controller/errors.ts";
export { AttributeChangedEvent, type AuthorListener, ContentEvent } from "../oxygen/controller/events.ts";
export type { AuthorDocumentFilter, AuthorDocumentFilterBypass } from "../oxygen/controller/filter.ts";
export type {
  ClipboardFragmentProcessor,
  RenderingInfoChangedListener,
  UniqueAttributesProcessor,
} from "../oxygen/controller/hooks.ts";
export { Position } from "../oxygen/controller/positions.ts";
export { AuthorConstants, OffsetInformation, type XPathOptions } from "../oxygen/controller/reader.ts";
export { AuthorSchemaManager } from "../oxygen/controller/schema-manager.ts";
export type {
  AuthorFilteredContent,
  AuthorNodesFilter,
  TextContentIterator,
  TextContext,
} from "../oxygen/controller/text-content.ts";
export type { AuthorPersistentHighlight, AuthorPersistentHighlighter } from "../oxygen/highlighter.ts";
export { type AuthorSchemaAwareEditingHandler, SchemaAwareAction } from "../oxygen/input.ts";
export { XPathError, type XPathItem } from "../query/index.ts";
export { EncodingError, type Problem, ResourceError, XmlError } from "../xml/index.ts";
export type { FrameworkModule, TrustsModule } from "./extensions/user-modules.ts";
export { parseDocument, type ParseOptions, type ReadResource } from "./parse-document.ts";
export type * from "./extensions/bundle.ts";
