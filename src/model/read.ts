import type { Fragment, Node } from "prosemirror-model";
import type { Cascade } from "../style/index.ts";
import {
  type Dtd,
  type NamespaceScope,
  type Problem,
  asPart,
  atOnce,
  type Progressing,
  readDocumentInSteps,
  readFragment,
} from "../xml/index.ts";
import { type BuiltContent, ModelBuilder } from "./build.ts";
import type { Cursor } from "./cursor.ts";
import { Markers, type Placed } from "./markers.ts";
import { DOCUMENT_TAG, newId, NO_LAYOUT, type Prolog, prologOf, schema } from "./schema.ts";
import { SourceNode, SourceTreeBuilder } from "./source-tree.ts";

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

const STEP_LENGTH = 500_000;

/** Throws an `XmlError` if the text is ill-formed. */
export const readModel = (text: string, options: ReadOptions): ReadResult =>
  atOnce(readModelInSteps(text, options));

export function* readModelInSteps(
  text: string,
  { cascadeFor, ...options }: ReadOptions,
): Progressing<ReadResult> {
  const tree = new SourceTreeBuilder();
  const problems = yield* asPart(readDocumentInSteps(text, tree, options, STEP_LENGTH), 0, 0.5);
  const cascade = cascadeFor(tree.root);
  const prolog: Prolog = {
    declaration: tree.xmlDeclaration,
    doctype: tree.doctypeSource,
    lineEnd: usualLineEnd(text),
  };
  const layout = cascade.forLayout();
  const builder = new ModelBuilder(layout, prolog.lineEnd, tree.aboveDoctype);
  const building = builder.contentInSteps(tree.root, layout.styleOf(tree.root, undefined), true);
  const { content, beforeEnd } = yield* asPart(building, 0.5, 1);
  const markers = Markers.of(builder.markers);
  const attrs = { id: newId(), tag: DOCUMENT_TAG, layout: { ...NO_LAYOUT, beforeEnd }, prolog, markers };
  return { doc: schema.nodes.document.create(attrs, content), cascade, problems };
}

export interface ReadContent extends BuiltContent {
  /** At positions counted from the content's start. */
  readonly markers: readonly Placed[];
}

/** Reads balanced XML to be put somewhere in `parent`, without its review markup. Throws an `XmlError` if it is ill-formed. */
export function readNodes(xml: string, parent: Cursor): Fragment {
  return readContent(xml, parent, false).content;
}

/** Reads balanced XML as the content of `parent`: by default, as all of it. Throws an `XmlError` if it is ill-formed. */
export function readContent(xml: string, parent: Cursor, edgesBreakLines = parent.isBlock): ReadContent {
  const { cascade, dtd } = parent.context;
  const tree = new SourceTreeBuilder(new SourceNode(parent.kind, parent.tag, parent.parent, parent.index));
  readFragment(xml, tree, { dtd, scope: parent.scope });
  const builder = new ModelBuilder(cascade, prologOf(parent.root.node).lineEnd);
  return { ...builder.content(tree.root, parent.style, edgesBreakLines), markers: builder.markers };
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
