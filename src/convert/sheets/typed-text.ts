/**
 * The numbers and dates that typed text spells.
 *
 * `1.234` and `01/02/2024` each have two readings. So every text is read in each convention, and a convention counts
 * against another wherever only it gives a reading. The column's own evidence decides first, and then the whole
 * table's. Where there is none, the caller has to name a locale.
 */
import Big from "big.js";
import type { Value } from "./grid.ts";

/** What one text is in each of two conventions: with a decimal point or comma, or with the day or the month first. */
export interface Readings {
  readonly kind: "number" | "date";
  readonly values: readonly [Value | undefined, Value | undefined];
}

export type Convention = 0 | 1;

const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD|INR|SEK|NOK|DKK|PLN|kr\.?|zł|Kč`;
const AMOUNT = new RegExp(
  String.raw`^(?<open>\()?(?<sign>[-−+])?(?:(?<before>${CURRENCY})\s?)?(?<inner>[-−])?(?<digits>[\d.,'’\s]*\d)` +
    String.raw`(?<exponent>[eE][-+]\d{1,3})?\s?(?<after>%|${CURRENCY})?(?<close>[-)])?$`,
  "u",
);

/** Groups are of three digits, or in India of two before the last three. No number has a 0 before a digit. */
const digitsPattern = (group: string, decimal: string): RegExp =>
  new RegExp(
    String.raw`^(0|[1-9]\d*|[1-9]\d{0,2}(?:[${group}'’\s]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|)(?:[${decimal}](\d+))?$`,
  );
const DIGITS = [digitsPattern(",", "."), digitsPattern(".", ",")] as const;

function numberIn(text: string): Readings | undefined {
  const { open, sign, before, inner, digits, exponent = "", after, close } = AMOUNT.exec(text)?.groups ?? {};
  // A plus sign before a whole number is mostly a telephone's.
  if (!digits || !!open !== (close === ")") || (sign === "+" && /^[\d\s]+$/.test(digits) && !after))
    return undefined;
  const minus = (sign && sign !== "+") || inner || close ? "-" : "";
  const read = (pattern: RegExp): Value | undefined => {
    const [isNumber, whole = "", fraction] = pattern.exec(digits) ?? [];
    if (!isNumber) return undefined;
    const plain = `${minus}${whole.replace(/\D/g, "") || 0}${fraction ? `.${fraction}` : ""}`;
    const isScaled = exponent || after === "%";
    const value = isScaled ? new Big(plain + exponent).times(after === "%" ? "0.01" : 1).toFixed() : plain;
    return { type: "decimal", value, unit: before ?? (after === "%" ? undefined : after) };
  };
  return { kind: "number", values: [read(DIGITS[0]), read(DIGITS[1])] };
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const DATE = /^(\d{1,4}|\p{L}{3,9})([-/. ]) ?(\d{1,2}|\p{L}{3,9})(?:\2|, ) ?(\d{1,4})(?:,?[ T](.+))?$/u;
const TIME = /^(\d\d?):([0-5]\d)(:[0-5]\d(?:\.\d+)?)?\s?([ap]m)?(Z|[-+]\d\d:\d\d)?$/i;
/** Excel's own rule for a year of two digits. */
const LAST_YEAR_OF_THIS_CENTURY = 29;

const padded = (number: number, length = 2): string => String(number).padStart(length, "0");

function timeIn(text: string): string | undefined {
  const [, hours, minutes, seconds = ":00", half, zone = ""] = TIME.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return hour < 24 ? `${padded(hour)}:${minutes}${seconds}${zone}` : undefined;
}

function dateIn(text: string): Readings | undefined {
  const [, first, separator, second = "", third = "", clock] = DATE.exec(text) ?? [];
  const time = clock && timeIn(clock);
  if (!first || (clock && !time)) return undefined;
  const named = [first, second].findIndex((part) => /\D/.test(part));
  const read = (year: string, month: string, day: string): Value | undefined => {
    const m = Number(month) || MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
    const y = Number(year) + (year.length > 2 ? 0 : Number(year) > LAST_YEAR_OF_THIS_CENTURY ? 1900 : 2000);
    const isReal = m > 0 && m <= 12 && new Date(Date.UTC(y, m - 1, Number(day))).getUTCMonth() === m - 1;
    if (!isReal || year.length % 2 > 0 || day.length > 2) return undefined;
    const date = `${padded(y, 4)}-${padded(m)}-${padded(Number(day))}`;
    return time ? { type: "dateTime", value: `${date}T${time}` } : { type: "date", value: date };
  };
  const either = (value: Value | undefined): Readings => ({ kind: "date", values: [value, value] });
  if (named >= 0) return either(named === 0 ? read(third, first, second) : read(third, second, first));
  if (separator === " ") return undefined;
  if (first.length === 4) return either(read(first, second, third));
  // These look just like the numbers of versions, sections and parts.
  if (separator !== "/" && third.length < 4 && text.length < 8) return undefined;
  const dayFirst = read(third, second, first);
  return separator === "."
    ? either(dayFirst)
    : { kind: "date", values: [dayFirst, read(third, first, second)] };
}

const FULL_WIDTH = /[\uff01-\uff5e]+/g;

/** Undefined for text that is neither a number nor a date. */
export function readingsOf(typed: string): Readings | undefined {
  const text = typed.replace(FULL_WIDTH, (characters) => characters.normalize("NFKC"));
  if (text.length > 64 || !/\d/.test(text)) return undefined;
  return [numberIn(text), dateIn(text)].find((readings) => readings?.values.some(Boolean));
}

export const isAmbiguous = ({ values: [a, b] }: Readings): boolean => !!a && !!b && a.value !== b.value;

/** The one convention that some of these can only be read in. */
export function conventionAmong(all: readonly Readings[], kind: Readings["kind"]): Convention | undefined {
  const isNeeded = (own: Convention): boolean =>
    all.some((each) => each.kind === kind && each.values[own] && !each.values[1 - own]);
  return isNeeded(0) === isNeeded(1) ? undefined : isNeeded(0) ? 0 : 1;
}

export function conventionOfLocale(locale: string, kind: Readings["kind"]): Convention {
  if (kind === "number") return new Intl.NumberFormat(locale).format(0.5).includes(",") ? 1 : 0;
  const order = new Intl.DateTimeFormat(locale).formatToParts(0).map(({ type }) => type);
  return order.indexOf("day") < order.indexOf("month") ? 0 : 1;
}
