/** Dates, times and durations, on the proleptic Gregorian calendar with a year 0. */
import { Decimal, ZERO } from "./decimal.ts";
import { fail } from "./fault.ts";

export const SECONDS_PER_DAY = 86_400;
/** Within it, a count of whole seconds is exact in a double. */
const LAST_YEAR = 99_999_999;

/** In minutes east of UTC. */
export const IMPLICIT_ZONE = 0 - new Date().getTimezoneOffset();

const LAYOUTS: Readonly<Record<string, string>> = {
  dateTime: "Y-M-DTt",
  dateTimeStamp: "Y-M-DTt",
  date: "Y-M-D",
  time: "t",
  gYearMonth: "Y-M",
  gYear: "Y",
  gMonthDay: "--M-D",
  gDay: "---D",
  gMonth: "--M",
};

const FIELDS: Readonly<Record<string, string>> = {
  Y: String.raw`(?<year>-?(?:[1-9]\d{4,}|\d{4}))`,
  M: "(?<month>0[1-9]|1[0-2])",
  D: String.raw`(?<day>0[1-9]|[12]\d|3[01])`,
  t: String.raw`(?=[01]|2[0-3]|24:00:00(?:\.0+)?(?![.\d]))(?<hour>\d\d):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:\.\d+)?)`,
};
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;
const PATTERNS = new Map(
  Object.entries(LAYOUTS).map(([type, layout]) => [
    type,
    new RegExp(`^${layout.replace(/[YMDt]/g, (field) => FIELDS[field]!)}${ZONE}$`),
  ]),
);

export const isCalendarType = (type: string): boolean => PATTERNS.has(type);

/** Days since 1970-01-01. Counting years from March puts each leap day at the end of one. */
export function dayNumber(year: number, month: number, day: number): number {
  const months = year * 12 + month - 3;
  const years = Math.floor(months / 12);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor(((months - years * 12) * 153 + 2) / 5) + day - 719_469;
}

const daysInMonth = (year: number, month: number): number =>
  dayNumber(year, month + 1, 1) - dayNumber(year, month, 1);

const pad = (value: number, width = 2): string => String(value).padStart(width, "0");

export const zoneText = (zone: number): string =>
  `${zone < 0 ? "-" : "+"}${pad(Math.floor(Math.abs(zone) / 60))}:${pad(Math.abs(zone) % 60)}`;

export class Moment {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** Since midnight. */
  readonly seconds: Decimal;

  /** The fields that the type lacks are set as comparison wants them. */
  constructor(
    readonly type: string,
    [year, month, day]: readonly [number, number, number],
    seconds: Decimal,
    readonly zone: number | undefined,
  ) {
    this.year = this.has("Y") ? year : 1972;
    this.month = this.has("M") ? month : this.has("Y") ? 1 : 12;
    this.day = this.has("D") ? day : this.has("t") ? 31 : 1;
    this.seconds = this.has("t") ? seconds : ZERO;
    if (!(Math.abs(this.year) <= LAST_YEAR)) fail("FODT0001", "the year is out of range");
  }

