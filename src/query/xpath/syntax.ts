/** The syntax tree, with every name resolved, and what can be told of an expression without running it. */
import type { XPathNode } from "../node.ts";
import type { Operator } from "./arithmetic.ts";
import type { Axis } from "./axes.ts";
import type { Comparator } from "./compare.ts";
import type { Context, FindField } from "./context.ts";
import type { Item, QName, SequenceType, Signature } from "./values.ts";

/** `isExact` if it asks for one name. */
export type NodeTest = ((node: XPathNode) => boolean) & { readonly isExact?: boolean };

type Plain =
  | "context"
  | "root"
  | "sequence"
  | "and"
  | "or"
  | "if"
  | "range"
  | "union"
  | "intersect"
  | "except"
  | "path"
  | "simpleMap"
  | "filter"
  | "map"
  | "squareArray"
  | "curlyArray"
  | "lookup"
  | "dynamicCall"
  | "placeholder";

export type Expression = { readonly operands: readonly Expression[] } & (
  | { readonly kind: Plain }
  | { readonly kind: "literal"; readonly value: Item }
  | { readonly kind: "local"; readonly slot: number }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "for" | "let" | "some" | "every"; readonly slot: number }
  | { readonly kind: "arithmetic"; readonly operator: Operator }
  | { readonly kind: "sign"; readonly isMinus: boolean }
  | {
      readonly kind: "valueComparison" | "generalComparison" | "nodeComparison";
      readonly comparator: Comparator;
    }
  | { readonly kind: "instance" | "treat"; readonly type: SequenceType }
  | { readonly kind: "cast" | "castable"; readonly type: string; readonly isOptional: boolean }
  /** The operands are its predicates. */
  | { readonly kind: "step"; readonly axis: Axis; readonly test: NodeTest; readonly find?: FindField }
  | { readonly kind: "call"; readonly definition: Definition }
  /** One with a `name` is a reference to that function, and keeps the focus of its place. */
  | {
      readonly kind: "function";
      readonly signature: Signature;
      readonly firstSlot: number;
      readonly name?: QName;
    }
);

export type Of<Kind> = Expression & { readonly kind: Kind };

/** What the value of an expression depends on, as bits. */
export const USES = {
  item: 1,
  /** Of the context item, only which tree it is in. */
  root: 2,
  position: 4,
  /** Variables, files, the clock: whatever may differ while the focus is the same. */
  more: 8,
} as const;

/** A function, for one number of arguments. */
export interface Definition extends Signature {
  readonly name: QName;
  /** Stand for the last parameters, which the call leaves out. */
  readonly defaults: readonly Expression[];
  readonly uses: number;
  /** Takes one value or undefined where a parameter's type allows one item at most, and otherwise a sequence. */
  readonly call: (this: Context, ...args: never[]) => Item | readonly Item[] | undefined;
}

export type FunctionLibrary = (name: QName, arity: number) => Definition | undefined;

export const FUNCTIONS_NAMESPACE = "http://www.w3.org/2005/xpath-functions";
export const SCHEMA_NAMESPACE = "http://www.w3.org/2001/XMLSchema";

export const isCallOf = (expression: Expression, localName: string): boolean =>
  expression.kind === "call" &&
  expression.definition.name.localName === localName &&
  expression.definition.name.namespace === FUNCTIONS_NAMESPACE;

const knownUses = new WeakMap<Expression, number>();

export function usesOf(expression: Expression): number {
  if (!knownUses.has(expression)) knownUses.set(expression, findUses(expression));
  return knownUses.get(expression)!;
}

function findUses(expression: Expression): number {
  const uses = expression.operands.map(usesOf);
  const all = uses.reduce((a, b) => a | b, 0);
  switch (expression.kind) {
    case "context":
      return USES.item;
    case "root":
      return USES.root;
    case "local":
    case "variable":
      return USES.more;
    case "step":
      return USES.item | (all & USES.more);
    case "path":
    case "simpleMap":
    case "filter":
      return uses[0]! | (all & USES.more);
    case "call":
      return all | expression.definition.uses;
    case "dynamicCall":
      return all | USES.more;
    default:
      return all;
  }
}

export function givesNodes(expression: Expression): boolean {
  const { kind, operands } = expression;
  if (kind === "path" || kind === "filter") return givesNodes(operands[kind === "path" ? 1 : 0]!);
  return kind === "step" || kind === "root" || kind === "union" || kind === "intersect" || kind === "except";
}

const NEVER_NUMBERS = /^(and|or|some|every|instance|castable|\w+Comparison)$/;

/** Whether a predicate is true or false of an item wherever that stands in its sequence. */
export function ignoresPosition(predicate: Expression): boolean {
  if (usesOf(predicate) & USES.position) return false;
  if (predicate.kind === "call")
    return /^(boolean|string)$/.test(predicate.definition.result.item.atomic ?? "");
  return NEVER_NUMBERS.test(predicate.kind) || givesNodes(predicate);
}
