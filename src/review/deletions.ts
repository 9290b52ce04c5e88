/** Makes the `oxy_delete` instruction for content that is about to go. */
import type { Fragment } from "prosemirror-model";
import { asPart, forEachInBatches, type Progressing, waitFor } from "../base/index.ts";
import {
  changeInSlices,
  type Cursor,
  isElement,
  layoutOf,
  mapChildren,
  type Marker,
  Markers,
  NO_LAYOUT,
  type Placed,
  prologOf,
  readContentInSlices,
  spellingOf,
  withLayout,
  writeContentInSlices,
} from "../model/index.ts";
import { type Codec, XmlError } from "../xml/index.ts";
import { authorOf, contentOf, groupOf, insertionTypeOf, isDiscussed, sourceOf, writerOf } from "./markup.ts";
import { createMarkerInSlices, type NewPairs, withPairs } from "./pairs.ts";
import { flattenedSource } from "./rejection.ts";
import {
  closeEmptied,
  isContent,
  joinInSlices,
  joinTokens,
  type Token,
  tokenize,
  tokenizeInSlices,
} from "./tokens.ts";

export interface Deleted {
  readonly parent: Cursor;
  readonly content: Fragment;
  /** At positions counted from the content's start. Every insertion in it starts and ends in it. */
  readonly markers: readonly Placed[];
}

/** Undefined if it all was the author's own insertion, which leaves no trace. */
export function createDeletion(deleted: Deleted, stamp: NewPairs, codec: Codec): Marker | undefined {
  const size = deleted.markers.reduce((sum, { marker }) => sum + marker.raw.length, deleted.content.size);
  return waitFor("deletion", size, () => createInSlices(deleted, stamp, codec));
}

function* createInSlices(deleted: Deleted, stamp: NewPairs, codec: Codec): Progressing<Marker | undefined> {
  const { parent, content, markers } = deleted;
  const options = { lineEnd: prologOf(parent.root.node).lineEnd, codec };
  let source = yield* asPart(
    writeContentInSlices(content, { ...options, markers: Markers.of(markers) }),
    0,
    0.2,
  );
  let shown = content;
  if (markers.length > 0) {
    const tokens = yield* asPart(tokenizeInSlices(source), 0.2, 0.25);
    yield* asPart(dropOwnInsertions(tokens, stamp.author!), 0.25, 0.3);
    if (tokens.every((token) => token.isDropped || token.kind === "anchor")) return undefined;
    closeEmptied(tokens);
    source = yield* asPart(
      joinInSlices(tokens.map((token) => absorbingDeletion(token, stamp.author!))),
      0.3,
      0.35,
    );
    shown = (yield* asPart(restoredContent(source, parent, stamp.author!, codec), 0.35, 0.5)) ?? content;
  }
  const bare = yield* asPart(changeInSlices(shown, parent.scope, unindented), 0.5, 0.7);
  const written = yield* asPart(writeContentInSlices(bare, options), 0.7, 0.8);
  const { tw_group, ...who } = stamp;
  const pairs = { ...who, content: written, tw_source: source === written ? undefined : source, tw_group };
  return yield* asPart(createMarkerInSlices("oxy_delete", pairs, codec), 0.8, 1);
}

/** Two deletions that stand side by side as one, under the stamp of `kept`. */
export function mergeDeletions(first: Marker, second: Marker, kept: Marker, codec: Codec): Marker {
  const [content, source] = [contentOf, sourceOf].map((part) =>
    joinTokens(tokenize(part(first) + part(second))),
  );
  return withPairs(kept, { content, tw_source: source === content ? undefined : source }, codec);
}

/**
 * Drops the author's inserted text, and the inserted elements at the top that hold nothing else.
 * Deeper elements stay, because their parent may need them if the deletion is rejected.
 */
function* dropOwnInsertions(tokens: readonly Token[], author: string): Progressing<void> {
  const ownType = ({ insertion }: Token): string | undefined =>
    insertion && writerOf(insertion.marker!) === author ? insertionTypeOf(insertion.marker!) : undefined;
  const isOwn = (token: Token): boolean => {
    const { kind, mate, marker } = token;
    if (!isContent(token)) return marker?.kind !== "delete";
    if (!mate) return ownType(token) !== undefined;
    const [start, end] = kind === "start" ? [token, mate] : [mate, token];
    return ownType(start) === "surround"
      ? !end.insertion
      : !!ownType(start) && ownType(start) === ownType(end);
  };
  /** For each token, the first of the node at the top that it is in. */
  const tops: Token[] = [];
  const staying = new Set<Token>();
  let last: Token | undefined;
  yield* forEachInBatches(tokens, (token) => {
    const top = last ? tops.at(-1)! : token;
    last = token === last ? undefined : (last ?? token.mate);
    tops.push(top);
    if (!staying.has(top) && !isOwn(token)) staying.add(top);
  });
  const holding = new Set<Token | undefined>();
  yield* forEachInBatches(tokens, (token, index) => {
    if (!isContent(token)) return;
    token.isDropped = !staying.has(tops[index]!) || (token.kind === "text" && ownType(token) === "plain");
    if (!token.isDropped) holding.add(token.insertion);
  });
  let next: Token | undefined;
  yield* forEachInBatches(tokens.toReversed(), (token) => {
    const kind = token.marker?.kind;
    if (kind === "insertStart") token.isDropped = !holding.has(token);
    if (kind === "insertEnd") token.isDropped = !holding.has(token.insertion);
    if (kind === "attributes") token.isDropped = next?.isDropped;
    if (isContent(token) && token.raw.trim()) next = token;
  });
}

/** The author's earlier deletion of plain text becomes part of the new one. Any other stays whole inside it. */
function absorbingDeletion(token: Token, author: string): Token {
  const { marker } = token;
  const isPlain =
    marker?.kind === "delete" && authorOf(marker) === author && !groupOf(marker) && !isDiscussed(marker);
  return isPlain && !sourceOf(marker).includes("<") ? { kind: "text", raw: sourceOf(marker) } : token;
}

/** What a reader that knows only `content` should put back; undefined if an inner deletion is unreadable. */
function* restoredContent(
  source: string,
  parent: Cursor,
  author: string,
  codec: Codec,
): Progressing<Fragment | undefined> {
  const restored = yield* asPart(flattenedSource(source, new Map([["author", author]]), codec), 0, 0.6);
  try {
    return (yield* asPart(readContentInSlices(restored, parent, false), 0.6, 1)).content;
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}

/** As Oxygen writes deleted content: blocks abut, and a wrapped line has a single space. */
function unindented(content: Fragment): Fragment {
  return mapChildren(content, (node) => {
    if (node.isText) return spellingOf(node)?.trim() === "" ? node.mark([]) : node;
    const layout = isElement(node) ? NO_LAYOUT : { ...layoutOf(node), before: "", after: "" };
    return withLayout(node, layout, unindented(node.content));
  });
}
