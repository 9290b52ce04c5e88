/**
 * XPath's values. The commonest are JavaScript's own: a string is an xs:string, a number an xs:double
 * and a bigint an xs:integer. A sequence is an array that nobody changes.
 */
import { isBlank, type XmlName } from "../../xml/index.ts";
import { NODE_TYPE, XPathNode } from "../node.ts";
import { Duration, Moment } from "./calendar.ts";
import { Decimal } from "./decimal.ts";
import { fail } from "./fault.ts";
import { checkSequence, spend } from "./limits.ts";

/** A value of a type that JavaScript has no value for. Binary data is a string of bytes. */
export class Typed {
  constructor(
    readonly type: string,
    readonly value: string | number | bigint,
  ) {}
}

/** An untyped value from records. As a number it is an exact decimal, and if it is blank it is no number at all. */
export class Datum extends Typed {
  declare readonly value: string;

  constructor(
    value: string,
    /** Where it was read, unless it was given or worked out. */
    readonly field?: XPathNode,
  ) {
    super("untypedAtomic", value);
  }
}

export const isBlankDatum = (item: Item | undefined): boolean => item instanceof Datum && isBlank(item.value);

/** Without the blanks of records. */
export const numbersAmong = (atoms: readonly Atom[]): Atom[] => atoms.filter((atom) => !isBlankDatum(atom));

export class QName implements XmlName {
  readonly type = "QName";

  constructor(
    readonly namespace: string,
    readonly localName: string,
    readonly prefix = "",
  ) {}

  get name(): string {
    return this.prefix ? `${this.prefix}:${this.localName}` : this.localName;
  }

  toString(): string {
    return this.name;
  }
}

/** A node to which a schema may have given a typed value. Only XML Schema's assertions see such nodes. */
export class TypedNode extends XPathNode {
  atoms: readonly Atom[] | undefined;
}

export class MapItem {
  /** By `mapKey`. */
  constructor(readonly entries: ReadonlyMap<string, readonly [key: Atom, value: Sequence]>) {}
}

export class ArrayItem {
  constructor(readonly members: readonly Sequence[]) {}
}

export class FunctionItem {
  constructor(
    readonly signature: Signature,
    readonly call: (args: readonly Sequence[]) => Sequence,
    readonly name?: QName,
  ) {}
}

export interface Signature {
  readonly parameters: readonly SequenceType[];
  readonly result: SequenceType;
}

export interface ItemType {
  readonly text: string;
  /** The local name of an atomic type. */
  readonly atomic?: string;
  readonly signature?: Signature;
  readonly matches: (item: Item) => boolean;
}

export interface SequenceType {
  readonly text: string;
  readonly item: ItemType;
  readonly min: number;
  readonly max: number;
}

export type Atom = string | boolean | number | bigint | Decimal | Typed | QName | Moment | Duration;
export type Callable = FunctionItem | MapItem | ArrayItem;
export type Item = Atom | XPathNode | Callable;
export type Sequence = readonly Item[];
/** A float is the one that is `Typed`. */
export type Numeric = number | bigint | Decimal | Typed;

export const EMPTY: readonly never[] = [];
export const TRUE: Sequence = [true];
export const FALSE: Sequence = [false];

export const untyped = (text: string): Typed => new Typed("untypedAtomic", text);
export const anyUri = (text: string): Typed => new Typed("anyURI", text);
export const float = (value: number): Typed => new Typed("float", Math.fround(value));

export const isCallable = (item: Item): item is Callable =>
  item instanceof FunctionItem || item instanceof MapItem || item instanceof ArrayItem;

export const isAtom = (item: Item): item is Atom =>
  typeof item !== "object" || !(item instanceof XPathNode || isCallable(item));

export const isDecimal = (item: unknown): item is Decimal => item instanceof Decimal;

export const isUntyped = (item: Item): item is Typed & { type: "untypedAtomic"; value: string } =>
  item instanceof Typed && item.type === "untypedAtomic";

export const isBinary = (item: Item): item is Typed & { type: `${string}Binary`; value: string } =>
  item instanceof Typed && (item.type === "hexBinary" || item.type === "base64Binary");

