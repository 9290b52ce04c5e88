/** Maps and arrays. Neither ever changes, so each function that would change one makes another. */
import { flatten } from "../../serialize.ts";
import { stringOf } from "../cast.ts";
import { mapKey } from "../compare.ts";
import { fail } from "../fault.ts";
import type { FunctionTable } from "../library.ts";
import { allotItems, spend } from "../limits.ts";
import { callItem, indexIn } from "../types.ts";
import {
  append,
  ArrayItem,
  type Atom,
  type Callable,
  concatenate,
  EMPTY,
  type Item,
  MapItem,
  type Sequence,
} from "../values.ts";
import { duplicatesOption } from "./options.ts";
import { sortBy } from "./sequences.ts";
import { collationOf } from "./strings.ts";

type Entries = Map<string, readonly [Atom, Sequence]>;

function changed({ entries }: MapItem, change: (copy: Entries) => unknown): MapItem {
  spend(entries.size);
  const copy = new Map(entries);
  change(copy);
  return new MapItem(copy);
}

function merge(maps: readonly MapItem[], options?: MapItem): MapItem {
  const duplicates = duplicatesOption(options, ["use-first", "use-last", "use-any", "combine", "reject"]);
  const merged: Entries = new Map();
  for (const { entries } of maps) {
    spend(entries.size);
    for (const [key, entry] of entries) {
      const earlier = merged.get(key);
      if (earlier && duplicates === "reject") fail("FOJS0003", `the key "${stringOf(entry[0])}" comes twice`);
      if (!earlier || duplicates === "use-last") merged.set(key, entry);
      else if (duplicates === "combine")
        merged.set(key, [earlier[0], concatenate([earlier, entry], ([, value]) => value)]);
    }
  }
  return new MapItem(merged);
}

function find(items: Sequence, key: string, found: Sequence[]): Sequence[] {
  for (const item of items) {
    spend();
    if (item instanceof ArrayItem) for (const member of item.members) find(member, key, found);
    if (!(item instanceof MapItem)) continue;
    if (item.entries.has(key)) append(found, [item.entries.get(key)![1]]);
    for (const [, value] of item.entries.values()) find(value, key, found);
  }
  return found;
}

export const MAP_FUNCTIONS: FunctionTable = {
  "merge(map(*)*, [map(*)]): map(*)": merge,
  "entry(anyAtomicType, item()*): map(*)": (key: Atom, value: Sequence) =>
    new MapItem(new Map([[mapKey(key), [key, value]]])),
  "size(map(*)): integer": ({ entries }: MapItem) => BigInt(entries.size),
  "keys(map(*)): anyAtomicType*": ({ entries }: MapItem) => Array.from(entries.values(), ([key]) => key),
  "contains(map(*), anyAtomicType): boolean": ({ entries }: MapItem, key: Atom) => entries.has(mapKey(key)),
  "get(map(*), anyAtomicType)": ({ entries }: MapItem, key: Atom) => entries.get(mapKey(key))?.[1] ?? EMPTY,
  "find(item()*, anyAtomicType): array(*)": (items: Sequence, key: Atom) =>
    new ArrayItem(find(items, mapKey(key), [])),
  "put(map(*), anyAtomicType, item()*): map(*)": (map: MapItem, key: Atom, value: Sequence) =>
    changed(map, (copy) => copy.set(mapKey(key), [key, value])),
  "remove(map(*), anyAtomicType*): map(*)": (map: MapItem, keys: Atom[]) =>
    changed(map, (copy) => keys.forEach((key) => copy.delete(mapKey(key)))),
  "for-each(map(*), function(anyAtomicType, item()*) as item()*)": ({ entries }: MapItem, action: Callable) =>
    concatenate([...entries.values()], ([key, value]) => callItem(action, [[key], value])),
};

function array(members: readonly Sequence[]): ArrayItem {
  spend(members.length);
  return new ArrayItem(members);
}

export const ARRAY_FUNCTIONS: FunctionTable = {
  "size(array(*)): integer": ({ members }: ArrayItem) => BigInt(members.length),
  "get(array(*), integer)": (from: ArrayItem, position: bigint) => from.members[indexIn(from, position)],
  "head(array(*))": (from: ArrayItem) => from.members[indexIn(from, 1n)],
  "tail(array(*)): array(*)": (from: ArrayItem) => array(from.members.slice(indexIn(from, 1n) + 1)),
  "put(array(*), integer, item()*): array(*)": (from: ArrayItem, position: bigint, member: Sequence) =>
    array(from.members.with(indexIn(from, position), member)),
  "append(array(*), item()*): array(*)": ({ members }: ArrayItem, member: Sequence) =>
    array([...members, member]),
  "insert-before(array(*), integer, item()*): array(*)": (
    from: ArrayItem,
    position: bigint,
    member: Sequence,
  ) => array(from.members.toSpliced(indexIn(from, position, 1), 0, member)),
  "remove(array(*), integer*): array(*)"(from: ArrayItem, positions: bigint[]) {
    const removed = new Set(positions.map((position) => indexIn(from, position)));
    return array(from.members.filter((_, index) => !removed.has(index)));
  },
  "subarray(array(*), integer, [integer]): array(*)"(from: ArrayItem, start: bigint, length?: bigint) {
    const first = indexIn(from, start, 1);
    if (length !== undefined && length < 0) fail("FOAY0002", "a length cannot be negative");
    return array(
      from.members.slice(first, length === undefined ? undefined : indexIn(from, start + length, 1)),
    );
  },
  "reverse(array(*)): array(*)": ({ members }: ArrayItem) => array(members.toReversed()),
  "join(array(*)*): array(*)"(arrays: ArrayItem[]) {
    const members = concatenate(arrays, (each) => each.members);
    allotItems(members.length);
    return array(members);
  },
  "flatten(item()*)": (items: Item[]) => flatten(items),
  "for-each(array(*), function(item()*) as item()*): array(*)": ({ members }: ArrayItem, action: Callable) =>
    array(members.map((member) => callItem(action, [member]))),
  "filter(array(*), function(item()*) as boolean): array(*)": ({ members }: ArrayItem, test: Callable) =>
    array(members.filter((member) => callItem(test, [member])[0])),
  "fold-left(array(*), item()*, function(item()*, item()*) as item()*)": (
    { members }: ArrayItem,
    zero: Sequence,
    step: Callable,
  ) => members.reduce((result, member) => callItem(step, [result, member]), zero),
  "fold-right(array(*), item()*, function(item()*, item()*) as item()*)": (
    { members }: ArrayItem,
    zero: Sequence,
    step: Callable,
  ) => members.reduceRight((result, member) => callItem(step, [member, result]), zero),
  "for-each-pair(array(*), array(*), function(item()*, item()*) as item()*): array(*)": (
    a: ArrayItem,
    b: ArrayItem,
    action: Callable,
  ) =>
    array(
      a.members
        .slice(0, b.members.length)
        .map((member, index) => callItem(action, [member, b.members[index]!])),
    ),
  "sort(array(*), [string?], [function(item()*) as anyAtomicType*]): array(*)"(
    { members }: ArrayItem,
    uri?: string,
    key?: Callable,
  ) {
    return array(
      sortBy(members, (member) => (key ? callItem(key, [member]) : member), collationOf(this, uri)),
    );
  },
};
