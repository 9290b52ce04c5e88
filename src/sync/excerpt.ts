/** The part of a document that a change has touched, as source text. Checks read that, whatever the document's size. */
import type { Fragment, Node } from "prosemirror-model";
import type { Change, Editor } from "../edit/index.ts";
import {
  childAtOffset,
  commonParent,
  Cursor,
  Markers,
  markersOf,
  prologOf,
  writeContent,
} from "../model/index.ts";
import { INSERT_END, insertionAt, placedAt } from "../review/index.ts";
import { textOf } from "./versions.ts";

/** Whole children of one element, or the whole document. An insertion that reaches beyond it is cut at its edges. */
export interface Excerpt {
  readonly parent: Cursor;
  readonly content: Fragment;
  readonly markers: Markers;
  readonly source: string;
}

export interface Excerpts {
  readonly before: Excerpt;
  readonly after: Excerpt;
}

export function excerptsOf(editor: Editor, change: Change): Excerpts {
  const { before, doc, reach } = change;
  const common = commonParent(Cursor.root(before, editor.context), reach.from, reach.to);
  const parent = [...common.ancestry()].findLast(({ kind }) => kind === "reference") ?? common;
  // The edges of an element's content are read with its tags, as `<p/>` is.
  const isWithin =
    parent.kind === "element" && reach.from > parent.contentStart && reach.to < parent.contentEnd;
  const outer = isWithin ? parent : parent.parent;
  if (!outer?.parent || before.attrs.prolog !== doc.attrs.prolog || before.attrs.layout !== doc.attrs.layout)
    return { before: wholeOf(editor, before), after: wholeOf(editor, doc) };
  const { content } = outer.node;
  const first = childAtOffset(content, Math.max(reach.from - 1 - outer.contentStart, 0));
  const last = childAtOffset(content, reach.to - outer.contentStart);
  const from = outer.contentStart + first.start;
  const to = outer.contentStart + last.start + (content.maybeChild(last.index)?.nodeSize ?? 0);
  return {
    before: excerptOf(editor, before, from, to),
    after: excerptOf(editor, doc, from, to + doc.content.size - before.content.size),
  };
}

export function wholeOf(editor: Editor, doc: Node): Excerpt {
  const parent = Cursor.root(doc, editor.context);
  return { parent, content: doc.content, markers: markersOf(doc), source: textOf(editor, doc) };
}

function excerptOf(editor: Editor, doc: Node, from: number, to: number): Excerpt {
  const parent = commonParent(Cursor.root(doc, editor.context), from, to);
  const all = markersOf(doc);
  const [opened, unclosed] = [all.slotBefore(from), all.slotAfter(to)].map((slot) => insertionAt(all, slot));
  const inner = all.within(from, to);
  const markers = Markers.of([
    ...placedAt(0, opened && all.items[opened.start]),
    ...inner.slice(0, inner.length),
    ...placedAt(to - from, unclosed && INSERT_END),
  ]);
  const content = parent.contentBetween(from, to);
  const options = { lineEnd: prologOf(doc).lineEnd, codec: editor.context.codec, markers };
  return { parent, content, markers, source: writeContent(content, options) };
}
