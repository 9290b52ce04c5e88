/** `fn:format-date` and its kin. Months and days have the names that `Intl` knows; numbers in words are English. */
import { dayNumber, type Moment, SECONDS_PER_DAY } from "../calendar.ts";
import { Decimal } from "../decimal.ts";
import { fail } from "../fault.ts";
import { checkString } from "../limits.ts";
import {
  digitPattern,
  inCaseOf,
  inDigits,
  inNumbering,
  inScript,
  isDigit,
  zeroOf,
} from "./format-integer.ts";

const MALFORMED = "FOFD1340";
const MARKER = /^([YMDdFWwHhPmsfZzCE])(.*?)(?:,(\*|\d+)(?:-(\*|\d+))?)?$/su;
const DEFAULT_TOKENS: Readonly<Record<string, string>> = {
  F: "n",
  P: "n",
  C: "n",
  E: "n",
  m: "01",
  s: "01",
  Z: "01:01",
  z: "01:01",
};
const CALENDARS =
  "AD AH AME AM AP AS BE CB CE CL CS EE FE ISO JE KE KY ME MS NS OS RS SE SH SS TE VE VS".split(" ");

interface Marker {
  readonly component: string;
  readonly token: string;
  readonly modifier: string;
  readonly min: number | undefined;
  readonly max: number | undefined;
}

function readMarker(text: string): Marker {
  const [, component = "", written = "", least = "*", most = "*"] =
    MARKER.exec(text.replace(/[ \t\n\r]/g, "")) ?? [];
  const [min, max] = [least, most].map((width) => (width === "*" ? undefined : Number(width)));
  if (!component || min === 0 || (max ?? Infinity) < (min ?? 1))
    fail(MALFORMED, `[${text}] is not a component of a date`);
  checkString(min ?? 0);
  const [, token = written, modifier = ""] =
    /^(.+)([atco])$/su.exec(written) ?? /^()([tco])$/.exec(written) ?? [];
  return { component, token, modifier, min, max };
}

/** Monday is 1. */
const weekday = (day: number): number => ((((day + 3) % 7) + 7) % 7) + 1;

/** A week belongs to the year and the month of its Thursday. */
function numberOf(moment: Moment, component: string): number {
  const { year, month, day, hour, dayNumber: today } = moment;
  const thursday = (): Moment => moment.plusSeconds(new Decimal((4 - weekday(today)) * SECONDS_PER_DAY));
  const dayOfYear = (each: Moment): number => each.dayNumber - dayNumber(each.year, 1, 0);
  if (component === "W") return Math.ceil(dayOfYear(thursday()) / 7);
  if (component === "w") return Math.ceil(thursday().day / 7);
  const second = Math.floor(moment.second.toNumber());
  return {
    Y: Math.abs(year),
    M: month,
    D: day,
    d: dayOfYear(moment),
    F: weekday(today),
    H: hour,
    h: hour % 12 || 12,
    m: moment.minute,
    s: second,
  }[component]!;
}

const nameFormats = new Map<string, Intl.DateTimeFormat>();

function nameOf(moment: Moment, component: string, language: string): string | undefined {
  if (component === "P") return moment.hour < 12 ? "am" : "pm";
  if (component === "E") return moment.year > 0 ? "AD" : "BC";
  if (component === "C") return "ISO";
  if (component !== "M" && component !== "F") return undefined;
  const key = `${component} ${language}`;
  if (!nameFormats.has(key))
    nameFormats.set(
      key,
      new Intl.DateTimeFormat(language, {
        [component === "M" ? "month" : "weekday"]: "long",
        timeZone: "UTC",
        calendar: "gregory",
      }),
    );
  // 2001 began on a Monday.
  return nameFormats
    .get(key)!
    .format(
      component === "M" ? Date.UTC(2001, moment.month - 1) : Date.UTC(2001, 0, weekday(moment.dayNumber)),
    );
}

function formatWhole(value: number, { component, token, modifier, min, max }: Marker): string {
  const pattern = digitPattern(token || DEFAULT_TOKENS[component] || "1", MALFORMED);
  const yearDigits = max ?? (pattern && pattern.count > 1 ? Math.max(pattern.count, min ?? 0) : Infinity);
  const shown = BigInt(component === "Y" ? value % 10 ** yearDigits : value);
  if (!pattern) return inNumbering(shown, token, modifier === "o").padEnd(min ?? 0);
  const mandatory = token ? Math.max(pattern.mandatory, min ?? 0) : (min ?? pattern.mandatory);
  return inDigits(shown, { ...pattern, mandatory }, modifier === "o");
}

const reversed = (text: string): string => [...text].reverse().join("");

