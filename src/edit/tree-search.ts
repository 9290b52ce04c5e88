import type { Node } from "prosemirror-model";
import { type Chunk, chunksOf, type Cursor, isWide } from "../model/index.ts";
import type { Sliced } from "./problems.ts";

/** Something found, at a position. */
export type Placed<Found> = Found & { readonly pos: number };

/** A node up to this size is searched in one step, and costs less to search again than to remember. */
const SMALL_NODE = 1000;

/** Asks every node of a document a question, and after an edit asks again only near it. */
export class TreeSearch<Found> {
  /** With positions counted from the start of the node or chunk. */
  private readonly known = new WeakMap<Node | Chunk, readonly Placed<Found>[]>();

  /** `findAt` gives document positions. What it finds must depend only on the node and what it holds. */
  constructor(private readonly findAt: (node: Cursor) => readonly Placed<Found>[]) {}

  /** All that is found in a node, at document positions. */
  *in(node: Cursor): Sliced<Placed<Found>[]> {
    const found: Placed<Found>[] = [];
    yield* this.searchLarge(node, found);
    return found;
  }

  private *searchLarge(node: Cursor, found: Placed<Found>[]): Sliced<void> {
    if (this.recall(node.node, node.pos, found)) return;
    const first = found.length;
    for (const each of this.findAt(node)) found.push(each);
    const { content } = node.node;
    let [index, pos] = [0, node.contentStart];
    for (const chunk of chunksOf(content)) {
      if (!isWide(content) || !this.recall(chunk, pos, found)) {
        const firstOfChunk = found.length;
        yield* this.searchChunk(node, chunk, index, pos, found);
        if (isWide(content)) this.remember(chunk, pos, found.slice(firstOfChunk));
      }
      index += chunk.content.length;
      pos += chunk.size;
    }
    this.remember(node.node, node.pos, found.slice(first));
  }

  private *searchChunk(
    parent: Cursor,
    chunk: Chunk,
    first: number,
    start: number,
    found: Placed<Found>[],
  ): Sliced<void> {
    let [index, pos] = [first, start];
    for (const { isText, nodeSize } of chunk.content) {
      if (!isText && nodeSize > SMALL_NODE) yield* this.searchLarge(parent.child(index, pos), found);
      else if (!isText) this.searchSmall(parent.child(index, pos), found);
      index++;
      pos += nodeSize;
    }
    yield;
  }

  private searchSmall(node: Cursor, found: Placed<Found>[]): void {
    for (const each of this.findAt(node)) found.push(each);
    for (let child = node.firstChild; child; child = child.nextSibling) this.searchSmall(child, found);
  }

  private recall(key: Node | Chunk, start: number, found: Placed<Found>[]): boolean {
    const known = this.known.get(key);
    for (const each of known ?? []) found.push({ ...each, pos: start + each.pos });
    return known !== undefined;
  }

  private remember(key: Node | Chunk, start: number, found: readonly Placed<Found>[]): void {
    this.known.set(
      key,
      found.map((each) => ({ ...each, pos: each.pos - start })),
    );
  }
}
