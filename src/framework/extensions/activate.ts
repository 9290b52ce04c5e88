/** Connects a bundle's extension points to one document. */
import { Fragment } from "prosemirror-model";
import { percentDecoded, splitFragment } from "../../base/index.ts";
import type { Proposals, TagwrightDocument } from "../../edit/index.ts";
import type { TableLayout } from "../../features/tables/index.ts";
import {
  AuthorDocumentFragment,
  type AuthorElement,
  createNode,
  type Cursor,
  pseudoTag,
  withAttribute,
} from "../../model/index.ts";
import type { StyleFacts } from "../../query/index.ts";
import { BASE_SCOPE, parseStartTag, type StartTag, type XmlName } from "../../xml/index.ts";
import type {
  AuthorReferenceResolver,
  ElementLocatorProvider,
  ExtensionsBundle,
  ProposalContext,
  SchemaManagerFilter,
  StylesFilter,
} from "./bundle.ts";
import { Guard, type NamedBundle } from "./user-modules.ts";

export function activate(
  doc: TagwrightDocument,
  { name, bundle: unguarded }: NamedBundle,
  styleFacts: StyleFacts,
): void {
  const { controller, editor } = doc;
  const { context } = editor;
  const guard = new Guard(name, (message) => editor.warn(message));
  const bundle = guard.quiet(unguarded);
  const elementOf = (node: Cursor): AuthorElement => editor.nodes.nodeFor(node) as AuthorElement;
  /** Reused and deleted content is drawn too, but is not in the document. */
  const isOwn = (node: Cursor): boolean => node.root.node === editor.doc;

  const handler = bundle.getAuthorSchemaAwareEditingHandler?.() ?? bundle.schemaAwareHandler;
  if (handler) doc.schemaAwareHandler = guard.refusing(handler);
  const external = bundle.createExternalObjectInsertionHandler?.();
  if (external) doc.externalHandler = guard.refusing(external);
  const identifier = bundle.getUniqueAttributesIdentifier?.();
  if (identifier) controller.addUniqueAttributesProcessor(guard.refusing(identifier));
  const clipboard = bundle.getClipboardFragmentProcessor?.();
  if (clipboard) controller.addClipboardFragmentProcessor(guard.refusing(clipboard));

  const proposals = bundle.createSchemaManagerFilter?.();
  if (proposals) editor.proposals = filteredProposals(editor.proposals, guard.quiet(proposals), elementOf);
  const locator = bundle.createElementLocatorProvider?.();
  if (locator) locatorProviders.set(doc, { provider: guard.quiet(locator), guard });
  const resolver = bundle.createAuthorReferenceResolver?.();
  if (resolver) doc.references.standInFor = includeFor(doc, guard.quiet(resolver));
  const linkText = bundle.createLinkTextResolver?.();
  if (linkText) styleFacts.linkText = (link) => guard.quiet(linkText).resolveReference(elementOf(link)) ?? "";
  const renderer = bundle.createXMLNodeCustomizer?.();
  if (renderer)
    context.labelOf = (element) => guard.quiet(renderer).getRenderedText(elementOf(element)) ?? undefined;
  const styles = bundle.createAuthorStylesFilter?.();
  if (styles)
    context.cascade.filter = (node, css) =>
      isOwn(node as Cursor) ? restyled(css, guard.quiet(styles), elementOf(node as Cursor)) : {};
  if (bundle.createAuthorTableCellSpanProvider || bundle.createAuthorTableColumnWidthProvider)
    context.tableLayout = (table) =>
      isOwn(table) ? providedLayout(table, bundle, guard, elementOf) : undefined;

  const listener = bundle.createAuthorExtensionStateListener?.();
  if (!listener) return;
  guard.quiet(listener).activated?.(doc.access);
  doc.closeListeners.push(() => guard.quiet(listener).deactivated?.(doc.access));
}

/** The declarations that the filter has changed. */
function restyled(css: string, filter: StylesFilter, node: AuthorElement): Record<string, string> {
  const declared = Object.fromEntries(
    Array.from(css.matchAll(/([^:;]+):([^;]*)/g), ([, property, value]) => [property!, value!]),
  );
  const wanted = Object.entries(filter.filter({ ...declared }, node) ?? {});
  return Object.fromEntries(wanted.filter(([property, value]) => declared[property] !== value));
}

function providedLayout(
  table: Cursor,
  bundle: ExtensionsBundle,
  guard: Guard,
  elementOf: (node: Cursor) => AuthorElement,
): TableLayout {
  const spans = guard.quiet(bundle.createAuthorTableCellSpanProvider?.() ?? {});
  const widths = bundle.createAuthorTableColumnWidthProvider?.();
  const count = (span: unknown): number =>
    Number.isInteger(span) && (span as number) > 1 ? (span as number) : 1;
  spans.init?.(elementOf(table));
  return {
    widths: (widths && guard.quiet(widths).getColumnWidths(elementOf(table))) ?? [],
    cell: (cell) => ({
      colspan: count(spans.getColSpan?.(elementOf(cell as Cursor))),
      rowspan: count(spans.getRowSpan?.(elementOf(cell as Cursor))),
    }),
  };
}

