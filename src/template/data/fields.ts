/**
 * What a plain name finds. It is XPath's child first, and only where there is none does it reach further: to an
 * attribute, into the root element, and down the levels of a dotted name. It never reaches into an outer record
 * unless it names that, for a line that lacks a discount would then print its invoice's.
 */
import { cached } from "../../base/index.ts";
import { type FindField, type Item, spend, type XPathNode } from "../../query/index.ts";
import { RowNode, type Rows } from "./rows.ts";
import { DataNode, type DataTree } from "./tree.ts";

const NONE: readonly XPathNode[] = [];

/** Each of a long list's records may ask its parent for a field, so such a list is searched once for each name. */
const LONG_LIST = 64;
const searched = new WeakMap<readonly XPathNode[], Map<string, readonly XPathNode[]>>();

function named(nodes: readonly XPathNode[], name: string): readonly XPathNode[] {
  return nodes.length < LONG_LIST ? search(nodes, name) : remembered(nodes, name);
}

const remembered = (nodes: readonly XPathNode[], name: string): readonly XPathNode[] =>
  cached(
    cached(searched, nodes, () => new Map()),
    name,
    () => (nodes.every((node) => node.xmlName.localName === name) ? nodes : search(nodes, name)),
  );

function search(nodes: readonly XPathNode[], name: string): readonly XPathNode[] {
  let found: XPathNode[] | undefined;
  spend(nodes.length);
  for (const node of nodes) {
    if (node.xmlName.localName !== name) continue;
    if (found) found.push(node);
    else found = [node];
  }
  return found ?? NONE;
}

const childrenOf = (node: XPathNode): readonly XPathNode[] =>
  node instanceof DataNode ? node.fields : node.children;

function fieldOf(node: XPathNode, name: string): readonly XPathNode[] {
  const children =
    node instanceof RowNode && node.tree.isRecord(node.at)
      ? node.tree.nodesIn(node, false, node.tree.ids.get(name) ?? -1)
      : named(childrenOf(node), (node.tree as DataTree).spellingOf?.(name) ?? name);
  return children.length > 0 ? children : named(node.attributes, name);
}

function attributeOf(node: XPathNode, name: string): readonly XPathNode[] {
  return (node.tree as DataTree).isXml === false ? fieldOf(node, name) : named(node.attributes, name);
}

function dotted(node: XPathNode, levels: readonly string[]): readonly XPathNode[] {
  const down = (start: XPathNode, names: readonly string[]): readonly XPathNode[] =>
    names.reduce<readonly XPathNode[]>(
      (nodes, name) => nodes.flatMap((each) => fieldOf(each, name)),
      [start],
    );
  const found = down(node, levels);
  if (found.length > 0) return found;
  for (let level: XPathNode | null = node; level; level = level.parent)
    if (level.localName === levels[0]) return down(level, levels.slice(1));
  return NONE;
}

const below = (node: XPathNode, name: string): readonly XPathNode[] =>
  childrenOf(node).flatMap((child) => (spend(), child.localName === name ? child : below(child, name)));

/** `step` is a name, or `@` and a name. `isDeep`: at last it is sought at any depth, as XML Publisher does. */
export function fieldFinder(step: string, isDeep = false): FindField {
  const isAttribute = step.startsWith("@");
  const name = isAttribute ? step.slice(1) : step;
  const levels = name.split(".");
  const find: FindField = (node) => {
    const found = isAttribute ? attributeOf(node, name) : fieldOf(node, name);
    if (found.length > 0) return found;
    const root = node.parent === null && node.children.find(({ tag }) => tag);
    return root ? find(root) : levels.length > 1 && !isAttribute ? dotted(node, levels) : NONE;
  };
  if (!isDeep || isAttribute) return find;
  return (node) => {
    const found = find(node);
    return found.length > 0 ? found : below(node, name);
  };
}

/** Reads what `fieldFinder` finds, where that is one plain value and can be had without a node. */
export class PlainField {
  /** The data that was last read, by its names. A template must not keep all of it. */
  private ids: Rows["ids"] | undefined;
  private id = -1;

  constructor(private readonly step: string) {}

  textIn(item: Item): string | undefined {
    const row = this.rowIn(item);
    return row ? (item as RowNode).tree.textOf(row) : undefined;
  }

  /** NaN for what is not a short, plain number. */
  millionthsIn(item: Item): number {
    const row = this.rowIn(item);
    return row ? (item as RowNode).tree.millionthsOf(row) : NaN;
  }

  private rowIn(item: Item): number {
    if (!(item instanceof RowNode) || !item.tree.isRecord(item.at)) return 0;
    const { tree } = item;
    if (tree.ids !== this.ids) this.id = (this.ids = tree.ids).get(this.step) ?? -1;
    return tree.onlyField(item.at, this.id);
  }
}