/** The digits of a fraction are those of a whole number, read from the other end. */
function formatFraction({ second }: Moment, { token, min, max }: Marker): string {
  const pattern = digitPattern(reversed(token), MALFORMED) ?? digitPattern("1", MALFORMED)!;
  const mandatory = Math.max(pattern.mandatory, min ?? 0);
  const most =
    pattern.count > 1 || max !== undefined ? Math.max(pattern.count, mandatory, max ?? 0) : Infinity;
  const digits = (second.toFixed().split(".")[1] ?? "").slice(0, most);
  return reversed(inDigits(BigInt(reversed(digits)), { ...pattern, mandatory, count: Infinity }, false));
}

function formatZone(zone: number | undefined, { component, token, modifier }: Marker): string {
  if (token === "Z" && zone === undefined) return "J";
  if (zone === undefined) return "";
  if (modifier === "t" && zone === 0) return "Z";
  if (token === "Z" && zone % 60 === 0 && Math.abs(zone) <= 720)
    return "YXWVUTSRQPONZABCDEFGHIKLM"[zone / 60 + 12]!;
  const picture = /\p{Nd}/u.test(token) ? token : DEFAULT_TOKENS.Z!;
  const [, before = "", separator] = /^(\p{Nd}+)(\P{Nd})?/u.exec(picture) ?? [];
  const width = [...before].length;
  const hours = String(Math.floor(Math.abs(zone) / 60)).padStart(
    separator || width < 3 ? width : width - 2,
    "0",
  );
  const minutes = String(Math.abs(zone) % 60).padStart(2, "0");
  const rest = separator || width > 2 ? (separator ?? "") + minutes : zone % 60 === 0 ? "" : `:${minutes}`;
  return `${component === "z" ? "GMT" : ""}${zone < 0 ? "-" : "+"}${inScript(hours + rest, zeroOf([...picture].find(isDigit)!))}`;
}

function formatComponent(moment: Moment, marker: Marker, language: string): string {
  const { component, token, min = 0, max } = marker;
  if (/[zZ]/.test(component)) return formatZone(moment.zone, marker);
  if (component !== "C" && !moment.has(/[HhPmsf]/.test(component) ? "t" : "Y"))
    fail("FOFD1350", `an xs:${moment.type} has no [${component}]`);
  if (component === "f") return formatFraction(moment, marker);
  const casing = /^(n|N|Nn)$/.test(token)
    ? token
    : !token || /[PEC]/.test(component)
      ? DEFAULT_TOKENS[component]
      : undefined;
  const name = casing && /n/i.test(casing) ? nameOf(moment, component, language) : undefined;
  if (name === undefined)
    return formatWhole(numberOf(moment, component), { ...marker, token: casing ? "" : token });
  // Three letters are the usual short form.
  const length = max !== undefined && name.length > max ? Math.max(Math.min(max, 3), min) : undefined;
  return (token || component === "P" ? inCaseOf(casing!, name) : name).slice(0, length).padEnd(min);
}

export function formatMoment(
  moment: Moment | undefined,
  picture: string,
  language = "",
  calendar = "",
  place = "",
): string | undefined {
  if (!moment) return undefined;
  const calendarName = calendar.replace(/^Q\{\}/, "");
  if (calendar && !/^Q\{.+\}\w|^\w+:\w/.test(calendarName) && !CALENDARS.includes(calendarName))
    fail(MALFORMED, `there is no calendar "${calendar}"`);
  const isKnown =
    /^[a-z]{2,3}(-[a-z]{2})?$/i.test(language) && Intl.DateTimeFormat.supportedLocalesOf(language).length > 0;
  const notes =
    (/^(AD|CE|ISO|)$/.test(calendarName) ? "" : "[Calendar: AD]") +
    (language && !isKnown ? "[Language: en]" : "");
  const local = inPlace(moment, place);
  const text = picture.replace(/\[\[|\]\]|\[([^[\]]*)\]|[[\]]/g, (found, marker?: string) => {
    if (marker !== undefined) return formatComponent(local, readMarker(marker), isKnown ? language : "en");
    return found.length === 2 ? found[0]! : fail(MALFORMED, `"${picture}" has a ${found} on its own`);
  });
  return notes + text;
}

/** A place such as `Europe/Paris` moves a moment into the zone that holds there then. */
function inPlace(moment: Moment, place: string): Moment {
  if (
    moment.zone === undefined ||
    !moment.has("t") ||
    !place ||
    !Intl.supportedValuesOf("timeZone").includes(place)
  )
    return moment;
  const written = new Intl.DateTimeFormat("en", { timeZone: place, timeZoneName: "longOffset" }).format(
    moment.instant.toNumber() * 1000,
  );
  const [, sign = "+", hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(written) ?? [];
  return moment.inZone(Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)));
}
