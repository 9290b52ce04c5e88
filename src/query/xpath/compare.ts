import { NODE_TYPE, XPathNode } from "../node.ts";
import { Duration, Moment } from "./calendar.ts";
import { asNumberIfUntyped, cast, numberOf, stringOf, toDecimal } from "./cast.ts";
import { CODEPOINT, type Collation } from "./collation.ts";
import type { Context } from "./context.ts";
import { exactDecimal } from "./decimal.ts";
import { fail } from "./fault.ts";
import { spend } from "./limits.ts";
import {
  ArrayItem,
  type Atom,
  atomize,
  describe,
  FunctionItem,
  isAtom,
  isBinary,
  isDecimal,
  isNotANumber,
  isTrue,
  isUntyped,
  type Item,
  MapItem,
  numberIn,
  type Numeric,
  QName,
  type Sequence,
  textIn,
  toDouble,
  Typed,
  TypedNode,
  typeOf,
} from "./values.ts";

export interface Comparator {
  readonly needsOrder: boolean;
  /** `order` is NaN for values that are unequal and have no order. */
  readonly holds: (order: number) => boolean;
}

const EQUAL: Comparator = { needsOrder: false, holds: (order) => order === 0 };

export const COMPARATORS: Readonly<Record<string, Comparator>> = {
  eq: EQUAL,
  ne: { needsOrder: false, holds: (order) => order !== 0 },
  lt: { needsOrder: true, holds: (order) => order < 0 },
  le: { needsOrder: true, holds: (order) => order <= 0 },
  gt: { needsOrder: true, holds: (order) => order > 0 },
  ge: { needsOrder: true, holds: (order) => order >= 0 },
};

const orderOf = <Value>(a: Value, b: Value): number => (a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN);

function compareNumbers(a: Numeric, b: Numeric): number {
  if (typeof a === "bigint" && typeof b === "bigint") return orderOf(a, b);
  if (typeof a === "number" || typeof b === "number") return orderOf(toDouble(a), toDouble(b));
  if (a instanceof Typed || b instanceof Typed)
    return orderOf(Math.fround(toDouble(a)), Math.fround(toDouble(b)));
  return toDecimal(a).cmp(toDecimal(b));
}

const momentType = ({ type }: Moment): string => (type === "dateTimeStamp" ? "dateTime" : type);

/** Undefined if the two cannot be compared. An untyped value counts as a string. */
function tryCompare(a: Atom, b: Atom, needsOrder: boolean, collation: Collation): number | undefined {
  const [text, otherText] = [textIn(a), textIn(b)];
  if (text !== undefined) {
    if (otherText === undefined) return undefined;
    return needsOrder || collation !== CODEPOINT
      ? collation.compare(text, otherText)
      : Number(text !== otherText);
  }
  const [number, otherNumber] = [numberIn(a), numberIn(b)];
  if (number !== undefined)
    return otherNumber === undefined ? undefined : compareNumbers(number, otherNumber);
  if (typeof a === "boolean") return typeof b === "boolean" ? orderOf(a, b) : undefined;
  if (a instanceof Moment) {
    if (!(b instanceof Moment) || momentType(a) !== momentType(b)) return undefined;
    return needsOrder && a.type.startsWith("g") ? undefined : a.instant.cmp(b.instant);
  }
  if (a instanceof Duration) {
    if (!(b instanceof Duration) || (needsOrder && (a.type !== b.type || a.type === "duration")))
      return undefined;
    return a.months - b.months || a.seconds.cmp(b.seconds);
  }
  if (a instanceof QName) return b instanceof QName && !needsOrder ? Number(!isSameName(a, b)) : undefined;
  return isBinary(a) && isBinary(b) && a.type === b.type ? orderOf(a.value, b.value) : undefined;
}

export const compareAtoms = (a: Atom, b: Atom, needsOrder: boolean, collation = CODEPOINT): number =>
  tryCompare(a, b, needsOrder, collation) ??
  fail("XPTY0004", `${describe([a])} cannot be compared with ${describe([b])}`);

export const areEqual = (a: Atom, b: Atom, collation: Collation): boolean =>
  tryCompare(a, b, false, collation) === 0;

/** As `areEqual`, but NaN is itself. */
export const areAlike = (a: Atom, b: Atom, collation: Collation): boolean =>
  areEqual(a, b, collation) || (isNotANumber(a) && isNotANumber(b));

type Named = Pick<QName, "namespace" | "localName">;
const isSameName = (a: Named, b: Named): boolean =>
  a.localName === b.localName && a.namespace === b.namespace;

/** An untyped value takes the type of what it is compared with. */
function typedLike(atom: Atom, other: Atom): Atom {
  if (!isUntyped(atom) || textIn(other) !== undefined) return atom;
  return numberIn(other) !== undefined ? asNumberIfUntyped(atom) : cast(atom, typeOf(other), () => undefined);
}

/** The string that an item is compared as, if it is compared as one with another such. */
export const comparedText = (item: Item): string | undefined =>
  item instanceof XPathNode && !(item instanceof TypedNode) ? stringOf(item) : textIn(item);

/** From this length on, a sequence is worth an index. */
export const LONG_SEQUENCE = 16;
const textSets = new WeakMap<Sequence, ReadonlySet<string | undefined>>();

/** A word list in a variable is the same array each time, so it is indexed once. */
function textsOf(items: Sequence): ReadonlySet<string | undefined> {
  if (!textSets.has(items)) textSets.set(items, new Set(items.map(comparedText)));
  return textSets.get(items)!;
}

