import { Fragment, type Node } from "prosemirror-model";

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
