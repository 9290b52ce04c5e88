/**
 * Numbers by a mask: Word's (`#,##0.00`), Oracle's (`9G999D99`), or a name such as `currency`. Both kinds of mask are
 * read into one shape. Digits are handled as text, so none is lost, and a half rounds away from zero as on an invoice.
 */
import { cached } from "../../base/index.ts";
import { type Atom, Decimal, decimalIn } from "../../query/index.ts";
import { quoted, refuse } from "../errors.ts";

export interface Conventions {
  readonly locale: string;
  /** An ISO code. By default, that of the locale's country. */
  readonly currency?: string;
  /** The template's own country, where the caller has asked for another locale. Its amounts stay in its currency. */
  readonly home?: string;
  readonly timeZone?: string;
  readonly calendar?: string;
}

export interface Format {
  readonly kind: "number" | "date";
  /** Takes a value as XML Schema spells it. */
  readonly spell: (value: string) => string;
  /** The nearest format of a spreadsheet's cell. */
  readonly ofCell: string;
}

type Affixes = readonly [prefix: string, suffix: string];

interface Shape {
  readonly positive: Affixes;
  readonly negative: Affixes;
  readonly leastDigits: number;
  /** The size of the last group, and of those before it. */
  readonly groups?: readonly [number, number];
  readonly leastPlaces: number;
  readonly mostPlaces: number;
  readonly scale: number;
  readonly exponent?: { readonly digits: number; readonly plus: string };
}

const EURO_AREA = "AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK";
/** An ISO code starts with that of its country. */
const CURRENCIES =
  "AED ARS AUD BRL CAD CHF CLP CNY COP CZK DKK EGP GBP HKD HUF IDR ILS INR ISK JPY KRW MXN MYR NGN NOK NZD PHP PLN RON RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR";

function currencyOf({ currency, locale, home }: Conventions): string {
  if (currency === "") refuse("The field that t:currency names is missing");
  if (currency !== undefined)
    return /^[a-z]{3}$/i.test(currency)
      ? currency.toUpperCase()
      : refuse(`${quoted(currency)} is not the code of a currency, such as EUR`);
  const region = home ?? new Intl.Locale(locale).maximize().region ?? "?";
  const code = EURO_AREA.includes(region)
    ? "EUR"
    : CURRENCIES.split(" ").find((each) => each.startsWith(region));
  return code ?? refuse(`The currency of ${home ?? locale} is not known. Name it with t:currency`);
}

const partOf = (parts: readonly Intl.NumberFormatPart[], type: string): string =>
  parts.find((part) => part.type === type)?.value ?? "";

const currencyFormat = (conventions: Conventions): Intl.NumberFormat =>
  new Intl.NumberFormat(conventions.locale, { style: "currency", currency: currencyOf(conventions) });

const symbolOf = (conventions: Conventions): string =>
  partOf(currencyFormat(conventions).formatToParts(1), "currency");

interface Signs {
  readonly point: string;
  readonly separator: string;
  /** India groups the digits before the last three in twos. */
  readonly outerGroup: number;
}

const knownSigns = new Map<string, Signs>([["en", { point: ".", separator: ",", outerGroup: 3 }]]);

const signsOf = (locale: string): Signs =>
  cached(knownSigns, locale, () => {
    const parts = new Intl.NumberFormat(locale, { numberingSystem: "latn" }).formatToParts(123456789.5);
    const outerGroup = parts.filter(({ type }) => type === "integer").at(-2)?.value.length ?? 3;
    return { point: partOf(parts, "decimal"), separator: partOf(parts, "group"), outerGroup };
  });

const count = (text: string, character: string): number => text.split(character).length - 1;

