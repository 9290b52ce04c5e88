/**
 * All that Tagwright takes from ProseMirror beyond its documented interface. `package.json` pins the version, and
 * `test/model/internals.test.ts` fails if a new one changes what is relied on here:
 *
 * - The constructors of `Node` and `Fragment` store their arguments and do nothing else.
 * - A `Fragment` has no fields but `content` and `size`. So an object with its prototype may work out `content` late.
 * - A position is resolved through `Fragment.findIndex` and `child`, without reading `content`.
 */
import { type Attrs, Fragment, Mark, Node, type NodeType } from "prosemirror-model";

const BareNode = Node as new (
  type: NodeType,
  attrs: Attrs,
  content: Fragment,
  marks: readonly Mark[],
) => Node;
const BareFragment = Fragment as unknown as new (content: readonly Node[]) => Fragment;

/**
 * `NodeType.create` copies the attributes into an object with no prototype, which V8 holds as a hash
 * table: several times the size, and slower to make and to read. This takes them as they are.
 */
export const bareNode = (type: NodeType, attrs: Attrs, content: Fragment): Node =>
  new BareNode(type, attrs, content, Mark.none);

/** `Fragment.fromArray` would join neighbouring texts. */
export const unjoinedFragment = (children: readonly Node[]): Fragment => new BareFragment(children);

/** Some neighbouring children, and how many positions they take. */
export type Chunk = Pick<Fragment, "content" | "size" | "childCount">;

export const countOf = (chunks: readonly Chunk[]): number =>
  chunks.reduce((sum, { childCount }) => sum + childCount, 0);

/** `flatMap` takes many times as long. */
export function childrenIn(chunks: readonly Chunk[]): Node[] {
  const children = new Array<Node>(countOf(chunks));
  let index = 0;
  for (const { content } of chunks) for (const node of content) children[index++] = node;
  return children;
}

/** The child that an offset is in or before, and the offset at which it starts. */
export function childIn(chunks: readonly Chunk[], offset: number): { index: number; start: number } {
  let index = 0;
  let start = 0;
  for (const chunk of chunks) {
    if (chunk.size > 0 && start + chunk.size > offset) {
      const nodes = chunk.content;
      for (let at = 0; start + nodes[at]!.nodeSize <= offset; index++) start += nodes[at++]!.nodeSize;
      break;
    }
    index += chunk.childCount;
    start += chunk.size;
  }
  return { index, start };
}

class ChunkedFragment {
  readonly #chunks: readonly Chunk[];
  readonly #count: number;
  #children: Node[] | undefined;
  /** The chunk that was last read, and the index of its first child. The next reading is mostly near it. */
  #chunk = 0;
  #first = 0;

  constructor(
    readonly size: number,
    count: number,
    chunks: readonly Chunk[],
  ) {
    this.#count = count;
    this.#chunks = chunks;
  }

  get childCount(): number {
    return this.#count;
  }

  get content(): readonly Node[] {
    return (this.#children ??= childrenIn(this.#chunks));
  }

  get firstChild(): Node | null {
    return this.#chunks[0]?.content[0] ?? null;
  }

  get lastChild(): Node | null {
    return this.#chunks.at(-1)?.content.at(-1) ?? null;
  }

  child(index: number): Node {
    const child = this.maybeChild(index);
    if (!child) throw new RangeError(`There is no child ${index} among ${this.#count}.`);
    return child;
  }

  maybeChild(index: number): Node | null {
    if (index < 0 || index >= this.#count) return null;
    const chunks = this.#chunks;
    while (index < this.#first) this.#first -= chunks[--this.#chunk]!.childCount;
    while (index >= this.#first + chunks[this.#chunk]!.childCount)
      this.#first += chunks[this.#chunk++]!.childCount;
    return chunks[this.#chunk]!.content[index - this.#first]!;
  }

  /** ProseMirror resolves every position with this. */
  findIndex(offset: number): { index: number; offset: number } {
    if (offset < 0 || offset > this.size) throw new RangeError(`Offset ${offset} is outside the content.`);
    const { index, start } = childIn(this.#chunks, offset);
    return { index, offset: start };
  }
}

// `extends` would call the constructor, which takes the children.
Object.setPrototypeOf(ChunkedFragment.prototype, Fragment.prototype);

/** A fragment that lists its children only when all are asked for. A key seldom needs them. */
export const fragmentOfChunks = (chunks: readonly Chunk[], size: number, count: number): Fragment =>
  new ChunkedFragment(size, count, chunks) as unknown as Fragment;

export interface ChildSource {
  childrenOf(entry: number): readonly Node[];
}

class LazyFragment {
  #children: readonly Node[] | undefined;
  #source: ChildSource | undefined;
  readonly #entry: number;

  constructor(
    readonly size: number,
    source: ChildSource,
    entry: number,
  ) {
    this.#source = source;
    this.#entry = entry;
  }

  get content(): readonly Node[] {
    return this.#children ?? this.#build();
  }

  /** Lets go of the source, which is freed once every fragment has. */
  #build(): readonly Node[] {
    this.#children = this.#source!.childrenOf(this.#entry);
    this.#source = undefined;
    return this.#children;
  }
}

// `extends` would call the constructor, which takes the children.
Object.setPrototypeOf(LazyFragment.prototype, Fragment.prototype);

/** A fragment that knows its size, and asks for its children when they are first read. */
export const lazyFragment = (size: number, source: ChildSource, entry: number): Fragment =>
  size === 0 ? Fragment.empty : (new LazyFragment(size, source, entry) as unknown as Fragment);
