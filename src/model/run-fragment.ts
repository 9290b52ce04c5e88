import { Fragment, type Node } from "prosemirror-model";

/** Some neighbouring children, and how many positions they take. */
export type Run = Pick<Fragment, "content" | "size">;

export const countOf = (runs: readonly Run[]): number =>
  runs.reduce((sum, { content }) => sum + content.length, 0);

/** `flatMap` takes many times as long. */
export function childrenIn(runs: readonly Run[]): Node[] {
  const children = new Array<Node>(countOf(runs));
  let index = 0;
  for (const { content } of runs) for (const node of content) children[index++] = node;
  return children;
}

/** The child that an offset is in or before, and the offset at which it starts. */
export function childIn(runs: readonly Run[], offset: number): { index: number; start: number } {
  let index = 0;
  let start = 0;
  for (const run of runs) {
    if (run.size > 0 && start + run.size > offset) {
      const nodes = run.content;
      for (let at = 0; start + nodes[at]!.nodeSize <= offset; index++) start += nodes[at++]!.nodeSize;
      break;
    }
    index += run.content.length;
    start += run.size;
  }
  return { index, start };
}

class RunFragment {
  readonly #runs: readonly Run[];
  readonly #count: number;
  #children: Node[] | undefined;
  /** The run that was last read, and the index of its first child. The next reading is mostly near it. */
  #run = 0;
  #first = 0;

  constructor(
    readonly size: number,
    count: number,
    runs: readonly Run[],
  ) {
    this.#count = count;
    this.#runs = runs;
  }

  get childCount(): number {
    return this.#count;
  }

  get content(): readonly Node[] {
    return (this.#children ??= childrenIn(this.#runs));
  }

  get firstChild(): Node | null {
    return this.#runs[0]?.content[0] ?? null;
  }

  get lastChild(): Node | null {
    return this.#runs.at(-1)?.content.at(-1) ?? null;
  }

  child(index: number): Node {
    const child = this.maybeChild(index);
    if (!child) throw new RangeError(`There is no child ${index} among ${this.#count}.`);
    return child;
  }

  maybeChild(index: number): Node | null {
    if (index < 0 || index >= this.#count) return null;
    const runs = this.#runs;
    while (index < this.#first) this.#first -= runs[--this.#run]!.content.length;
    while (index >= this.#first + runs[this.#run]!.content.length)
      this.#first += runs[this.#run++]!.content.length;
    return runs[this.#run]!.content[index - this.#first]!;
  }

  /** ProseMirror resolves every position with this. */
  findIndex(offset: number): { index: number; offset: number } {
    if (offset < 0 || offset > this.size) throw new RangeError(`Offset ${offset} is outside the content.`);
    const { index, start } = childIn(this.#runs, offset);
    return { index, offset: start };
  }
}

// `extends` would call the constructor, which takes the children.
Object.setPrototypeOf(RunFragment.prototype, Fragment.prototype);

/** A fragment that lists its children only when all are asked for. A key seldom needs them. */
export const fragmentOfRuns = (runs: readonly Run[], size: number, count: number): Fragment =>
  new RunFragment(size, count, runs) as unknown as Fragment;
