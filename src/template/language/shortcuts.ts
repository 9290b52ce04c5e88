/**
 * The three kinds of expression that a report evaluates for each record: a field, a field compared with a number, and
 * the sum of a field. Each is done here on the field's text, with no node or decimal made. Where the data is not that
 * simple, a shortcut gives undefined, and XPath has the word.
 */
import { Decimal, type Item, type Sequence } from "../../query/index.ts";
import { PlainField } from "../data/fields.ts";

const FIELD = String.raw`@?[\p{L}_][\p{L}\d_.-]*`;
export const ONE_FIELD = new RegExp(`^${FIELD}$`, "u");
const COMPARISON = new RegExp(String.raw`^(${FIELD})\s*([<>]=?|!?=)\s*(-?\d{1,9}(?:\.\d{1,5})?)$`, "u");
const SUM = new RegExp(String.raw`^sum\(((?:current-group\(\)|${FIELD})(?:/${FIELD})*)/(${FIELD})\)$`, "u");

const COMPARE: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

export function comparisonIn(source: string): ((item: Item) => boolean | undefined) | undefined {
  const [, field, sign, number] = COMPARISON.exec(source) ?? [];
  if (!field) return undefined;
  const [plain, compare, other] = [new PlainField(field), COMPARE[sign!]!, Number(`${number}e6`)];
  return (item) => {
    const value = plain.millionthsIn(item);
    return Number.isNaN(value) ? undefined : compare(value, other);
  };
}

/** `records` is the expression for what `of` adds up. */
export function sumIn(
  source: string,
): { records: string; of: (records: Sequence) => Sequence | undefined } | undefined {
  const [, records, field] = SUM.exec(source) ?? [];
  if (!records) return undefined;
  const plain = new PlainField(field!);
  const of = (items: Sequence): Sequence | undefined => {
    let [total, millionths, last] = [0n, 0, -1];
    for (const item of items) {
      const value = plain.millionthsIn(item);
      // A path takes each record once, and only those in order are known to differ.
      if (Number.isNaN(value) || (item as { at: number }).at <= last) return undefined;
      last = (item as { at: number }).at;
      millionths += value;
      if (Math.abs(millionths) > 8e15) [total, millionths] = [total + BigInt(millionths), 0];
    }
    return items.length === 0 ? undefined : [new Decimal(`${total + BigInt(millionths)}e-6`)];
  };
  return { records, of };
}
