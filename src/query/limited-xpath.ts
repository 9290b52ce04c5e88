/** The one door for XPath and XQuery that a project supplies: in rules, stylesheets, actions and pointers. */
import fontoxpath, { type EvaluableExpression, type IDomFacade, type Options } from "fontoxpath";
import { LimitError, tick, withinTimeLimit } from "../base/index.ts";
import { withTicks } from "./ticks.ts";

export interface LimitedOptions extends Options {
  /** Time beyond the usual, for an expression that may have to read the whole of a long document. */
  readonly extraMs?: number;
}

const VISITS_PER_TICK = 256;

const parsed = new Map<string, object>();
const tickingFacades = new WeakMap<IDomFacade, IDomFacade>();
let visits = 0;

function ticking(facade: IDomFacade): IDomFacade {
  if (!tickingFacades.has(facade)) {
    const methods = Object.entries(facade).map(([name, method]) => [
      name,
      (node: unknown, detail: unknown) => {
        if (++visits % VISITS_PER_TICK === 0) tick();
        return method(node, detail);
      },
    ]);
    tickingFacades.set(facade, Object.fromEntries(methods));
  }
  return tickingFacades.get(facade)!;
}

/**
 * As fontoxpath's `evaluateXPath`, but it throws a `LimitError` past the limits on time and memory.
 * `facade` is a plain object of functions.
 */
export function evaluateLimited(
  expression: string,
  context: unknown,
  facade: IDomFacade | null,
  variables: Readonly<Record<string, unknown>> | null | undefined,
  type: number,
  options: LimitedOptions = {},
): unknown {
  const key = `${options.language} ${expression}`;
  const evaluate = (): unknown => {
    if (!parsed.has(key)) parsed.set(key, withTicks(expression, options));
    const syntax = parsed.get(key) as EvaluableExpression;
    return fontoxpath.evaluateXPath(syntax, context, facade && ticking(facade), variables, type, options);
  };
  try {
    return withinTimeLimit(expression, evaluate, options.extraMs);
  } catch (error) {
    throw error instanceof RangeError ? new LimitError("it goes past the limit on memory") : error;
  }
}
