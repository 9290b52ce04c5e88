/**
 * Rejecting changes in the document. The lines around them are written as source, review markup included.
 * The changes are taken back in that text, which is then read again, and only its differences from the
 * model are applied. So the old bytes return exactly, and the nodes that did not change stay the same nodes.
 */
import { Fragment, type Node } from "prosemirror-model";
import { addTo, asPart, type Progressing } from "../../base/index.ts";
import { type Edit, type Range, refuse } from "../../edit/index.ts";
import {
  commonParent,
  type Cursor,
  type Difference,
  differencesInSlices,
  layoutOf,
  type Marker,
  Markers,
  moved,
  placeAt,
  type Placed,
  prologOf,
  readContentInSlices,
  tagOf,
  withLayout,
  writeContentInSlices,
} from "../../model/index.ts";
import {
  addressOf,
  addressOfEntry,
  anchorOf,
  anchorsIn,
  type Candidate,
  type Entry,
  isRow,
  pairsOf,
  rejectInSlices,
  TornPassage,
  withBytes,
  withoutDeadAnchors,
} from "../../review/index.ts";
import { XmlError } from "../../xml/index.ts";
import { extentOf } from "./changes.ts";

/**
 * Rejects these changes and no others, whatever comes of it. Unless it `mustSucceed`, it refuses a move or a
 * split that other changes reach across.
 */
export function* rejectExactly(
  edit: Edit,
  entries: readonly Entry[],
  mustSucceed = false,
): Progressing<void> {
  const { markers } = edit.recorder;
  const chosen = new Set(entries.map(addressOfEntry));
  const anchors = new Set(entries.flatMap(({ marker }) => anchorsIn(marker)));
  const waiting = markers.positions.filter(
    (_, index) => anchors.size > 0 && anchors.has(anchorOf(markers.items[index]!)!),
  );
  const { from, to } = extentOf(markers, entries);
  const range = { from: Math.min(from, waiting[0] ?? from), to: Math.max(to, waiting.at(-1) ?? to) };
  const gone = new Set(entries.flatMap(({ kind, marker }) => (kind === "attribute" ? [] : marker)));
  const { codec } = edit.context;
  const options = { codec, cells: cellNames(edit, entries), neverJoins: false, neverMoves: false };
  for (;;) {
    try {
      yield* rewriteSource(edit, range, gone, (source, instructions) => {
        const rejects = ({ path: [ordinal, ...held], attribute, layer }: Candidate): boolean =>
          chosen.has(addressOf([instructions[ordinal!]!, ...held], attribute, layer));
        return rejectInSlices(source, { ...options, rejects });
      });
      edit.recorder.markers = withoutDeadAnchors(edit.recorder.markers);
      return;
    } catch (error) {
      if (error instanceof TornPassage) {
        if (!mustSucceed) refuse("Later changes reach across the ends of what it moved.");
        options.neverMoves = true;
        edit.notices.push(
          "Some moved content could not be taken back exactly. Its markup is damaged, so check it: words may be missing, or stand twice.",
        );
      } else if (error instanceof XmlError) {
        if (options.neverJoins || !mustSucceed)
          refuse(`The deleted content is not well-formed XML. ${error.problem.message}`);
        options.neverJoins = true;
      } else throw error;
    }
  }
}

/** Those of the rows that rejected insertions start. */
function cellNames({ root, recorder }: Edit, entries: readonly Entry[]): Set<string> {
  const rows = entries
    .filter(({ kind, held }) => kind === "insert" && !held)
    .flatMap(({ last }) => placeAt(root, recorder.markers.positions[last]!).parent.closest(isRow) ?? []);
  return new Set(rows.flatMap((row) => Array.from(row.childElements(), ({ tag }) => tag.name)));
}

/** Gets balanced source, and the review instructions in it as indexes into the table. */
type Rewriter = (source: string, instructions: readonly number[]) => Progressing<string>;

/** Rewrites the lines around a range. Throws an `XmlError` if the result is ill-formed. `gone` are the markers that it drops. */
function* rewriteSource(
  edit: Edit,
  range: Range,
  gone: ReadonlySet<Marker>,
  rewriter: Rewriter,
): Progressing<void> {
  const parent = commonParent(edit.root, range.from, range.to);
  const { from, to } = linesAround(parent, range);
  const { markers } = edit.recorder;
  const old = parent.contentBetween(from, to);
  const inner = markers.within(from, to);
  const first = markers.slotBefore(from);
  const instructions = inner.items.flatMap(({ kind }, index) => (kind === "layout" ? [] : first + index));
  function* rewrite(content: Fragment, placed: Markers): Progressing<string> {
    const options = { lineEnd: prologOf(edit.root.node).lineEnd, codec: edit.context.codec, markers: placed };
    const source = yield* asPart(writeContentInSlices(content, options), 0, 0.1);
    return yield* asPart(rewriter(source, instructions), 0.1, 0.3);
  }
  const result = yield* parent.parent
    ? rewriteInElement(parent, { from, to }, old, inner, rewrite)
    : rewriteAtTop(parent, old, inner, rewrite);
  if (!result) return yield* rewriteSource(edit, { from: parent.pos, to: parent.end }, gone, rewriter);
  const differences = yield* asPart(differencesInSlices(old, result.content, from), 0.45, 0.8);
  const kept = inner.items.filter((marker) => !gone.has(marker));
  const placed = markers.replaceWithin(from, to, result.content.size, reuseMarkers(kept, result.markers));
  yield* asPart(edit.overwriteInSlices([...differences, ...result.ofParent], placed), 0.8, 1);
}

