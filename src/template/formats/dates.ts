/**
 * Dates by a mask: Word's (`d MMM yyyy`), Oracle's (`DD-MON-YYYY`), or a name such as `MEDIUM`. A time with an offset
 * is moved to the wanted zone. One without, and a plain date, are shown as they are written.
 */
import { cached } from "../../base/index.ts";
import { quoted, refuse } from "../errors.ts";
import { dateMaskOf } from "./date-masks.ts";
import type { Conventions, Format } from "./numbers.ts";

export interface Time {
  /** Its UTC fields are the reading of the clock. */
  readonly clock: Date;
  readonly fraction: string;
  readonly hasTime: boolean;
  /** In minutes, if it is an instant. */
  readonly offset?: number;
}

const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(?:(Z)|([+-])(\d\d):?(\d\d)?)?$/;
const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

const pad = (number: number | string, length = 2): string => String(number).padStart(length, "0");
const fullYear = (year: string): string =>
  year.length > 2 ? year : (Number(year) < 50 ? "20" : "19") + year;
const monthNumber = (name: string): string => pad(MONTHS.indexOf(name.slice(0, 3).toUpperCase()) + 1);

/** Reads ISO 8601, and Oracle's `10-NOV-03`. */
export function timeIn(text: string): Time | undefined {
  const iso = text
    .trim()
    .replace(/^\d\d:\d\d/, "1970-01-01T$&")
    .replace(/^(\d\d?)-([a-z]{3})-(\d{4}|\d\d)\b/i, (_, day, month, year) =>
      [fullYear(year), monthNumber(month), pad(day)].join("-"),
    );
  const [
    ,
    year,
    month,
    day,
    hour,
    minute = "00",
    second = "00",
    fraction = "",
    utc,
    sign,
    hours,
    minutes = 0,
  ] = ISO.exec(iso) ?? [];
  const clock = new Date(`${year}-${month}-${day}T${hour ?? "00"}:${minute}:${second}Z`);
  if (clock.getUTCDate() !== Number(day)) return undefined;
  const offset = utc ? 0 : sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : undefined;
  return { clock, fraction, hasTime: hour !== undefined, offset: hour === undefined ? undefined : offset };
}

const zoneFormats = new Map<string, Intl.DateTimeFormat>();

/** On the clocks of the zone. */
export const localTime = (text: string, timeZone?: string): Time =>
  inZone(
    timeIn(text) ??
      refuse(`${quoted(text)} is not a date such as 2025-12-31. Read it with to_date() and a mask`),
    timeZone,
  );

export function inZone(time: Time, timeZone = "UTC"): Time {
  if (time.offset === undefined) return time;
  const instant = time.clock.getTime() - time.offset * MINUTE;
  const offset = offsetAt(instant, timeZone);
  return { ...time, clock: new Date(instant + offset * MINUTE), offset };
}

function offsetAt(instant: number, timeZone: string): number {
  if (timeZone === "UTC") return 0;
  const format = cached(zoneFormats, timeZone, () => intl("en", { timeZone, timeZoneName: "longOffset" }));
  const [, sign = "+", hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(instant)) ?? [];
  return Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
}

function intl(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat(locale, options);
  } catch {
    return refuse(`There is no time zone ${quoted(options.timeZone!)}. Give one such as Europe/Paris`);
  }
}

const CALENDARS: Readonly<Record<string, string>> = {
  GREGORIAN: "gregory",
  ARABIC_HIJRAH: "islamic-umalqura",
  ENGLISH_HIJRAH: "islamic-umalqura",
  JAPANESE_IMPERIAL: "japanese",
  THAI_BUDDHA: "buddhist",
  ROC_OFFICIAL: "roc",
};

type Token = (time: Time) => string | number;

interface Tokens {
  readonly word: Readonly<Record<string, Token>>;
  readonly oracle: Readonly<Record<string, Token>>;
  readonly styles: Readonly<Record<"SHORT" | "MEDIUM" | "LONG", Token>>;
  readonly time: Token;
  readonly zone: Token;
}

