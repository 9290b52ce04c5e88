/** Goes from one version of a document to another: by a commit's edits, by a whole state, or by comparing the two. */
import { Fragment, type Node } from "prosemirror-model";
import { addTo, digestOf } from "../base/index.ts";
import { Change, type EditData, type Editor } from "../edit/index.ts";
import { overwrite, setupOf } from "../features/source/index.ts";
import {
  type Difference,
  differencesBetween,
  type Marker,
  Markers,
  markersOf,
  NO_LAYOUT,
  rootElement,
  Cursor,
  splitsCharacter,
  withAttrs,
  writeDocument,
} from "../model/index.ts";
import { pairsOf, withBytes } from "../review/index.ts";
import type { DocumentState } from "./protocol.ts";

/** Each step copies the children of the nodes above it, so past this many one large step is quicker. */
const MOST_DIFFERENCES = 2000;

export const textOf = ({ context }: Editor, doc: Node): string => writeDocument(doc, context.codec);

const emptied = (doc: Node): Node =>
  withAttrs(doc, { markers: Markers.NONE, layout: NO_LAYOUT, prolog: null }, Fragment.empty);

export function stateOf(editor: Editor, doc: Node): DocumentState {
  return { text: textOf(editor, doc), model: replacement(editor, emptied(doc), doc).toJSON() };
}

/** Tells versions apart by their text and their size, which between them all but fix every position. */
export const versionDigest = (editor: Editor, doc: Node): string =>
  `${doc.nodeSize}-${digestOf(textOf(editor, doc))}`;

export const readModel = (editor: Editor, model: EditData): Node =>
  editor.replay(model, emptied(editor.doc)).doc;

/** Puts in all of `wanted` as one step. */
export function replacement(editor: Editor, doc: Node, wanted: Node): Change {
  return overwriting(editor, doc, wanted, [{ from: 0, to: doc.content.size, content: wanted.content }]);
}

/** A small change that gives `doc` the bytes and the positions of `wanted`. What is the same stays the same node. */
export function changeBetween(editor: Editor, doc: Node, wanted: Node): Change {
  const differences = differencesBetween(doc.content, wanted.content, 0);
  if (differences.length > MOST_DIFFERENCES) return replacement(editor, doc, wanted);
  const narrow = differences.map((each) => narrowed(doc, each));
  return overwriting(editor, doc, wanted, narrow);
}

function overwriting(editor: Editor, doc: Node, wanted: Node, differences: readonly Difference[]): Change {
  const edit = editor.replayOn(doc);
  overwrite(edit, wanted, differences, ["layout", "prolog"]);
  return keepingKeys(edit.finish(false));
}

/** Text is compared in words, but a caret or an edit inside a word should keep its letter. */
function narrowed(doc: Node, difference: Difference): Difference {
  if (!("content" in difference)) return difference;
  const { from, to, content } = difference;
  const old = doc.slice(from, to).content;
  if ([old, content].some((each) => each.childCount !== 1 || !each.firstChild!.isText)) return difference;
  const [one, other] = [old.firstChild!, content.firstChild!];
  if (!one.sameMarkup(other)) return difference;
  const most = Math.min(old.size, content.size);
  let [head, tail] = [0, 0];
  while (head < most && one.text![head] === other.text![head]) head++;
  while (head + tail < most && one.text!.at(-1 - tail) === other.text!.at(-1 - tail)) tail++;
  if (splitsCharacter(doc, from + head)) head--;
  if (splitsCharacter(doc, to - tail)) tail--;
  return { from: from + head, to: to - tail, content: content.cut(head, content.size - tail) };
}

/** The changes that a commit's edits make, one after the other. */
export function replayAll(editor: Editor, doc: Node, edits: readonly EditData[]): Change[] {
  const changes: Change[] = [];
  for (const data of edits) changes.push(keepingKeys(editor.replay(data, changes.at(-1)?.doc ?? doc)));
  return changes;
}

/**
 * Markers that arrive as text are new objects, and a mark is known by its marker. This gives each its old
 * identity back, so that a reply which is being written outlasts what others type in that change.
 */
function keepingKeys(change: Change): Change {
  const [old, current] = [markersOf(change.before), markersOf(change.doc)];
  const splice = old.items === current.items ? undefined : old.spliceTo(current);
  if (!splice) return change;
  const staying = new Set(splice.placed.map(({ marker }) => marker));
  const gone = old.items.slice(splice.from, splice.to);
  const known = new Set(gone);
  const heirs = new Map<Marker, Marker>();
  for (const keyOf of LIKENESSES) {
    const free = new Map<string, Marker[]>();
    for (const marker of gone.toReversed()) if (!staying.has(marker)) addTo(free, keyOf(marker), marker);
    for (const { marker } of splice.placed) {
      const earlier = known.has(marker) || heirs.has(marker) ? undefined : free.get(keyOf(marker))?.pop();
      if (!earlier) continue;
      staying.add(earlier);
      heirs.set(marker, withBytes(earlier, marker.raw));
    }
  }
  const placed = splice.placed.map(({ pos, marker }) => ({ pos, marker: heirs.get(marker) ?? marker }));
  const markers = old.updatedTo(old.splice(splice.from, splice.to, placed, splice.shift));
  const isIdle = markers === old && change.steps.length === 0;
  return isIdle ? new Change(change.before, change.before) : change.withMarkers(markers);
}

const withPair = (marker: Marker, ...names: string[]): string =>
  [marker.kind, ...names.map((name) => pairsOf(marker).get(name))].join(" ");

/** From the strictest on. The last is for a mark that has been given the server's time. */
const LIKENESSES: readonly ((marker: Marker) => string)[] = [
  ({ raw }) => raw,
  (marker) => withPair(marker, "author", "timestamp"),
  (marker) => withPair(marker, "author", "comment", "content"),
];

/** Whether it makes the document name another DTD, schema, stylesheet or encoding, which takes a new editor. */
export function changesSetup(editor: Editor, change: Change): boolean {
  const { before, doc, extent } = change;
  const root = rootElement(Cursor.root(before, editor.context));
  if (before.attrs.prolog === doc.attrs.prolog && extent.from > root.pos) return false;
  return setupOf(textOf(editor, before)) !== setupOf(textOf(editor, doc));
}
