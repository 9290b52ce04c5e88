import { nextTask } from "../base/index.ts";
import type { GrammarProblem } from "../grammar/index.ts";
import {
  nodesIn,
  normalizeSpace,
  NotReadYet,
  type Pattern,
  type Sequence,
  stringOf,
  type XPath,
  XPathNode,
} from "../query/index.ts";
import type { ProblemSubject, TreeElement } from "../xml/index.ts";
import type { Checking } from "./document-check.ts";
import { BROKEN_RULE, brokenRule, FAILED_RULE, keepFinding, problemAt } from "./finding.ts";
import { Interrupted } from "./interrupt.ts";
import { RuleIndex } from "./rule-index.ts";
import type { Scope } from "./scope.ts";
import { blamed, optional, required, RuleError } from "./source.ts";
import type { RuleSyntax, SchemaSyntax } from "./syntax.ts";
import { withAll } from "./variables.ts";

export interface Assertion {
  readonly element: TreeElement;
  readonly test: XPath;
  /** False for an `assert`, true for a `report`. */
  readonly firesWhen: boolean;
  readonly diagnostics: readonly TreeElement[];
  readonly subject: ProblemSubject;
  readonly severity: "error" | "warning";
}

export interface Rule extends RuleSyntax {
  /** The index of its pattern. */
  readonly pattern: number;
  readonly context: Pattern;
  readonly variables: readonly TreeElement[];
  readonly assertions: readonly Assertion[];
}

const NODES_BETWEEN_PAUSES = 64;

/** A message without its values, for when one of them cannot be worked out. */
function wordsOf({ children }: TreeElement): string {
  const words = children.map((each) => (typeof each === "string" ? each : wordsOf(each) || "…")).join("");
  return /[^\s…]/.test(words) ? words : "";
}

/** One check of one document. */
export class RuleCheck {
  readonly problems: GrammarProblem[] = [];
  private readonly toldPlaces = new Set<string>();
  /** Those that went past a limit, and would again at each node. */
  private readonly givenUp = new Set<TreeElement>();

  constructor(
    private readonly syntax: SchemaSyntax,
    /** Each pattern's variables, for the tree that is being checked. */
    public scopes: readonly Scope[],
  ) {}

  noteFault(error: RuleError, node: XPathNode, isStanding = false): void {
    const { url, line, column } = error.place;
    if (this.toldPlaces.size < this.toldPlaces.add(`${url} ${line} ${column}`).size)
      this.problems.push(problemAt(node, brokenRule(error, isStanding)));
  }

  *run(rules: RuleIndex<Rule>, document: XPathNode): Checking<void> {
    let count = 0;
    for (const node of nodesIn(document)) {
      const candidates = rules.candidatesFor(node);
      if (candidates.length > 0) yield* this.patiently(() => this.apply(candidates, node));
      else if (++count % NODES_BETWEEN_PAUSES === 0) yield;
    }
  }

  /** What is found in another file is told at the node that names the file. */
  *runOnOthers(pattern: number, rules: RuleIndex<Rule>, document: XPathNode): Checking<void> {
    const [{ element }, scope] = [this.syntax.patterns[pattern]!, this.scopes[pattern]!];
    const evaluate = (text: string, inner: Scope): Sequence =>
      this.attempt(element, document, () => inner.evaluate(text, element, document)) ?? [];
    for (const reference of yield* this.patiently(() => evaluate(required(element, "documents"), scope))) {
      const [other] = yield* this.patiently(() =>
        evaluate("document($file, .)", scope.with("file", [reference])),
      );
      const start = this.problems.length;
      const origin = reference instanceof XPathNode && reference.root === document ? reference : document;
      if (other) yield* this.run(rules, other as XPathNode);
      else this.noteFault(new RuleError(`"${stringOf(reference)}" could not be read.`, element), origin);
      for (const problem of other ? this.problems.splice(start) : [])
        this.problems.push(
          problemAt(origin, {
            ...problem,
            subject: { ...problem.subject },
            message: `In ${stringOf(reference)}: ${problem.message}`,
          }),
        );
    }
  }

  /** Work that must wait for a file, or give way to a key, is done again from its start. */
  private *patiently<Result>(work: () => Result): Checking<Result> {
    for (;;) {
      const before = this.problems.length;
      try {
        const result = work();
        yield;
        return result;
      } catch (error) {
        if (!(error instanceof NotReadYet || error instanceof Interrupted)) throw error;
        // A fault is told only once, so it must not be taken back.
        this.problems.push(...this.problems.splice(before).filter(({ code }) => code === BROKEN_RULE));
        yield error instanceof NotReadYet ? error.reading : nextTask();
      }
    }
  }

  private apply(candidates: readonly Rule[], node: XPathNode): void {
    let matchedPattern = -1;
    for (const rule of candidates) {
      const outer = this.scopes[rule.pattern]!;
      if (
        rule.pattern === matchedPattern ||
        !this.attempt(rule.element, node, () => rule.context.matches(node, outer))
      )
        continue;
      matchedPattern = rule.pattern;
      const scope = withAll(rule.variables, outer, node);
      for (const assertion of rule.assertions)
        if (
          this.attempt(assertion.element, node, () => assertion.test.test(node, scope)) ===
          assertion.firesWhen
        )
          this.report(assertion, rule, node, scope);
    }
  }

  private report(assertion: Assertion, rule: Rule, node: XPathNode, scope: Scope): void {
    const { element, test, firesWhen, diagnostics, severity } = assertion;
    const textOf = (each: TreeElement): string =>
      this.attempt(each, node, () => scope.construct(each, node).map(stringOf).join("")) ?? wordsOf(each);
    const message =
      normalizeSpace([element, ...diagnostics].map(textOf).join(" ")) ||
      `\`${test.source}\` must be ${!firesWhen}.`;
    const subject = { ...assertion.subject };
    keepFinding(subject, {
      node,
      assertion: element,
      rule: rule.element,
      ruleContent: rule.content,
      schemaContent: this.syntax.content,
      scope,
    });
    this.problems.push(
      problemAt(this.markedNode(element, rule, node, scope), {
        severity,
        code: FAILED_RULE,
        message,
        subject,
      }),
    );
  }

  /** `subject` moves the mark from the context node to another. */
  private markedNode(assertion: TreeElement, rule: Rule, node: XPathNode, scope: Scope): XPathNode {
    const holder = [assertion, rule.element].find((each) => optional(each, "subject") !== undefined);
    const [marked] =
      (holder &&
        this.attempt(holder, node, () => scope.evaluate(required(holder, "subject"), holder, node))) ??
      [];
    return marked instanceof XPathNode && marked.root === node.root ? marked : node;
  }

  /** Undefined if the work cannot be done. */
  private attempt<Result>(from: TreeElement, node: XPathNode, work: () => Result): Result | undefined {
    try {
      return this.givenUp.has(from) ? undefined : work();
    } catch (thrown) {
      const error = blamed(thrown, from);
      if (!(error instanceof RuleError)) throw error;
      if (error.isPastLimit) this.givenUp.add(from);
      this.noteFault(error, node);
      return undefined;
    }
  }
}
