import type { IdType } from "./datatypes/index.ts";
import { leavesOf, type Pattern } from "./pattern.ts";

/** What an attribute's value or an element's text may be. */
export interface ValueInfo {
  /** The values that the grammar lists, in its order. */
  readonly values: readonly string[];
  /** The other kinds of value, each completing "must be …". Empty when `values` is all there is. */
  readonly types: readonly string[];
  /** Whether the value is several of these, separated by spaces. */
  readonly isList: boolean;
  readonly idType: IdType | undefined;
}

export function describeValues(patterns: readonly Pattern[]): ValueInfo {
  const values = new Set<string>();
  const types = new Set<string>();
  let isList = false;
  const leaves = patterns.flatMap((pattern) => leavesOf(pattern));
  for (const leaf of leaves) {
    if (leaf.kind === "text") types.add("any text");
    else if (leaf.kind === "value") values.add(leaf.literal);
    else if (leaf.kind === "list") {
      isList = true;
      leavesOf(leaf.items, new Set(), leaves);
    } else if (leaf.kind === "data") {
      if (leaf.datatype.values) for (const value of leaf.datatype.values) values.add(value);
      else types.add(leaf.datatype.description + exclusions(leaf.except));
    }
  }
  return { values: [...values], types: [...types], isList, idType: patterns.map(idTypeOf).find(Boolean) };
}

function exclusions(except: Pattern | undefined): string {
  if (!except) return "";
  const { values, types } = describeValues([except]);
  return ` other than ${[...values.map((value) => `"${value}"`), ...types].join(" or ")}`;
}

/** Only a value that is an ID or a reference as a whole counts as one. */
export function idTypeOf(pattern: Pattern): IdType | undefined {
  return pattern.kind === "data" || pattern.kind === "value" ? pattern.datatype.idType : undefined;
}
