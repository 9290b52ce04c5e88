/** Ways through a tree, and its order. */
import { NO_NAME, NO_NODES, NODE_TYPE, plainName, XPathNode } from "../node.ts";
import { spend } from "./limits.ts";

/** Answers true to end the walk. */
export type Visit = (node: XPathNode) => boolean;
/** Visits nodes from the nearest on, and says whether the walk was ended. */
type Walk = (from: XPathNode, visit: Visit) => boolean;

/** An attribute or a namespace has a parent, but is no child of it. */
const isChild = ({ parent, nodeType }: XPathNode): boolean =>
  parent !== null && nodeType !== NODE_TYPE.attribute && nodeType !== NODE_TYPE.namespace;

function among(nodes: readonly XPathNode[], visit: Visit, start = 0, step = 1): boolean {
  for (let index = start; index >= 0 && index < nodes.length; index += step) {
    spend();
    if (visit(nodes[index]!)) return true;
  }
  return false;
}

const descendants: Walk = ({ children }, visit) => {
  spend(children.length);
  for (const child of children)
    if (visit(child) || (child.nodeType === NODE_TYPE.element && descendants(child, visit))) return true;
  return false;
};

const downwards: Walk = (node, visit) => visit(node) || descendants(node, visit);
const upwards: Walk = (node, visit) => visit(node) || ancestors(node, visit);
const ancestors: Walk = ({ parent }, visit) => parent !== null && upwards(parent, visit);

const backwards: Walk = (node, visit) =>
  among(node.children, (child) => backwards(child, visit), node.children.length - 1, -1) || visit(node);

const siblings = (node: XPathNode, visit: Visit, step: number): boolean =>
  isChild(node) && among(node.parent!.children, visit, node.index + step, step);

const following: Walk = (node, visit) =>
  (node.parent !== null && !isChild(node) && descendants(node.parent, visit)) ||
  upwards(node, (each) => siblings(each, (sibling) => downwards(sibling, visit), 1));

const knownNamespaces = new WeakMap<XPathNode, readonly XPathNode[]>();

function namespacesOf(element: XPathNode): readonly XPathNode[] {
  if (!element.tag) return NO_NODES;
  if (!knownNamespaces.has(element)) {
    const nodes = Object.entries(element.scope).map(([prefix, uri], index) => {
      const name = prefix ? plainName(prefix) : NO_NAME;
      return Object.assign(new XPathNode(NODE_TYPE.namespace, name, element, element.tree, element.at, uri), {
        index,
      });
    });
    knownNamespaces.set(element, nodes);
  }
  return knownNamespaces.get(element)!;
}

export const AXES = {
  child: (node, visit) => among(node.children, visit),
  attribute: (node, visit) => among(node.attributes, visit),
  namespace: (node, visit) => among(namespacesOf(node), visit),
  self: (node, visit) => visit(node),
  parent: ({ parent }, visit) => parent !== null && visit(parent),
  descendant: descendants,
  "descendant-or-self": downwards,
  ancestor: ancestors,
  "ancestor-or-self": upwards,
  "following-sibling": (node, visit) => siblings(node, visit, 1),
  "preceding-sibling": (node, visit) => siblings(node, visit, -1),
  following,
  preceding: (node, visit) =>
    upwards(node, (each) => siblings(each, (sibling) => backwards(sibling, visit), -1)),
} satisfies Record<string, Walk>;

export type Axis = keyof typeof AXES;

export const isReverse = (axis: Axis): boolean => /^(ancestor|preceding)/.test(axis);

const treeNumbers = new WeakMap<XPathNode, number>();
let treeCount = 0;

/** Trees are in the order in which they were first asked about. */
export function treeNumber(root: XPathNode): number {
  if (!treeNumbers.has(root)) treeNumbers.set(root, treeCount++);
  return treeNumbers.get(root)!;
}

/** An element's namespaces come first, then its attributes, then its children. */
const rankOf = ({ nodeType }: XPathNode): number =>
  nodeType === NODE_TYPE.namespace ? 0 : nodeType === NODE_TYPE.attribute ? 1 : 2;

export function compareOrder(one: XPathNode, other: XPathNode): number {
  let a = one;
  let b = other;
  while (a.depth > b.depth) a = a.parent!;
  while (b.depth > a.depth) b = b.parent!;
  if (a === b) return one.depth - other.depth;
  while (a.parent !== b.parent) {
    a = a.parent!;
    b = b.parent!;
  }
  return a.parent ? rankOf(a) - rankOf(b) || a.index - b.index : treeNumber(a) - treeNumber(b);
}

/** Without repetitions. Most paths give their nodes in order, so that is checked first. */
export function inDocumentOrder(nodes: readonly XPathNode[]): readonly XPathNode[] {
  spend(nodes.length);
  for (let index = 1; index < nodes.length; index++)
    if (compareOrder(nodes[index - 1]!, nodes[index]!) >= 0) return [...new Set(nodes)].sort(compareOrder);
  return nodes;
}