/** What each token of either kind of mask shows. */
function tokensFor(
  { locale, timeZone = "UTC", calendar: named = "GREGORIAN" }: Conventions,
  hasDay: boolean,
): Tokens {
  const calendar = CALENDARS[named.toUpperCase()] ?? named;
  if (calendar !== "gregory" && !Intl.supportedValuesOf("calendar").includes(calendar))
    refuse(`There is no calendar ${quoted(named)}. Give one such as ${Object.keys(CALENDARS).join(", ")}`);
  /** A time that has none is on the clocks of the zone. */
  const offsetOf = ({ clock, offset }: Time): number =>
    offset ?? offsetAt(clock.getTime() - offsetAt(clock.getTime(), timeZone) * MINUTE, timeZone);
  const lazily = (options: Intl.DateTimeFormatOptions, language = locale): (() => Intl.DateTimeFormat) => {
    let format: Intl.DateTimeFormat | undefined;
    return () => (format ??= intl(language, { timeZone: "UTC", calendar, ...options }));
  };
  const part = (type: string, options: Intl.DateTimeFormatOptions, language?: string) => {
    const format = lazily(options, language);
    return ({ clock }: Time): string =>
      format()
        .formatToParts(clock)
        .find((each) => each.type === type)?.value ?? "";
  };
  const whole = (options: Intl.DateTimeFormatOptions): Token => {
    const format = lazily(options);
    return ({ clock }) => format().format(clock);
  };
  const number = (type: "year" | "month" | "day", own: (clock: Date) => number): ((time: Time) => number) => {
    const foreign = part(type, { [type]: "numeric" }, "en");
    return calendar === "gregory" ? ({ clock }) => own(clock) : (time) => Number(foreign(time));
  };
  const zoneName = lazily({ timeZone, timeZoneName: "short" });
  const zone = (time: Time): string => {
    const parts = zoneName().formatToParts(time.clock.getTime() - offsetOf(time) * MINUTE);
    return parts.find(({ type }) => type === "timeZoneName")!.value.replace("UTC", "GMT");
  };
  const monthName = (month: "short" | "long") => {
    // Beside a day, some languages decline the name, and others give only a number.
    const [declined, alone] = [part("month", { month, day: "numeric" }), whole({ month })];
    return (time: Time) => (!hasDay || /^\d+$/.test(declined(time)) ? alone(time) : declined(time));
  };
  const year = number("year", (clock) => clock.getUTCFullYear());
  const month = number("month", (clock) => clock.getUTCMonth() + 1);
  const day = number("day", (clock) => clock.getUTCDate());
  const dayOfYear = ({ clock }: Time): number =>
    Math.floor((clock.getTime() - Date.UTC(clock.getUTCFullYear(), 0)) / DAY) + 1;
  const two =
    (token: Token): Token =>
    (time) =>
      pad(token(time));
  const hour: Token = ({ clock }) => clock.getUTCHours();
  const hour12: Token = ({ clock }) => clock.getUTCHours() % 12 || 12;
  const minute: Token = ({ clock }) => clock.getUTCMinutes();
  const second: Token = ({ clock }) => clock.getUTCSeconds();
  const fraction =
    (length: number): Token =>
    (time) =>
      time.fraction.padEnd(length, "0").slice(0, length);
  const zoneHours =
    (length: number): Token =>
    (time) =>
      (offsetOf(time) < 0 ? "-" : "+") + pad(Math.floor(Math.abs(offsetOf(time)) / 60), length);
  const zoneMinutes: Token = (time) => pad(Math.abs(offsetOf(time)) % 60);
  const dotted =
    (token: Token): Token =>
    (time) =>
      String(token(time)).replace(/[A-Z]/g, "$&.");
  const half = part("dayPeriod", { hour: "numeric", hour12: true });
  const era = part("era", { era: "short" });
  const styles = {
    SHORT: whole({ dateStyle: "short" }),
    MEDIUM: whole({ dateStyle: "medium" }),
    LONG: whole({ dateStyle: "full" }),
  };
  const word: Record<string, Token> = {
    d: day,
    dd: two(day),
    ddd: part("weekday", { weekday: "short" }),
    dddd: part("weekday", { weekday: "long" }),
    M: month,
    MM: two(month),
    MMM: monthName("short"),
    MMMM: monthName("long"),
    yy: (time) => pad(year(time) % 100),
    yyyy: year,
    gg: era,
    h: hour12,
    hh: two(hour12),
    H: hour,
    HH: two(hour),
    m: minute,
    mm: two(minute),
    s: second,
    ss: two(second),
    tt: half,
    "am/pm": half,
    "AM/PM": half,
    z: zoneHours(1),
    zz: zoneHours(2),
    zzz: (time) => `${zoneHours(2)(time)}:${zoneMinutes(time)}`,
    ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((length) => ["f".repeat(length), fraction(length)])),
  };
  const oracle: Record<string, Token> = {
    AD: era,
    BC: era,
    "A.D.": dotted(era),
    "B.C.": dotted(era),
    E: era,
    EE: part("era", { era: "long" }),
    AM: half,
    PM: half,
    "A.M.": dotted(half),
    "P.M.": dotted(half),
    CC: (time) => Math.ceil(year(time) / 100),
    D: ({ clock }) => clock.getUTCDay() + 1,
    DD: word.dd!,
    FMDD: day,
    DDD: (time) => pad(dayOfYear(time), 3),
    DAY: word.dddd!,
    DY: word.ddd!,
    DL: styles.LONG,
    DS: styles.SHORT,
    MM: word.MM!,
    MON: word.MMM!,
    MONTH: word.MMMM!,
    Q: (time) => Math.ceil(month(time) / 3),
    HH: word.hh!,
    HH12: word.hh!,
    HH24: word.HH!,
    MI: word.mm!,
    SS: word.ss!,
    FF: (time) => time.fraction || "0",
    X: () => new Intl.NumberFormat(locale).format(0.5).slice(1, 2),
    ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9].map((length) => [`FF${length}`, fraction(length)])),
    Y: (time) => year(time) % 10,
    YY: word.yy!,
    RR: word.yy!,
    YYYY: year,
    RRRR: year,
    TZD: zone,
    TZR: () => timeZone,
    TZH: zoneHours(2),
    TZM: zoneMinutes,
    W: (time) => Math.ceil(day(time) / 7),
    WW: (time) => pad(Math.ceil(dayOfYear(time) / 7)),
  };
  return { word, oracle, styles, time: whole({ timeStyle: "short" }), zone };
}

