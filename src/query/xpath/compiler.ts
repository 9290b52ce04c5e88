/** Turns a syntax tree into closures, so that all that can be decided once is. */
import { tokensOf } from "../../xml/index.ts";
import { NODE_TYPE, XPathNode } from "../node.ts";
import { calculate, negate } from "./arithmetic.ts";
import { compareOrder, inDocumentOrder } from "./axes.ts";
import { compileCall, compileDynamicCall, compileFunction, compileLookup } from "./calls.ts";
import { asNumberIfUntyped, cast, LIST_TYPES, numberOf, stringOf } from "./cast.ts";
import { compareAsVersion1, compareAtoms, compareGenerally, mapKey } from "./compare.ts";
import type { Evaluate, StaticContext, Test } from "./context.ts";
import { fail, unlessFaulty } from "./fault.ts";
import { allotItems, spend } from "./limits.ts";
import { asStart, compileFilter, compilePath, type Compiler, compileStep, simplerPath } from "./paths.ts";
import { type Expression, givesNodes, isCallOf, type NodeTest, type Of, USES, usesOf } from "./syntax.ts";
import { withUsualPrefixes } from "./tokens.ts";
import { atomicType, coerce, isInstance, sequenceType } from "./types.ts";
import {
  ArrayItem,
  type Atom,
  atomize,
  concatenate,
  describe,
  EMPTY,
  FALSE,
  isBlankDatum,
  isTrue,
  MapItem,
  numberIn,
  type Sequence,
  singleAtom,
  textIn,
  TRUE,
} from "./values.ts";

const OPTIONAL_INTEGER = sequenceType(atomicType("integer"), "?");
const TESTS = /^(and|or|some|every|generalComparison|instance)$/;

export class ClosureCompiler implements Compiler {
  constructor(private readonly statics: StaticContext) {}

  compile(expression: Expression): Evaluate {
    if (TESTS.test(expression.kind) || isCallOf(expression, "not")) {
      const holds = this.compileTest(expression);
      return (context) => (holds(context) ? TRUE : FALSE);
    }
    const simpler = expression.kind === "path" && simplerPath(expression);
    if (simpler) return this.compile(simpler);
    const evaluate = this.compileValue(expression);
    return usesOf(expression) === USES.root && expression.kind !== "root"
      ? onceForEachTree(evaluate)
      : evaluate;
  }

  compileTest(expression: Expression): Test {
    const { operands } = expression;
    const tests = (): [Test, Test] => operands.map((operand) => this.compileTest(operand)) as [Test, Test];
    switch (expression.kind) {
      case "and": {
        const [left, right] = tests();
        return (context) => left(context) && right(context);
      }
      case "or": {
        const [left, right] = tests();
        return (context) => left(context) || right(context);
      }
      case "some":
      case "every": {
        const { slot, kind } = expression;
        const [domain, holds] = [this.compile(operands[0]!), this.compileTest(operands[1]!)];
        return (context) =>
          domain(context)[kind]((item) => {
            spend();
            context.slots[slot] = [item];
            return holds(context);
          });
      }
      case "generalComparison": {
        const [left, right] = this.operandsOf(expression);
        const compare = this.statics.isVersion1 ? compareAsVersion1 : compareGenerally;
        return (context) => compare(expression.comparator, left(context), right(context), context);
      }
      case "instance": {
        const [value] = this.operandsOf(expression);
        return (context) => isInstance(value(context), expression.type);
      }
      case "step": {
        const nearest = compileStep(expression, this, 1);
        return (context) => isTrue(nearest(context));
      }
      case "path": {
        const simpler = simplerPath(expression);
        if (simpler) return this.compileTest(simpler);
        if (operands[1]!.kind !== "step" || usesOf(expression) === USES.root) break;
        const [starts, holds] = [this.compile(operands[0]!), this.compileTest(operands[1]!)];
        return (context) => {
          const inner = context.inner(1);
          return starts(context).some((start) => ((inner.focus = asStart(start)), holds(inner)));
        };
      }
      case "call": {
        const searched =
          isCallOf(expression, "contains") && !this.statics.field && attributeSearchedBy(expression);
        if (searched) return onceForEachValue(searched, this.compile(expression));
        const asksForNodes = operands.length === 1 && givesNodes(operands[0]!) && !this.statics.field;
        if (asksForNodes && isCallOf(expression, "exists")) return tests()[0];
        if (!isCallOf(expression, "not") && !(asksForNodes && isCallOf(expression, "empty"))) break;
        const [holds] = tests();
        return (context) => !holds(context);
      }
    }
    const evaluate = this.compile(expression);
    return (context) => isTrue(evaluate(context));
  }

