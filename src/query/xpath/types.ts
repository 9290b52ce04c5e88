/** Sequence types: what matches them, and how a value is made to fit one when it is passed to a function. */
import { XPathNode } from "../node.ts";
import { cast, derivesFrom, numberOf, version1String } from "./cast.ts";
import { mapKey } from "./compare.ts";
import { fail } from "./fault.ts";
import { spend } from "./limits.ts";
import {
  ArrayItem,
  type Atom,
  atomize,
  type Callable,
  describe,
  EMPTY,
  FunctionItem,
  isAtom,
  isCallable,
  isUntyped,
  type Item,
  type ItemType,
  MapItem,
  numberIn,
  numbersAmong,
  type Sequence,
  type SequenceType,
  type Signature,
  typeOf,
} from "./values.ts";

export const ANY_ITEM: ItemType = { text: "item()", matches: () => true };

export const sequenceType = (item: ItemType, occurrence = ""): SequenceType => ({
  text: item.text + occurrence,
  item,
  min: occurrence === "?" || occurrence === "*" ? 0 : 1,
  max: occurrence === "*" || occurrence === "+" ? Infinity : 1,
});

export const ANYTHING = sequenceType(ANY_ITEM, "*");
export const NOTHING: SequenceType = { text: "empty-sequence()", item: ANY_ITEM, min: 0, max: 0 };

export const atomicType = (atomic: string): ItemType => ({
  text: `xs:${atomic}`,
  atomic,
  matches: (item) => isAtom(item) && derivesFrom(typeOf(item), atomic),
});

export const nodeType = (text: string, test: (node: XPathNode) => boolean): ItemType => ({
  text,
  matches: (item) => item instanceof XPathNode && test(item),
});

export const mapType = (text: string, key?: ItemType, value?: SequenceType): ItemType => ({
  text,
  matches: (item) =>
    item instanceof MapItem &&
    (!key ||
      [...item.entries.values()].every((entry) => key.matches(entry[0]) && isInstance(entry[1], value!))),
});

export const arrayType = (text: string, member?: SequenceType): ItemType => ({
  text,
  matches: (item) =>
    item instanceof ArrayItem && (!member || item.members.every((each) => isInstance(each, member))),
});

export const functionType = (text: string, signature?: Signature): ItemType => ({
  text,
  signature,
  matches: (item) => isCallable(item) && (!signature || hasSignature(item, signature)),
});

export function isInstance(items: Sequence, { item, min, max }: SequenceType): boolean {
  if (items.length < min || items.length > max) return false;
  if (item === ANY_ITEM) return true;
  spend(items.length);
  return items.every(item.matches);
}

const OF_MAP: Signature = { parameters: [sequenceType(atomicType("anyAtomicType"))], result: ANYTHING };
const OF_ARRAY: Signature = { parameters: [sequenceType(atomicType("integer"))], result: ANYTHING };

export const signatureOf = (item: Callable): Signature =>
  item instanceof FunctionItem ? item.signature : item instanceof MapItem ? OF_MAP : OF_ARRAY;

function hasSignature(item: Callable, wanted: Signature): boolean {
  if (item instanceof FunctionItem) return isSubSignature(item.signature, wanted);
  const results =
    item instanceof MapItem
      ? [EMPTY, ...Array.from(item.entries.values(), ([, value]) => value)]
      : item.members;
  return (
    isSubSignature(signatureOf(item), { ...wanted, result: ANYTHING }) &&
    results.every((each) => isInstance(each, wanted.result))
  );
}

const isSubSignature = (own: Signature, wanted: Signature): boolean =>
  own.parameters.length === wanted.parameters.length &&
  isSubtype(own.result, wanted.result) &&
  wanted.parameters.every((type, index) => isSubtype(type, own.parameters[index]!));

