/** XPath 3.1's grammar by recursive descent, from the loosest operator to the tightest. */
import { isNCName } from "../../xml/index.ts";
import { NODE_TYPE } from "../node.ts";
import type { Operator } from "./arithmetic.ts";
import { AXES, type Axis } from "./axes.ts";
import { isAtomicType, LIST_TYPES } from "./cast.ts";
import { COMPARATORS } from "./compare.ts";
import type { StaticContext } from "./context.ts";
import { checkDigits, Decimal } from "./decimal.ts";
import { Fault } from "./fault.ts";
import {
  type Expression,
  type FunctionLibrary,
  FUNCTIONS_NAMESPACE,
  type NodeTest,
  SCHEMA_NAMESPACE,
} from "./syntax.ts";
import { expandedName, Tokens, withUsualPrefixes } from "./tokens.ts";
import { ANY_NODE, parseKindTest, parseNameTest, parseSequenceType, seesKindTest } from "./type-parser.ts";
import { ANYTHING, atomicType, sequenceType } from "./types.ts";
import { type Item, QName, type SequenceType, type Signature } from "./values.ts";

/** Throws a `Fault`. */
export function parseXPath(text: string, statics: StaticContext, functions: FunctionLibrary): Expression {
  const tokens = new Tokens(text, withUsualPrefixes(statics.namespaceOf));
  const expression = new Parser(tokens, statics, functions).sequence();
  tokens.expect("");
  return expression;
}

const node = (kind: string, ...operands: Expression[]): Expression => ({ kind, operands }) as Expression;
const literal = (value: Item): Expression => ({ kind: "literal", value, operands: [] });
const step = (axis: Axis, test: NodeTest): Expression => ({ kind: "step", axis, test, operands: [] });

const COMPARISONS = new Map<
  string,
  readonly ["valueComparison" | "generalComparison" | "nodeComparison", string]