  static parse(type: string, text: string): Moment | undefined {
    const fields = PATTERNS.get(type)!.exec(text)?.groups;
    if (!fields) return undefined;
    const { year = 1972, month = 1, day = 1, hour = 0, minute = 0, second = 0, zone } = fields;
    const date = [Number(year) + 0, Number(month), Number(day)] as const;
    if (date[2] > daysInMonth(date[0] % 400, date[1])) return undefined;
    const seconds = new Decimal(second).plus(Number(hour) * 3600 + Number(minute) * 60);
    const minutes = zone && zone !== "Z" ? Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)) : 0;
    const moment = new Moment(
      type,
      date,
      seconds,
      zone ? (zone[0] === "-" ? 0 - minutes : minutes) : undefined,
    );
    return hour === "24" ? moment.plusSeconds(ZERO) : moment;
  }

  /** `local` counts seconds from the start of 1970 on the clocks of the zone. */
  static at(type: string, local: Decimal, zone: number | undefined): Moment {
    const rest = local.mod(SECONDS_PER_DAY);
    const seconds = rest.lt(0) ? rest.plus(SECONDS_PER_DAY) : rest;
    const days = local.minus(seconds).toNumber() / SECONDS_PER_DAY;
    // The calendar repeats every 400 years, which brings any day within the range of `Date`.
    const cycles = Math.floor(days / 146_097);
    const date = new Date((days - cycles * 146_097) * SECONDS_PER_DAY * 1000);
    return new Moment(
      type,
      [date.getUTCFullYear() + cycles * 400, date.getUTCMonth() + 1, date.getUTCDate()],
      seconds,
      zone,
    );
  }

  get hour(): number {
    return Math.floor(this.wholeSeconds / 3600);
  }

  get minute(): number {
    return Math.floor(this.wholeSeconds / 60) % 60;
  }

  get second(): Decimal {
    return this.seconds.mod(60);
  }

  get dayNumber(): number {
    return dayNumber(this.year, this.month, this.day);
  }

  /** Seconds from the start of 1970 in UTC. */
  get instant(): Decimal {
    return this.local.minus((this.zone ?? IMPLICIT_ZONE) * 60);
  }

  /** `field` is Y, M, D, or t for the time. */
  has(field: string): boolean {
    return LAYOUTS[this.type]!.includes(field);
  }

  as(type: string): Moment {
    return new Moment(type, [this.year, this.month, this.day], this.seconds, this.zone);
  }

  /** The same instant in another zone. With no zone on either side, the same reading of the clock. */
  inZone(zone: number | undefined): Moment {
    const shift = zone === undefined || this.zone === undefined ? 0 : zone - this.zone;
    return Moment.at(this.type, this.local.plus(shift * 60), zone);
  }

  plusSeconds(seconds: Decimal): Moment {
    return Moment.at(
      this.type,
      this.local.plus(this.has("D") ? seconds : seconds.mod(SECONDS_PER_DAY)),
      this.zone,
    );
  }

  plusMonths(count: number): Moment {
    const months = this.year * 12 + this.month - 1 + count;
    const year = Math.floor(months / 12);
    const month = months - year * 12 + 1;
    return new Moment(
      this.type,
      [year, month, Math.min(this.day, daysInMonth(year, month))],
      this.seconds,
      this.zone,
    );
  }

  toString(): string {
    const { year, second, zone } = this;
    const fields: Record<string, string> = {
      Y: (year < 0 ? "-" : "") + pad(Math.abs(year), 4),
      M: pad(this.month),
      D: pad(this.day),
      t: `${pad(this.hour)}:${pad(this.minute)}:${second.lt(10) ? "0" : ""}${second.toFixed()}`,
    };
    const text = LAYOUTS[this.type]!.replace(/[YMDt]/g, (field) => fields[field]!);
    return text + (zone === undefined ? "" : zone === 0 ? "Z" : zoneText(zone));
  }

  private get wholeSeconds(): number {
    return this.seconds.round(0, Decimal.roundDown).toNumber();
  }

  private get local(): Decimal {
    return this.seconds.plus(this.dayNumber * SECONDS_PER_DAY);
  }
}

const DURATION =
  /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

export class Duration {
  readonly months: number;
  readonly seconds: Decimal;

  constructor(
    readonly type: string,
    months: number,
    seconds: Decimal,
  ) {
    this.months = type === "dayTimeDuration" ? 0 : months + 0;
    this.seconds = type === "yearMonthDuration" ? ZERO : seconds;
    if (!Number.isSafeInteger(this.months) || this.seconds.e > 20)
      fail("FODT0002", "the duration is out of range");
  }

  static ofSeconds(seconds: Decimal | number): Duration {
    return new Duration("dayTimeDuration", 0, new Decimal(seconds));
  }

  static parse(type: string, text: string): Duration | undefined {
    const match = DURATION.exec(text);
    if (!match || (type === "yearMonthDuration" && /[DT]/.test(text))) return undefined;
    if (type === "dayTimeDuration" && (match[2] ?? match[3])) return undefined;
    const [, minus, years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = match;
    const total = new Decimal(days).times(24).plus(hours).times(60).plus(minutes).times(60).plus(seconds);
    const sign = minus ? -1 : 1;
    return new Duration(type, sign * (Number(years) * 12 + Number(months)), total.times(sign));
  }

  /** Years, months, days, hours, minutes and seconds, each with the sign of the whole. */
  get parts(): Decimal[] {
    const whole = (unit: number, within?: number): Decimal => {
      const seconds = within ? this.seconds.mod(within) : this.seconds;
      return seconds.minus(seconds.mod(unit)).div(unit);
    };
    const months = [Math.trunc(this.months / 12), this.months % 12].map((count) => new Decimal(count));
    return [
      ...months,
      whole(SECONDS_PER_DAY),
      whole(3600, SECONDS_PER_DAY),
      whole(60, 3600),
      this.seconds.mod(60),
    ];
  }

  toString(): string {
    const parts = this.parts.map((part, index) => (part.eq(0) ? "" : part.abs().toFixed() + "YMDHMS"[index]));
    const time = parts.slice(3).join("");
    const text = parts.slice(0, 3).join("") + (time && `T${time}`);
    if (!text) return this.type === "yearMonthDuration" ? "P0M" : "PT0S";
    return `${this.months < 0 || this.seconds.lt(0) ? "-" : ""}P${text}`;
  }
}
