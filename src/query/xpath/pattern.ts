/**
 * XSLT's patterns. One that is made of steps is matched from the node upwards, so that names alone rule
 * out nearly every node. Any other is evaluated as a selection, from each of the node's ancestors.
 */
import { NODE_TYPE, type XPathNode } from "../node.ts";
import { AXES } from "./axes.ts";
import type { Context } from "./context.ts";
import type { Compiler } from "./paths.ts";
import {
  type Expression,
  ignoresPosition,
  isCallOf,
  type NodeTest,
  type Of,
  USES,
  usesOf,
} from "./syntax.ts";
import type { Item } from "./values.ts";

/** How much of an attribute matters. */
export const INTEREST = { none: 0, presence: 1, value: 2 } as const;
export type Interest = (typeof INTEREST)[keyof typeof INTEREST];

interface AttributeRead {
  readonly test: NodeTest;
  readonly interest: Interest;
}

type Matches = (node: XPathNode, context: Context) => boolean;

/** Three tests, each stricter than the one before. */
export interface CompiledPattern {
  /** Asks only about the node's type and name. */
  readonly hasName: NodeTest;
  /** Also asks about the attributes in `reads`. DITA's rules tell elements by `@class`, and not by name. */
  readonly mayMatch: Matches;
  readonly reads: readonly AttributeRead[];
  readonly matches: Matches;
}

const isDocument: NodeTest = ({ nodeType }) => nodeType === NODE_TYPE.document;

const byName = (hasName: NodeTest, matches: Matches = hasName): CompiledPattern => ({
  hasName,
  mayMatch: hasName,
  reads: [],
  matches,
});

export function compilePattern(expression: Expression, compiler: Compiler): CompiledPattern {
  if (expression.kind === "root") return byName(isDocument);
  if (expression.kind === "step" && (expression.axis === "child" || expression.axis === "attribute"))
    return ofStep(expression, compiler);
  const [left, right] = expression.operands as [Expression, Expression];
  if (expression.kind === "union") {
    const [a, b] = [compilePattern(left, compiler), compilePattern(right, compiler)];
    return {
      hasName: (node) => a.hasName(node) || b.hasName(node),
      mayMatch: (node, context) => a.mayMatch(node, context) || b.mayMatch(node, context),
      reads: [...a.reads, ...b.reads],
      matches: (node, context) => a.matches(node, context) || b.matches(node, context),
    };
  }
  if (expression.kind === "path" && right.kind === "step") {
    const { axis } = right;
    const isGap = axis === "descendant-or-self" && right.operands.length === 0;
    if (isGap || axis === "child" || axis === "attribute") {
      const outer = compilePattern(left, compiler);
      const own = isGap ? byName(right.test) : ofStep(right, compiler);
      const back = isGap ? AXES["ancestor-or-self"] : AXES.parent;
      return {
        ...own,
        matches: (node, context) =>
          own.hasName(node) &&
          back(node, (each) => outer.matches(each, context)) &&
          own.matches(node, context),
      };
    }
  }
  const selects = selection(expression, compiler);
  const isRelative = usesOf(expression) & USES.item;
  return byName(
    () => true,
    (node, context) =>
      isRelative
        ? AXES["ancestor-or-self"](node, (from) => selects(from, node, context))
        : selects(node.root, node, context),
  );
}

/** The attributes of the context node that an expression reads, if it depends on nothing else. */
function attributesRead(expression: Expression, interest: Interest): AttributeRead[] | undefined {
  const { kind, operands } = expression;
  if (kind === "step")
    return expression.axis === "attribute" && operands.length === 0
      ? [{ test: expression.test, interest }]
      : undefined;
  const isLogic = kind === "and" || kind === "or" || isCallOf(expression, "not");
  const takesValues =
    kind === "call"
      ? expression.definition.uses === 0 && expression.definition.parameters.every(({ item }) => item.atomic)
      : kind === "literal" ||
        kind === "generalComparison" ||
        kind === "valueComparison" ||
        kind === "sequence";
  if (!isLogic && !takesValues) return undefined;
  const reads = operands.map((operand) =>
    attributesRead(operand, isLogic ? INTEREST.presence : INTEREST.value),
  );
  return reads.every((each) => each !== undefined) ? reads.flat() : undefined;
}

function ofStep(step: Of<"step">, compiler: Compiler): CompiledPattern {
  const { axis, test, operands } = step;
  const hasName: NodeTest = (node) =>
    (node.nodeType === NODE_TYPE.attribute) === (axis === "attribute") && !isDocument(node) && test(node);
  const passes = (predicates: readonly Expression[]): Matches => {
    const conditions = predicates.map((predicate) => compiler.compileTest(predicate));
    return (node, context) => {
      context.focus = node;
      return hasName(node) && conditions.every((holds) => holds(context));
    };
  };
  const guards = operands.filter(
    (predicate) => ignoresPosition(predicate) && attributesRead(predicate, INTEREST.presence),
  );
  const selects = operands.every(ignoresPosition) ? undefined : selection(step, compiler);
  return {
    hasName,
    mayMatch: passes(guards),
    reads: guards.flatMap((guard) => attributesRead(guard, INTEREST.presence)!),
    matches: selects
      ? (node, context) => hasName(node) && node.parent !== null && selects(node.parent, node, context)
      : passes(operands),
  };
}

/** Whether an expression selects a node from another. What it selects is kept, unless it may vary. */
function selection(
  expression: Expression,
  compiler: Compiler,
): (from: XPathNode, node: XPathNode, context: Context) => boolean {
  const evaluate = compiler.compile(expression);
  const varies = usesOf(expression) & USES.more;
  const known = new WeakMap<object, ReadonlySet<Item>>();
  return (from, node, context) => {
    context.focus = from;
    const items = varies ? evaluate(context) : undefined;
    if (!known.has(items ?? from)) known.set(items ?? from, new Set(items ?? evaluate(context)));
    return known.get(items ?? from)!.has(node);
  };
}

/** The alternatives of a pattern, each with XSLT's default priority. */
export function alternativesOf(expression: Expression): { alternative: Expression; priority: number }[] {
  if (expression.kind === "union") return expression.operands.flatMap(alternativesOf);
  const isBare = expression.kind === "step" && expression.operands.length === 0;
  return [
    {
      alternative: expression,
      priority: isBare && expression.test.isExact ? 0 : isBare || expression.kind === "root" ? -0.5 : 0.5,
    },
  ];
}
