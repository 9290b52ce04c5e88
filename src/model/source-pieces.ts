/**
 * A document's text as a series of pieces, of which an edit renews only those that it touches. That lets a
 * draft of a whole book be kept up to date for the price of a few paragraphs.
 *
 * A large element is written as its two tags, with runs of its children between them. Nodes are immutable,
 * so a run that has the same nodes and the same review markers as last time has the same text.
 */
import { Fragment, type Node } from "prosemirror-model";
import type { Codec } from "../xml/index.ts";
import { Markers, markersOf, moved, type Placed } from "./markers.ts";
import { isElement, prologOf, schema, spellingOf, tagOf, withAttrs } from "./schema.ts";
import { opened } from "./start-tag.ts";
import { writeContent, writeDocument } from "./writer.ts";

/** In positions, or in characters. Smaller pieces are quicker to renew, and more to keep track of. */
const PIECE_SIZE = 32_768;

/** Stands for the content while the tags around it are written. No document can hold this character. */
const GAP = "\0";
const hollowed = (element: Node): Node => element.copy(Fragment.from(schema.text(GAP)));

interface Run {
  /** The run that followed it. */
  next?: Run;
  readonly nodes: readonly Node[];
  /** At positions counted from the run's start. */
  readonly markers: readonly Placed[];
  readonly pieces: readonly string[];
}

export class SourcePieces {
  /** By first node. */
  private runs = new Map<Node, Run>();
  private runsCodec: Codec | undefined;
  private lastCut: readonly string[] = [];

  constructor(private readonly size = PIECE_SIZE) {}

  /** Joined, they are what `writeDocument` gives. The work is done as they are asked for. */
  *ofDocument(doc: Node, codec: Codec): Generator<string> {
    const index = doc.children.findIndex(isElement);
    const root = doc.children[index];
    if (!root || !this.isLarge(root)) return yield* this.ofText(writeDocument(doc, codec));

    const known = codec === this.runsCodec ? this.runs : new Map<Node, Run>();
    const used = new Map<Node, Run>();
    const markers = markersOf(doc);
    const { lineEnd } = prologOf(doc);
    const start = doc.children.slice(0, index).reduce((pos, child) => pos + child.nodeSize, 1);
    let slot = markers.slotBefore(start);
    let last: Run | undefined;

    const runOf = (nodes: readonly Node[], from: number, to: number): readonly string[] => {
      const placed = moved(markers.slice(slot, markers.slotAfter(to)), (pos) => pos - from);
      slot += placed.length;
      const write = (): string =>
        writeContent(Fragment.fromArray(nodes), { lineEnd, codec, markers: Markers.of(placed) });
      if (!nodes[0]) return placed.length > 0 ? [write()] : [];
      const before = known.get(nodes[0]);
      const run =
        before && isSameRun(before, nodes, placed)
          ? before
          : { nodes, markers: placed, pieces: this.ofText(write(), (before ?? last?.next)?.pieces) };
      used.set(nodes[0], run);
      if (last) last.next = run;
      last = run;
      return run.pieces;
    };

    const { size } = this;
    const isLarge = (node: Node): boolean => this.isLarge(node);
    function* contentOf({ children }: Node, contentStart: number): Generator<string> {
      let [first, from, pos] = [0, contentStart, contentStart];
      for (let at = 0; at < children.length; pos += children[at++]!.nodeSize) {
        const child = children[at]!;
        // Ending where a run began last time keeps an insertion from shifting every run behind it.
        const isDue = pos - from >= size || (pos - from >= size / 4 && known.has(child));
        const endsRun = isDue && canStartRun(child, children[at - 1]);
        if (!endsRun && !isLarge(child)) continue;
        yield* runOf(children.slice(first, at), from, pos);
        [first, from] = [at, pos];
        if (!isLarge(child)) continue;
        yield* around(writeContent(Fragment.from(hollowed(child))), contentOf(child, pos + 1));
        [first, from] = [at + 1, pos + child.nodeSize];
      }
      yield* runOf(children.slice(first), from, pos);
    }

    const outside = markers.replaceWithin(start, start + root.content.size, GAP.length, []);
    const shell = withAttrs(doc, { markers: outside }, doc.content.replaceChild(index, hollowed(root)));
    yield* around(writeDocument(shell, codec), contentOf(root, start));
    if (last) last.next = undefined;
    [this.runs, this.runsCodec] = [used, codec];
  }

  /** Cuts a long text between characters, so that its start and its end share their pieces with `last`: by default, the last long one. */
  ofText(text: string, last = this.lastCut): readonly string[] {
    if (text.length <= 4 * this.size) return [text];
    let [head, tail, from, to] = [0, last.length, 0, text.length];
    const standsAt = (piece: string, offset: number): boolean =>
      offset >= from && text.slice(offset, offset + piece.length) === piece;
    while (head < tail && standsAt(last[head]!, from)) from += last[head++]!.length;
    while (head < tail && standsAt(last[tail - 1]!, to - last[tail - 1]!.length)) to -= last[--tail]!.length;
    const count = Math.ceil((to - from) / (2 * this.size));
    const edge = (index: number): number => {
      const offset = from + Math.floor(((to - from) * index) / count);
      return index > 0 && index < count && text.codePointAt(offset - 1)! > 0xffff ? offset + 1 : offset;
    };
    // A slice would keep the whole text alive, and a copy does not.
    const middle = Array.from({ length: count }, (_, at) =>
      structuredClone(text.slice(edge(at), edge(at + 1))),
    );
    return (this.lastCut = [...last.slice(0, head), ...middle, ...last.slice(tail)]);
  }

  /** How `<a/>` is opened depends on what it holds, so it is written whole. */
  private isLarge(node: Node): boolean {
    return node.nodeSize > this.size && isElement(node) && opened(tagOf(node).raw) === tagOf(node).raw;
  }
}

function* around(shell: string, content: Iterable<string>): Generator<string> {
  const gap = shell.indexOf(GAP);
  yield shell.slice(0, gap);
  yield* content;
  yield shell.slice(gap + GAP.length);
}

/** Spelled characters share their nodes, and so cannot name a run. How `>` is written depends on a `]]` before it. */
function canStartRun(node: Node, previous: Node | undefined): boolean {
  return !node.isText || (spellingOf(node) === undefined && !previous?.text?.endsWith("]"));
}

function isSameRun(run: Run, nodes: readonly Node[], markers: readonly Placed[]): boolean {
  return (
    run.nodes.length === nodes.length &&
    run.markers.length === markers.length &&
    run.nodes.every((node, index) => node === nodes[index]) &&
    run.markers.every(
      ({ marker, pos }, index) => marker === markers[index]!.marker && pos === markers[index]!.pos,
    )
  );
}
