/** The extension points of a framework's module, under the names of Oxygen's `ExtensionsBundle`. Every one is optional. */
import type { AuthorElement, AuthorNode } from "../../model/index.ts";
import type {
  AuthorAccess,
  AuthorSchemaAwareEditingHandler,
  ClipboardFragmentProcessor,
  ExternalHandler,
  Operation,
  UniqueAttributesProcessor,
} from "../../oxygen/index.ts";
import type { FrameworkExtensions } from "../framework.ts";

/** Each `create…` method is called once for each document, and the table providers' once for each table. */
export interface ExtensionsBundle extends Omit<
  FrameworkExtensions,
  "operations" | "translation" | "unknownVersion" | "schemaModule" | "plugIns"
> {
  /** For the modes of declared actions, by name. A Java class's name serves too. */
  readonly operations?: Readonly<Record<string, Operation | AuthorOperation>>;
  createAuthorExtensionStateListener?(): AuthorExtensionStateListener;
  getAuthorSchemaAwareEditingHandler?(): AuthorSchemaAwareEditingHandler;
  createSchemaManagerFilter?(): SchemaManagerFilter;
  createElementLocatorProvider?(): ElementLocatorProvider;
  createAuthorReferenceResolver?(): AuthorReferenceResolver;
  createLinkTextResolver?(): { resolveReference(link: AuthorElement): string | null };
  createAuthorStylesFilter?(): StylesFilter;
  createAuthorTableCellSpanProvider?(): AuthorTableCellSpanProvider;
  createAuthorTableColumnWidthProvider?(): AuthorTableColumnWidthProvider;
  getUniqueAttributesIdentifier?(): UniqueAttributesProcessor;
  createXMLNodeCustomizer?(): XMLNodeRendererCustomizer;
  createExternalObjectInsertionHandler?(): AuthorExternalObjectInsertionHandler;
  getClipboardFragmentProcessor?(): ClipboardFragmentProcessor;
}

/** Its edits are one undo step, and are taken back if it throws. */
export interface AuthorOperation {
  doOperation(access: AuthorAccess, args: Readonly<Record<string, string>>): void;
}

export interface AuthorExtensionStateListener {
  activated?(access: AuthorAccess): void;
  deactivated?(access: AuthorAccess): void;
}

export interface ProposalContext {
  /** The element that would get the child, the attribute or the value. */
  getParentElement(): AuthorElement;
  getAttributeName(): string | null;
}

/** Each method gets names or values, and returns those to offer. The grammar still decides what is valid. */
export interface SchemaManagerFilter {
  filterElements?(names: string[], context: ProposalContext): readonly string[];
  filterAttributes?(names: string[], context: ProposalContext): readonly string[];
  filterAttributeValues?(values: string[], context: ProposalContext): readonly string[];
  filterElementValues?(values: string[], context: ProposalContext): readonly string[];
}

export interface ElementLocatorProvider {
  /** `anchor` is what follows the `#` of a link. The locator is shown each element in turn, until it says yes. Null means the default. */
  getElementLocator(anchor: string): { startElement(element: AuthorElement): boolean } | null;
}

export interface AuthorReferenceResolver {
  /** Gets the element alone, with no parent or content. */
  hasReferences(element: AuthorElement): boolean;
  /** The address of the file to show in its place, perhaps with `#id`. */
  getReferenceSystemID(element: AuthorElement): string;
}

export interface StylesFilter {
  /** Gets the declarations of a node that is being drawn, by property, and returns them as they are to be. */
  filter(styles: Record<string, string>, node: AuthorNode): Readonly<Record<string, string>>;
}

export interface AuthorTableCellSpanProvider {
  init?(table: AuthorElement): void;
  getColSpan?(cell: AuthorElement): number | null;
  getRowSpan?(cell: AuthorElement): number | null;
}

export interface AuthorTableColumnWidthProvider {
  /** One for each column, such as `2*`, `30%` or `80px`. */
  getColumnWidths(table: AuthorElement): readonly (string | undefined)[];
}

export interface XMLNodeRendererCustomizer {
  /** What the Outline and the breadcrumb call an element; null for its name. */
  getRenderedText(element: AuthorElement): string | null;
}

export type AuthorExternalObjectInsertionHandler = ExternalHandler;
