/** The standard functions, with XSLT's `current()`, `document()` and `unparsed-entity-uri()`. */
import { stringOf } from "../cast.ts";
import { CODEPOINT_URI } from "../collation.ts";
import { mapKey } from "../compare.ts";
import { fail } from "../fault.ts";
import { defineFunctions, type FunctionTable, joinLibraries } from "../library.ts";
import { type FunctionLibrary, FUNCTIONS_NAMESPACE, USES } from "../syntax.ts";
import { ANYTHING, atomicType, mapType, sequenceType } from "../types.ts";
import { anyUri, type Atom, FunctionItem, type Item, MapItem, type Sequence, Typed } from "../values.ts";
import { CLOCK_FUNCTIONS, DATE_FUNCTIONS, nowIn } from "./dates.ts";
import { formatMoment } from "./format-date.ts";
import { formatInteger } from "./format-integer.ts";
import { formatNumber } from "./format-number.ts";
import { JSON_FUNCTIONS } from "./json.ts";
import { ARRAY_FUNCTIONS, MAP_FUNCTIONS } from "./maps.ts";
import { NODE_FUNCTIONS } from "./nodes.ts";
import { MATH_FUNCTIONS, NUMBER_FUNCTIONS } from "./numbers.ts";
import { SEQUENCE_FUNCTIONS } from "./sequences.ts";
import { collationOf, STRING_FUNCTIONS } from "./strings.ts";
import { FILE_FUNCTIONS, XML_FUNCTIONS } from "./xml.ts";

const OF_ARGUMENTS: FunctionTable = {
  ...STRING_FUNCTIONS,
  ...NUMBER_FUNCTIONS,
  ...SEQUENCE_FUNCTIONS,
  ...NODE_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...XML_FUNCTIONS,
  "format-integer(integer?, string, [string?]): string": formatInteger,
  "format-number(numeric?, string, [string?]): string": formatNumber,
  ...Object.fromEntries(
    ["dateTime", "date", "time"].map((type) => [
      `format-${type}(${type}?, string, [string?], [string?], [string?]): string?`,
      formatMoment,
    ]),
  ),
  "default-collation(): string": () => CODEPOINT_URI,
  "default-language(): language": () => new Typed("language", "en"),
  "static-base-uri(): anyURI?"() {
    const { baseUrl } = this.evaluation.statics;
    return baseUrl ? anyUri(baseUrl) : undefined;
  },
  "collation-key(string, [string]): base64Binary"(text: string, uri?: string) {
    const { fold = fail("FOCH0004", "this collation has no keys") } = collationOf(this, uri);
    return new Typed(
      "base64Binary",
      Array.from(new TextEncoder().encode(fold(text)), (byte) => String.fromCharCode(byte)).join(""),
    );
  },
};

const OF_POSITION: FunctionTable = {
  "position(): integer"() {
    return (void this.item, BigInt(this.position));
  },
  "last(): integer"() {
    return (void this.item, BigInt(this.size));
  },
};

/** Mulberry32's step, with the state apart. */
function scramble(state: number): number {
  const first = Math.imul(state ^ (state >>> 15), state | 1);
  const second = first ^ (first + Math.imul(first ^ (first >>> 7), first | 61));
  return ((second ^ (second >>> 14)) >>> 0) / 2 ** 32;
}

const stateAfter = (state: number, steps = 1): number => (state + Math.imul(steps, 0x6d2b79f5)) | 0;

function randomGenerator(state: number): MapItem {
  const permute = ([items]: readonly Sequence[]): Sequence =>
    items!
      .map((item, index) => ({ item, rank: scramble(stateAfter(state, index)) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  const result = sequenceType(mapType("map(xs:string, item())", atomicType("string"), ANYTHING));
  const entries: Record<string, Item> = {
    number: scramble(state),
    next: new FunctionItem({ parameters: [], result }, () => [randomGenerator(stateAfter(state))]),
    permute: new FunctionItem({ parameters: [ANYTHING], result: ANYTHING }, permute),
  };
  return new MapItem(new Map(Object.entries(entries).map(([key, item]) => [mapKey(key), [key, [item]]])));
}

const OF_THE_WORLD: FunctionTable = {
  ...CLOCK_FUNCTIONS,
  ...FILE_FUNCTIONS,
  ...JSON_FUNCTIONS,
  "current(): item()"() {
    return this.evaluation.current ?? fail("XPDY0002", "there is no current item");
  },
  "random-number-generator([anyAtomicType?]): map(*)"(seed?: Atom) {
    const text = seed === undefined ? String(nowIn(this)) : stringOf(seed);
    return randomGenerator(
      [...text].reduce((state, character) => stateAfter(Math.imul(state, 31), character.codePointAt(0)), 1),
    );
  },
};

export const STANDARD_FUNCTIONS: FunctionLibrary = joinLibraries(
  defineFunctions(FUNCTIONS_NAMESPACE, "fn", OF_ARGUMENTS, 0),
  defineFunctions(FUNCTIONS_NAMESPACE, "fn", OF_POSITION, USES.position),
  defineFunctions(FUNCTIONS_NAMESPACE, "fn", OF_THE_WORLD),
  defineFunctions(`${FUNCTIONS_NAMESPACE}/math`, "math", MATH_FUNCTIONS, 0),
  defineFunctions(`${FUNCTIONS_NAMESPACE}/map`, "map", MAP_FUNCTIONS, 0),
  defineFunctions(`${FUNCTIONS_NAMESPACE}/array`, "array", ARRAY_FUNCTIONS, 0),
);