type Rewrite = (content: Fragment, markers: Markers) => Progressing<string>;

interface Rewritten {
  readonly content: Fragment;
  readonly markers: readonly Placed[];
  readonly ofParent: readonly Difference[];
}

/** The parent's tags go along, because they decide what is layout and may close into `<p/>`. Undefined if the result parts it. */
function* rewriteInElement(
  parent: Cursor,
  { from, to }: Range,
  old: Fragment,
  inner: Markers,
  rewrite: Rewrite,
): Progressing<Rewritten | undefined> {
  const layout = layoutOf(parent.node);
  const [atStart, atEnd] = [from === parent.contentStart, to === parent.contentEnd];
  const edges = { afterStart: atStart ? layout.afterStart : "", beforeEnd: atEnd ? layout.beforeEnd : "" };
  const shell = withLayout(parent.node, { ...edges, before: "", after: "" }, old);
  const source = yield* rewrite(Fragment.from(shell), inner.splice(0, 0, [], 1));
  const read = yield* asPart(readContentInSlices(source, parent.parent!, false), 0.3, 0.45);
  if (read.content.childCount !== 1) return undefined;
  const element = read.content.firstChild!;
  const { afterStart, beforeEnd } = layoutOf(element);
  const value = { ...layout, ...(atStart && { afterStart }), ...(atEnd && { beforeEnd }) };
  const ofParent: Difference[] = [{ pos: parent.pos, attr: "layout", value }];
  if (tagOf(element).raw !== parent.tag.raw)
    ofParent.push({ pos: parent.pos, attr: "tag", value: tagOf(element) });
  return { content: element.content, markers: moved(read.markers, (pos) => pos - 1), ofParent };
}

function* rewriteAtTop(
  document: Cursor,
  old: Fragment,
  inner: Markers,
  rewrite: Rewrite,
): Progressing<Rewritten> {
  const reading = readContentInSlices(yield* rewrite(old, inner), document);
  const { content, markers, beforeEnd } = yield* asPart(reading, 0.3, 0.45);
  const trailing: Placed[] = beforeEnd
    ? [{ pos: content.size, marker: { kind: "layout", raw: beforeEnd } }]
    : [];
  return { content, markers: [...markers, ...trailing], ofParent: [] };
}

/** Widens a range of `parent` to take in a whole block on each side, beyond which no whitespace can change its meaning. */
function linesAround(parent: Cursor, range: Range): Range {
  const isAbove = (node: Node): boolean => layoutOf(node).aboveDoctype === true;
  if (!parent.parent) {
    const from = parent.node.children.filter(isAbove).reduce((size, node) => size + node.nodeSize, 0);
    return { from, to: parent.contentEnd };
  }
  const isFence = (node: Cursor): boolean => node.style.isBlock && layoutOf(node.node).after === "";
  let after = parent.childAfter(range.to);
  let before = after ? after.previousSibling : parent.lastChild;
  while (after && !isFence(after)) after = after.nextSibling;
  while (before && (before.end > range.from || !isFence(before))) before = before.previousSibling;
  return { from: before?.pos ?? parent.contentStart, to: after?.end ?? parent.contentEnd };
}

/** A marker that comes back is the same marker, even if the changes that it holds are fewer, so marks that were listed earlier still name it. */
function reuseMarkers(old: readonly Marker[], placed: readonly Placed[]): Placed[] {
  const unused = new Set(old);
  const matcher = (keyOf: (marker: Marker) => string): ((marker: Marker) => Marker | undefined) => {
    const spare = new Map<string, Marker[]>();
    for (const marker of [...unused].reverse()) addTo(spare, keyOf(marker), marker);
    return (marker) => {
      const found = spare.get(keyOf(marker))?.pop();
      if (found) unused.delete(found);
      return found;
    };
  };
  const same = matcher(({ raw }) => raw);
  const found = placed.map(({ marker }) => same(marker));
  const like = matcher((marker) => [marker.kind, ...STAMP.map((name) => pairsOf(marker).get(name))].join());
  return placed.map(({ pos, marker }, index) => ({
    pos,
    marker: found[index] ?? withBytes(like(marker) ?? marker, marker.raw),
  }));
}

const STAMP = ["author", "timestamp", "tw_group"];
