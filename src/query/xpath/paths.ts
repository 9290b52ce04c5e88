/**
 * Steps, paths and predicates. Rules ask the same of thousands of nodes, so three things keep them from
 * reading a document once for each: a walk ends as soon as its answer is known; a value that depends
 * only on the document is kept (see the compiler); and `[key = value]` on such a sequence uses an index.
 */
import { XPathNode } from "../node.ts";
import { AXES, inDocumentOrder, isReverse } from "./axes.ts";
import { COMPARATORS, compareAtoms, comparedText, LONG_SEQUENCE } from "./compare.ts";
import type { Context, Evaluate, Test } from "./context.ts";
import { fail } from "./fault.ts";
import { spend } from "./limits.ts";
import { type Expression, givesNodes, ignoresPosition, type Of, USES, usesOf } from "./syntax.ts";
import { ANY_NODE } from "./type-parser.ts";
import { append, describe, EMPTY, isTrue, type Item, numberIn, type Sequence, toDouble } from "./values.ts";

export interface Compiler {
  compile(expression: Expression): Evaluate;
  /** For the effective boolean value, which is often known sooner than the value. */
  compileTest(expression: Expression): Test;
}

type Filter = (items: Sequence, context: Context) => Sequence;

/** With `most`, the result may lack the nodes after the nearest so many. */
export function compileStep(
  { axis, test, find, operands }: Of<"step">,
  compiler: Compiler,
  most = Infinity,
): Evaluate {
  if (find && operands.length === 0) return (context) => find(context.node);
  if (find) {
    const filters = operands.map((predicate) => compileFilter(predicate, compiler));
    return (context) =>
      filters.reduce<Sequence>((items, filter) => filter(items, context), find(context.node));
  }
  if (operands.length === 0 && (axis === "child" || axis === "attribute")) {
    return (context) => {
      const nodes = axis === "child" ? context.node.children : context.node.attributes;
      let found: XPathNode[] | undefined;
      spend(nodes.length);
      for (const node of nodes) {
        if (!test(node)) continue;
        if (found) found.push(node);
        else found = [node];
        if (found.length === most) break;
      }
      return found ?? EMPTY;
    };
  }
  const plainCount = operands.findIndex((predicate) => !ignoresPosition(predicate));
  const [plain, rest] =
    plainCount < 0 ? [operands, []] : [operands.slice(0, plainCount), operands.slice(plainCount)];
  const conditions = plain.map((predicate) => compiler.compileTest(predicate));
  const filters = rest.map((predicate) => compileFilter(predicate, compiler));
  const limit = !rest[0]
    ? most
    : rest[0].kind === "literal" && typeof rest[0].value === "bigint"
      ? Number(rest[0].value)
      : Infinity;
  const [walk, isBackwards] = [AXES[axis], isReverse(axis)];
  return (context) => {
    const found: Item[] = [];
    const inner = conditions.length > 0 ? context.inner(1) : context;
    walk(context.node, (node) => {
      if (!test(node)) return false;
      for (const holds of conditions) {
        inner.focus = node;
        if (!holds(inner)) return false;
      }
      return found.push(node) >= limit;
    });
    let items: Sequence = found;
    for (const filter of filters) items = filter(items, context);
    return isBackwards && items.length > 1 ? items.toReversed() : items;
  };
}

export function compileFilter(predicate: Expression, compiler: Compiler): Filter {
  const isPlain = ignoresPosition(predicate);
  if (isPlain) return withIndex(predicate, compiler, filterBy(compiler.compileTest(predicate)));
  const evaluate = compiler.compile(predicate);
  const positionIn = (value: Sequence): number | undefined => {
    const number = value.length === 1 ? numberIn(value[0]!) : undefined;
    if (number === undefined) return undefined;
    const position = Math.trunc(toDouble(number));
    return compareAtoms(number, position, false) === 0 ? position : NaN;
  };
  if (usesOf(predicate) & ~USES.more) {
    return filterBy((inner) => {
      const value = evaluate(inner);
      const position = positionIn(value);
      return position === undefined ? isTrue(value) : position === inner.position;
    });
  }
  return (items, context) => {
    if (items.length === 0) return items;
    const value = evaluate(context);
    const position = positionIn(value);
    if (position === undefined) return isTrue(value) ? items : EMPTY;
    return position >= 1 ? items.slice(position - 1, position) : EMPTY;
  };
}