  private operandsOf({ operands }: Expression): [Evaluate, Evaluate, ...Evaluate[]] {
    return operands.map((operand) => this.compile(operand)) as [Evaluate, Evaluate];
  }

  /** For the kinds that need more of their operands than the value. */
  private compileValue(expression: Expression): Evaluate {
    const { operands } = expression;
    switch (expression.kind) {
      case "step":
        return compileStep(expression, this);
      case "path":
        return compilePath(expression, this);
      case "filter": {
        const [base, filter] = [this.compile(operands[0]!), compileFilter(operands[1]!, this)];
        return (context) => filter(base(context), context);
      }
      case "if": {
        const holds = this.compileTest(operands[0]!);
        const [then, otherwise] = [this.compile(operands[1]!), this.compile(operands[2]!)];
        return (context) => (holds(context) ? then(context) : otherwise(context));
      }
      case "dynamicCall":
        return compileDynamicCall(
          operands.map((operand) => (operand.kind === "placeholder" ? undefined : this.compile(operand))),
        );
      default:
        return this.combine(expression, this.operandsOf(expression));
    }
  }

  private combine(expression: Expression, operands: [Evaluate, Evaluate, ...Evaluate[]]): Evaluate {
    const [left, right] = operands;
    const { isVersion1 = false } = this.statics;
    const operandOf = isVersion1 ? version1Operand : numericOperand;
    switch (expression.kind) {
      case "literal": {
        const value = [expression.value];
        return () => value;
      }
      case "context":
        return (context) => [context.item];
      case "root":
        return ({ node: { root } }) =>
          root.nodeType === NODE_TYPE.document
            ? [root]
            : fail("XPDY0050", "the context node is in no document");
      case "local":
        return ({ slots }) => slots[expression.slot]!;
      case "variable":
        return ({ evaluation }) => evaluation.dynamic.variable!(expression.name);
      case "sequence":
        return (context) => concatenate(operands, (operand) => operand(context));
      case "let":
        return (context) => ((context.slots[expression.slot] = left(context)), right(context));
      case "for":
        return (context) =>
          concatenate(left(context), (item) => ((context.slots[expression.slot] = [item]), right(context)));
      case "simpleMap":
        return (context) => {
          const items = left(context);
          const inner = context.inner(items.length);
          return concatenate(items, (item) => ((inner.focus = item), inner.position++, right(inner)));
        };
      case "range":
        return (context) => range(left(context), right(context));
      case "arithmetic":
        return (context) => {
          const a = operandOf(left(context));
          const b = a === undefined ? a : operandOf(right(context));
          return b === undefined ? EMPTY : [calculate(expression.operator, a!, b)];
        };
      case "sign":
        return (context) => {
          const atom = operandOf(left(context));
          if (atom === undefined) return EMPTY;
          const number =
            numberIn(asNumberIfUntyped(atom)) ?? fail("XPTY0004", `${describe([atom])} can have no sign`);
          return [expression.isMinus ? negate(number) : number];
        };
      case "valueComparison": {
        const { holds, needsOrder } = expression.comparator;
        return (context) => {
          const a = singleAtom(left(context));
          const b = a === undefined ? a : singleAtom(right(context));
          if (b === undefined) return EMPTY;
          const own = this.statics.comparedAs?.(a!, b, needsOrder, context);
          return holds(compareAtoms(own?.[0] ?? a!, own?.[1] ?? b, needsOrder)) ? TRUE : FALSE;
        };
      }
      case "nodeComparison":
        return (context) => {
          const [a, b] = [onlyNodes(left(context), 1)[0], onlyNodes(right(context), 1)[0]];
          return a && b ? [expression.comparator.holds(compareOrder(a, b))] : EMPTY;
        };
      case "union":
        return (context) => inDocumentOrder(onlyNodes(left(context)).concat(onlyNodes(right(context))));
      case "intersect":
      case "except":
        return (context) => {
          const [nodes, others] = [onlyNodes(left(context)), new Set(onlyNodes(right(context)))];
          return inDocumentOrder(
            nodes.filter((node) => others.has(node) === (expression.kind === "intersect")),
          );
        };
      case "treat":
        return (context) => {
          const value = left(context);
          return isInstance(value, expression.type)
            ? value
            : fail("XPDY0050", `${describe(value)} is not ${expression.type.text}`);
        };
      case "cast":
        return (context) => this.cast(left(context), expression);
      case "castable":
        return (context) => {
          const atoms = atomize(left(context));
          return unlessFaulty(() => this.cast(atoms, expression)) ? TRUE : FALSE;
        };
      case "map":
        return (context) => [mapOf(operands.map((operand) => operand(context)))];
      case "squareArray":
        return (context) => [new ArrayItem(operands.map((operand) => operand(context)))];
      case "curlyArray":
        return (context) => {
          const items = left(context);
          allotItems(items.length);
          return [new ArrayItem(items.map((item) => [item]))];
        };
      case "lookup":
        return compileLookup(left, right);
      case "call":
        return compileCall(expression.definition, operands, isVersion1);
      case "function":
        return compileFunction(expression, left);
      default:
        throw new Error(`An expression of the kind "${expression.kind}" has no value of its own.`);
    }
  }