function digitsOf(
  whole: string,
  fraction: string,
  { locale }: Conventions,
): Pick<Shape, "leastDigits" | "groups" | "leastPlaces" | "mostPlaces"> {
  const [, ...groups] = whole.split(",").map(({ length }) => length);
  const last = groups.at(-1);
  if (last === 0) refuse("A mask cannot end its digits with a group separator");
  if (last !== undefined && last < 3)
    refuse(
      "In a mask, a comma parts thousands and a point is the decimal sign, whatever the locale. Write #,##0.00",
    );
  const outer = groups.at(-2) || 3;
  return {
    leastDigits: whole.replaceAll(",", "").replace(/^#*/, "").length,
    groups: last
      ? ([last, outer === 3 ? (last === 3 ? signsOf(locale).outerGroup : last) : outer] as const)
      : undefined,
    leastPlaces: fraction.lastIndexOf("0") + 1,
    mostPlaces: fraction.length,
  };
}

const AFFIX = String.raw`((?:'[^']*'|"[^"]*"|[^#0;'"])*?)`;
const PART = String.raw`${AFFIX}([#0][#0,]*|(?=\.))(?:\.([#0]+))?(?:[Ee]([+-]?)(0+))?${AFFIX}`;
const WORD_MASK = new RegExp(`^${PART}(?:; ?${PART})?$`);

function wordShape(mask: string, conventions: Conventions): Shape {
  const [isMask, prefix = "", whole = "", fraction = "", plus, exponent, suffix = "", ...second] =
    WORD_MASK.exec(mask) ?? [];
  if (!isMask || !(whole + fraction))
    refuse(`${quoted(mask)} is not a mask for numbers, such as #,##0.00 or 9G999D99`);
  if (/\[[a-z]+\]/i.test(mask)) refuse("A mask has no colours. Put a field in the element's style");
  const spelt = (affix: string): string =>
    affix.replace(/'([^']*)'|"([^"]*)"|¤¤?/g, (token, single?: string, double?: string) => {
      if (token[0] !== "¤") return token === "''" ? "'" : (single ?? double!);
      return token === "¤" ? symbolOf(conventions) : currencyOf(conventions);
    });
  const bare = (prefix + suffix).replace(/'[^']*'|"[^"]*"/g, "");
  const own: Affixes = [spelt(prefix), spelt(suffix)];
  // A minus at either end of a lone mask says where the sign goes, and is not shown otherwise.
  const placesSign = second[0] === undefined && (prefix.startsWith("-") || suffix.endsWith("-"));
  const signed: Affixes = placesSign
    ? own
    : suffix.endsWith("+")
      ? [own[0], own[1].replace(/\+$/, "-")]
      : [`-${prefix.startsWith("+") ? own[0].slice(1) : own[0]}`, own[1]];
  return {
    ...digitsOf(whole, fraction, conventions),
    positive: placesSign ? [own[0].replace(/^-/, ""), own[1].replace(/-$/, "")] : own,
    negative: second[0] === undefined ? signed : [spelt(second[0]), spelt(second[5]!)],
    scale: count(bare, "%") ? 2 : count(bare, "‰") ? 3 : 0,
    exponent: exponent ? { digits: exponent.length, plus: plus === "+" ? "+" : "" } : undefined,
  };
}

const ORACLE_MASK = /^(?:FM)?(S)?([LC$])?([09G,]*)(?:([D.V])([09]*))?(EEEE)?([LC])?(MI|PR|PT|S)?$/i;

function oracleShape(mask: string, conventions: Conventions): Shape | undefined {
  const match = /[9A-Z]/i.test(mask) ? ORACLE_MASK.exec(mask.toUpperCase()) : null;
  if (!match) return undefined;
  const [, lead, before, whole = "", point, places = "", exponent, after, sign] = match;
  const unit = (letter = ""): string =>
    letter === "L" ? symbolOf(conventions) : letter === "C" ? currencyOf(conventions) : letter;
  const around = (prefix: string, suffix: string): Affixes => [prefix + unit(before), unit(after) + suffix];
  const asWord = (digits: string): string => digits.replaceAll("9", "#").replaceAll("G", ",");
  const isImplied = point === "V";
  const digits = isImplied
    ? digitsOf(asWord(whole + places), "", conventions)
    : digitsOf(asWord(whole), point === "D" ? places.replaceAll("9", "0") : asWord(places), conventions);
  const ends = { MI: ["", "-"], S: ["", "-"], PR: ["<", ">"], PT: ["(", ")"] }[sign ?? ""] ?? ["-", ""];
  return {
    ...digits,
    leastDigits: digits.leastDigits || 1,
    positive: around(lead ? "+" : "", sign === "S" ? "+" : ""),
    negative: around(ends[0]!, ends[1]!),
    scale: isImplied ? places.length : 0,
    exponent: exponent ? { digits: 2, plus: "+" } : undefined,
  };
}

/** `value` is what the text is of. */
export const decimalOf = (text: string, value?: Atom): Decimal =>
  decimalIn(text) ?? refuse(`${quoted(text)} is not a number`, value);

/** Reads a number as a locale spells it, and gives it as XML Schema does. */
export function readNumber(text: string, locale: string): string {
  const { point, separator } = signsOf(locale);
  const group = /\s/.test(separator) ? "\\s" : /['’]/.test(separator) ? "['’]" : `[${separator}]`;
  const pattern = `^([+-]?(?:\\d+|\\d{1,3}(?:${group}\\d{2,3})*${group}\\d{3}))(?:[${point}](\\d+))?$`;
  const [, whole, places] = new RegExp(pattern).exec(text.replace(/\p{Sc}/u, "").trim()) ?? [];
  if (!whole) refuse(`${quoted(text)} is not a number as ${locale} spells one`);
  return whole.replace(/[^\d-]/g, "") + (places ? `.${places}` : "");
}

