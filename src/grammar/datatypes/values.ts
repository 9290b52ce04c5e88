/**
 * The value spaces that JavaScript lacks. XML Schema's decimals, years and seconds have no limit on their
 * digits, so they are held in `bigint`, and not in a `Date` or a `number`.
 */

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

/** Exactly `units / 10^scale`, with no trailing zero in the fraction. */
interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;

export function parseDecimal(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = ""] = match;
  let scale = fraction.length;
  while (fraction[scale - 1] === "0") scale--;
  return { units: BigInt(`${sign}0${whole}${fraction.slice(0, scale)}`), scale };
}

function addWhole({ units, scale }: Decimal, whole: bigint): Decimal {
  return { units: units + whole * 10n ** BigInt(scale), scale };
}

function compareDecimals(a: Decimal, b: Decimal): number {
  const difference = a.units * 10n ** BigInt(b.scale) - b.units * 10n ** BigInt(a.scale);
  return Math.sign(Number(difference));
}

export function totalDigits({ units, scale }: Decimal): number {
  return Math.max(String(units < 0n ? -units : units).length, scale);
}

export function decimalKey({ units, scale }: Decimal): string {
  return `${units}e-${scale}`;
}

/** The start of a date or time, in seconds on one time line; in UTC where it has a time zone. */
interface Moment {
  readonly kind: "moment";
  readonly key: string;
  readonly seconds: Decimal;
  readonly zoned: boolean;
}

interface Duration {
  readonly kind: "duration";
  readonly key: string;
  readonly months: bigint;
  readonly seconds: Decimal;
}

const YEAR = String.raw`(?<year>-?(?:[1-9]\d{4,}|(?!0000)\d{4}))`;
const MONTH = "(?<month>0[1-9]|1[0-2])";
const DAY = String.raw`(?<day>0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?=[01]|2[0-3]|24:00:00(?:\.0+)?(?![.\d]))(?<hour>\d\d):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:\.\d+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

const FORMATS = {
  dateTime: `${YEAR}-${MONTH}-${DAY}T${TIME}`,
  time: TIME,
  date: `${YEAR}-${MONTH}-${DAY}`,
  gYearMonth: `${YEAR}-${MONTH}`,
  gYear: YEAR,
  gMonthDay: `--${MONTH}-${DAY}`,
  gDay: `---${DAY}`,
  gMonth: `--${MONTH}`,
};

const DURATION =
  /^(?<minus>-)?P(?=.)(?:(?<years>\d+)Y)?(?:(?<months>\d+)M)?(?:(?<days>\d+)D)?(?:T(?=.)(?:(?<hours>\d+)H)?(?:(?<minutes>\d+)M)?(?:(?<seconds>\d+(?:\.\d+)?)S)?)?$/;

const SECONDS_PER_DAY = 86_400n;
const WIDEST_ZONE_SECONDS = 14n * 3600n;
/** Stands in for a missing year, so that `--02-29` is a day. */
const LEAP_YEAR = "1972";
/** The four months from which XML Schema measures durations to order them. */
const REFERENCE_MONTHS = [
  monthNumber(1696n, 9n),
  monthNumber(1697n, 2n),
  monthNumber(1903n, 3n),
  monthNumber(1903n, 7n),
];

export function momentParser(type: keyof typeof FORMATS): (text: string) => Moment | undefined {
  const format = new RegExp(`^${FORMATS[type]}${ZONE}$`);
  return (text) => {
    const fields = format.exec(text)?.groups;
    if (!fields) return undefined;
    const { year = LEAP_YEAR, month = "1", day = "1", hour = "0", minute = "0", second = "0", zone } = fields;
    // There is no year 0: the year before 0001 is -0001.
    const months = monthNumber(BigInt(year) + (year.startsWith("-") ? 1n : 0n), BigInt(month));
    const days = firstDayOf(months) + BigInt(day) - 1n;
    if (days >= firstDayOf(months + 1n)) return undefined;
    const hours = type === "time" ? Number(hour) % 24 : Number(hour);
    const minutes = BigInt(hours * 60 + Number(minute) - zoneMinutes(zone));
    const seconds = addWhole(parseDecimal(second)!, days * SECONDS_PER_DAY + minutes * 60n);
    const zoned = zone !== undefined;
    return { kind: "moment", key: `${type}:${decimalKey(seconds)}${zoned ? "Z" : ""}`, seconds, zoned };
  };
}

export function parseDuration(text: string): Duration | undefined {
  const fields = DURATION.exec(text)?.groups;
  if (!fields) return undefined;
  const field = (name: string): bigint => BigInt(fields[name] ?? 0);
  const sign = fields.minus ? -1n : 1n;
  const months = sign * (field("years") * 12n + field("months"));
  const minutes = (field("days") * 24n + field("hours")) * 60n + field("minutes");
  const { units, scale } = addWhole(parseDecimal(fields.seconds ?? "0")!, minutes * 60n);
  const seconds = { units: sign * units, scale };
  return { kind: "duration", key: `duration:${months}:${decimalKey(seconds)}`, months, seconds };
}

/** A moment without a time zone is ordered against one with it only if every zone gives that order. */
function compareMoments(a: Moment, b: Moment): number {
  const shifts = a.zoned === b.zoned ? [0n] : [-WIDEST_ZONE_SECONDS, WIDEST_ZONE_SECONDS];
  return unanimous(shifts.map((shift) => compareDecimals(addWhole(a.seconds, shift), b.seconds)));
}

function compareDurations(a: Duration, b: Duration): number {
  const end = ({ months, seconds }: Duration, start: bigint): Decimal =>
    addWhole(seconds, firstDayOf(start + months) * SECONDS_PER_DAY);
  return unanimous(REFERENCE_MONTHS.map((start) => compareDecimals(end(a, start), end(b, start))));
}

function unanimous(orders: readonly number[]): number {
  return new Set(orders).size === 1 ? orders[0]! : NaN;
}

function zoneMinutes(zone: string | undefined): number {
  if (zone === undefined || zone === "Z") return 0;
  return (zone.startsWith("-") ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

/** Counts from March of year 0, which puts each leap day at the end of a counted year. */
function monthNumber(year: bigint, month: bigint): bigint {
  return year * 12n + month - 3n;
}

/** The number of the day on which a month begins. */
function firstDayOf(months: bigint): bigint {
  const years = floorDivide(months, 12n);
  const leapDays = floorDivide(years, 4n) - floorDivide(years, 100n) + floorDivide(years, 400n);
  // From March on, every five months have 153 days.
  return years * 365n + leapDays + ((months - years * 12n) * 153n + 2n) / 5n;
}

function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}
