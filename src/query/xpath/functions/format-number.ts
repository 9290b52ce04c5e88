/** `fn:format-number`. A picture is first spelt in the default format's characters, so that one grammar reads it. */
import { calculate } from "../arithmetic.ts";
import { normalizeSpace, toDecimal } from "../cast.ts";
import type { Context, DecimalFormat } from "../context.ts";
import { Decimal } from "../decimal.ts";
import { fail } from "../fault.ts";
import { expandedName, withUsualPrefixes } from "../tokens.ts";
import { isDecimal, type Numeric, toDouble } from "../values.ts";
import { grouped, inScript, type Separators } from "./format-integer.ts";

const DEFAULTS = {
  "decimal-separator": ".",
  "grouping-separator": ",",
  "exponent-separator": "e",
  "pattern-separator": ";",
  digit: "#",
  percent: "%",
  "per-mille": "‰",
  "zero-digit": "0",
  "minus-sign": "-",
  infinity: "Infinity",
  NaN: "NaN",
};

type Format = typeof DEFAULTS;

interface Picture {
  readonly prefix: string;
  readonly suffix: string;
  readonly factor: bigint;
  readonly integer: {
    readonly least: number;
    readonly scale: number;
    readonly count: number;
    readonly separators: Separators;
  };
  /** Its separators are counted from the point. */
  readonly fraction: { readonly least: number; readonly most: number; readonly separators: Separators };
  readonly exponentDigits: number;
}

const SHAPE = /^([^#0.,]*)([#0,]*)(\.[#0,]*)?(?:e(0+))?([^#0.,]*)$/;
const ROLES = Object.keys(DEFAULTS).slice(0, 7) as (keyof Format)[];

function readPicture(text: string, format: Format): Picture {
  const characters = [...text];
  const zero = format["zero-digit"].codePointAt(0)!;
  const shape = characters
    .map((character) => {
      const digit = character.codePointAt(0)! - zero;
      const role = ROLES.find((each) => format[each] === character);
      return digit >= 0 && digit < 10 ? "0" : role ? DEFAULTS[role] : "x";
    })
    .join("");
  const [, prefix = "", whole = "", pointed = "", exponent = "", suffix = ""] = SHAPE.exec(shape) ?? [];
  const fraction = pointed.slice(1);
  const signs = shape.match(/[%‰]/g) ?? [];
  if (
    !/[#0]/.test(whole + fraction) ||
    /0.*#|,,|,$/.test(whole) ||
    /#.*0|,,|^,/.test(fraction) ||
    signs.length + Number(exponent !== "") > 1
  )
    fail("FODF1310", `"${text}" is not a picture of a number`);

  const count = (part: string, wanted: RegExp): number => part.match(wanted)?.length ?? 0;
  const separatorsIn = (part: string): Separators =>
    new Map(
      [...part.matchAll(/,/g)].map(({ index }) => [
        count(part.slice(index), /[#0]/g),
        format["grouping-separator"],
      ]),
    );
  const scale = count(whole, /0/g);
  let [least, leastPlaces, mostPlaces] = [scale, count(fraction, /0/g), count(fraction, /[#0]/g)];
  // The specification's adjustments, which see to it that some digit is shown.
  if (least === 0 && mostPlaces === 0) {
    if (exponent) leastPlaces = mostPlaces = 1;
    else least = 1;
  }
  if (exponent && least === 0 && whole.includes("#")) least = 1;
  if (least === 0 && leastPlaces === 0) leastPlaces = 1;
  return {
    prefix: characters.slice(0, prefix.length).join(""),
    suffix: characters.slice(characters.length - suffix.length).join(""),
    factor: signs[0] === "%" ? 100n : signs[0] ? 1000n : 1n,
    integer: { least, scale, count: count(whole, /[#0]/g), separators: separatorsIn(whole) },
    fraction: {
      least: leastPlaces,
      most: mostPlaces,
      separators: separatorsIn([...fraction].reverse().join("")),
    },
    exponentDigits: exponent.length,
  };
}

function digitsOf(size: Decimal, { integer, fraction, exponentDigits }: Picture, format: Format): string {
  const zero = format["zero-digit"].codePointAt(0)!;
  const exponent = exponentDigits > 0 && !size.eq(0) ? size.e + 1 - integer.scale : 0;
  const mantissa = exponent === 0 ? size : size.times(`1e${-exponent}`);
  const [whole, places = ""] = mantissa.round(fraction.most, Decimal.roundHalfEven).toFixed().split(".") as [
    string,
    string?,
  ];
  let text = inScript((whole === "0" ? "" : whole).padStart(integer.least, "0"), zero);
  if (integer.separators.size > 0) text = grouped(text, integer.separators, integer.count);
  [...inScript(places.padEnd(fraction.least, "0"), zero)].forEach((digit, index) => {
    text += (index === 0 ? format["decimal-separator"] : (fraction.separators.get(index) ?? "")) + digit;
  });
  if (exponentDigits === 0) return text;
  const power = inScript(String(Math.abs(exponent)).padStart(exponentDigits, "0"), zero);
  return text + format["exponent-separator"] + (exponent < 0 ? format["minus-sign"] : "") + power;
}

type Formatter = (value: Numeric) => string;

function formatter(text: string, format: Format): Formatter {
  const pictures = text.split(format["pattern-separator"]).map((part) => readPicture(part, format));
  if (pictures.length > 2) fail("FODF1310", `"${text}" has more than two parts`);
  const [positive, negative = { ...positive, prefix: format["minus-sign"] + positive.prefix }] = pictures as [
    Picture,
    Picture?,
  ];
  return (value) => {
    const double = toDouble(value);
    if (Number.isNaN(double)) return format.NaN;
    const isExact = typeof value === "bigint" || isDecimal(value);
    const picture = double < 0 || (!isExact && Object.is(double, -0)) ? negative : positive;
    const scaled = picture.factor === 1n ? value : (calculate("*", value, picture.factor) as Numeric);
    const isFinite = isExact || Number.isFinite(toDouble(scaled));
    return (
      picture.prefix +
      (isFinite ? digitsOf(toDecimal(scaled).abs(), picture, format) : format.infinity) +
      picture.suffix
    );
  };
}

const formatters = new WeakMap<DecimalFormat, Map<string, Formatter>>();
const MOST_FORMATTERS = 1000;

function formatNamed({ evaluation: { statics } }: Context, name: string): DecimalFormat {
  const [localName, prefix] = (
    name.startsWith("Q{") ? [name.replace(/^Q\{\}/, "")] : name.split(":").reverse()
  ) as [string, string?];
  const namespace = prefix === undefined ? "" : (withUsualPrefixes(statics.namespaceOf)(prefix) ?? prefix);
  const format = statics.decimalFormats?.get(expandedName({ namespace, localName }));
  return format ?? (name === "" ? DEFAULTS : fail("FODF1280", `there is no decimal format "${name}"`));
}

export function formatNumber(this: Context, value: Numeric = NaN, picture: string, name = ""): string {
  const format = formatNamed(this, normalizeSpace(name));
  const known = formatters.get(format) ?? new Map<string, Formatter>();
  if (!known.has(picture)) {
    if (known.size === MOST_FORMATTERS) known.clear();
    formatters.set(format, known.set(picture, formatter(picture, { ...DEFAULTS, ...format })));
  }
  return known.get(picture)!(value);
}
