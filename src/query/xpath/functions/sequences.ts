import { stringOf } from "../cast.ts";
import type { Collation } from "../collation.ts";
import { areEqual, compareKeys, deepEqual, firstAlike } from "../compare.ts";
import { fail } from "../fault.ts";
import type { FunctionTable } from "../library.ts";
import { checkSequence } from "../limits.ts";
import { callItem, signatureOf } from "../types.ts";
import {
  type ArrayItem,
  type Atom,
  atomize,
  type Callable,
  concatenate,
  describe,
  isTrue,
  type QName,
  type Sequence,
} from "../values.ts";
import { collationOf, sliceBounds } from "./strings.ts";
import { writeAdaptively } from "./write-json.ts";

export function sortBy<Each>(
  all: readonly Each[],
  keyOf: (each: Each) => Sequence,
  collation: Collation,
): Each[] {
  return all
    .map((each) => ({ each, key: atomize(keyOf(each)) }))
    .sort((a, b) => compareKeys(a.key, b.key, collation))
    .map(({ each }) => each);
}

const counted =
  (code: string, wanted: string, allows: (count: number) => boolean) =>
  (items: Sequence): Sequence =>
    allows(items.length) ? items : fail(code, `${wanted} is needed, not ${describe(items)}`);

export const SEQUENCE_FUNCTIONS: FunctionTable = {
  "true(): boolean": () => true,
  "false(): boolean": () => false,
  "boolean(item()*): boolean": isTrue,
  "not(item()*): boolean": (items: Sequence) => !isTrue(items),
  "data(item()* = .): anyAtomicType*": (items: Sequence) => atomize(items),
  "count(item()*): integer": (items: Sequence) => BigInt(items.length),
  "empty(item()*): boolean": (items: Sequence) => items.length === 0,
  "exists(item()*): boolean": (items: Sequence) => items.length > 0,
  "head(item()*): item()?": (items: Sequence) => items[0],
  "tail(item()*)": (items: Sequence) => items.slice(1),
  "reverse(item()*)": (items: Sequence) => items.toReversed(),
  "unordered(item()*)": (items: Sequence) => items,
  "insert-before(item()*, integer, item()*)"(items: Sequence, position: bigint, inserted: Sequence) {
    const index = Math.max(Number(position) - 1, 0);
    checkSequence(items.length + inserted.length);
    return items.slice(0, index).concat(inserted, items.slice(index));
  },
  "remove(item()*, integer)": (items: Sequence, position: bigint) =>
    position < 1 ? items : items.toSpliced(Number(position) - 1, 1),
  "subsequence(item()*, double, [double])": (items: Sequence, start: number, length?: number) =>
    items.slice(...sliceBounds(start, length)),
  "zero-or-one(item()*): item()?": counted("FORG0003", "one item at most", (count) => count <= 1),
  "one-or-more(item()*): item()+": counted("FORG0004", "an item", (count) => count >= 1),
  "exactly-one(item()*): item()": counted("FORG0005", "exactly one item", (count) => count === 1),
  "distinct-values(anyAtomicType*, [string]): anyAtomicType*"(atoms: Atom[], uri?: string) {
    return [...new Set(atoms.map(firstAlike(collationOf(this, uri))))];
  },
  "index-of(anyAtomicType*, anyAtomicType, [string]): integer*"(atoms: Atom[], wanted: Atom, uri?: string) {
    const collation = collationOf(this, uri);
    return atoms.flatMap((atom, index) => (areEqual(atom, wanted, collation) ? BigInt(index + 1) : []));
  },
  "deep-equal(item()*, item()*, [string]): boolean"(a: Sequence, b: Sequence, uri?: string) {
    return deepEqual(a, b, collationOf(this, uri));
  },

  "for-each(item()*, function(item()) as item()*)": (items: Sequence, action: Callable) =>
    concatenate(items, (item) => callItem(action, [[item]])),
  "filter(item()*, function(item()) as boolean)": (items: Sequence, test: Callable) =>
    items.filter((item) => callItem(test, [[item]])[0]),
  "fold-left(item()*, item()*, function(item()*, item()) as item()*)": (
    items: Sequence,
    zero: Sequence,
    step: Callable,
  ) => items.reduce<Sequence>((result, item) => callItem(step, [result, [item]]), zero),
  "fold-right(item()*, item()*, function(item(), item()*) as item()*)": (
    items: Sequence,
    zero: Sequence,
    step: Callable,
  ) => items.reduceRight<Sequence>((result, item) => callItem(step, [[item], result]), zero),
  "for-each-pair(item()*, item()*, function(item(), item()) as item()*)": (
    a: Sequence,
    b: Sequence,
    action: Callable,
  ) => concatenate(a.slice(0, b.length), (item, index) => callItem(action, [[item], [b[index]!]])),
  "sort(item()*, [string?], [function(item()) as anyAtomicType*])"(
    items: Sequence,
    uri?: string,
    key?: Callable,
  ) {
    return sortBy(items, (item) => (key ? callItem(key, [[item]]) : [item]), collationOf(this, uri));
  },
  "apply(function(*), array(*))": (item: Callable, { members }: ArrayItem) =>
    signatureOf(item).parameters.length === members.length
      ? callItem(item, members)
      : fail("FOAP0001", `the function does not take ${members.length} arguments`),
  "function-name(function(*)): QName?": (item: Callable) => ("name" in item ? item.name : undefined),
  "function-arity(function(*)): integer": (item: Callable) => BigInt(signatureOf(item).parameters.length),

  "error([QName?], [string], [item()*])": (code?: QName, message?: string) =>
    fail(code?.localName ?? "FOER0000", message ?? "it calls error()"),
  "trace(item()*, [string])"(items: Sequence, label?: string) {
    // Standard output is for a command's results.
    console.error([label ?? [], items.map(writeAdaptively).join(", ")].flat().map(stringOf).join(": "));
    return items;
  },
};
