/** The atomic types of XML Schema: how they derive, how they are spelt, and which can be cast to which. */
import { isName, isNCName, isNmtoken, isQName } from "../../xml/index.ts";
import { XPathNode } from "../node.ts";
import { Duration, isCalendarType, Moment } from "./calendar.ts";
import { checkDigits, Decimal, wholePart } from "./decimal.ts";
import { DatumFault, fail } from "./fault.ts";
import { spend } from "./limits.ts";
import {
  type Atom,
  Datum,
  describe,
  float,
  isBinary,
  isBlankDatum,
  isCallable,
  isDecimal,
  isUntyped,
  type Item,
  numberIn,
  type Numeric,
  QName,
  textIn,
  toDouble,
  Typed,
  typeOf,
} from "./values.ts";

export type NamespaceOf = (prefix: string) => string | undefined;

const signed = (bits: bigint): [bigint, bigint] => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];

const INTEGERS: Readonly<
  Record<string, readonly [base: string, min: bigint | number, max: bigint | number]>
> = {
  nonPositiveInteger: ["integer", -Infinity, 0],
  negativeInteger: ["nonPositiveInteger", -Infinity, -1],
  long: ["integer", ...signed(64n)],
  int: ["long", ...signed(32n)],
  short: ["int", ...signed(16n)],
  byte: ["short", ...signed(8n)],
  nonNegativeInteger: ["integer", 0, Infinity],
  positiveInteger: ["nonNegativeInteger", 1, Infinity],
  unsignedLong: ["nonNegativeInteger", 0, 2n ** 64n - 1n],
  unsignedInt: ["unsignedLong", 0, 2 ** 32 - 1],
  unsignedShort: ["unsignedInt", 0, 2 ** 16 - 1],
  unsignedByte: ["unsignedShort", 0, 255],
};

const STRINGS: Readonly<Record<string, readonly [base: string, allows: (text: string) => boolean]>> = {
  normalizedString: ["string", () => true],
  token: ["normalizedString", () => true],
  language: ["token", (text) => /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i.test(text)],
  NMTOKEN: ["token", isNmtoken],
  Name: ["token", isName],
  NCName: ["Name", isNCName],
  ID: ["NCName", isNCName],
  IDREF: ["NCName", isNCName],
  ENTITY: ["NCName", isNCName],
};

const PRIMITIVES =
  "untypedAtomic string boolean decimal float double duration dateTime time date gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION";

const BASES = new Map<string, string>([
  ...PRIMITIVES.split(" ").map((type) => [type, "anyAtomicType"] as const),
  ...Object.entries({ ...INTEGERS, ...STRINGS }).map(([type, [base]]) => [type, base] as const),
  ["integer", "decimal"],
  ["yearMonthDuration", "duration"],
  ["dayTimeDuration", "duration"],
  ["dateTimeStamp", "dateTime"],
]);

/** The built-in lists, with the type of their items. */
export const LIST_TYPES = new Map([
  ["NMTOKENS", "NMTOKEN"],
  ["IDREFS", "IDREF"],
  ["ENTITIES", "ENTITY"],
]);

export const isAtomicType = (type: string): boolean =>
  BASES.has(type) || type === "anyAtomicType" || type === "numeric" || type === "error";

export function derivesFrom(type: string | undefined, base: string): boolean {
  if (type === undefined) return false;
  if (type === base || base === "anyAtomicType") return true;
  if (base === "numeric" && (type === "double" || type === "float" || type === "decimal")) return true;
  return derivesFrom(BASES.get(type), base);
}

/** Whitespace is XML's four characters: a no-break space is text. */
export function normalizeSpace(text: string): string {
  if (!/[\t\n\r]|^ | $| {2}/.test(text)) return text;
  const spaced = text.replace(/[ \t\n\r]+/g, " ");
  return spaced.slice(spaced.startsWith(" ") ? 1 : 0, spaced.endsWith(" ") ? -1 : undefined);
}

/** The fewest digits that read back as the same float. */
export function shortestFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return Number(value.toPrecision(9));
}