const NAMED = /^(SHORT|MEDIUM|LONG)(_TIME(_TZ)?)?$/i;

/** Oracle spells a name in the case of its token: `MON`, `Mon` or `mon`. */
function inCaseOf(written: string, token: Token, locale: string): Token {
  if (!/^(MON|DAY|DY|[AP]\.?M)/i.test(written) || /^[A-Z][a-z]/.test(written)) return token;
  const change = /^[a-z]/.test(written) ? "toLocaleLowerCase" : "toLocaleUpperCase";
  return (time) => String(token(time))[change](locale);
}

function partsOf(mask: string, conventions: Conventions): Token[] {
  const tokens = tokensFor(conventions, /(?<!d)dd?(?!d|ay|y\b)/i.test(mask));
  const [, style, hasTime, hasZone] = NAMED.exec(mask.toUpperCase()) ?? [];
  if (style) {
    const parts = [
      tokens.styles[style as "LONG"],
      ...(hasTime ? [tokens.time] : []),
      ...(hasZone ? [tokens.zone] : []),
    ];
    // A narrow space before "PM" is in few fonts and in no bank's file.
    return [
      (time) =>
        parts
          .map((part) => part(time))
          .join(" ")
          .replaceAll("\u202F", " "),
    ];
  }
  const { isOracle: ofOracle, mask: meant } = dateMaskOf(mask);
  const table = ofOracle ? tokens.oracle : tokens.word;
  const names = Object.keys(table)
    .sort((a, b) => b.length - a.length)
    .join("|")
    .replaceAll(".", "\\.");
  const pattern = new RegExp(`'([^']*)'|"([^"]*)"|(${names})|([^])`, ofOracle ? "gi" : "g");
  return Array.from(meant.matchAll(pattern), ([, single, double, name, other]): Token => {
    if (name) return ofOracle ? inCaseOf(name, table[name.toUpperCase()]!, conventions.locale) : table[name]!;
    if (other && /[A-SU-Za-z]/.test(other))
      refuse(
        `${quoted(mask)} is not a mask such as #,##0.00, d MMM yyyy or MEDIUM: "${other}" means nothing in it. Put words in quotes`,
      );
    return () => single ?? double ?? other!;
  });
}

