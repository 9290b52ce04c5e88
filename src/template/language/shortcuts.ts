/**
 * The three kinds of expression that a report evaluates for each record: a field, a field compared with a number, and
 * the sum of a field. Each is done here on the field's text, with no node or decimal made. Where the data is not that
 * simple, a shortcut gives undefined, and XPath has the word.
 */
import { Decimal, type Item, type Sequence } from "../../query/index.ts";
import { textFinder } from "../data/fields.ts";

const FIELD = String.raw`@?[\p{L}_][\p{L}\d_.-]*`;
export const ONE_FIELD = new RegExp(`^${FIELD}$`, "u");
const COMPARISON = new RegExp(String.raw`^(${FIELD})\s*([<>]=?|!?=)\s*(-?\d{1,9}(?:\.\d{1,5})?)$`, "u");
const SUM = new RegExp(String.raw`^sum\(((?:current-group\(\)|${FIELD})(?:/${FIELD})*)/(${FIELD})\)$`, "u");
/** Doubles tell all such numbers apart, and hold them exactly as millionths. */
const SHORT_NUMBER = /^-?\d{1,9}(?:\.\d{1,6})?$/;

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
  const [textIn, compare, other] = [textFinder(field), COMPARE[sign!]!, Number(number)];
  return (item) => {
    const text = textIn(item);
    return text !== undefined && SHORT_NUMBER.test(text) ? compare(Number(text), other) : undefined;
  };
}

/** `records` is the expression for what `of` adds up. */
export function sumIn(
  source: string,
): { records: string; of: (records: Sequence) => Sequence | undefined } | undefined {
  const [, records, field] = SUM.exec(source) ?? [];
  if (!records) return undefined;
  const textIn = textFinder(field!);
  const of = (items: Sequence): Sequence | undefined => {
    let [total, millionths, last] = [0n, 0, -1];
    for (const item of items) {
      const text = textIn(item);
      // A path takes each record once, and only those in order are known to differ.
      if (text === undefined || !SHORT_NUMBER.test(text) || (item as { at: number }).at <= last)
        return undefined;
      last = (item as { at: number }).at;
      millionths += Math.round(Number(text) * 1e6);
      if (Math.abs(millionths) > 8e15) [total, millionths] = [total + BigInt(millionths), 0];
    }
    return items.length === 0 ? undefined : [new Decimal(`${total + BigInt(millionths)}e-6`)];
  };
  return { records, of };
}