function doubleText(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-6 && size < 1e6) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "INF");
  const [digits, exponent] = value.toExponential().split("e") as [string, string];
  return `${digits.includes(".") ? digits : `${digits}.0`}E${Number(exponent)}`;
}

/** The string value. */
export function stringOf(item: Item): string {
  if (typeof item === "string") return item;
  if (item instanceof XPathNode) {
    const { data } = item;
    spend(1 + (data.length >> 4));
    return data;
  }
  if (typeof item === "number") return doubleText(item);
  if (isDecimal(item)) return item.toFixed();
  if (isCallable(item)) return fail("FOTY0014", `${describe([item])} has no string value`);
  if (!(item instanceof Typed)) return String(item);
  const { type, value } = item;
  if (typeof value === "number") return doubleText(value === 0 ? value : shortestFloat(value));
  if (type === "base64Binary") return btoa(value as string);
  if (type !== "hexBinary") return String(value);
  return Array.from(value as string, (byte) =>
    byte.charCodeAt(0).toString(16).padStart(2, "0").toUpperCase(),
  ).join("");
}

/** XPath 1.0 writes no exponent. */
export function version1String(item: Item | undefined): string {
  if (typeof item !== "number") return item === undefined ? "" : stringOf(item);
  return Number.isFinite(item) ? new Decimal(item).toFixed() : String(item);
}

const DOUBLE = /^[ \t\n\r]*(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)[ \t\n\r]*$/;
const SPECIAL_DOUBLES = new Map([
  ["INF", Infinity],
  ["+INF", Infinity],
  ["-INF", -Infinity],
  ["NaN", NaN],
]);

const parseDouble = (text: string): number | undefined =>
  DOUBLE.test(text) ? Number(text) : SPECIAL_DOUBLES.get(normalizeSpace(text));

/** As `fn:number`: NaN for what is no number. */
export function numberOf(atom: Atom | undefined): number {
  if (typeof atom === "number") return atom;
  if (atom === undefined) return NaN;
  const number = typeof atom === "boolean" ? Number(atom) : numberIn(atom);
  if (number !== undefined) return toDouble(number);
  return typeOf(atom) === "anyURI" ? NaN : (parseDouble(textIn(atom) ?? "") ?? NaN);
}

export function toDecimal(value: Numeric): Decimal {
  if (isDecimal(value)) return value;
  if (typeof value === "bigint") return checkDigits(new Decimal(value.toString()));
  const number = toDouble(value);
  if (!Number.isFinite(number)) fail("FOCA0002", `${doubleText(number)} is not a finite number`);
  return new Decimal(value instanceof Typed ? shortestFloat(number) : number);
}

/** Undefined for text that is no number. */
export const decimalIn = (text: string): Decimal | undefined =>
  DOUBLE.test(text) ? checkDigits(new Decimal(text.trim().replace(/^\+/, ""))) : undefined;

/** An untyped value in arithmetic is a double, unless it is a `Datum`. */
export function asNumberIfUntyped(atom: Atom): Atom {
  if (!isUntyped(atom)) return atom;
  if (!(atom instanceof Datum)) return parseDouble(atom.value) ?? invalid(atom.value, "double");
  return decimalIn(atom.value) ?? (isBlankDatum(atom) ? NaN : invalid(atom.value, "decimal", atom));
}

function invalid(text: string, type: string, atom?: Atom): never {
  const isNot = `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}" is not`;
  if (atom instanceof Datum && atom.field)
    throw new DatumFault(`${isNot} ${type === "decimal" ? "a number" : `an xs:${type}`}`, atom.field);
  return fail("FORG0001", `${isNot} an xs:${type}`);
}

export function cast(atom: Atom, type: string, namespaceOf?: NamespaceOf): Atom {
  const from = typeOf(atom);
  if (from === type) return atom;
  if (type === "string") return stringOf(atom);
  if (type === "numeric" && atom instanceof Datum) return asNumberIfUntyped(atom);
  if (type === "numeric") return numberIn(atom) === undefined ? cast(atom, "double") : atom;
  if (type === "error") return invalid(stringOf(atom), type);
  const text =
    type === "untypedAtomic" || type in STRINGS
      ? stringOf(atom)
      : from === "anyURI"
        ? undefined
        : textIn(atom);
  if (text !== undefined) return parse(text, type, namespaceOf) ?? invalid(text, type, atom);
  return convert(atom, type) ?? fail("XPTY0004", `an xs:${from} cannot be cast to xs:${type}`);
}