const CELL_TOKENS: Readonly<Record<string, string>> = {
  month: "mmmm",
  mon: "mmm",
  day: "dddd",
  dy: "ddd",
  hh24: "hh",
  hh12: "hh",
  mi: "mm",
  rrrr: "yyyy",
  rr: "yy",
  tt: "AM/PM",
  am: "AM/PM",
  pm: "AM/PM",
};

function cellFormat(mask: string): string {
  const code = mask
    .toLowerCase()
    .replace(/am\/pm/, "tt")
    .replace(/month|mon|day|dy|hh24|hh12|mi|rrrr|rr|tt|[ap]m/g, (token) => CELL_TOKENS[token]!);
  if (/^(?:[ymdhs\s.,:/-]|AM\/PM)+$/.test(code)) return code;
  return /time|h/i.test(mask.replace(/short|month/i, "")) ? "yyyy-mm-dd hh:mm" : "yyyy-mm-dd";
}

export function dateFormat(mask: string, conventions: Conventions): Format {
  const parts = partsOf(mask, conventions);
  const spell = (value: string): string => {
    const time = localTime(value, conventions.timeZone);
    return parts.reduce((text, part) => text + part(time), "");
  };
  return { kind: "date", spell, ofCell: cellFormat(mask) };
}

const READ_TOKENS = /YYYY|RRRR|YY|RR|MONTH|MON|MM|(?:FM)?DD|HH24|HH12|HH|MI|SS|AM|PM|[^]/g;
const WORD_TOKENS: Readonly<Record<string, string>> = {
  d: "DD",
  M: "MM",
  H: "HH",
  h: "HH",
  m: "MI",
  s: "SS",
  t: "AM",
};

/** Reads a text by a mask, and gives it as XML Schema spells it. */
export function readDate(text: string, written: string): string {
  const { isOracle, mask } = dateMaskOf(written);
  const inOracleTokens = isOracle
    ? mask
    : mask
        .replace(/am\/pm/i, "tt")
        .replace(/([dMHhmst])\1*/g, (token) => (token.startsWith("MMM") ? "MONTH" : WORD_TOKENS[token[0]!]!));
  const sources: Record<string, string> = {
    YYYY: "\\d{4}",
    RRRR: "\\d{4}",
    MON: "[a-z]{3}",
    MONTH: "[a-z]+",
    AM: "[ap]m",
    PM: "[ap]m",
  };
  const tokens = inOracleTokens.toUpperCase().replace(/['"]/g, "").match(READ_TOKENS) ?? [];
  // With nothing between its numbers, 2025111 could be in January or in November.
  const twoDigits = /[DMY]{5}/i.test(written) ? "\\d\\d" : "\\d\\d?";
  const pattern = tokens.map((token) => `(${token.length === 1 ? "[\\WT]" : (sources[token] ?? twoDigits)})`);
  const match = new RegExp(`^${pattern.join("")}$`, "i").exec(text.trim());
  const field = (name: RegExp): string | undefined =>
    match?.[tokens.findIndex((token) => name.test(token)) + 1 || -1];
  const [hour, half] = [field(/^HH/), field(/^[AP]M/)];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const date = [
    fullYear(field(/^(YY|RR)/) ?? ""),
    pad(field(/^MM/) ?? monthNumber(field(/^MON/) ?? "")),
    pad(field(/DD$/) ?? 1),
  ];
  const iso =
    date.join("-") +
    (hours === undefined ? "" : `T${pad(hours)}:${pad(field(/^MI/) ?? 0)}:${pad(field(/^SS/) ?? 0)}`);
  return timeIn(iso) ? iso : refuse(`${quoted(text)} is not a date of the form ${written}`);
}
