import type { Fragment, Node } from "prosemirror-model";
import { asPart, type Progressing, waitFor } from "../base/index.ts";
import { type Cascade, parseStylesheet, type Stylesheet } from "../style/index.ts";
import {
  type Dtd,
  type NamespaceScope,
  type Problem,
  readDocumentInSlices,
  readFragmentInSlices,
} from "../xml/index.ts";
import { buildContent, type BuiltContent } from "./build.ts";
import type { Cursor } from "./cursor.ts";
import { Markers } from "./markers.ts";
import { DOCUMENT_TAG, newId, NO_LAYOUT, type Prolog, prologOf, schema } from "./schema.ts";
import { SourceTreeBuilder } from "./source-tree-builder.ts";
import { ROOT, SourceNode } from "./source-tree.ts";
import { measureWhitespace } from "./whitespace.ts";

export interface ReadOptions {
  readonly url?: string;
  readonly dtd: Dtd;
  /** Prefixes that count as declared. */
  readonly namespaces?: NamespaceScope;
  /** Gets the tree as read, so that a document with no stylesheet can be given one that fits it. */
  readonly cascadeFor: (source: SourceNode) => Cascade;
}

export interface ReadResult {
  readonly doc: Node;
  readonly cascade: Cascade;
  readonly problems: readonly Problem[];
}

const SLICE_LENGTH = 500_000;

/** Throws an `XmlError` if the text is ill-formed. */
export function* readModelInSlices(
  text: string,
  { cascadeFor, ...options }: ReadOptions,
): Progressing<ReadResult> {
  const sink = new SourceTreeBuilder(text);
  const problems = yield* asPart(readDocumentInSlices(text, sink, options, SLICE_LENGTH), 0, 0.6);
  const root = new SourceNode(sink.finish(), ROOT, undefined);
  const cascade = cascadeFor(root);
  const prolog: Prolog = {
    declaration: sink.xmlDeclaration,
    doctype: sink.doctypeSource,
    lineEnd: usualLineEnd(text),
  };
  const forLayout = cascade.forLayout();
  const measuring = measureWhitespace(root, forLayout, forLayout.styleOf(root, undefined), true);
  const whitespace = yield* asPart(measuring, 0.6, 1);
  const { content, beforeEnd, markers } = buildContent(root.tree, whitespace, prolog.lineEnd);
  const layout = { ...NO_LAYOUT, beforeEnd };
  const attrs = { id: newId(), tag: DOCUMENT_TAG, layout, prolog, markers: Markers.of(markers) };
  return { doc: schema.nodes.document.create(attrs, content), cascade, problems };
}

/** Reads balanced XML to be put somewhere in `parent`, without its review markup. Throws an `XmlError` if it is ill-formed. */
export function readNodes(xml: string, parent: Cursor): Fragment {
  return readContent(xml, parent, false).content;
}

/** Reads balanced XML as the content of `parent`: by default, as all of it. Throws an `XmlError` if it is ill-formed. */
export function readContent(xml: string, parent: Cursor, edgesBreakLines = parent.isBlock): BuiltContent {
  return waitFor("read", xml.length, () => readContentInSlices(xml, parent, edgesBreakLines));
}

export function* readContentInSlices(
  xml: string,
  parent: Cursor,
  edgesBreakLines = parent.isBlock,
): Progressing<BuiltContent> {
  const { cascade, dtd } = parent.context;
  const sink = new SourceTreeBuilder(xml, parent.kind, parent.tag);
  yield* asPart(readFragmentInSlices(xml, sink, { dtd, scope: parent.scope }, SLICE_LENGTH), 0, 0.6);
  const root = new SourceNode(sink.finish(), ROOT, parent.parent, parent.index);
  const whitespace = yield* asPart(measureWhitespace(root, cascade, parent.style, edgesBreakLines), 0.6, 1);
  return buildContent(root.tree, whitespace, prologOf(parent.root.node).lineEnd);
}

/** The start of a file is evidence enough; the choice only decides how new lines are written. */
const LINE_END_SAMPLE = 100_000;

function usualLineEnd(text: string): string {
  const counts = { "\n": 0, "\r\n": 0, "\r": 0 };
  for (const [lineEnd] of text.slice(0, LINE_END_SAMPLE).matchAll(/\r\n?|\n/g)) {
    counts[lineEnd as keyof typeof counts]++;
  }
  return Object.entries(counts).reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

/**
 * A stylesheet for a document that has none. A name is inline if it ever stands in a line of text,
 * and a block otherwise. Going by name keeps an element's display steady while it is edited.
 */
export function fitStylesheet(root: SourceNode, url: string): Stylesheet {
  const names = new Set<string>();
  const inline = new Set<string>();
  const visit = (node: SourceNode, isInLine: boolean): void => {
    const holdsLine = isInLine || hasLine(node);
    for (let child = node.firstChild; child; child = child.nextSibling) {
      if (child.kind === "element") (holdsLine ? inline : names).add(child.tag.localName);
      visit(child, holdsLine);
    }
  };
  for (let child = root.firstChild; child; child = child.nextSibling) visit(child, false);
  const blocks = [...names].filter((name) => !inline.has(name)).map((name) => name.replaceAll(".", "\\."));
  return parseStylesheet(
    blocks.length ? `${blocks.join()} { display: block; margin: 0.3em 0 0.3em 1em }` : "",
    url,
  );
}

/** Text shows a line, and so does a lone space between two elements. */
function hasLine({ tree, entry, hasText }: SourceNode): boolean {
  if (hasText) return true;
  const children = tree.childrenOf(entry);
  const holdsText = (child: number): boolean =>
    (tree.kindOf(child) === "cdata" || tree.kindOf(child) === "reference") && tree.hasText(child);
  const spaces = children.map((child) => (tree.kindOf(child) === "text" ? tree.textOf(child) : ""));
  const isIndented = spaces.some((space) => space.includes("\n"));
  return children.some(holdsText) || (spaces.slice(1, -1).includes(" ") && !isIndented);
}
