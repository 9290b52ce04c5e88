/**
 * Oxygen's Author API and its operations, as an adapter on the kernel. It joins a document as any feature
 * does, last, so that a framework's handlers hear of each edit before the defaults.
 */
import type { Feature } from "../edit/index.ts";
import { AuthorAccess } from "./access.ts";
import { AuthorDocumentController } from "./controller/controller.ts";
import {
  type AuthorSchemaAwareEditingHandler,
  type ExternalHandler,
  HANDLER_HOOKS,
  handlesInsertion,
} from "./editing-handler.ts";

declare module "../edit/document.ts" {
  interface DocumentOptions {
    readonly schemaAwareHandler?: AuthorSchemaAwareEditingHandler;
  }
  interface TagwrightDocument {
    readonly controller: AuthorDocumentController;
    /** Hears of each of the writer's edits before the default handlers do. */
    schemaAwareHandler: AuthorSchemaAwareEditingHandler | undefined;
    /** @internal */
    externalHandler: ExternalHandler | undefined;
    /** @internal */
    readonly access: AuthorAccess;
  }
}

export const authorApi: Feature = {
  setUp(doc, { schemaAwareHandler }) {
    const controller = new AuthorDocumentController(doc.editor);
    controller.handlesInsertion = (offset, fragment) => handlesInsertion(doc, offset, fragment);
    controller.rereadReferences = () => doc.references.project.changedUnder(new URL("/", doc.url).href);
    return { controller, schemaAwareHandler, access: new AuthorAccess(doc) };
  },
  hooks: HANDLER_HOOKS,
};
export { AuthorAccess, type AuthorCaretListener, AuthorEditorAccess } from "./access.ts";
export { AuthorDocumentController, type RangeProcessor } from "./controller/controller.ts";
export { AuthorDocumentType } from "./controller/doctype.ts";
export { AuthorOperationException, BadLocationException } from "./controller/errors.ts";
export { AttributeChangedEvent, type AuthorListener, ContentEvent, Position } from "./controller/events.ts";
export type { AuthorDocumentFilter, AuthorDocumentFilterBypass } from "./controller/filter.ts";
export type {
  ClipboardFragmentProcessor,
  RenderingInfoChangedListener,
  UniqueAttributesProcessor,
} from "./controller/hooks.ts";
export { AuthorConstants, OffsetInformation, type XPathOptions } from "./controller/reader.ts";
export { AuthorSchemaManager } from "./controller/schema-manager.ts";
export {
  AuthorFilteredContent,
  type AuthorNodesFilter,
  TextContentIterator,
  type TextContext,
} from "./controller/text-content.ts";
export {
  type AuthorSchemaAwareEditingHandler,
  type ExternalHandler,
  SchemaAwareAction,
} from "./editing-handler.ts";
export { type AuthorPersistentHighlight, AuthorPersistentHighlighter } from "./highlighter.ts";
export type { Arguments } from "./operations/arguments.ts";
export { type Operation, OPERATIONS } from "./operations/operations.ts";
export { evaluateAlone, Site, xpathFault } from "./operations/site.ts";
