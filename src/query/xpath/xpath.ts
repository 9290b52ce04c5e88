/**
 * XPath 3.1, compiled to closures.
 *
 * This is our own because no library does the job. fontoxpath holds decimals and integers in doubles,
 * which none of its extension points can mend. SaxonJS cannot be stopped or bounded. And both are
 * too slow for rules that run while someone types: docs/reference/xpath.md has the measurement.
 */
import { LimitError } from "../../base/index.ts";
import type { XPathNode } from "../node.ts";
import { type NamespaceOf, stringOf, version1String } from "./cast.ts";
import { ClosureCompiler } from "./compiler.ts";
import { Context, type DynamicContext, type Evaluate, type StaticContext, type Test } from "./context.ts";
import { Fault, unlessFaulty } from "./fault.ts";
import { STANDARD_FUNCTIONS } from "./functions/index.ts";
import { defineFunctions, joinLibraries } from "./library.ts";
import { checkString, withinLimits } from "./limits.ts";
import { parseXPath } from "./parser.ts";
import { alternativesOf, type CompiledPattern, compilePattern, INTEREST, type Interest } from "./pattern.ts";
import { type Expression, type FunctionLibrary, FUNCTIONS_NAMESPACE, USES } from "./syntax.ts";
import { Tokens, withUsualPrefixes } from "./tokens.ts";
import { parseSequenceType } from "./type-parser.ts";
import { atomize, isCallable, type Item, type QName, type Sequence, type SequenceType } from "./values.ts";

export class XPathError extends Error {
  override readonly name = "XPathError";
  /** The specifications' name for the fault, such as XPST0003. */
  readonly code: string;

  constructor(expression: string, cause: unknown) {
    const { code = "", offset = undefined } = cause instanceof Fault ? cause : {};
    const place = offset === undefined || expression.includes("\n") ? "" : ` at column ${offset + 1}`;
    const reason = cause instanceof Error ? cause.message : String(cause);
    super(`Bad XPath \`${expression.replace(/\s*\n\s*/g, " ")}\`${place}: ${reason}${code && ` (${code})`}`, {
      cause,
    });
    this.code = cause instanceof LimitError ? "XPDY0130" : code;
  }
}

export interface XPathOptions extends StaticContext {
  /** They come before the standard ones. */
  readonly functions?: FunctionLibrary;
}

const NO_CONTEXT: DynamicContext = {};

/** It needs the compiler, so it cannot stand among the others. */
const LOOKUP = defineFunctions(
  FUNCTIONS_NAMESPACE,
  "fn",
  {
    "function-lookup(QName, integer): function(*)?"({ namespace, localName }: QName, arity: bigint) {
      const { statics } = this.evaluation;
      const reference = unlessFaulty(() => parse(`Q{${namespace}}${localName}#${arity}`, statics));
      return reference && new ClosureCompiler(statics).compile(reference)(this);
    },
  },
  USES.item | USES.position | USES.more,
);

const parse = (text: string, options: XPathOptions): Expression =>
  parseXPath(text, options, joinLibraries(options.functions, STANDARD_FUNCTIONS, LOOKUP));

/** For an `as` attribute. Throws an `XPathError`. */
export const sequenceTypeOf = (text: string, namespaceOf: NamespaceOf): SequenceType =>
  evaluating(text, NO_CONTEXT, () => {
    const tokens = new Tokens(text, withUsualPrefixes(namespaceOf));
    const type = parseSequenceType(tokens);
    tokens.expect("");
    return type;
  });

/** Runs work on values under the limits, and turns what goes wrong into an `XPathError` about `source`. */
export function evaluating<Result>(source: string, dynamic: DynamicContext, work: () => Result): Result {
  try {
    return withinLimits(source, dynamic, work);
  } catch (error) {
    throw error instanceof Fault || error instanceof LimitError ? new XPathError(source, error) : error;
  }
}

/** The constructor and the methods throw an `XPathError`, and the methods also `NotReadYet`. */
abstract class Compiled {
  protected readonly syntax: Expression;

  constructor(
    readonly source: string,
    protected readonly options: XPathOptions = {},
  ) {
    this.syntax = evaluating(source, NO_CONTEXT, () => parse(source, options));
  }

  protected run<Result>(
    work: (context: Context) => Result,
    item: Item | undefined,
    dynamic: DynamicContext,
  ): Result {
    const context = new Context(
      { statics: this.options, dynamic, current: item },
      [],
      item,
      dynamic.position,
      dynamic.size,
    );
    return evaluating(this.source, dynamic, () => work(context));
  }
}

export class XPath extends Compiled {
  private value: Evaluate | undefined;
  private truth: Test | undefined;

  evaluate(item: Item | undefined, dynamic = NO_CONTEXT): Sequence {
    return this.run(this.valueIn, item, dynamic);
  }

  /** The effective boolean value. */
  test(item: Item | undefined, dynamic = NO_CONTEXT): boolean {
    return this.run(this.truthIn, item, dynamic);
  }

  /** As `xsl:value-of`: all the values with a separator between them or, under XPath 1.0, the first. */
  text(item: Item | undefined, dynamic = NO_CONTEXT, separator = " "): string {
    const textIn = (context: Context): string => {
      const items = this.valueIn(context);
      if (this.options.isVersion1) return version1String(items[0]);
      if (items.length === 1 && !isCallable(items[0]!)) return stringOf(items[0]!);
      const parts = atomize(items).map(stringOf);
      checkString(parts.reduce((length, part) => length + part.length, 0));
      return parts.join(separator);
    };
    return this.run(textIn, item, dynamic);
  }

  private readonly valueIn: Evaluate = (context) =>
    (this.value ??= new ClosureCompiler(this.options).compile(this.syntax))(context);

  private readonly truthIn: Test = (context) =>
    (this.truth ??= new ClosureCompiler(this.options).compileTest(this.syntax))(context);
}

/** An XSLT pattern, such as a rule's context. */
export class Pattern extends Compiled {
  private readonly pattern: CompiledPattern = compilePattern(this.syntax, new ClosureCompiler(this.options));
  private alternatives: (CompiledPattern & { priority: number })[] | undefined;

  /** What `mayMatch` asks of attributes with this one's name. */
  interestIn(attribute: XPathNode): Interest {
    return Math.max(
      INTEREST.none,
      ...this.pattern.reads.map(({ test, interest }) => (test(attribute) ? interest : INTEREST.none)),
    ) as Interest;
  }

  /** False if no node can match that has this one's type and name, and its attributes as far as they are of interest. */
  mayMatch(node: XPathNode): boolean {
    return (
      this.pattern.hasName(node) &&
      this.run(
        (context) => unlessFaulty(() => this.pattern.mayMatch(node, context)) ?? true,
        node,
        NO_CONTEXT,
      )
    );
  }

  matches(node: XPathNode, dynamic = NO_CONTEXT): boolean {
    return this.run((context) => this.pattern.matches(node, context), node, dynamic);
  }

  /** XSLT's default priority, for a node that matches. */
  priorityFor(node: XPathNode, dynamic = NO_CONTEXT): number {
    const alternatives = (this.alternatives ??= alternativesOf(this.syntax).map(
      ({ alternative, priority }) => ({
        priority,
        ...compilePattern(alternative, new ClosureCompiler(this.options)),
      }),
    ));
    const matching = this.run(
      (context) => alternatives.filter(({ matches }) => matches(node, context)),
      node,
      dynamic,
    );
    return Math.max(...matching.map(({ priority }) => priority));
  }
}
