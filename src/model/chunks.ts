/**
 * A node may have 100,000 children, and an edit to one gives it a new list of them all. So a long
 * list is read as chunks, and a chunk is the same object in every version that has those children side
 * by side. What is remembered by chunk is then worked out again only for the chunk that an edit was in.
 */
import type { Fragment, Node } from "prosemirror-model";
import { type Ends, sharedEnds, spliced } from "../base/index.ts";
import { childIn, childrenIn, type Chunk, countOf, fragmentOfChunks, unjoinedFragment } from "./internals.ts";

export type { Chunk };

/** A new chunk has this many nodes, or up to twice as many if it then meets a known one. */
export const CHUNK_LENGTH = 64;

const chunksByContent = new WeakMap<Fragment, readonly Chunk[]>();
const chunksByFirstNode = new WeakMap<Node, Chunk>();

export const isWide = (content: Fragment): boolean => content.childCount > 2 * CHUNK_LENGTH;

/** Content that is not wide is its own only chunk. */
export function chunksOf(content: Fragment): readonly Chunk[] {
  if (!isWide(content)) return [content];
  const known = chunksByContent.get(content);
  if (known) return known;
  const chunks = chunksIn(content.content);
  chunksByContent.set(content, chunks);
  return chunks;
}

function chunksIn(nodes: readonly Node[]): Chunk[] {
  const chunks: Chunk[] = [];
  for (let index = 0; index < nodes.length; index += chunks.at(-1)!.childCount) {
    const chunk = chunksByFirstNode.get(nodes[index]!);
    chunks.push(chunk && standsAt(chunk.content, nodes, index) ? chunk : newChunk(nodes, index));
  }
  return chunks;
}

/** Puts `added` in place of some children, and joins no text. Only the chunks that held them are read again. */
export function spliceChildren(content: Fragment, first: number, count: number, added: Fragment): Fragment {
  if (!isWide(content)) return unjoinedFragment(spliced(content.content, first, count, added.content));
  const chunks = chunksOf(content);
  let [head, from] = [0, 0];
  while (head < chunks.length - 1 && from + chunks[head]!.childCount <= first)
    from += chunks[head++]!.childCount;
  let [tail, to] = [head, from];
  while (to < first + count || tail === head) to += chunks[tail++]!.childCount;
  const touched = chunks.slice(head, tail);
  const renewed = chunksIn(spliced(childrenIn(touched), first - from, count, added.content));
  const all = spliced(chunks, head, tail - head, renewed);
  const size = content.size - sizeOf(touched) + sizeOf(renewed);
  const result = fragmentOfChunks(all, size, content.childCount - count + added.childCount);
  chunksByContent.set(result, all);
  return result;
}

/** As `Fragment.cut`, but reads only the chunks that the range touches. */
export function cutChildren(content: Fragment, from: number, to: number): Fragment {
  if (!isWide(content) || to - from === content.size) return content.cut(from, to);
  const touched: Chunk[] = [];
  let [skipped, start] = [0, 0];
  for (const chunk of chunksOf(content)) {
    if (start >= to) break;
    start += chunk.size;
    if (start <= from) skipped = start;
    else touched.push(chunk);
  }
  return unjoinedFragment(childrenIn(touched)).cut(from - skipped, to - skipped);
}

const sizeOf = (chunks: readonly Chunk[]): number => chunks.reduce((sum, { size }) => sum + size, 0);

function standsAt(chunk: readonly Node[], nodes: readonly Node[], start: number): boolean {
  for (let index = 0; index < chunk.length; index++) if (chunk[index] !== nodes[start + index]) return false;
  return true;
}

function newChunk(nodes: readonly Node[], start: number): Chunk {
  const ahead = nodes.slice(start, start + 2 * CHUNK_LENGTH);
  const nextKnown = ahead.findIndex((node, index) => index > 0 && chunksByFirstNode.has(node));
  const content = ahead.slice(0, nextKnown < 0 ? CHUNK_LENGTH : nextKnown);
  const size = content.reduce((sum, node) => sum + node.nodeSize, 0);
  const chunk = new Run(size, content.length, content);
  chunksByFirstNode.set(content[0]!, chunk);
  return chunk;
}

/** A chunk of wide content. In a document that has just been read, its nodes are made when they are first asked for. */
class Run implements Chunk {
  constructor(
    readonly size: number,
    readonly childCount: number,
    private nodes: readonly Node[] | (() => readonly Node[]),
  ) {}

  get content(): readonly Node[] {
    if (typeof this.nodes !== "function") return this.nodes;
    this.nodes = this.nodes();
    chunksByFirstNode.set(this.nodes[0]!, this);
    return this.nodes;
  }
}

export const unbuiltChunk = (size: number, childCount: number, build: () => readonly Node[]): Chunk =>
  new Run(size, childCount, build);

/** Wide content that reads none of its chunks until it must. */
export function joinChunks(chunks: readonly Chunk[]): Fragment {
  const content = fragmentOfChunks(chunks, sizeOf(chunks), countOf(chunks));
  chunksByContent.set(content, chunks);
  return content;
}

/** The child that an offset in the content is in or before, and the offset at which it starts. */
export function childAtOffset(content: Fragment, offset: number): { index: number; start: number } {
  return childIn(chunksOf(content), offset);
}

/** The children between two indexes. `content.content` would list them all. */
export const sliceChildren = (content: Fragment, first: number, end: number): Node[] =>
  Array.from({ length: end - first }, (_, at) => content.child(first + at));

/** The offset in the content at which a child starts. */
export function offsetOfChild(content: Fragment, childIndex: number): number {
  let index = 0;
  let start = 0;
  for (const chunk of chunksOf(content)) {
    if (index + chunk.childCount > childIndex) {
      for (let at = 0; index + at < childIndex; at++) start += chunk.content[at]!.nodeSize;
      break;
    }
    index += chunk.childCount;
    start += chunk.size;
  }
  return start;
}

/** How many children two versions have in common at the start, and then at the end. Shared chunks are not read. */
export function commonEnds(one: Fragment, other: Fragment): Ends {
  const [olds, news] = [chunksByContent.get(one), chunksByContent.get(other)];
  if (!olds || !news) return sharedEnds(one.content, other.content);
  const ofChunks = sharedEnds(olds, news);
  const between = (chunks: readonly Chunk[]): Node[] =>
    childrenIn(chunks.slice(ofChunks.head, chunks.length - ofChunks.tail));
  const [removed, added] = [between(olds), between(news)];
  const { head, tail } = sharedEnds(removed, added);
  const mayGoFurther = ofChunks.tail > 0 && head === Math.min(removed.length, added.length);
  if (mayGoFurther) return sharedEnds(one.content, other.content);
  return {
    head: countOf(olds.slice(0, ofChunks.head)) + head,
    tail: countOf(olds.slice(olds.length - ofChunks.tail)) + tail,
  };
}
