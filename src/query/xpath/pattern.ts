/**
 * XSLT's patterns. One that is made of steps is matched from the node upwards, so that names alone rule
 * out nearly every node. Any other is evaluated as a selection, from each of the node's ancestors.
 */
import { NODE_TYPE, type XPathNode } from "../node.ts";
import { AXES } from "./axes.ts";
import type { Context } from "./context.ts";
import type { Compiler } from "./paths.ts";
import { type Expression, ignoresPosition, type NodeTest, type Of, USES, usesOf } from "./syntax.ts";
import type { Item } from "./values.ts";

export interface CompiledPattern {
  /** The same for all nodes of one type and name. */
  readonly mayMatch: NodeTest;
  readonly matches: (node: XPathNode, context: Context) => boolean;
}

const isDocument: NodeTest = ({ nodeType }) => nodeType === NODE_TYPE.document;

export function compilePattern(expression: Expression, compiler: Compiler): CompiledPattern {
  if (expression.kind === "root") return { mayMatch: isDocument, matches: isDocument };
  if (expression.kind === "step" && (expression.axis === "child" || expression.axis === "attribute")) return ofStep(expression, compiler);
  const [left, right] = expression.operands as [Expression, Expression];
  if (expression.kind === "union") {
    const [a, b] = [compilePattern(left, compiler), compilePattern(right, compiler)];
    return {
      mayMatch: (node) => a.mayMatch(node) || b.mayMatch(node),
      matches: (node, context) => a.matches(node, context) || b.matches(node, context),
    };
  }
  if (expression.kind === "path" && right.kind === "step") {
    const { axis } = right;
    const isGap = axis === "descendant-or-self" && right.operands.length === 0;
    if (isGap || axis === "child" || axis === "attribute") {
      const outer = compilePattern(left, compiler);
      const own = isGap ? { mayMatch: right.test, matches: right.test } : ofStep(right, compiler);
      const back = isGap ? AXES["ancestor-or-self"] : AXES.parent;
      return {
        mayMatch: own.mayMatch,
        matches: (node, context) => own.mayMatch(node) && back(node, (each) => outer.matches(each, context)) && own.matches(node, context),
      };
    }
  }
  const selects = selection(expression, compiler);
  const isRelative = usesOf(expression) & USES.item;
  return {
    mayMatch: () => true,
    matches: (node, context) =>
      isRelative ? AXES["ancestor-or-self"](node, (from) => selects(from, node, context)) : selects(node.root, node, context),
  };
}

function ofStep(step: Of<"step">, compiler: Compiler): CompiledPattern {
  const { axis, test, operands } = step;
  const mayMatch: NodeTest = (node) => (node.nodeType === NODE_TYPE.attribute) === (axis === "attribute") && !isDocument(node) && test(node);
  if (!operands.every(ignoresPosition)) {
    const selects = selection(step, compiler);
    return { mayMatch, matches: (node, context) => mayMatch(node) && node.parent !== null && selects(node.parent, node, context) };
  }
  const conditions = operands.map((predicate) => compiler.compileTest(predicate));
  return {
    mayMatch,
    matches(node, context) {
      if (!mayMatch(node)) return false;
      context.focus = node;
      for (const holds of conditions) if (!holds(context)) return false;
      return true;
    },
  };
}

/** Whether an expression selects a node from another. What it selects is kept, unless it may vary. */
function selection(expression: Expression, compiler: Compiler): (from: XPathNode, node: XPathNode, context: Context) => boolean {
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
