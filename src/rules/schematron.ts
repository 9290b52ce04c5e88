import { GrammarError, type GrammarProblem, NameMap } from "../grammar/index.ts";
import { NODE_TYPE, XPathNode } from "../query/index.ts";
import { collapseWhitespace } from "../xml/index.ts";
import { RuleContext } from "./context.ts";
import { type Environment, Expression, lacksFunction } from "./expression.ts";
import { Keys } from "./keys.ts";
import type { Assertion, Rule, RuleSet, Variable } from "./syntax.ts";
import type { RuleTree } from "./tree.ts";

interface Global {
  readonly name: string;
  readonly expression: Expression;
}

interface CompiledAssertion extends Pick<Assertion, "firesWhen" | "severity"> {
  readonly test: Expression;
  readonly message: readonly (string | Expression)[];
}

interface CompiledRule {
  /** The index of its pattern. */
  readonly pattern: number;
  readonly context: RuleContext;
  readonly assertions: readonly CompiledAssertion[];
}

/** Each document is checked in one pass over its nodes, however many patterns there are. */
export class Schematron {
  private readonly keys: Keys;
  private readonly globals: readonly Global[];
  private readonly patternGlobals: readonly (readonly Global[])[];
  private readonly rules: readonly CompiledRule[];
  /** By node type and name, the rules that may match, in the schema's order. */
  private readonly candidates = new Map<number, NameMap<readonly CompiledRule[]>>();

  /** Throws a `GrammarError` for an expression that cannot be compiled. */
  constructor({ keys, variables, patterns }: RuleSet) {
    this.keys = new Keys(keys);
    this.globals = compileGlobals(variables, []);
    this.patternGlobals = patterns.map((pattern) => compileGlobals(pattern.variables, variables));
    this.rules = patterns.flatMap((pattern, index) =>
      pattern.rules.map((rule) => compileRule(rule, index, namesOf([...variables, ...pattern.variables]))),
    );
  }

  /** Pauses after each expression. One that fails on this document is reported once, and then left out. */
  *check(tree: RuleTree): Generator<void, GrammarProblem[]> {
    const problems: GrammarProblem[] = [];
    const broken = new Set<object>();
    const attempt = <Result>(part: object, node: XPathNode, work: () => Result): Result | undefined => {
      try {
        return broken.has(part) ? undefined : work();
      } catch (error) {
        if (!(error instanceof GrammarError)) throw error;
        broken.add(part);
        const message = `A rule could not be checked here. ${error.placedMessage}`;
        problems.push(problemAt(node, lacksFunction(error) ? "warning" : "error", message));
        return undefined;
      }
    };

    const environments = attempt(this, tree.document, () => {
      const outer = bind(this.globals, { tree, variables: {}, keyed: this.keys.lookupIn(tree) });
      return this.patternGlobals.map((globals) => bind(globals, outer));
    });
    if (!environments) return problems;
    for (const node of tree.withAttributes()) {
      let matchedPattern = -1;
      for (const { pattern, context, assertions } of this.candidatesFor(node)) {
        const environment = environments[pattern]!;
        if (pattern === matchedPattern || !attempt(context, node, () => context.matches(node, environment)))
          continue;
        matchedPattern = pattern;
        for (const assertion of assertions) {
          const message = attempt(assertion, node, () => messageOf(assertion, node, environment));
          if (message !== undefined) problems.push(problemAt(node, assertion.severity, message));
          yield;
        }
      }
      yield;
    }
    return problems;
  }

  private candidatesFor(node: XPathNode): readonly CompiledRule[] {
    let byName = this.candidates.get(node.nodeType);
    if (!byName) this.candidates.set(node.nodeType, (byName = new NameMap()));
    return (
      byName.get(node.xmlName) ??
      byName.set(
        node.xmlName,
        this.rules.filter(({ context }) => context.mayMatch(node)),
      )
    );
  }
}

const namesOf = (variables: readonly Variable[]): string[] => variables.map(({ name }) => name);

function compileGlobals(variables: readonly Variable[], outer: readonly Variable[]): Global[] {
  return variables.map(({ name, value }, index) => ({
    name,
    expression: new Expression(value, namesOf([...outer, ...variables.slice(0, index)])),
  }));
}

function compileRule(
  { context, variables, assertions }: Rule,
  pattern: number,
  globals: string[],
): CompiledRule {
  // Alone first, so that a faulty variable is blamed rather than a test that uses it.
  variables.forEach(({ value }, index) => new Expression(value, globals, variables.slice(0, index)));
  const asText = (xpath: string): string => `string-join((${xpath}) ! string(), " ")`;
  return {
    pattern,
    context: new RuleContext(context, globals),
    assertions: assertions.map(({ test, firesWhen, severity, message }) => ({
      test: new Expression(test, globals, variables),
      firesWhen,
      severity,
      message: message.some((part) => typeof part !== "string" || part.trim())
        ? message.map((part) =>
            typeof part === "string" ? part : new Expression(part, globals, variables, asText),
          )
        : [`\`${test.text}\` must be ${!firesWhen}.`],
    })),
  };
}

function bind(globals: readonly Global[], outer: Environment): Environment {
  return globals.reduce(
    (bound, { name, expression }) => ({
      ...bound,
      variables: { ...bound.variables, [name]: expression.value(bound.tree.document, bound) },
    }),
    outer,
  );
}

/** Undefined if the assertion has nothing to say. */
function messageOf(
  { test, firesWhen, message }: CompiledAssertion,
  node: XPathNode,
  environment: Environment,
): string | undefined {
  if (test.isTrue(node, environment) !== firesWhen) return undefined;
  return collapseWhitespace(
    message.map((part) => (typeof part === "string" ? part : part.items(node, environment)[0])).join(""),
  );
}

function problemAt(node: XPathNode, severity: GrammarProblem["severity"], message: string): GrammarProblem {
  const isDocument = node.nodeType === NODE_TYPE.document;
  const { at } = isDocument ? node.children.find(({ nodeType }) => nodeType === NODE_TYPE.element)! : node;
  const attribute = node.nodeType === NODE_TYPE.attribute ? node.name : undefined;
  return { at, severity, source: "schematron", code: "rule", message, attribute };
}
