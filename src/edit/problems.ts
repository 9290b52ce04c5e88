/** Problems at their places in an open document, and the search that finds them again after an edit. */
import type { Node } from "prosemirror-model";
import { type Mappable, Mapping } from "prosemirror-transform";
import {
  childAtOffset,
  type Chunk,
  chunksOf,
  type Cursor,
  isWide,
  rootElement,
  toOffset,
  toPos,
} from "../model/index.ts";
import { diagnosisOf, type Problem } from "../xml/index.ts";

export type Fault = Omit<Problem, "line" | "column"> & {
  /** The name of the attribute at fault, if one is. */
  readonly attribute?: string;
};

/** `from` and `to` are the offsets of the node or the text at fault. `to` is exclusive. */
export interface LocatedProblem extends Fault {
  readonly from: number;
  readonly to: number;
}

/** Work that pauses often, so that a keystroke never waits for it. */
export type Sliced<Result> = Generator<void, Result>;

/** Places a fault at the node or the run of text that starts at a position. */
export function locate(doc: Node, pos: number, fault: Fault): LocatedProblem {
  let { content } = doc;
  let end = 0;
  let index: number;
  for (;;) {
    const child = childAtOffset(content, pos - end);
    [index, end] = [child.index, end + child.start];
    if (end === pos || content.child(index).isText) break;
    [content, end] = [content.child(index).content, end + 1];
  }
  const children = content.content;
  do end += children[index++]?.nodeSize ?? 1;
  while (children[index - 1]?.isText && children[index]?.isText);
  const problem = { from: toOffset(pos), to: toOffset(end), ...diagnosisOf(fault) };
  return fault.attribute === undefined ? problem : { ...problem, attribute: fault.attribute };
}

/** A fault of the document as a whole, or of its DOCTYPE, marks the root's start tag. */
export function atRootTag(root: Cursor, fault: Fault): LocatedProblem {
  const from = toOffset(rootElement(root).pos);
  return { from, to: from + 1, ...diagnosisOf(fault) };
}

/** Moves problems with an edit, and drops those whose content is gone. The same array if none moves. */
export function mapProblems(
  problems: readonly LocatedProblem[],
  mapping: Mappable,
): readonly LocatedProblem[] {
  const mapped: LocatedProblem[] = [];
  for (const problem of problems) {
    const from = toOffset(mapping.map(toPos(problem.from), 1));
    const to = toOffset(mapping.map(toPos(problem.to), -1));
    if (from === problem.from && to === problem.to) mapped.push(problem);
    else if (from < to) mapped.push({ ...problem, from, to });
  }
  return problems.every((problem, index) => problem === mapped[index]) ? problems : mapped;
}

/** Of those that say the same at one place, one is kept. */
export function inDocumentOrder(problems: readonly LocatedProblem[]): LocatedProblem[] {
  const sorted = problems.toSorted((a, b) => a.from - b.from);
  const messagesHere = new Set<string>();
  return sorted.filter(({ from, message }, index) => {
    if (sorted[index - 1]?.from !== from) {
      if (sorted[index + 1]?.from !== from) return true;
      messagesHere.clear();
    }
    return !messagesHere.has(message) && messagesHere.add(message);
  });
}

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
      index += chunk.childCount;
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

/** Problems that follow edits. An edit is only noted, so it costs the same however many there are. */
export class MovingProblems {
  private edits = new Mapping();

  constructor(private found: readonly LocatedProblem[] = []) {}

  /** The same array for as long as none of them moves. */
  get all(): readonly LocatedProblem[] {
    if (this.edits.maps.length > 0) {
      this.found = mapProblems(this.found, this.edits);
      this.edits = new Mapping();
    }
    return this.found;
  }

  get isEmpty(): boolean {
    return this.found.length === 0;
  }

  /** Those that touch a range of offsets. */
  touching(from: number, to: number): readonly LocatedProblem[] {
    const back = this.edits.invert();
    const [start, end] = [toOffset(back.map(toPos(from), -1)), toOffset(back.map(toPos(to), 1))];
    const near = this.found.filter((problem) => problem.to >= start && problem.from <= end);
    return mapProblems(near, this.edits);
  }

  follow(mapping: Mapping): void {
    if (!this.isEmpty) this.edits.appendMapping(mapping);
  }
}
