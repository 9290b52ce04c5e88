import { Duration, IMPLICIT_ZONE, Moment, zoneText } from "../calendar.ts";
import { normalizeSpace } from "../cast.ts";
import type { Context } from "../context.ts";
import { Decimal, wholePart } from "../decimal.ts";
import { fail } from "../fault.ts";
import type { FunctionTable } from "../library.ts";
import type { Atom } from "../values.ts";
import { ifGiven } from "./numbers.ts";

const zoneAsDuration = (zone: number): Duration => Duration.ofSeconds(zone * 60);

/** By name: the field that a type must have, the type of the result, and how it is read. */
const COMPONENTS: Readonly<
  Record<string, [field: string, type: string, read: (moment: Moment) => Atom | undefined]>
> = {
  year: ["date", "integer", ({ year }) => BigInt(year)],
  month: ["date", "integer", ({ month }) => BigInt(month)],
  day: ["date", "integer", ({ day }) => BigInt(day)],
  hours: ["time", "integer", ({ hour }) => BigInt(hour)],
  minutes: ["time", "integer", ({ minute }) => BigInt(minute)],
  seconds: ["time", "decimal", ({ second }) => second],
  timezone: ["", "dayTimeDuration", ({ zone }) => (zone === undefined ? undefined : zoneAsDuration(zone))],
};

function adjust(moment: Moment, zone: Duration | undefined): Moment {
  if (zone && (!zone.seconds.mod(60).eq(0) || zone.seconds.abs().gt(14 * 3600)))
    fail("FODT0003", `${zone} is not a time zone`);
  return moment.inZone(zone && zone.seconds.toNumber() / 60 + 0);
}

const functionsOn = (type: string): [string, FunctionTable[string]][] => [
  ...Object.entries(COMPONENTS)
    .filter(([, [field]]) => type.toLowerCase().includes(field))
    .map(([name, [, result, read]]): [string, FunctionTable[string]] => [
      `${name}-from-${type}(${type}?): ${result}?`,
      ifGiven(read),
    ]),
  [`adjust-${type}-to-timezone(${type}?, dayTimeDuration? = implicit-timezone()): ${type}?`, ifGiven(adjust)],
];

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const ZONE_HOURS: Readonly<Record<string, number>> = {
  ut: 0,
  utc: 0,
  gmt: 0,
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};

const ZONE_NAME = Object.keys(ZONE_HOURS).join("|");
const [DAY, MONTH, YEAR, GAP] = [
  String.raw`(?<day>\d\d?)`,
  `(?<month>${MONTHS.join("|")})`,
  String.raw`(?<year>\d\d(?:\d\d)?)`,
  "(?: ?- ?| )",
];
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d(?:\.\d+)?))?(?: ?(?:(?<name>${ZONE_NAME})|(?<sign>[+-])(?<hours>\d\d??):?(?<minutes>\d\d)?(?: ?\( ?(?:${ZONE_NAME}) ?\))?))?`;
const WEEKDAY = "(?:(?:(?:mon|fri|sun)(?:day)?|tue(?:sday)?|wed(?:nesday)?|thu(?:rsday)?|sat(?:urday)?),? )?";
const IETF_DATES = [
  `${DAY}${GAP}${MONTH}${GAP}${YEAR} ${CLOCK}`,
  `${MONTH}${GAP}${DAY} ${CLOCK} ${YEAR}`,
].map((form) => new RegExp(`^${WEEKDAY}${form}$`));

/** The dates of mail and HTTP. */
function parseIetfDate(text: string): Moment {
  const written = normalizeSpace(text).toLowerCase();
  const {
    year = "",
    month = "",
    day = "",
    hour = "",
    minute,
    second = "00",
    name = "ut",
    sign,
    hours,
    minutes = 0,
  } = IETF_DATES.map((form) => form.exec(written)?.groups).find(Boolean) ?? {};
  const zone = sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : ZONE_HOURS[name]! * 60;
  const date = [
    year.padStart(4, "19"),
    String(MONTHS.indexOf(month) + 1).padStart(2, "0"),
    day.padStart(2, "0"),
  ].join("-");
  const moment =
    Number(minutes) < 60 &&
    Moment.parse("dateTime", `${date}T${hour.padStart(2, "0")}:${minute}:${second}${zoneText(zone)}`);
  return moment || fail("FORG0010", `"${text}" is not a date of the IETF's forms`);
}

export const DATE_FUNCTIONS: FunctionTable = {
  ...Object.fromEntries(["dateTime", "date", "time"].flatMap(functionsOn)),
  ...Object.fromEntries(
    ["years", "months", "days", "hours", "minutes"].map((name, index) => [
      `${name}-from-duration(duration?): integer?`,
      ifGiven(({ parts }: Duration) => wholePart(parts[index]!)),
    ]),
  ),
  "seconds-from-duration(duration?): decimal?": ifGiven(({ parts }: Duration) => parts.at(-1)),
  "implicit-timezone(): dayTimeDuration": () => zoneAsDuration(IMPLICIT_ZONE),
  "dateTime(date?, time?): dateTime?"(date?: Moment, time?: Moment) {
    if (!date || !time) return undefined;
    const zone = date.zone ?? time.zone;
    if ((time.zone ?? zone) !== zone) fail("FORG0008", "the date and the time are in different zones");
    return new Moment("dateTime", [date.year, date.month, date.day], time.seconds, zone);
  },
  "parse-ietf-date(string?): dateTime?": ifGiven(parseIetfDate),
};

/** The same throughout one evaluation. */
export const nowIn = ({ evaluation }: Context): number => (evaluation.now ??= Date.now());

const current = (type: string) =>
  function (this: Context): Moment {
    return Moment.at(type, new Decimal(nowIn(this)).times("0.001").plus(IMPLICIT_ZONE * 60), IMPLICIT_ZONE);
  };

export const CLOCK_FUNCTIONS: FunctionTable = {
  "current-dateTime(): dateTimeStamp": current("dateTimeStamp"),
  "current-date(): date": current("date"),
  "current-time(): time": current("time"),
};