>([
  ...Object.keys(COMPARATORS).map((name) => [name, ["valueComparison", name]] as const),
  ...Object.entries({ "=": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" }).map(
    ([sign, name]) => [sign, ["generalComparison", name]] as const,
  ),
  ...Object.entries({ is: "eq", "<<": "lt", ">>": "gt" }).map(
    ([sign, name]) => [sign, ["nodeComparison", name]] as const,
  ),
]);

const RESERVED = /^(array|empty-sequence|function|if|item|map|switch|typeswitch)$/;
const ABSTRACT_TYPE = /^(NOTATION|anyAtomicType|anySimpleType)$/;
const CONCAT = new QName(FUNCTIONS_NAMESPACE, "concat");
const PRINCIPAL_TYPES = { attribute: NODE_TYPE.attribute, namespace: NODE_TYPE.namespace };

const isCastTarget = ({ namespace, localName }: QName): boolean =>
  namespace === SCHEMA_NAMESPACE &&
  (isAtomicType(localName) || LIST_TYPES.has(localName)) &&
  !ABSTRACT_TYPE.test(localName);

export class Parser {
  /** The variables that the expression has bound around this place. Each one's index is its slot. */
  private readonly locals: string[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly statics: StaticContext,
    private readonly functions: FunctionLibrary,
  ) {}

  sequence(): Expression {
    const operands = [this.single()];
    while (this.tokens.take(",")) operands.push(this.single());
    return operands.length === 1 ? operands[0]! : { kind: "sequence", operands };
  }

  single(): Expression {
    const { tokens } = this;
    const binder = tokens.peek(1).text === "$" && tokens.takeOneOf(["for", "let", "some", "every"] as const);
    if (binder) return this.binding(binder);
    if (!tokens.take("if", "("))
      return this.chain(["or"], () => this.chain(["and"], () => this.comparison()));
    const condition = this.sequence();
    tokens.expect(")");
    tokens.expect("then");
    const then = this.single();
    tokens.expect("else");
    return node("if", condition, then, this.single());
  }

  private binding(kind: "for" | "let" | "some" | "every"): Expression {
    const { tokens, locals } = this;
    const name = this.variableName();
    tokens.expect(kind === "let" ? ":=" : "in");
    const value = this.single();
    const slot = locals.push(name) - 1;
    const hasMore = tokens.take(",");
    if (!hasMore) tokens.expect(kind === "for" || kind === "let" ? "return" : "satisfies");
    const body = hasMore ? this.binding(kind) : this.single();
    locals.pop();
    return { kind, slot, operands: [value, body] };
  }

  private variableName(): string {
    this.tokens.expect("$");
    return expandedName(this.tokens.name(""));
  }

  /** Operators that group from the left. */
  private chain(operators: readonly string[], operand: () => Expression, join = node): Expression {
    let left = operand();
    for (let operator; (operator = this.tokens.takeOneOf(operators));) left = join(operator, left, operand());
    return left;
  }

  private comparison(): Expression {
    const left = this.concatenation();
    const [kind, name] = COMPARISONS.get(this.tokens.peek().text) ?? [];
    if (!kind) return left;
    this.tokens.next();
    return { kind, comparator: COMPARATORS[name!]!, operands: [left, this.concatenation()] };
  }

  private concatenation(): Expression {
    const operands = [this.range()];
    while (this.tokens.take("||")) operands.push(this.range());
    return operands.length === 1 ? operands[0]! : this.call(CONCAT, operands, 0);
  }

  private range(): Expression {
    const from = this.arithmetic();
    return this.tokens.take("to") ? node("range", from, this.arithmetic()) : from;
  }

  private arithmetic(): Expression {
    const join = (operator: string, ...operands: Expression[]): Expression => ({
      kind: "arithmetic",
      operator: operator as Operator,
      operands,
    });
    return this.chain(
      ["+", "-"],
      () => this.chain(["*", "div", "idiv", "mod"], () => this.union(), join),
      join,
    );
  }

  private union(): Expression {
    const operand = (): Expression => this.chain(["intersect", "except"], () => this.typed());
    return this.chain(["|", "union"], operand, (_, ...operands) => node("union", ...operands));
  }

  private typed(): Expression {
    const { tokens } = this;
    let operand = this.arrow();
    for (const kind of ["cast", "castable"] as const) {
      if (!tokens.take(kind, "as")) continue;
      const { offset } = tokens.peek();
      const type = tokens.name(tokens.namespaceOf("") ?? "");
      if (!isCastTarget(type))
        throw new Fault(
          ABSTRACT_TYPE.test(type.localName) ? "XPST0080" : "XQST0052",
          `nothing can be cast to ${type}`,
          offset,
        );
      operand = { kind, type: type.localName, isOptional: tokens.take("?"), operands: [operand] };
    }
    if (tokens.take("treat", "as"))
      operand = { kind: "treat", type: parseSequenceType(tokens), operands: [operand] };
    if (tokens.take("instance", "of"))
      operand = { kind: "instance", type: parseSequenceType(tokens), operands: [operand] };
    return operand;
  }

  private arrow(): Expression {
    const { tokens } = this;
    let value = this.signed();
    while (tokens.take("=>")) {
      const { kind, offset } = tokens.peek();
      if (kind === "name")
        value = this.call(tokens.name(FUNCTIONS_NAMESPACE), [value, ...this.arguments()], offset);
      else
        value = node(
          "dynamicCall",
          this.primary() ?? tokens.unexpected("a function"),
          value,
          ...this.arguments(),
        );
    }
    return value;
  }

  private signed(): Expression {
    const sign = this.tokens.takeOneOf(["-", "+"]);
    if (sign) return { kind: "sign", isMinus: sign === "-", operands: [this.signed()] };
    return this.chain(
      ["!"],
      () => this.path(),
      (_, ...operands) => node("simpleMap", ...operands),
    );
  }

  private path(): Expression {
    const { tokens } = this;
    const { kind, text } = tokens.peek(1);
    const startsStep = kind !== "end" && (kind !== "symbol" || /^[*@.$(?[]/.test(text));
    if (!startsStep && tokens.take("/")) return node("root");
    let left = tokens.sees("/") || tokens.sees("//") ? node("root") : this.step();
    for (let slash; (slash = tokens.takeOneOf(["/", "//"]));) {
      if (slash === "//") left = node("path", left, step("descendant-or-self", ANY_NODE));
      left = node("path", left, this.step());
    }
    return left;
  }

  private step(): Expression {
    const { tokens } = this;
    const primary = this.primary();
    if (primary) return this.postfix(primary);
    const first = tokens.peek();
    const [axis, test] = tokens.take("..") ? (["parent", ANY_NODE] as const) : this.axisAndTest();
    const { field } = this.statics;
    const find =
      field && /^@?[^\s.:*(@][^\s:*(]*$/.test(tokens.since(first)) ? field(tokens.since(first)) : undefined;
    const predicates: Expression[] = [];
    while (tokens.take("[")) predicates.push(this.enclosed("]"));
    return { kind: "step", axis, test, find, operands: predicates };
  }

  private axisAndTest(): [Axis, NodeTest] {
    const { tokens } = this;
    const { kind, text } = tokens.peek();
    let axis: Axis = "child";
    if (tokens.take("@")) axis = "attribute";
    else if (Object.hasOwn(AXES, text) && tokens.take(text, "::")) axis = text as Axis;
    else if (seesKindTest(tokens))
      axis = text.endsWith("attribute") ? "attribute" : text === "namespace-node" ? "namespace" : axis;
    else if (kind !== "name" && text !== "*") tokens.unexpected("a value or a step");
    const principal = PRINCIPAL_TYPES[axis as keyof typeof PRINCIPAL_TYPES] ?? NODE_TYPE.element;
    return [axis, seesKindTest(tokens) ? parseKindTest(tokens) : parseNameTest(tokens, principal)];
  }

  private postfix(base: Expression): Expression {
    const { tokens } = this;
    if (tokens.take("[")) return this.postfix(node("filter", base, this.enclosed("]")));
    if (tokens.sees("(")) return this.postfix(node("dynamicCall", base, ...this.arguments()));
    return tokens.take("?") ? this.postfix(this.lookup(base)) : base;
  }

  private lookup(base: Expression): Expression {
    const { tokens } = this;
    const { text } = tokens.peek();
    if (tokens.take("*")) return node("lookup", base);
    if (text === "(" || /^\d+$/.test(text)) return node("lookup", base, this.primary()!);
    return isNCName(text) ? node("lookup", base, literal(tokens.next().text)) : tokens.unexpected("a key");
  }

  /** Only a predicate may not be empty. */
  private enclosed(end: string): Expression {
    if (end !== "]" && this.tokens.take(end)) return node("sequence");
    const inside = this.sequence();
    this.tokens.expect(end);
    return inside;
  }

  private primary(): Expression | undefined {
    const { tokens } = this;
    const { kind, text, offset } = tokens.peek();
    if (kind === "string") return literal(tokens.string());
    if (kind === "number") return this.number();
    if (text === "$") return this.variable();
    if (tokens.take("(")) return this.enclosed(")");
    if (tokens.take(".")) return node("context");
    if (tokens.take("?")) return this.lookup(node("context"));
    if (tokens.take("[")) return { kind: "squareArray", operands: tokens.list("]", () => this.single()) };
    if (tokens.take("array", "{")) return node("curlyArray", this.enclosed("}"));
    if (tokens.take("map", "{"))
      return { kind: "map", operands: tokens.list("}", () => this.entry()).flat() };
    if (tokens.take("function", "(")) return this.inlineFunction();
    if (kind !== "name" || seesKindTest(tokens) || RESERVED.test(text) || !/^[(#]$/.test(tokens.peek(1).text))
      return undefined;
    const name = tokens.name(FUNCTIONS_NAMESPACE);
    if (!tokens.take("#")) return this.call(name, this.arguments(), offset);
    if (!/^\d+$/.test(tokens.peek().text)) tokens.unexpected("a number of arguments");
    return this.reference(name, Number(tokens.next().text), offset);
  }

  private number(): Expression {
    const { tokens } = this;
    const { text, offset } = tokens.next();
    const touchesName = tokens.peek().kind === "name" && tokens.peek().offset === offset + text.length;
    if (touchesName && !this.statics.isVersion1) tokens.unexpected("a space");
    return literal(
      /e/i.test(text) ? Number(text) : text.includes(".") ? checkDigits(new Decimal(text)) : BigInt(text),
    );
  }

  private variable(): Expression {
    const { offset } = this.tokens.peek();
    const name = this.variableName();
    const slot = this.locals.lastIndexOf(name);
    if (slot >= 0) return { kind: "local", slot, operands: [] };
    if (this.statics.hasVariable?.(name)) return { kind: "variable", name, operands: [] };
    throw new Fault("XPST0008", `there is no variable $${name}`, offset);
  }

  private entry(): Expression[] {
    const key = this.single();
    this.tokens.expect(":");
    return [key, this.single()];
  }

  private inlineFunction(): Expression {
    const { tokens, locals } = this;
    const declaredType = (): SequenceType => (tokens.take("as") ? parseSequenceType(tokens) : ANYTHING);
    const firstSlot = locals.length;
    const parameters = tokens.list(")", () => {
      const { offset } = tokens.peek();
      const name = this.variableName();
      if (locals.includes(name, firstSlot))
        throw new Fault("XQST0039", `two parameters are named $${name}`, offset);
      locals.push(name);
      return declaredType();
    });
    const result = declaredType();
    tokens.expect("{");
    const body = this.enclosed("}");
    locals.length = firstSlot;
    return { kind: "function", signature: { parameters, result }, firstSlot, operands: [body] };
  }

  private arguments(): Expression[] {
    const { tokens } = this;
    tokens.expect("(");
    return tokens.list(")", () =>
      /^[,)]$/.test(tokens.peek(1).text) && tokens.take("?") ? node("placeholder") : this.single(),
    );
  }

  private call(name: QName, args: Expression[], offset: number): Expression {
    if (args.some(({ kind }) => kind === "placeholder"))
      return node("dynamicCall", this.reference(name, args.length, offset), ...args);
    if (isCastTarget(name) && args.length === 1)
      return { kind: "cast", type: name.localName, isOptional: true, operands: args };
    const definition = this.functions(name, args.length);
    if (!definition) throw unknownFunction(name, args.length, offset);
    return { kind: "call", definition, operands: [...args, ...definition.defaults] };
  }

  /** `name#2` is a function that calls `name` with its two parameters. */
  private reference(name: QName, arity: number, offset: number): Expression {
    const known =
      isCastTarget(name) && arity === 1 ? constructorOf(name.localName) : this.functions(name, arity);
    if (!known) throw unknownFunction(name, arity, offset);
    const firstSlot = this.locals.length;
    const parameters = known.parameters.slice(0, arity);
    const args = parameters.map((_, index): Expression => ({
      kind: "local",
      slot: firstSlot + index,
      operands: [],
    }));
    const signature = { parameters, result: known.result };
    return {
      kind: "function",
      name: known.name,
      signature,
      firstSlot,
      operands: [this.call(name, args, offset)],
    };
  }
}

const constructorOf = (type: string): Signature & { name: QName } => ({
  name: new QName(SCHEMA_NAMESPACE, type, "xs"),
  parameters: [sequenceType(atomicType("anyAtomicType"), "?")],
  result: LIST_TYPES.has(type)
    ? sequenceType(atomicType(LIST_TYPES.get(type)!), "*")
    : sequenceType(atomicType(type), "?"),
});

const unknownFunction = (name: QName, arity: number, offset: number): Fault =>
  new Fault(
    "XPST0017",
    `there is no function ${name}() with ${arity} argument${arity === 1 ? "" : "s"}`,
    offset,
  );
