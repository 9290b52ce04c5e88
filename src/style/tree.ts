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
    const inner = elementFrom(direction === "nextSibling" ? node.firstChild : node.lastChild, direction);
    if (inner) return inner;
  }
  return undefined;
}