  private cast(value: Sequence, { type, isOptional }: Of<"cast" | "castable">): Sequence {
    const atom = singleAtom(value);
    if (atom === undefined)
      return isOptional ? EMPTY : fail("XPTY0004", `an empty sequence cannot be cast to xs:${type}`);
    const itemType = LIST_TYPES.get(type);
    if (!itemType)
      return [cast(atom, type, type === "QName" ? withUsualPrefixes(this.statics.namespaceOf) : undefined)];
    const tokens = tokensOf(textIn(atom) ?? fail("XPTY0004", `only a string can be cast to xs:${type}`));
    return (tokens.length > 0 ? tokens : [""]).map((token) => cast(token, itemType));
  }
}

function onceForEachTree(evaluate: Evaluate): Evaluate {
  const values = new WeakMap<XPathNode, Sequence>();
  return (context) => {
    if (!(context.focus instanceof XPathNode)) return evaluate(context);
    const { root } = context.focus;
    if (!values.has(root)) values.set(root, evaluate(context));
    return values.get(root)!;
  };
}

function numericOperand(items: Sequence): Atom | undefined {
  const atom = singleAtom(items);
  return isBlankDatum(atom) ? undefined : atom;
}

/** XPath 1.0 calculates with the first item, as a double. */
function version1Operand(items: Sequence): Atom {
  const [atom] = atomize(items.slice(0, 1));
  const isOfVersion1 = typeof atom !== "object" || textIn(atom) !== undefined || numberIn(atom) !== undefined;
  return isOfVersion1 ? numberOf(atom) : atom;
}

function onlyNodes(items: Sequence, most = Infinity): readonly XPathNode[] {
  if (items.length <= most && items.every((item) => item instanceof XPathNode)) return items;
  return fail("XPTY0004", `${most === 1 ? "one node is" : "nodes are"} needed, not ${describe(items)}`);
}

function range(...ends: [Sequence, Sequence]): Sequence {
  const [from, to] = ends.map(
    (end) => coerce(end, OPTIONAL_INTEGER, "an end of a range").map(numberIn)[0] as bigint | undefined,
  );
  if (from === undefined || to === undefined || from > to) return EMPTY;
  allotItems(Number(to - from) + 1);
  const items: bigint[] = [];
  for (let each = from; each <= to; each++, spend()) items.push(each);
  return items;
}

function mapOf(keysAndValues: readonly Sequence[]): MapItem {
  const entries = new Map<string, [Atom, Sequence]>();
  for (let index = 0; index < keysAndValues.length; index += 2) {
    const key = singleAtom(keysAndValues[index]!) ?? fail("XPTY0004", "a key cannot be an empty sequence");
    if (entries.has(mapKey(key))) fail("XQDY0137", `a map has the key "${stringOf(key)}" twice`);
    entries.set(mapKey(key), [key, keysAndValues[index + 1]!]);
  }
  return new MapItem(entries);
}

/** For `contains(@name, 'literal')`, the test that finds the attribute. */
function attributeSearchedBy({ operands: [step, sought, collation] }: Expression): NodeTest | undefined {
  const isAttribute = step?.kind === "step" && step.axis === "attribute" && step.operands.length === 0;
  return isAttribute && step.test.isExact && !step.find && sought?.kind === "literal" && !collation
    ? step.test
    : undefined;
}

const MOST_VALUES = 1000;

/** DITA's rules tell an element by a part of its `class`. They ask that of every ancestor too, and classes are few. */
function onceForEachValue(isAttribute: NodeTest, evaluate: Evaluate): Test {
  const known = new Map<string | undefined, boolean>();
  return (context) => {
    const value = context.node.attributes.find(isAttribute)?.text;
    let holds = known.get(value);
    if (holds === undefined) {
      if (known.size === MOST_VALUES) known.clear();
      known.set(value, (holds = isTrue(evaluate(context))));
    }
    return holds;
  };
}
