/** The one door for XPath and XQuery that a project supplies: in rules, stylesheets, actions and pointers. */
import fontoxpath, { type EvaluableExpression, type IDomFacade, type Options } from "fontoxpath";
import { LimitError, tick, withinTimeLimit } from "../../base/index.ts";
import { NODE_TYPE, type XPathNode } from "../node.ts";
import { withTicks } from "./ticks.ts";

export interface LimitedOptions extends Options {
  /** Time beyond the usual, for an expression that may have to read the whole of a long document. */
  readonly extraMs?: number;
}

const VISITS_PER_TICK = 256;

const parsed = new Map<string, object>();
let visits = 0;

const ticking =
  <Result>(read: (node: XPathNode, name: string) => Result) =>
  (node: XPathNode, name: string): Result => {
    if (++visits % VISITS_PER_TICK === 0) tick();
    return read(node, name);
  };

const sibling = (node: XPathNode, step: number): XPathNode | null =>
  node.nodeType === NODE_TYPE.attribute ? null : (node.parent?.children[node.index + step] ?? null);

const FACADE = {
  getAllAttributes: ticking((node) => node.attributes),
  // fontoxpath's `id()` asks here for `id` alone. A step such as `@id` does not come this way.
  getAttribute: ticking(
    (node, name) =>
      node.attributes.find((each) => each.name === name || (name === "id" && each.name === "xml:id"))?.data ??
      null,
  ),
  getChildNodes: ticking((node) => node.children),
  getData: ticking((node) => node.data),
  getFirstChild: ticking((node) => node.children[0] ?? null),
  getLastChild: ticking((node) => node.children.at(-1) ?? null),
  getNextSibling: ticking((node) => sibling(node, 1)),
  getPreviousSibling: ticking((node) => sibling(node, -1)),
  getParentNode: ticking((node) => node.parent),
} as unknown as IDomFacade;

/**
 * As fontoxpath's `evaluateXPath`, but it throws a `LimitError` past the limits on time and memory.
 */
export function evaluateLimited(
  expression: string,
  context: unknown,
  variables: Readonly<Record<string, unknown>> | null | undefined,
  type: number,
  options: LimitedOptions = {},
): unknown {
  const key = `${options.language} ${expression}`;
  const evaluate = (): unknown => {
    if (!parsed.has(key)) parsed.set(key, withTicks(expression, options));
    const syntax = parsed.get(key) as EvaluableExpression;
    return fontoxpath.evaluateXPath(syntax, context, FACADE, variables, type, options);
  };
  try {
    return withinTimeLimit(expression, evaluate, options.extraMs);
  } catch (error) {
    throw error instanceof RangeError ? new LimitError("it goes past the limit on memory") : error;
  }
}