/** A custom reference is resolved as the XInclude that means the same, so cycles, faults and refreshing are the same too. */
function includeFor(
  { editor }: TagwrightDocument,
  resolver: AuthorReferenceResolver,
): (tag: StartTag) => StartTag | undefined {
  const known = new WeakMap<StartTag, StartTag | undefined>();
  const translate = (tag: StartTag): StartTag | undefined => {
    const fragment = new AuthorDocumentFragment(Fragment.from(createNode("element", tag)), editor.context);
    const element = fragment.getContentNodes()[0] as AuthorElement;
    const address = resolver.hasReferences(element) && resolver.getReferenceSystemID(element);
    if (!address) return undefined;
    const [href, id] = splitFragment(String(address));
    const include = withAttribute('<include xmlns="http://www.w3.org/2001/XInclude"/>', "href", href);
    return parseStartTag(
      id ? withAttribute(include, "xpointer", id) : include,
      BASE_SCOPE,
      editor.context.dtd,
    );
  };
  return (tag) => {
    if (!known.has(tag)) known.set(tag, translate(tag));
    return known.get(tag);
  };
}

const locatorProviders = new WeakMap<TagwrightDocument, { provider: ElementLocatorProvider; guard: Guard }>();

/** The element that the part of a link after its `#` names: by the framework's locator, by id, or by `element(id/1/2)`. */
export function locateElement(doc: TagwrightDocument, anchor: string): Cursor | undefined {
  const { root, nodes } = doc.editor;
  const custom = locatorProviders.get(doc);
  const locator = custom?.provider.getElementLocator(percentDecoded(anchor));
  if (locator)
    return firstIn(root, (element) =>
      custom!.guard.quiet(locator).startElement(nodes.nodeFor(element) as AuthorElement),
    );
  const [id, ...steps] = /^element\((.*)\)$/.exec(anchor)?.[1]!.split("/") ?? [percentDecoded(anchor)];
  const start = id
    ? firstIn(root, (element) => [element.attribute("xml:id"), element.attribute("id")].includes(id))
    : root;
  return steps.reduce((parent, step) => parent && [...parent.childElements()][Number(step) - 1], start);
}

function firstIn(parent: Cursor, test: (element: Cursor) => boolean): Cursor | undefined {
  for (const child of parent.childElements()) {
    const found = test(child) ? child : firstIn(child, test);
    if (found) return found;
  }
  return undefined;
}

/** What the grammar proposes, as the filter would have it. A method that is missing or fails leaves its list alone. */
function filteredProposals(
  proposals: Proposals,
  filter: SchemaManagerFilter,
  elementOf: (node: Cursor) => AuthorElement,
): Proposals {
  const contextOf = (element: Cursor, attribute: string | null = null): ProposalContext => ({
    getParentElement: () => elementOf(element),
    getAttributeName: () => attribute,
  });
  const elements = (names: readonly XmlName[], parent: Cursor): readonly XmlName[] => {
    const wanted =
      parent.kind === "element"
        ? filter.filterElements?.(
            names.map(({ name }) => name),
            contextOf(parent),
          )
        : undefined;
    const known = [...names, ...(wanted ? proposals.allElements() : [])];
    return wanted?.map((name) => known.find((each) => each.name === name) ?? pseudoTag(name)) ?? names;
  };
  const filtered: Pick<Proposals, "elementsAt" | "childrenOf" | "textValues" | "attributesOf"> = {
    elementsAt: (place) => elements(proposals.elementsAt(place), place.parent),
    childrenOf: (parent) => elements(proposals.childrenOf(parent), parent),
    textValues(place) {
      const values = proposals.textValues(place);
      return filter.filterElementValues?.([...values], contextOf(place.parent)) ?? values;
    },
    attributesOf(element) {
      const all = proposals.attributesOf(element);
      const names = all.map(({ name }) => name.name);
      return (filter.filterAttributes?.([...names], contextOf(element)) ?? names).map((name) => {
        const proposal = all[names.indexOf(name)] ?? { ...UNDECLARED, name: pseudoTag(name) };
        const values = filter.filterAttributeValues?.([...proposal.values], contextOf(element, name));
        return values ? { ...proposal, values } : proposal;
      });
    },
  };
  return Object.assign(Object.create(proposals), filtered);
}

const UNDECLARED = {
  required: false,
  defaultValue: undefined,
  values: [],
  isEnumeration: false,
  idType: undefined,
  description: undefined,
};
