import { cached, firstIndex } from "../base/index.ts";
import type { StartTag } from "../xml/index.ts";

export type SubjectKind = "document" | "element" | "comment" | "instruction" | "cdata" | "reference";

export const NODE_STATES = [
  "hover",
  "focus",
  "focus-within",
  "-oxy-selected",
  "-oxy-selection-inside",
] as const;
export type NodeState = (typeof NODE_STATES)[number];

/**
 * A node other than text, with its place in the tree: what selectors are matched against.
 * Subjects are cheap and short-lived, and two of them may stand for one node.
 *
 * An entity reference is the parent of its content here, but selectors and counters look through it.
 */
export interface Subject {
  readonly kind: SubjectKind;
  /** Holds the target of an instruction and the name of an entity as `name`. */
  readonly tag: StartTag;
  /** The pseudo-classes that the pointer and the selection give it, while it is being drawn. */
  readonly states?: readonly NodeState[];
  /** The same object for as long as the node and everything in it is unchanged. */
  readonly identity: object;
  /** The same object through edits of what the node holds. */
  readonly lineage: object;
  /** With text counted. Left out where it is not quick to know. */
  readonly childCount?: number;
  /** Its place among its parent's children. Where those never change, any number that rises along siblings. */
  readonly index: number;
  readonly parent: Subject | undefined;
  readonly previousSibling: Subject | undefined;
  readonly nextSibling: Subject | undefined;
  readonly firstChild: Subject | undefined;
  readonly lastChild: Subject | undefined;
  /** Whether any of its own children is text. */
  readonly hasText: boolean;
  /** Where nodes are edited: how many of its first children are those of the version that had this `identity`. */
  childrenKeptFrom?(identity: object): number;
}

// The tree as selectors and counters see it: references are looked through, and only elements count.

export function parentOf(subject: Subject): Subject | undefined {
  let parent = subject.parent;
  while (parent?.kind === "reference") parent = parent.parent;
  return parent;
}

export function firstElementIn(parent: Subject): Subject | undefined {
  return elementFrom(parent.firstChild, "nextSibling");
}

export function nextElement(subject: Subject): Subject | undefined {
  return elementBeside(subject, "nextSibling");
}

export function previousElement(subject: Subject): Subject | undefined {
  return elementBeside(subject, "previousSibling");
}

type Direction = "nextSibling" | "previousSibling";

function elementBeside(subject: Subject, direction: Direction): Subject | undefined {
  const found = elementFrom(subject[direction], direction);
  if (found) return found;
  const { parent } = subject;
  return parent?.kind === "reference" ? elementBeside(parent, direction) : undefined;
}

function elementFrom(start: Subject | undefined, direction: Direction): Subject | undefined {
  for (let node = start; node; node = node[direction]) {
    if (node.kind === "element") return node;
    if (node.kind !== "reference") continue;
    const inner = elementFrom(direction === "nextSibling" ? node.firstChild : node.lastChild, direction);
    if (inner) return inner;
  }
  return undefined;
}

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
