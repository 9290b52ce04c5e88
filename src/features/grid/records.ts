/** Reads repeating elements as rows and columns. What a row has is kept by its node, so an edit costs one row's reading. */
import type { Node } from "prosemirror-model";
import { addTo, cached, firstIndex } from "../../base/index.ts";
import { type Cursor, isElement, kindOf, rootElement, stringValue, tagOf } from "../../model/index.ts";
import { attributeValue, isBlank, XMLNS_NAMESPACE } from "../../xml/index.ts";

/** The children of `parent` that have this name. */
export interface List {
  readonly parent: Cursor;
  readonly name: string;
}

export interface Column {
  /** Such as `price/@currency`. That of a row's own text is `.`. */
  readonly key: string;
  /** The names of the elements that lead to it from the row. */
  readonly path: readonly string[];
  readonly attribute?: string;
}

export interface Cell {
  /** `missing` can be typed in, as `text` can. `markup` needs the page, and `list` a grid of its own. */
  readonly kind: "text" | "missing" | "markup" | "list";
  readonly text: string;
  /** The element that holds it, or for one that is missing the innermost that is there. */
  readonly element: Cursor;
  /** For a list: the rows of its grid. */
  readonly list?: List;
}

/** Deeper leaves, and further columns, are left to the page. */
const MOST_LEVELS = 3;
const MOST_COLUMNS = 200;
const MOST_LISTS = 50;
const ITEMS_SHOWN = 5;
/** These end the key of a field that repeats, and of an element that has nothing in it. */
const [REPEATS, IS_EMPTY] = ["*", "?"];

const hasText = (node: Node): boolean => node.children.some((child) => child.isText && !isBlank(child.text!));

function groupsIn(node: Node): Map<string, Node[]> {
  const groups = new Map<string, Node[]>();
  if (!hasText(node))
    for (const child of node.children) if (isElement(child)) addTo(groups, tagOf(child).name, child);
  return groups;
}

function keysIn(node: Node, path: string, level: number): string[] {
  const attributes = tagOf(node).attributes.filter(({ namespace }) => namespace !== XMLNS_NAMESPACE);
  const own = attributes.map(({ name }) => `${path}@${name}`);
  const groups = level < MOST_LEVELS ? [...groupsIn(node)] : [];
  if (groups.length === 0) {
    if (node.content.size === 0) return own.length > 0 ? own : [(path.slice(0, -1) || ".") + IS_EMPTY];
    return path ? [path.slice(0, -1), ...own] : [...own, "."];
  }
  const inner = groups.flatMap(([name, [first, second]]) =>
    second ? path + name + REPEATS : keysIn(first!, `${path}${name}/`, level + 1),
  );
  return [...own, ...inner];
}

const shapes = new WeakMap<Node, string>();

/** Each key follows the one that it follows where it is first met, so the columns keep the order of the elements. */
function columnsOf(rows: readonly Node[]): Column[] {
  const keys: string[] = [];
  const [lists, filled] = [new Set<string>(), new Set<string>()];
  for (const shape of new Set(rows.map((row) => cached(shapes, row, () => keysIn(row, "", 0).join(" "))))) {
    let place = 0;
    for (const marked of shape.split(" ")) {
      const key = marked.replace(/[*?]$/, "");
      if (marked.endsWith(REPEATS)) lists.add(key);
      if (!marked.endsWith(IS_EMPTY)) filled.add(key);
      if (!keys.includes(key) && keys.length < MOST_COLUMNS) keys.splice(place, 0, key);
      place = Math.max(place, keys.indexOf(key) + 1);
    }
  }
  // A row with one item of a list, or with none, has no columns of its own for that.
  const isCovered = (key: string): boolean =>
    [...lists].some((list) => key.startsWith(`${list}/`) || list.startsWith(`${key}/`));
  // An empty element is no field if others of its kind have fields.
  const isHolder = (key: string): boolean =>
    !filled.has(key) && keys.some((other) => (key === "." ? other !== key : other.startsWith(`${key}/`)));
  return keys
    .filter((key) => !isCovered(key) && !isHolder(key))
    .map((key) => {
      const [elements, attribute] = key.split("@") as [string, string?];
      return { key, path: elements.split("/").filter((name) => name && name !== "."), attribute };
    });
}

export const childrenNamed = (parent: Cursor, name: string): Cursor[] =>
  [...parent.children()].filter(({ kind, tag }) => kind === "element" && tag.name === name);

/** The node whose content is an element's text: itself, or its one CDATA section. Nothing if it holds other markup. */
export function textHolder(element: Cursor): Cursor | undefined {
  const { firstChild, node } = element;
  if (!firstChild) return element;
  return node.childCount === 1 && kindOf(firstChild.node) === "cdata" ? firstChild : undefined;
}

export function cellOf(row: Cursor, { path, attribute }: Column): Cell {
  let element = row;
  for (const [level, name] of path.entries()) {
    const items = childrenNamed(element, name);
    if (items.length === 0) return { kind: "missing", text: "", element };
    const isRecord = level === path.length - 1 && !attribute && groupsIn(items[0]!.node).size > 0;
    if (items.length > 1 || isRecord) {
      const isPlain = items.length <= ITEMS_SHOWN && items.every(({ node }) => hasText(node));
      const text = isPlain
        ? items.map(({ node }) => stringValue(node)).join(", ")
        : `${items.length} × ${name}`;
      return { kind: "list", text, element: items[0]!, list: { parent: element, name } };
    }
    element = items[0]!;
  }
  if (!attribute)
    return { kind: textHolder(element) ? "text" : "markup", text: stringValue(element.node), element };
  const text = attributeValue(element.tag, attribute);
  return { kind: text === undefined ? "missing" : "text", text: text ?? "", element };
}

/** One list in one version of a document. */
export class RecordGrid {
  readonly columns: readonly Column[];
  private readonly indexes: number[] = [];
  private readonly positions: number[] = [];

  constructor(readonly list: List) {
    const rows: Node[] = [];
    let pos = list.parent.contentStart;
    for (const [index, child] of list.parent.node.children.entries()) {
      if (isElement(child) && tagOf(child).name === list.name) {
        rows.push(child);
        this.indexes.push(index);
        this.positions.push(pos);
      }
      pos += child.nodeSize;
    }
    this.columns = columnsOf(rows);
  }

  get height(): number {
    return this.indexes.length;
  }

  row(index: number): Cursor {
    return this.list.parent.child(this.indexes[index]!, this.positions[index]!);
  }

  cell(row: number, column: number): Cell {
    return cellOf(this.row(row), this.columns[column]!);
  }

  /** The row that a position is in, or else the nearest before it. */
  rowAt(pos: number): number {
    return Math.max(firstIndex(this.positions, (start) => start > pos) - 1, 0);
  }
}

/** The lists that lie in no other, the longest first. */
export function listsIn(root: Cursor): List[] {
  const found: (List & { length: number })[] = [];
  const waiting = [rootElement(root)];
  for (const parent of waiting) {
    for (const [name, { length }] of groupsIn(parent.node)) {
      if (length > 1) found.push({ parent, name, length });
      else waiting.push(childrenNamed(parent, name)[0]!);
    }
  }
  return found.sort((a, b) => b.length - a.length).slice(0, MOST_LISTS);
}

/** The innermost list that has a node in one of its rows. */
export function listAround(node: Cursor): List | undefined {
  for (const { kind, tag, parent } of node.ancestry())
    if (kind === "element" && groupsIn(parent!.node).get(tag.name)?.[1])
      return { parent: parent!, name: tag.name };
  return undefined;
}