/** `=`, `<` and the like: whether any pair of values compares so. */
export function compareGenerally(
  comparator: Comparator,
  left: Sequence,
  right: Sequence,
  context?: Context,
): boolean {
  if (left.length === 0 || right.length === 0) return false;
  if (comparator === EQUAL && Math.max(left.length, right.length) >= LONG_SEQUENCE) {
    const [few, many] = left.length < right.length ? [left, right] : [right, left];
    const texts = few.map(comparedText);
    if (!texts.includes(undefined) && !textsOf(many).has(undefined))
      return texts.some((text) => textsOf(many).has(text));
  }
  const { holds, needsOrder } = comparator;
  const others = atomize(right);
  for (const a of atomize(left)) {
    spend(others.length);
    for (const b of others) {
      const own = context?.evaluation.statics.comparedAs?.(a, b, needsOrder, context);
      const typed = own?.[0] ?? typedLike(a, b);
      if (holds(compareAtoms(typed, own?.[1] ?? typedLike(b, typed), needsOrder))) return true;
    }
  }
  return false;
}

/** In XPath 1.0 a boolean makes booleans of both sides, and an order or a number makes numbers of them. */
export function compareAsVersion1(comparator: Comparator, left: Sequence, right: Sequence): boolean {
  const sides = [left, right];
  if (sides.some((side) => side.length === 1 && typeof side[0] === "boolean"))
    return comparator.holds(orderOf(isTrue(left), isTrue(right)));
  const isNumeric =
    comparator.needsOrder || sides.some((side) => side.length > 0 && numberIn(side[0]!) !== undefined);
  // Dates are not XPath 1.0, so whoever makes one means it to be compared as a date.
  const hasDates = sides.some(([first]) => first instanceof Moment || first instanceof Duration);
  if (!isNumeric || hasDates) return compareGenerally(comparator, left, right);
  return compareGenerally(comparator, atomize(left).map(numberOf), atomize(right).map(numberOf));
}

/** The same for two values exactly if they are one key of a map. */
export function mapKey(atom: Atom): string {
  const text = textIn(atom);
  if (text !== undefined) return `"${text}`;
  const number = numberIn(atom);
  if (typeof number === "bigint" || isDecimal(number)) return stringOf(number);
  if (number !== undefined) {
    const value = toDouble(number);
    return Number.isFinite(value) ? exactDecimal(value).toFixed() : String(value);
  }
  if (atom instanceof Moment) return `${momentType(atom)} ${atom.zone === undefined} ${atom.instant}`;
  if (atom instanceof Duration) return `duration ${atom.months} ${atom.seconds}`;
  return atom instanceof QName
    ? `Q{${atom.namespace}}${atom.localName}`
    : `${typeOf(atom)} ${stringOf(atom)}`;
}

/** The same for values that are alike, and seldom for others. */
function hashOf(atom: Atom, { fold }: Collation): unknown {
  const [text, number] = [textIn(atom), numberIn(atom)];
  if (text !== undefined) return fold?.(text);
  if (number !== undefined) return Math.fround(toDouble(number));
  return atom instanceof Moment ? String(atom.instant) : mapKey(atom);
}

/** Gives a function that answers with the first value that it was given which is like the present one. */
export function firstAlike(collation = CODEPOINT): (atom: Atom) => Atom {
  const buckets = new Map<unknown, Atom[]>();
  return (atom) => {
    const hash = hashOf(atom, collation);
    const bucket = buckets.get(hash) ?? [];
    spend(1 + bucket.length);
    const earlier = bucket.find((each) => areAlike(each, atom, collation));
    if (earlier === undefined && bucket.push(atom) === 1) buckets.set(hash, bucket);
    return earlier ?? atom;
  };
}

/** The order of `fn:sort`: item by item, with NaN first. */
export function compareKeys(a: readonly Atom[], b: readonly Atom[], collation = CODEPOINT): number {
  spend();
  for (let index = 0; index < a.length && index < b.length; index++) {
    const [one, other] = [a[index]!, b[index]!];
    const order = compareAtoms(one, other, true, collation);
    const settled = Number.isNaN(order) ? Number(isNotANumber(other)) - Number(isNotANumber(one)) : order;
    if (settled !== 0) return settled;
  }
  return a.length - b.length;
}

export const deepEqual = (a: Sequence, b: Sequence, collation = CODEPOINT): boolean =>
  a.length === b.length && a.every((item, index) => itemsDeepEqual(item, b[index]!, collation));

function itemsDeepEqual(a: Item, b: Item, collation: Collation): boolean {
  spend();
  if (a instanceof FunctionItem || b instanceof FunctionItem)
    fail("FOTY0015", "functions cannot be compared");
  if (isAtom(a)) return isAtom(b) && areAlike(a, b, collation);
  if (a instanceof XPathNode) return b instanceof XPathNode && nodesDeepEqual(a, b, collation);
  if (a instanceof ArrayItem) {
    if (!(b instanceof ArrayItem) || a.members.length !== b.members.length) return false;
    return a.members.every((member, index) => deepEqual(member, b.members[index]!, collation));
  }
  if (!(b instanceof MapItem) || a.entries.size !== b.entries.size) return false;
  return [...a.entries].every(
    ([key, [, value]]) => b.entries.has(key) && deepEqual(value, b.entries.get(key)![1], collation),
  );
}

function nodesDeepEqual(a: XPathNode, b: XPathNode, collation: Collation): boolean {
  if (a.nodeType !== b.nodeType || !isSameName(a.xmlName, b.xmlName)) return false;
  if (!a.hasContent) return collation.compare(a.text, b.text) === 0;
  const content = ({ children }: XPathNode): Sequence =>
    children.filter(({ nodeType }) => nodeType <= NODE_TYPE.text);
  return (
    a.attributes.length === b.attributes.length &&
    a.attributes.every((one) => b.attributes.some((other) => nodesDeepEqual(one, other, collation))) &&
    deepEqual(content(a), content(b), collation)
  );
}
