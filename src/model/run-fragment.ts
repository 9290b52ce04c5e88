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

/** After this many searches through the runs, listing the children is cheaper. */
const MOST_SEARCHES = 64;

class RunFragment {
  readonly #runs: readonly Run[];
  readonly #count: number;
  #children: Node[] | undefined;
  #searches = 0;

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

  child(index: number): Node {
    const child = this.maybeChild(index);
    if (!child) throw new RangeError(`There is no child ${index} among ${this.#count}.`);
    return child;
  }

  maybeChild(index: number): Node | null {
    if (this.#children || ++this.#searches > MOST_SEARCHES) return this.content[index] ?? null;
    let rest = index;
    for (const { content } of this.#runs) {
      if (rest < content.length) return content[rest] ?? null;
      rest -= content.length;
    }
    return null;
  }
}

// `extends` would call the constructor, which takes the children.
Object.setPrototypeOf(RunFragment.prototype, Fragment.prototype);

/** A fragment that lists its children only when all are asked for. Between two steps of one edit, they seldom are. */
export const fragmentOfRuns = (runs: readonly Run[], size: number, count: number): Fragment =>
  new RunFragment(size, count, runs) as unknown as Fragment;