const BASE64 = /^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}[AEIMQUYcgkosw048]=|[A-Za-z\d+/][AQgw]==)?$/;

function parse(written: string, type: string, namespaceOf: NamespaceOf | undefined): Atom | undefined {
  if (type === "untypedAtomic") return new Typed(type, written);
  if (type === "double") return parseDouble(written);
  if (type === "normalizedString") return new Typed(type, written.replace(/[\t\n\r]/g, " "));
  const text = normalizeSpace(written);
  if (type in STRINGS) return STRINGS[type]![1](text) ? new Typed(type, text) : undefined;
  if (type === "integer" || type in INTEGERS)
    return /^[+-]?\d+$/.test(text) ? integer(BigInt(text), type) : undefined;
  if (isCalendarType(type)) return stamped(Moment.parse(type, text));
  switch (type) {
    case "anyURI":
      return new Typed(type, text);
    case "boolean":
      return text === "true" || text === "1" ? true : text === "false" || text === "0" ? false : undefined;
    case "float": {
      const value = parseDouble(text);
      return value === undefined ? undefined : float(value);
    }
    case "decimal":
      return /^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text)
        ? checkDigits(new Decimal(text.replace("+", "")))
        : undefined;
    case "hexBinary":
      if (text.length % 2 === 1 || /[^\da-f]/i.test(text)) return undefined;
      return new Typed(
        type,
        text.replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16))),
      );
    case "base64Binary":
      return BASE64.test(text.replaceAll(" ", "")) ? new Typed(type, atob(text)) : undefined;
    case "QName":
      if (!namespaceOf) fail("XPTY0117", "an untyped value cannot be taken for an xs:QName");
      return isQName(text) ? resolveQName(text, namespaceOf) : undefined;
    default:
      return Duration.parse(type, text);
  }
}

export function resolveQName(text: string, namespaceOf: NamespaceOf): QName {
  const [localName, prefix = ""] = text.split(":").reverse() as [string, string?];
  const namespace =
    namespaceOf(prefix) ?? (prefix ? fail("FONS0004", `the prefix ${prefix} is not declared`) : "");
  return new QName(namespace, localName, prefix);
}

function integer(value: bigint, type: string): Atom {
  if (type === "integer") return value;
  const [, min, max] = INTEGERS[type]!;
  return value >= min && value <= max ? new Typed(type, value) : invalid(String(value), type);
}

const stamped = (moment: Moment | undefined): Moment | undefined =>
  moment?.type === "dateTimeStamp" && moment.zone === undefined
    ? invalid(String(moment), moment.type)
    : moment;

function convert(atom: Atom, type: string): Atom | undefined {
  if (atom instanceof Duration)
    return derivesFrom(type, "duration") ? new Duration(type, atom.months, atom.seconds) : undefined;
  if (atom instanceof Moment) {
    const isPossible =
      isCalendarType(type) && atom.has("Y") && atom.has("D") && (type !== "time" || atom.has("t"));
    return isPossible ? stamped(atom.as(type)) : undefined;
  }
  if (isBinary(atom)) return type.endsWith("Binary") ? new Typed(type, atom.value) : undefined;
  const number = typeof atom === "boolean" ? BigInt(atom) : numberIn(atom);
  if (number === undefined) return undefined;
  if (type === "double") return toDouble(number);
  if (type === "float") return float(toDouble(number));
  if (type === "decimal") return toDecimal(number);
  if (type === "boolean") return isDecimal(number) ? !number.eq(0) : Boolean(toDouble(number));
  if (!derivesFrom(type, "integer")) return undefined;
  return integer(typeof number === "bigint" ? number : wholePart(toDecimal(number)), type);
}
