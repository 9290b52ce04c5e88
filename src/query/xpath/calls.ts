/** Calls of functions, and functions as values. */
import { XPathNode } from "../node.ts";
import { stringOf, version1String } from "./cast.ts";
import { Context, type Evaluate } from "./context.ts";
import { fail } from "./fault.ts";
import { spend } from "./limits.ts";
import { type Definition, FUNCTIONS_NAMESPACE, type Of } from "./syntax.ts";
import { callItem, checkedCall, coerce, coerceAsVersion1, signatureOf } from "./types.ts";
import {
  ArrayItem,
  atomize,
  concatenate,
  describe,
  EMPTY,
  FALSE,
  FunctionItem,
  isCallable,
  type Item,
  MapItem,
  numberIn,
  type Sequence,
  type SequenceType,
  textIn,
  TRUE,
} from "./values.ts";

type Argument = (context: Context) => unknown;

/** Gives a function its argument as `Definition` describes, with types derived from string and integer dropped. */
function compileArgument(operand: Evaluate, type: SequenceType, role: string, isVersion1: boolean): Argument {
  const { atomic = "" } = type.item;
  const fit = isVersion1 ? coerceAsVersion1 : coerce;
  const plain: ((item: Item) => unknown) | undefined =
    atomic === "string" ? textIn : /^(integer|numeric)$/.test(atomic) ? numberIn : undefined;
  const convert = (value: Sequence): readonly unknown[] =>
    plain ? fit(value, type, role).map(plain) : fit(value, type, role);
  if (type.max > 1) return (context) => convert(operand(context));
  if (atomic !== "string") return (context) => convert(operand(context))[0];
  return (context) => {
    const value = operand(context);
    const first = value[0];
    if (value.length !== 1) return convert(value)[0];
    if (typeof first === "string") return (spend(first.length >> 6), first);
    return first instanceof XPathNode ? stringOf(first) : convert(value)[0];
  };
}

function sequenceOf(result: Item | Sequence | undefined): Sequence {
  if (typeof result === "boolean") return result ? TRUE : FALSE;
  return result === undefined ? EMPTY : Array.isArray(result) ? result : [result as Item];
}

export function compileCall(
  definition: Definition,
  operands: readonly Evaluate[],
  isVersion1: boolean,
): Evaluate {
  const { name, parameters } = definition;
  const call = definition.call as (this: Context, ...args: unknown[]) => Item | Sequence | undefined;
  const takesStrings =
    isVersion1 && name.namespace === FUNCTIONS_NAMESPACE && /^(string|concat)$/.test(name.localName);
  const args = operands.map((operand, index): Argument => {
    if (takesStrings) return (context) => version1String(operand(context)[0]);
    return compileArgument(
      operand,
      parameters[index]!,
      `argument ${index + 1} of ${name.localName}()`,
      isVersion1,
    );
  });
  const [first, second] = args as [Argument, Argument];
  if (args.length === 1) return (context) => sequenceOf(call.call(context, first(context)));
  if (args.length === 2) return (context) => sequenceOf(call.call(context, first(context), second(context)));
  return (context) =>
    sequenceOf(
      call.apply(
        context,
        args.map((argument) => argument(context)),
      ),
    );
}

export function compileFunction({ signature, firstSlot, name }: Of<"function">, body: Evaluate): Evaluate {
  return ({ evaluation, slots, focus, position, size }) => {
    const outer = slots.slice(0, firstSlot);
    const call = (args: readonly Sequence[]): Sequence =>
      body(new Context(evaluation, [...outer, ...args], name ? focus : undefined, position, size));
    return [new FunctionItem(signature, name ? call : checkedCall(signature, call), name)];
  };
}

/** The first operand gives the function. An argument that is undefined is left open, as `?` does. */
export function compileDynamicCall([callee, ...args]: readonly (Evaluate | undefined)[]): Evaluate {
  return (context) => {
    const value = callee!(context);
    const [item] = value;
    if (value.length !== 1 || !isCallable(item!))
      return fail("XPTY0004", `${describe(value)} cannot be called`);
    const given = args.map((argument) => argument?.(context));
    if (!given.includes(undefined)) return callItem(item, given as Sequence[]);
    const { parameters, result } = signatureOf(item);
    if (parameters.length !== given.length) return callItem(item, given as Sequence[]);
    const fixed = given.map((each, index) => each && coerce(each, parameters[index]!, "an argument"));
    const call = (rest: readonly Sequence[]): Sequence => {
      let next = 0;
      return callItem(
        item,
        fixed.map((each) => each ?? rest[next++]!),
      );
    };
    return [new FunctionItem({ parameters: parameters.filter((_, index) => !given[index]), result }, call)];
  };
}

/** With no keys, it is `?*`. */
export function compileLookup(base: Evaluate, keys: Evaluate | undefined): Evaluate {
  return (context) =>
    concatenate(base(context), (item) => {
      if (!(item instanceof MapItem || item instanceof ArrayItem))
        return fail("XPTY0004", `${describe([item])} has no keys`);
      if (keys) return concatenate(atomize(keys(context)), (key) => callItem(item, [[key]]));
      if (item instanceof ArrayItem) return concatenate(item.members, (member) => member);
      return concatenate([...item.entries.values()], ([, value]) => value);
    });
}