export function typeOf(atom: Atom): string {
  switch (typeof atom) {
    case "string":
      return "string";
    case "boolean":
      return "boolean";
    case "number":
      return "double";
    case "bigint":
      return "integer";
    default:
      return isDecimal(atom) ? "decimal" : atom.type;
  }
}

/** The characters of a string, a URI or an untyped value. */
export function textIn(item: Item): string | undefined {
  if (typeof item === "string") return item;
  return item instanceof Typed && typeof item.value === "string" && !isBinary(item) ? item.value : undefined;
}

/** A number, with a type that is derived from xs:integer dropped. */
export function numberIn(item: Item): Numeric | undefined {
  if (typeof item === "number" || typeof item === "bigint" || isDecimal(item)) return item;
  if (!(item instanceof Typed) || typeof item.value === "string") return undefined;
  return typeof item.value === "bigint" ? item.value : item;
}

export const toDouble = (value: Numeric): number =>
  typeof value !== "object" ? Number(value) : Number(value instanceof Typed ? value.value : value.toString());

export const isNotANumber = (item: Item): boolean => Number.isNaN(item instanceof Typed ? item.value : item);

function atomOf(node: XPathNode): Atom {
  const { nodeType, data } = node;
  spend(1 + (data.length >> 4));
  if (node.tree.isData) return new Datum(data, node);
  return nodeType <= NODE_TYPE.text || nodeType === NODE_TYPE.document ? untyped(data) : data;
}

export function atomize(items: Sequence, atoms: Atom[] = []): Atom[] {
  spend(items.length);
  for (const item of items) {
    if (typeof item !== "object") atoms.push(item);
    else if (item instanceof TypedNode && item.atoms) append(atoms, item.atoms);
    else if (item instanceof XPathNode) atoms.push(atomOf(item));
    else if (item instanceof ArrayItem) for (const member of item.members) atomize(member, atoms);
    else atoms.push(isCallable(item) ? fail("FOTY0013", `${describe([item])} has no atomic value`) : item);
  }
  checkSequence(atoms.length);
  return atoms;
}

/** The operand of an operator that takes one value at most. */
export function singleAtom(items: Sequence): Atom | undefined {
  const first = items[0];
  if (items.length === 1 && typeof first !== "object") return first;
  if (items.length === 1 && first instanceof XPathNode && !(first instanceof TypedNode)) return atomOf(first);
  const atoms = atomize(items);
  return atoms.length > 1 ? fail("XPTY0004", `one value is needed, not ${describe(atoms)}`) : atoms[0];
}

export function append<Each>(to: Each[], items: readonly Each[]): void {
  spend(1 + (items.length >> 2));
  checkSequence(to.length + items.length);
  for (const item of items) to.push(item);
}

export function concatenate<From, Each>(
  all: readonly From[],
  itemsOf: (from: From, index: number) => readonly Each[],
): Each[] {
  const items: Each[] = [];
  for (let index = 0; index < all.length; index++) append(items, itemsOf(all[index]!, index));
  return items;
}

/** The effective boolean value. */
export function isTrue(items: Sequence): boolean {
  const first = items[0];
  if (first === undefined) return false;
  if (first instanceof XPathNode) return first.isTrue || items.length > 1;
  if (items.length === 1) {
    if (typeof first !== "object") return Boolean(first);
    if (isDecimal(first)) return !first.eq(0);
    if (first instanceof Typed && !isBinary(first)) return Boolean(first.value);
  }
  return fail("FORG0006", `${describe(items)} is neither true nor false`);
}

const KINDS = new Map<number, string>(Object.entries(NODE_TYPE).map(([kind, type]) => [type, kind]));

/** For a message. */
export function describe(items: Sequence): string {
  const item = items[0];
  if (item === undefined) return "an empty sequence";
  if (items.length > 1) return `a sequence of ${items.length} items`;
  if (item instanceof XPathNode) return `a node (${KINDS.get(item.nodeType)})`;
  if (!isCallable(item)) return `an xs:${typeOf(item)}`;
  return item instanceof MapItem ? "a map" : item instanceof ArrayItem ? "an array" : "a function";
}