/** Other than atomic and function types, a type is known to lie only within itself and the widest of its kind. */
function isSubtype(narrow: SequenceType, wide: SequenceType): boolean {
  if (narrow.min < wide.min || narrow.max > wide.max) return false;
  const [a, b] = [narrow.item, wide.item];
  if (narrow.max === 0 || b === ANY_ITEM || a.text === b.text) return true;
  if (a.atomic || b.atomic) return derivesFrom(a.atomic, b.atomic ?? "");
  if (a.signature && b.signature) return isSubSignature(a.signature, b.signature);
  const isFunction = /^(function|map|array)\(/.test(a.text);
  if (b.text === "function(*)" || b.text === "node()")
    return a !== ANY_ITEM && isFunction === (b.text !== "node()");
  return /\(\*?\)$/.test(b.text) && a.text.split("(")[0] === b.text.split("(")[0];
}

export function callItem(item: Callable, args: readonly Sequence[]): Sequence {
  spend();
  const { parameters } = signatureOf(item);
  if (parameters.length !== args.length)
    fail("XPTY0004", `a function that takes ${parameters.length} arguments is given ${args.length}`);
  if (item instanceof FunctionItem) return item.call(args);
  const key = coerce(args[0]!, parameters[0]!, "the key")[0] as Atom;
  if (item instanceof MapItem) return item.entries.get(mapKey(key))?.[1] ?? EMPTY;
  return item.members[indexIn(item, numberIn(key) as bigint)]!;
}

/** The index for a position, which may lie `beyond` the last member. */
export function indexIn({ members }: ArrayItem, position: bigint, beyond = 0): number {
  if (position >= 1n && position <= members.length + beyond) return Number(position) - 1;
  return fail("FOAY0001", `an array of ${members.length} has no position ${position}`);
}

/** The function conversion rules. `role` names the value in a message. */
export function coerce(value: Sequence, type: SequenceType, role: string): Sequence {
  if (type === ANYTHING) return value;
  const { atomic, signature } = type.item;
  let items = value;
  if (atomic === "numeric" || atomic === "date" || atomic === "dateTime")
    items = numbersAmong(atomize(value)).map((atom) => promote(atom, atomic));
  else if (atomic) items = atomize(value).map((atom) => promote(atom, atomic));
  else if (signature) items = value.map((item) => withSignature(item, signature));
  return isInstance(items, type)
    ? items
    : fail("XPTY0004", `${role} must be ${type.text}, and it is ${describe(items)}`);
}

/** XPath 1.0 takes the first of several items, and makes a string or a number of anything. */
export function coerceAsVersion1(value: Sequence, type: SequenceType, role: string): Sequence {
  if (type.max !== 1) return coerce(value, type, role);
  const first = value.slice(0, 1);
  const { atomic } = type.item;
  if (atomic === "string") return [version1String(first[0])];
  if (atomic !== "double" && atomic !== "numeric") return coerce(first, type, role);
  return [numberOf(atomize(first)[0])];
}

function promote(atom: Atom, type: string): Atom {
  if (isUntyped(atom)) return type === "anyAtomicType" ? atom : cast(atom, type);
  const isPromoted =
    type === "string"
      ? typeOf(atom) === "anyURI"
      : (type === "double" || type === "float") && typeof atom !== "number" && numberIn(atom) !== undefined;
  return isPromoted ? cast(atom, type) : atom;
}

function withSignature(item: Item, signature: Signature): Item {
  if (!isCallable(item) || signatureOf(item).parameters.length !== signature.parameters.length) return item;
  const name = item instanceof FunctionItem ? item.name : undefined;
  return new FunctionItem(
    signature,
    checkedCall(signature, (args) => callItem(item, args)),
    name,
  );
}

/** Makes the arguments and the result of a call fit a signature. */
export const checkedCall =
  ({ parameters, result }: Signature, call: FunctionItem["call"]): FunctionItem["call"] =>
  (args) =>
    coerce(
      call(args.map((each, index) => coerce(each, parameters[index]!, "an argument"))),
      result,
      "a function's result",
    );