const PLAIN = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

function speller(shape: Shape, { point, separator }: Signs): Format["spell"] {
  const { leastDigits, groups, leastPlaces, mostPlaces, scale, exponent } = shape;
  const isReady = (text: string, dot = text.indexOf(".")): boolean =>
    (dot < 0 || text.length - dot - 1 <= mostPlaces) && PLAIN.test(text);
  return (value) => {
    let text = value;
    let power = "";
    if (scale || exponent || !isReady(value)) {
      let number = decimalOf(value).times(`1e${scale}`);
      if (exponent) {
        const { e } = number.prec(mostPlaces + 1, Decimal.roundHalfUp);
        number = number.times(`1e${-e}`);
        power = `E${e < 0 ? "-" : exponent.plus}${String(Math.abs(e)).padStart(exponent.digits, "0")}`;
      }
      text = number.round(mostPlaces, Decimal.roundHalfUp).toFixed();
    }
    const isSigned = text[0] === "-";
    const dot = text.indexOf(".");
    let whole = text.slice(isSigned ? 1 : 0, dot < 0 ? undefined : dot);
    let places = dot < 0 ? "" : text.slice(dot + 1);
    if (places.length > leastPlaces) places = places.replace(/0+$/, "");
    if (places.length < leastPlaces) places = places.padEnd(leastPlaces, "0");
    if (whole.length < leastDigits) whole = whole.padStart(leastDigits, "0");
    else if (leastDigits === 0 && whole === "0" && places) whole = "";
    for (let at = groups ? whole.length - groups[0] : 0; at > 0; at -= groups![1])
      whole = whole.slice(0, at) + separator + whole.slice(at);
    const affixes = isSigned && /[1-9]/.test(text) ? shape.negative : shape.positive;
    return affixes[0] + (places ? whole + point + places : whole) + power + affixes[1];
  };
}

function cellFormat({
  positive,
  negative,
  leastDigits,
  groups,
  leastPlaces,
  mostPlaces,
  exponent,
}: Shape): string {
  const whole = "0".repeat(leastDigits || 1);
  const digits =
    (groups ? whole.padStart(4, "#").replace(/...$/, ",$&") : whole) +
    (mostPlaces ? `.${"0".repeat(leastPlaces).padEnd(mostPlaces, "#")}` : "") +
    (exponent ? "E+00" : "");
  const literal = (text: string): string => text.replace(/[^%]/gu, "\\$&");
  return [positive, negative].map(([prefix, suffix]) => literal(prefix) + digits + literal(suffix)).join(";");
}

const NAMED: Readonly<Record<string, (conventions: Conventions) => Intl.NumberFormat>> = {
  number: ({ locale }) => new Intl.NumberFormat(locale, { maximumFractionDigits: 20 }),
  integer: ({ locale }) => new Intl.NumberFormat(locale, { maximumFractionDigits: 0 }),
  percent: ({ locale }) => new Intl.NumberFormat(locale, { style: "percent", maximumFractionDigits: 2 }),
  currency: currencyFormat,
};

function namedFormat(name: string, conventions: Conventions): Format {
  const format = NAMED[name]!(conventions);
  const { minimumFractionDigits: least = 0, maximumFractionDigits: most = 0 } = format.resolvedOptions();
  const parts = format.formatToParts(1);
  const digits = `#,##0${least ? `.${"0".repeat(least)}` : ""}`;
  const unit = `"${partOf(parts, "currency")}"`;
  const ofCurrency = parts[0]!.type === "currency" ? unit + digits : `${digits} ${unit}`;
  return {
    kind: "number",
    // Rounded first, so that what rounds to nothing has no minus.
    spell(value) {
      const number = decimalOf(value).round(most + (name === "percent" ? 2 : 0), Decimal.roundHalfUp);
      return format.format(number.toFixed() as Intl.StringNumericLiteral);
    },
    ofCell: { currency: ofCurrency, percent: "0.00%", integer: digits }[name] ?? "General",
  };
}

/** Undefined if the mask has no digits, and so is not for numbers. */
export function numberFormat(mask: string, conventions: Conventions): Format | undefined {
  if (Object.hasOwn(NAMED, mask)) return namedFormat(mask, conventions);
  if (!/[0#]|(?<!FF)9/i.test(mask.replace(/'[^']*'|"[^"]*"/g, ""))) return undefined;
  const shape = oracleShape(mask, conventions) ?? wordShape(mask, conventions);
  return { kind: "number", spell: speller(shape, signsOf(conventions.locale)), ofCell: cellFormat(shape) };
}