const filterBy =
  (holds: Test): Filter =>
  (items, context) => {
    const inner = context.inner(items.length);
    return items.filter((item) => {
      spend();
      inner.focus = item;
      inner.position++;
      return holds(inner);
    });
  };

/** A sequence that `[key = value]` is asked of a second time is indexed by its keys, if those are strings. */
function withIndex(predicate: Expression, compiler: Compiler, scan: Filter): Filter {
  if (predicate.kind !== "generalComparison" || predicate.comparator !== COMPARATORS.eq) return scan;
  const key = predicate.operands.find((operand) => usesOf(operand) === USES.item);
  const value = predicate.operands.find((operand) => usesOf(operand) === USES.more);
  if (!key || !value) return scan;
  // Compiled when first needed, or nested predicates would be compiled twice at each level.
  let sides: [keysOf: Evaluate, valuesOf: Evaluate] | undefined;
  const indexes = new WeakMap<Sequence, Map<string | undefined, number[]> | undefined>();
  return (items, context) => {
    if (items.length < LONG_SEQUENCE) return scan(items, context);
    if (!indexes.has(items)) return (indexes.set(items, undefined), scan(items, context));
    const [keysOf, valuesOf] = (sides ??= [compiler.compile(key), compiler.compile(value)]);
    const index = indexes.get(items) ?? indexBy(items, keysOf, context);
    indexes.set(items, index);
    const texts = valuesOf(context).map(comparedText);
    if (index.has(undefined) || texts.includes(undefined)) return scan(items, context);
    const places = [...new Set(texts.flatMap((text) => index.get(text) ?? []))];
    spend(places.length);
    return places.sort((a, b) => a - b).map((place) => items[place]!);
  };
}

function indexBy(items: Sequence, keysOf: Evaluate, context: Context): Map<string | undefined, number[]> {
  const index = new Map<string | undefined, number[]>();
  const inner = context.inner(items.length);
  items.forEach((item, place) => {
    inner.focus = item;
    for (const key of keysOf(inner).map(comparedText))
      if (!index.get(key)?.push(place)) index.set(key, [place]);
  });
  return index;
}

const isEveryNode = (step: Expression | undefined): boolean =>
  step?.kind === "step" &&
  step.axis === "descendant-or-self" &&
  step.test === ANY_NODE &&
  step.operands.length === 0;

/** A path that gives the same nodes and is quicker, if there is one. */
export function simplerPath({ operands }: Expression): Expression | undefined {
  const [left, right] = operands as [Expression, Expression];
  if (right.kind !== "step" || !right.operands.every(ignoresPosition)) return undefined;
  if (right.axis === "child" && left.kind === "path" && isEveryNode(left.operands[1]))
    return { kind: "path", operands: [left.operands[0]!, { ...right, axis: "descendant", find: undefined }] };
  // With the predicate that varies taken out, the rest can be kept.
  if (usesOf(left) !== USES.root || !(usesOf(right) & USES.more)) return undefined;
  const rest: Expression = {
    kind: "path",
    operands: [left, { ...right, operands: right.operands.slice(0, -1) }],
  };
  return { kind: "filter", operands: [rest, right.operands.at(-1)!] };
}

export const asStart = (item: Item): XPathNode =>
  item instanceof XPathNode ? item : fail("XPTY0019", `a path cannot go on from ${describe([item])}`);

export function compilePath({ operands }: Expression, compiler: Compiler): Evaluate {
  const [left, right] = operands.map((operand) => compiler.compile(operand)) as [Evaluate, Evaluate];
  const [isStep, hasNodes] = [operands[1]!.kind === "step", givesNodes(operands[1]!)];
  return (context) => {
    const starts = left(context);
    const inner = context.inner(starts.length);
    const items: Item[] = [];
    for (const start of starts) {
      inner.focus = asStart(start);
      inner.position++;
      if (isStep && starts.length === 1) return right(inner);
      append(items, right(inner));
    }
    const nodeCount = hasNodes ? items.length : items.filter((item) => item instanceof XPathNode).length;
    if (nodeCount === items.length) return inDocumentOrder(items as XPathNode[]);
    return nodeCount === 0 ? items : fail("XPTY0018", "a path gives both nodes and other values");
  };
}
