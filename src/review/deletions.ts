/** Makes the `oxy_delete` instruction for content that is about to go. */
import type { Fragment } from "prosemirror-model";
import {
  type Cursor,
  isElement,
  mapChildren,
  type Marker,
  Markers,
  NO_LAYOUT,
  type Placed,
  prologOf,
  readNodes,
  spellingOf,
  layoutOf,
  withLayout,
  writeContent,
} from "../model/index.ts";
import { type Codec, XmlError } from "../xml/index.ts";
import { authorOf, contentOf, groupOf, insertionTypeOf, isDiscussed, sourceOf, writerOf } from "./markup.ts";
import { createMarker, type NewPairs, withPairs } from "./pairs.ts";
import { flattenedSource } from "./rejection.ts";
import { closeEmptied, isContent, joinTokens, type Token, tokenize } from "./tokens.ts";

export interface Deleted {
  readonly parent: Cursor;
  readonly content: Fragment;
  /** At positions counted from the content's start. Every insertion in it starts and ends in it. */
  readonly markers: readonly Placed[];
}

/** Undefined if it all was the author's own insertion, which leaves no trace. */
export function createDeletion(deleted: Deleted, stamp: NewPairs, codec: Codec): Marker | undefined {
  const { parent, content, markers } = deleted;
  const options = { lineEnd: prologOf(parent.root.node).lineEnd, codec };
  let source = writeContent(content, { ...options, markers: Markers.of(markers) });
  let shown = content;
  if (markers.length > 0) {
    const tokens = withoutOwnInsertions(tokenize(source), stamp.author!);
    if (tokens.every((token) => token.isDropped || token.kind === "anchor")) return undefined;
    closeEmptied(tokens);
    source = joinTokens(tokens.map((token) => absorbingDeletion(token, stamp.author!)));
    shown = restoredContent(source, parent, stamp.author!, codec) ?? content;
  }
  const written = writeContent(unindented(shown), options);
  const { tw_group, ...who } = stamp;
  const pairs = { ...who, content: written, tw_source: source === written ? undefined : source, tw_group };
  return createMarker("oxy_delete", pairs, codec);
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
function withoutOwnInsertions(tokens: Token[], author: string): Token[] {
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
  for (let index = 0; index < tokens.length;) {
    const first = tokens[index]!;
    const node = tokens.slice(index, (index = (first.mate ? tokens.indexOf(first.mate, index) : index) + 1));
    const goesWhole = node.every(isOwn);
    for (const token of node.filter(isContent))
      token.isDropped = goesWhole || (token.kind === "text" && ownType(token) === "plain");
  }
  const holding = new Set(
    tokens.filter((token) => isContent(token) && !token.isDropped).map((each) => each.insertion),
  );
  let next: Token | undefined;
  for (const token of tokens.toReversed()) {
    const kind = token.marker?.kind;
    if (kind === "insertStart") token.isDropped = !holding.has(token);
    if (kind === "insertEnd") token.isDropped = !holding.has(token.insertion);
    if (kind === "attributes") token.isDropped = next?.isDropped;
    if (isContent(token) && token.raw.trim()) next = token;
  }
  return tokens;
}

/** The author's earlier deletion of plain text becomes part of the new one. Any other stays whole inside it. */
function absorbingDeletion(token: Token, author: string): Token {
  const { marker } = token;
  const isPlain =
    marker?.kind === "delete" && authorOf(marker) === author && !groupOf(marker) && !isDiscussed(marker);
  return isPlain && !sourceOf(marker).includes("<") ? { kind: "text", raw: sourceOf(marker) } : token;
}

/** What a reader that knows only `content` should put back; undefined if an inner deletion is unreadable. */
function restoredContent(source: string, parent: Cursor, author: string, codec: Codec): Fragment | undefined {
  const restored = flattenedSource(source, new Map([["author", author]]), codec);
  try {
    return readNodes(restored, parent);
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
