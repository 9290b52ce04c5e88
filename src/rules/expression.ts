import fontoxpath from "fontoxpath";
import { GrammarError } from "../grammar/index.ts";
import { evaluateLimited, FACADE, XPathNode } from "../query/index.ts";
import { CURRENT, FUNCTIONS_NAMESPACE, rewriteXPath } from "./rewrite.ts";
import type { Variable, XPathSource } from "./syntax.ts";
import { RuleTree } from "./tree.ts";

const { evaluateXPath, createTypedValueFactory, registerCustomXPathFunction } = fontoxpath;

/** One document, and the values of the variables that are worked out once for it. */
export interface Environment {
  readonly tree: RuleTree;
  readonly variables: Readonly<Record<string, unknown>>;
  readonly keyed?: (name: string, values: readonly string[]) => XPathNode[];
}

registerCustomXPathFunction(
  { namespaceURI: FUNCTIONS_NAMESPACE, localName: "elements-named" },
  ["xs:string"],
  "element()*",
  ({ currentContext }, name: string) => (currentContext as Environment).tree.elementsNamed(name),
);

registerCustomXPathFunction(
  { namespaceURI: FUNCTIONS_NAMESPACE, localName: "elements-with" },
  ["xs:string", "xs:string*"],
  "element()*",
  ({ currentContext }, name: string, values: string[]) =>
    [...new Set(values)].flatMap((value) => (currentContext as Environment).tree.elementsWith(name, value)),
);

registerCustomXPathFunction(
  { namespaceURI: FUNCTIONS_NAMESPACE, localName: "key" },
  ["xs:string", "xs:anyAtomicType*"],
  "node()*",
  ({ currentContext }, name: string, values: unknown[]) =>
    (currentContext as Environment).keyed?.(name, values.map(String)) ?? [],
);

registerCustomXPathFunction(
  { namespaceURI: FUNCTIONS_NAMESPACE, localName: "in-scope-prefixes" },
  ["element()"],
  "xs:string*",
  (_, { scope }: XPathNode) => {
    const prefixes = new Set(["xml"]);
    for (const prefix in scope) if (scope[prefix] && prefix !== "xmlns") prefixes.add(prefix);
    return [...prefixes];
  },
);

for (const localName of ["base-uri", "document-uri"]) {
  for (const parameters of [[], ["node()?"]]) {
    registerCustomXPathFunction(
      { namespaceURI: FUNCTIONS_NAMESPACE, localName },
      parameters,
      "xs:string",
      ({ currentContext }) => (currentContext as Environment).tree.document.tree.url,
    );
  }
}

/** The engine lacks some standard functions, and all of XSLT's. That costs only the rules that call one. */
export const lacksFunction = ({ message }: GrammarError): boolean => message.endsWith("(XPST0017)");

/** A rule may read the whole document, however long it is. */
const MS_PER_NODE = 0.1;

const EMPTY_TREE = new RuleTree({ url: "" });

/** An XPath expression of a schema. Its methods throw a `GrammarError` where the engine fails. */
export class Expression {
  private readonly text: string;

  /**
   * `globals` are the names that the environment will hold, and `locals` the variables to work out at
   * each node. `wrap` puts more XPath around the expression. Throws if no document could make it work.
   */
  constructor(
    private readonly source: XPathSource,
    globals: readonly string[],
    locals: readonly Variable[] = [],
    wrap = (text: string): string => text,
  ) {
    this.text = this.guarded(() => withVariables(wrap(rewriteXPath(source)), locals));
    const variables = Object.fromEntries(globals.map((name) => [name, null]));
    try {
      this.items(EMPTY_TREE.document, { tree: EMPTY_TREE, variables });
    } catch (error) {
      if (!(error instanceof GrammarError) || (/\(XPST\d+\)$/.test(error.message) && !lacksFunction(error)))
        throw error;
    }
  }

  items(node: XPathNode, environment: Environment): unknown[] {
    return this.evaluate(node, environment, evaluateXPath.ALL_RESULTS_TYPE) as unknown[];
  }

  isTrue(node: XPathNode, environment: Environment): boolean {
    return this.evaluate(node, environment, evaluateXPath.BOOLEAN_TYPE) as boolean;
  }

  /** The result, in the form that an environment holds. */
  value(node: XPathNode, environment: Environment): unknown {
    const items = this.items(node, environment);
    const type = items.every(Number.isSafeInteger) ? "xs:integer*" : "item()*";
    return this.guarded(() => createTypedValueFactory(type)(items as XPathNode[], FACADE));
  }

  private evaluate(node: XPathNode, environment: Environment, type: number): unknown {
    const namespaceResolver = (prefix: string): string | null =>
      (prefix && this.source.namespaceOf(prefix)) || null;
    return this.guarded(() =>
      evaluateLimited(this.text, node, { ...environment.variables, [CURRENT]: node }, type, {
        namespaceResolver,
        currentContext: environment,
        extraMs: environment.tree.size * MS_PER_NODE,
      }),
    );
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw xpathError(this.source, error);
    }
  }
}

/** Binds only the variables that are used, directly or through a later one. */
function withVariables(text: string, variables: readonly Variable[]): string {
  return variables.reduceRight(
    (body, { name, value }) =>
      body.includes(`$${name}`) ? `let $${name} := (${rewriteXPath(value)}) return (${body})` : body,
    text,
  );
}

export function xpathError({ text, place }: XPathSource, cause: unknown): GrammarError {
  const detail = cause instanceof Error ? cause.message : String(cause);
  const [, code, reason = detail] = /\b([A-Z]{4}\d{4})[:,]? *(.*)/.exec(detail) ?? [];
  const unknown = code === "XPST0017" && /\}(\S+) with arity/.exec(reason)?.[1];
  const summary = unknown
    ? `${unknown}() is not supported with these arguments`
    : code === "XPST0003"
      ? "it cannot be parsed"
      : reason;
  return new GrammarError(
    `Bad XPath \`${text.replace(/\s+/g, " ")}\`: ${summary}${code ? ` (${code})` : ""}`,
    place,
  );
}
