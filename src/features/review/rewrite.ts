/** Changes a part of the document as source text, review markup included, and reads the result back into the model. */
import { Fragment, type Node } from "prosemirror-model";
import { asPart, type Progressing } from "../../base/index.ts";
import type { Edit, Range } from "../../edit/index.ts";
import {
  commonParent,
  type Cursor,
  type Difference,
  differencesInSlices,
  layoutOf,
  type Marker,
  Markers,
  moved,
  type Placed,
  prologOf,
  readContent,
  tagOf,
  withLayout,
  writeContent,
} from "../../model/index.ts";
import { pairsOf, respelt } from "../../review/index.ts";

/** Gets balanced source, and the review instructions in it as indexes into the table. */
export type Rewriter = (source: string, instructions: readonly number[]) => string;

/** Rewrites the lines around a range. Throws an `XmlError` if the result is ill-formed. `gone` are the markers that it drops. */
export function* rewriteSource(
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
    const source = writeContent(content, options);
    yield 0.15;
    const rewritten = rewriter(source, instructions);
    yield 0.3;
    return rewritten;
  }
  const result = yield* parent.parent
    ? rewriteInElement(parent, { from, to }, old, inner, rewrite)
    : rewriteAtTop(parent, old, inner, rewrite);
  if (!result) return yield* rewriteSource(edit, { from: parent.pos, to: parent.end }, gone, rewriter);
  const differences = yield* asPart(differencesInSlices(old, result.content, from), 0.45, 0.8);
  const kept = inner.items.filter((marker) => !gone.has(marker));
  const placed = markers.replaceWithin(from, to, result.content.size, reusing(kept, result.markers));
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
  const read = readContent(source, parent.parent!, false);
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
  const { content, markers, beforeEnd } = readContent(yield* rewrite(old, inner), document);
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
function reusing(old: readonly Marker[], placed: readonly Placed[]): Placed[] {
  const unused = new Set(old);
  const matcher = (keyOf: (marker: Marker) => string): ((marker: Marker) => Marker | undefined) => {
    const spare = new Map<string, Marker[]>();
    for (const marker of [...unused].reverse())
      if (!spare.get(keyOf(marker))?.push(marker)) spare.set(keyOf(marker), [marker]);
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
    marker: found[index] ?? respelt(like(marker) ?? marker, marker.raw),
  }));
}

const STAMP = ["author", "timestamp", "tw_group"];
