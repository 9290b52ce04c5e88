import { compareDurations, compareMoments, type Duration, type Moment } from "./calendar.ts";
import { compareDecimals, type Decimal } from "./decimal.ts";

/** A member of a value space, with what facets ask about it. Equal values have equal keys. */
export type Value = { readonly key: string } & (
  | { readonly kind: "plain" }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "sized"; readonly length: number }
  | { readonly kind: "decimal"; readonly decimal: Decimal }
  | { readonly kind: "float"; readonly number: number }
  | Moment
  | Duration
);

/** Negative, zero or positive; NaN where the two have no order, so that every comparison fails. */
export function compareValues(a: Value, b: Value): number {
  if (a.key === b.key) return 0;
  if (a.kind === "decimal" && b.kind === "decimal") return compareDecimals(a.decimal, b.decimal);
  if (a.kind === "float" && b.kind === "float") return a.number - b.number;
  if (a.kind === "moment" && b.kind === "moment") return compareMoments(a, b);
  if (a.kind === "duration" && b.kind === "duration") return compareDurations(a, b);
  return NaN;
}

/** In characters, bytes or items. A QName has none, and passes every length facet. */
export function lengthOf(value: Value): number | undefined {
  if (value.kind === "text") return [...value.text].length;
  return value.kind === "sized" ? value.length : undefined;
}
