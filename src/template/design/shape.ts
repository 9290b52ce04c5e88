/** The structure of some data, as its sample shows it, and the paths from one part of that to another. */
import type { XPathNode } from "../../query/index.ts";
import { DataNode } from "../data/tree.ts";
import { timeIn } from "../formats/dates.ts";
import type { Directives } from "../language/syntax.ts";

export interface Shape {
  /** That of an attribute starts with `@`. The document's is "". */
  readonly name: string;
  readonly parent: Shape | undefined;
  readonly children: Shape[];
  repeats: boolean;
  /** The first few that are not blank. */
  readonly values: string[];
}

/** Of a list, this many records are looked at. */
const MOST_SAMPLED = 500;
const MOST_VALUES = 50;

export function shapeOf(document: XPathNode): Shape {
  function learn(shape: Shape, node: XPathNode): void {
    const elements = (node instanceof DataNode ? node.fields : node.children).filter(({ tag }) => tag);
    const counts = new Map<string, number>();
    for (const child of [...node.attributes, ...elements]) {
      const name = child.tag ? child.localName : `@${child.localName}`;
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      if (count > MOST_SAMPLED) continue;
      let own = shape.children.find((each) => each.name === name);
      if (!own)
        shape.children.push((own = { name, parent: shape, children: [], repeats: false, values: [] }));
      own.repeats ||= count > 1 || (child instanceof DataNode && child.isListed);
      learn(own, child);
    }
    const value = elements.length === 0 && shape.values.length < MOST_VALUES && node.data.trim();
    if (value) shape.values.push(value);
  }
  const top: Shape = { name: "", parent: undefined, children: [], repeats: false, values: [] };
  learn(top, document);
  return top;
}

export const lineage = (shape: Shape): Shape[] =>
  shape.parent ? [...lineage(shape.parent), shape] : [shape];

export const shapesIn = (shape: Shape): Shape[] =>
  shape.children.flatMap((child) => [child, ...shapesIn(child)]);

export const isField = ({ children, values }: Shape): boolean => children.length === 0 || values.length > 0;

/** Those that a record has once, at any depth. */
export const fieldsOf = (record: Shape): Shape[] =>
  record.children
    .filter(({ repeats }) => !repeats)
    .flatMap((child) => [...(isField(child) ? [child] : []), ...fieldsOf(child)]);

/** The nearest lists in a record. */
export const listsOf = (record: Shape): Shape[] =>
  record.children.flatMap((child) => (child.repeats ? child : listsOf(child)));

/** Numbers that name something, and do not measure it. */
const CODE = /(^|[^a-z])(id|no|nr|num|number|code|zip|postcode|year|phone|account|sku|ean)$/;
/** Numbers that mean nothing when they are added up. */
const RATE = /(^|[^a-z])(price|rate|percent|age|month|quarter|day)$/;

const wordsOf = ({ name }: Pick<Shape, "name">): string =>
  name
    .replace(/^@|^(G|LIST)_/g, "")
    .replace(/(?<=\p{Ll})(?=\p{Lu})|[_.-]+/gu, " ")
    .trim()
    .toLowerCase();

export const labelOf = (shape: Pick<Shape, "name">): string =>
  wordsOf(shape).replace(/^./u, (letter) => letter.toUpperCase());

export function kindOf(shape: Shape): "number" | "date" | "text" {
  const are = (test: (value: string) => unknown): boolean =>
    shape.values.length > 0 && shape.values.every(test);
  if (are((value) => /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(value)) && !CODE.test(wordsOf(shape)))
    return "number";
  return are((value) => /^\d{4}-/.test(value) && timeIn(value)) ? "date" : "text";
}

export const isAmount = (shape: Shape): boolean => kindOf(shape) === "number" && !RATE.test(wordsOf(shape));

/** It shows every decimal place that the sample has. */
export function maskOf(shape: Shape): string | undefined {
  const kind = kindOf(shape);
  if (kind !== "number")
    return kind === "text"
      ? undefined
      : shape.values.some((value) => /T(?!00:00:00)/.test(value))
        ? "MEDIUM_TIME"
        : "MEDIUM";
  const places = Math.max(...shape.values.map((value) => value.split(".")[1]?.length ?? 0));
  return places === 0 ? "#,##0.##" : `#,##0.${"00".padEnd(Math.min(places, 6), "#")}`;
}

/** The steps down from the nearest shape that holds both, and how far up that is. */
export function stepsBetween(from: Shape, to: Shape): { up: number; down: Shape[] } {
  const [here, there] = [lineage(from), lineage(to)];
  const shared = here.filter((each, depth) => there[depth] === each).length;
  return { up: here.length - shared, down: there.slice(shared) };
}

export function pathBetween(from: Shape, to: Shape): string {
  const { up, down } = stepsBetween(from, to);
  // From the document, a name reaches into the root element.
  const steps = !from.parent && down.length > 1 && down[0]!.name !== down[1]!.name ? down.slice(1) : down;
  return [...Array<string>(up).fill(".."), ...steps.map(({ name }) => name)].join("/") || ".";
}

/** What the expressions at some place of a template start from. */
export interface Context {
  readonly shape: Shape;
  /** The innermost repeat has groups, so that a sum is that of the group. */
  readonly isGrouped: boolean;
}

function shapeAfter(start: Shape, path: string): Shape {
  const bare = path.replace(/\[[^\]]*\]/g, "").trim();
  let shape = bare.startsWith("/") ? lineage(start)[0]! : start;
  for (const name of bare.split(/\/|(?<=\w)\.(?=\w)/)) {
    const isNamed = (each: Shape): boolean => each.name === name;
    shape =
      (name === ".." ? shape.parent : (shape.children.find(isNamed) ?? shapesIn(shape).find(isNamed))) ??
      shape;
  }
  return shape;
}

/** `around` are the directives of the elements around the place, outermost first. */
export function contextIn(top: Shape, around: readonly Directives[]): Context {
  let context: Context = { shape: top, isGrouped: false };
  let columns = top;
  for (const directives of around) {
    const select = directives["for-each"];
    if (select !== undefined)
      context = { shape: shapeAfter(context.shape, select), isGrouped: directives["group-by"] !== undefined };
    if (directives.columns !== undefined) columns = shapeAfter(context.shape, directives.columns);
    if (directives["for-each-column"] !== undefined) context = { shape: columns, isGrouped: true };
  }
  return context;
}
