import { firstIndex } from "../base/index.ts";
import { cached } from "./cached.ts";
import type { Subject } from "./subject.ts";
import { firstElementIn } from "./tree.ts";

/**
 * A total over the child elements of one parent, kept for each of them so that a long list is added
 * up once. Asked about a later version of the parent, it keeps the totals from before the change.
 */
export class RunningTotal<Total> {
  /** The children that have been added, by index, and the total after each. */
  private readonly indexes: number[] = [];
  private readonly totals: Total[] = [];
  /** Of the version of the parent that the totals are for. */
  private identity: object | undefined;
  /** For the children of an entity reference, by its index. */
  private readonly inReferences = new Map<number, RunningTotal<Total>>();

  constructor(
    private readonly initial: Total,
    private readonly add: (total: Total, element: Subject) => Total,
  ) {}

  /** The total of the elements before a node. */
  before(subject: Subject): Total {
    return this.within(subject.parent!).upTo(subject.previousSibling);
  }

  all(parent: Subject): Total {
    return this.follow(parent).upTo(parent.lastChild);
  }

  private within(holder: Subject): RunningTotal<Total> {
    if (holder.kind !== "reference") return this.follow(holder);
    const outer = this.within(holder.parent!);
    const make = (): RunningTotal<Total> => new RunningTotal(outer.upTo(holder.previousSibling), this.add);
    return cached(outer.inReferences, holder.index, make).follow(holder);
  }

  private follow(parent: Subject): this {
    const old = this.identity;
    this.identity = parent.identity;
    const same = old && old !== parent.identity ? parent.childrenKeptFrom?.(old) : undefined;
    if (same === undefined) return this;
    // One more goes, since the element before a change may have become the last or ceased to be.
    this.indexes.length = this.totals.length = Math.max(this.countUpTo(same - 1) - 1, 0);
    this.inReferences.clear();
    return this;
  }

  private upTo(last: Subject | undefined): Total {
    const done = this.indexes.at(-1) ?? -1;
    const missing: Subject[] = [];
    for (let node = last; node && node.index > done; node = node.previousSibling) {
      if (node.kind === "element" || (node.kind === "reference" && firstElementIn(node))) missing.push(node);
    }
    for (const node of missing.reverse()) {
      this.totals.push(this.plus(this.totals.at(-1) ?? this.initial, node));
      this.indexes.push(node.index);
    }
    const count = last ? this.countUpTo(last.index) : 0;
    return count > 0 ? this.totals[count - 1]! : this.initial;
  }

  private plus(earlier: Total, node: Subject): Total {
    if (node.kind === "element") return this.add(earlier, node);
    let total = earlier;
    for (let child = node.firstChild; child; child = child.nextSibling) total = this.plus(total, child);
    return total;
  }

  /** How many of the children that have been added have at most this index. */
  private countUpTo(index: number): number {
    return firstIndex(this.indexes, (each) => each > index);
  }
}
