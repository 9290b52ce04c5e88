/** The tree as selectors and counters see it: references are looked through, and only elements count. */
import type { Subject } from "./subject.ts";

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
    const inner = elementFrom(direction === "nextSibling" ? node.firstChild : lastChildOf(node), direction);
    if (inner) return inner;
  }
  return undefined;
}

function lastChildOf(parent: Subject): Subject | undefined {
  let last = parent.firstChild;
  while (last?.nextSibling) last = last.nextSibling;
  return last;
}

/** Marks an identity that stands in several places under one parent, as a pasted copy may. */
const REPEATED = -1;

interface ChildIndex {
  readonly count: number;
  readonly positions: ReadonlyMap<object, number>;
}

const childIndexes = new WeakMap<object, ChildIndex>();

function childIndexOf(parent: Subject): ChildIndex {
  let index = childIndexes.get(parent.identity);
  if (!index) {
    const positions = new Map<object, number>();
    let count = 0;
    for (let child = firstElementIn(parent); child; child = nextElement(child), count++) {
      positions.set(child.identity, positions.has(child.identity) ? REPEATED : count);
    }
    index = { count, positions };
    childIndexes.set(parent.identity, index);
  }
  return index;
}

/** How many elements precede the subject under its parent. */
function positionOf(subject: Subject, parent: Subject): number {
  const { positions } = childIndexOf(parent);
  let steps = 0;
  for (let node: Subject | undefined = subject; node; node = previousElement(node), steps++) {
    const position = positions.get(node.identity) ?? REPEATED;
    if (position !== REPEATED) return position + steps;
  }
  return steps - 1;
}

/** A total over the child elements of one parent, kept for each position so that a long run is added up once. */
export class RunningTotal<Total> {
  private readonly totals: Total[];

  constructor(
    initial: Total,
    private readonly add: (total: Total, element: Subject) => Total,
  ) {
    this.totals = [initial];
  }

  /** The total of the elements before `subject`, a child of `parent`. */
  before(subject: Subject, parent: Subject): Total {
    let previous = previousElement(subject);
    const position = previous ? positionOf(previous, parent) + 1 : 0;
    const missing: Subject[] = [];
    while (previous && this.totals.length + missing.length <= position) {
      missing.push(previous);
      previous = previousElement(previous);
    }
    for (const element of missing.reverse()) this.totals.push(this.add(this.totals.at(-1)!, element));
    return this.totals[position]!;
  }

  /** The total of all the child elements of `parent`. */
  all(parent: Subject): Total {
    if (this.totals.length <= childIndexOf(parent).count) {
      let position = 1;
      for (let child = firstElementIn(parent); child; child = nextElement(child), position++) {
        if (position === this.totals.length) this.totals.push(this.add(this.totals.at(-1)!, child));
      }
    }
    return this.totals.at(-1)!;
  }
}
