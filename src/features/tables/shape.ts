/** Says what some elements should be, and gets there with the fewest and smallest primitives. */
import { Fragment, type Node } from "prosemirror-model";
import { firstIndex, type Progressing } from "../../base/index.ts";
import { type Edit, nameLike } from "../../edit/index.ts";
import {
  createNode,
  type Cursor,
  layoutOf,
  renamed,
  withAttribute,
  withLayout,
  withoutAttribute,
} from "../../model/index.ts";
import { attributeValue, parseStartTag } from "../../xml/index.ts";

/** Null removes an attribute; undefined leaves it as it is. */
export type Attributes = Readonly<Record<string, string | null | undefined>>;

export interface Shape {
  /** The element that it is now; none for a new one. */
  readonly origin?: Cursor;
  /** A local name. */
  readonly name?: string;
  readonly attributes?: Attributes;
  readonly parts?: Parts;
}

/** Some of an element's children, and what they become. Its other children are left alone. */
export interface Parts {
  /** In document order. */
  readonly old: readonly Cursor[];
  readonly wanted: readonly Shape[];
}

/** Works from the end backwards, so that the cursors that it has not reached yet stay true. */
export function* reshape(edit: Edit, element: Cursor, shape: Shape, whole = element): Progressing<void> {
  if (shape.parts) yield* arrange(edit, element, shape.parts, whole);
  retag(edit, element, shape);
}

/** Gives an element the name and the attributes of a shape. */
export function retag(edit: Edit, element: Cursor, shape: Shape): void {
  edit.retag(element, rawTag(edit, { ...shape, origin: element }, element));
}

/** Progress is told as a share of `whole`. */
function* arrange(edit: Edit, parent: Cursor, { old, wanted }: Parts, whole: Cursor): Progressing<void> {
  const indexes = new Map(old.map((child, index) => [child.pos, index]));
  const oldIndexes = wanted.map(({ origin }) => (origin && indexes.get(origin.pos)) ?? -1);
  const staying = longestRisingRun(oldIndexes);
  const shapes = new Map([...staying].map((index) => [oldIndexes[index]!, wanted[index]!]));
  // By the index of the old child that they follow.
  const arrivals = new Map<number, Node[]>([[-1, []]]);
  let previous = -1;
  const progressAt = (pos: number): number => (whole.end - pos) / whole.node.nodeSize;
  for (const [index, shape] of wanted.entries()) {
    if (staying.has(index)) {
      arrivals.set((previous = oldIndexes[index]!), []);
    } else {
      arrivals.get(previous)!.push(build(edit, shape, parent));
      yield progressAt(parent.end);
    }
  }
  const insert = (pos: number, nodes: Node[] = []): void => {
    if (nodes.length > 0) edit.insert(pos, Fragment.fromArray(nodes));
  };
  if (old.length === 0) return insert(parent.contentEnd, arrivals.get(-1));
  for (let index = old.length - 1; index >= 0; index--) {
    const [child, shape] = [old[index]!, shapes.get(index)];
    // What replaces the first child comes before that goes, and so can take its indentation.
    insert(child.end, arrivals.get(index === 0 && !shape ? -1 : index));
    if (shape) yield* reshape(edit, child, shape, whole);
    else edit.remove(child.pos, child.end);
    // A cell is too little for a step.
    if (!shape || shape.parts) yield progressAt(child.pos);
  }
  if (shapes.has(0)) insert(old[0]!.pos, arrivals.get(-1));
}

/** The indexes of the most values that are already in order. Negative values take no part. */
function longestRisingRun(values: readonly number[]): Set<number> {
  const ends: number[] = [];
  const before: (number | undefined)[] = [];
  values.forEach((value, index) => {
    if (value < 0) return;
    const low = firstIndex(ends, (end) => values[end]! >= value);
    before[index] = ends[low - 1];
    ends[low] = index;
  });
  const run = new Set<number>();
  for (let index = ends.at(-1); index !== undefined; index = before[index]) run.add(index);
  return run;
}

function build(edit: Edit, shape: Shape, parent: Cursor): Node {
  const { origin, parts } = shape;
  const raw = rawTag(edit, shape, parent);
  const tag = raw === origin?.tag.raw ? origin.tag : parseStartTag(raw, parent.scope, edit.context.dtd);
  const built = parts?.wanted.map((part) => build(edit, part, origin ?? parent)) ?? [];
  if (!origin) return createNode("element", tag, built);
  // The new parts take the places, and the indentation, of the old ones.
  const replaced = new Set(parts?.old.map(({ node }) => node));
  const children = origin.node.children.flatMap((child) =>
    replaced.has(child)
      ? built.splice(0, 1).map((part) => withLayout(part, { before: layoutOf(child).before }))
      : child,
  );
  const layout = layoutOf(origin.node);
  const endTag = tag.name === origin.tag.name ? layout.endTag : "";
  return createNode("element", tag, [...children, ...built], { ...layout, before: "", after: "", endTag });
}

function rawTag(edit: Edit, { origin, name, attributes = {} }: Shape, parent: Cursor): string {
  const qualified = nameLike(origin ?? parent, name!);
  let raw = origin?.tag.raw ?? `<${qualified}/>`;
  if (origin && name && name !== origin.tag.localName) raw = renamed(raw, qualified);
  for (const [attribute, value] of Object.entries(attributes)) {
    if (value === undefined || (value ?? undefined) === (origin && attributeValue(origin.tag, attribute)))
      continue;
    raw =
      value === null
        ? withoutAttribute(raw, attribute)
        : withAttribute(raw, attribute, value, edit.context.codec);
  }
  return raw;
}
