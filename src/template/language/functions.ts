/** What templates add to XPath: groups, totals, formats, and the functions that report writers know from SQL. */
import {
  type Atom,
  cast,
  Datum,
  Decimal,
  decimalIn,
  defineFunctions,
  type Definition,
  type FunctionLibrary,
  FUNCTIONS_NAMESPACE,
  joinLibraries,
  type Sequence,
  STANDARD_FUNCTIONS,
  stringOf,
  type XPathContext,
} from "../../query/index.ts";
import { isBlank } from "../../xml/index.ts";
import { refuse } from "../errors.ts";
import { readDate, timeIn } from "../formats/dates.ts";
import { localeOf } from "../formats/formats.ts";
import { decimalOf, readNumber } from "../formats/numbers.ts";
import { extremeOf } from "./order.ts";
import type { Run } from "./run.ts";

export const runOf = ({ evaluation }: XPathContext): Run => evaluation.dynamic.host as Run;

const text = (atom: Atom | undefined): string => (atom === undefined ? "" : stringOf(atom));
const whole = (atom: Atom): number => Math.trunc(decimalOf(text(atom)).toNumber());

/** Blanks count for nothing. */
export const totalOf = (atoms: readonly Atom[], start = new Decimal(0)): Decimal =>
  atoms.reduce<Decimal>(
    (total, each) => (isBlank(text(each)) ? total : total.plus(decimalOf(text(each), each))),
    start,
  );

/** As numbers only if one is a number, and no text or field: the code 007 is not '7'. */
function isSame(a: Atom | undefined, b: Atom | undefined): boolean {
  const areTexts = [a, b].every((atom) => typeof atom === "string" || atom instanceof Datum);
  const [x, y] = areTexts ? [] : [decimalIn(text(a)), decimalIn(text(b))];
  return x && y ? x.eq(y) : text(a) === text(b);
}

const LONGEST_PADDING = 100_000;

const padding =
  (side: "left" | "right") =>
  (value: Atom | undefined, width: Atom, fill: Atom = " ") => {
    const [characters, filler, length] = [[...text(value)], [...text(fill)], Math.max(whole(width), 0)];
    if (length > LONGEST_PADDING) refuse(`it pads past the limit of ${LONGEST_PADDING} characters`);
    const added = Array.from(
      { length: length - characters.length },
      (_, at) => filler[at % filler.length],
    ).join("");
    const kept = characters.slice(0, length).join("");
    return side === "left" ? added + kept : kept + added;
  };

function instr(value: Atom | undefined, sought: Atom, start: Atom = 1n, nth: Atom = 1n): bigint {
  const [characters, part, from] = [[...text(value)], [...text(sought)], whole(start)];
  const places = characters.flatMap((_, at) =>
    part.every((each, index) => characters[at + index] === each) ? at + 1 : [],
  );
  const ahead =
    from > 0
      ? places.filter((at) => at >= from)
      : places.filter((at) => at <= characters.length + from + 1).reverse();
  return BigInt(from === 0 ? 0 : (ahead[whole(nth) - 1] ?? 0));
}

function substr(value: Atom | undefined, start: Atom, length?: Atom): string {
  const characters = [...text(value)];
  const from = whole(start) < 0 ? characters.length + whole(start) : Math.max(whole(start) - 1, 0);
  return from < 0
    ? ""
    : characters.slice(from, length === undefined ? undefined : from + Math.max(whole(length), 0)).join("");
}

function decode(value: Atom | undefined, ...rest: (Atom | undefined)[]): Atom | undefined {
  for (let at = 0; at + 1 < rest.length; at += 2) if (isSame(value, rest[at])) return rest[at + 1];
  return rest.length % 2 === 1 ? rest.at(-1) : undefined;
}

const extreme = (sign: number) =>
  function (this: XPathContext, ...atoms: (Atom | undefined)[]) {
    return extremeOf(
      atoms.filter((atom) => atom !== undefined),
      sign,
      runOf(this),
    );
  };

/** The time of the filling, on the clocks of its zone. */
const clock = (type: string) =>
  function (this: XPathContext): Atom {
    const { now, formats } = runOf(this);
    const iso = formats.with("calendar", "GREGORIAN").of("yyyy-MM-ddTHH:mm:ss.fffzzz");
    return cast(cast(iso.spell(now.toISOString()), "dateTime"), type);
  };

function format(this: XPathContext, value: Atom | undefined, mask?: string, locale?: string): string {
  const { formats } = runOf(this);
  if (mask === undefined || isBlank(text(value))) return text(value);
  return (locale ? formats.with("locale", locale) : formats).of(mask).spell(text(value));
}

const MOST_POWER = 1000;

function power(base: Atom | undefined, exponent: Atom): Atom | undefined {
  if (isBlank(text(base))) return undefined;
  const [a, b] = [decimalOf(text(base)), decimalOf(text(exponent)).toNumber()];
  return Number.isInteger(b) && b >= 0 && b * a.c.length <= MOST_POWER ? a.pow(b) : a.toNumber() ** b;
}

const A = "anyAtomicType";

const FUNCTIONS = defineFunctions(FUNCTIONS_NAMESPACE, "fn", {
  "current-group()"() {
    return runOf(this).group ?? refuse("it is in no repeat that has t:group-by");
  },
  "current-grouping-key()"() {
    return runOf(this).key ?? refuse("it is in no repeat that has t:group-by");
  },
  "column-count(): integer"() {
    return BigInt(runOf(this).crossTab?.columns.length ?? refuse("it is in no table that has t:columns"));
  },
  "set-variable(string, item()*)"(name: string, value: Sequence) {
    return void runOf(this).stored.set(name, value);
  },
  "get-variable(string)"(name: string) {
    return runOf(this).stored.get(name);
  },
  "sysdate(): dateTime": clock("dateTime"),
  "current-dateTime(): dateTime": clock("dateTime"),
  "current-date(): date": clock("date"),
  "current-time(): time": clock("time"),
  [`format(${A}?, string, [string]): string`]: format,
  [`to_char(${A}?, [string]): string`]: format,
  [`to_number(${A}?, [string])`](value: Atom | undefined, locale?: string) {
    if (isBlank(text(value))) return undefined;
    return decimalOf(locale ? readNumber(text(value), localeOf(locale)) : text(value), value);
  },
  [`to_date(${A}?, string)`]: (value: Atom | undefined, mask: string) =>
    isBlank(text(value)) ? undefined : new Datum(readDate(text(value), mask)),
  [`lpad(${A}?, ${A}, [${A}]): string`]: padding("left"),
  [`rpad(${A}?, ${A}, [${A}]): string`]: padding("right"),
  [`instr(${A}?, ${A}, [${A}], [${A}]): integer`]: instr,
  [`substr(${A}?, ${A}, [${A}]): string`]: substr,
  [`replace-text(${A}?, ${A}, [${A}?]): string`]: (value: Atom | undefined, old: Atom, fresh?: Atom) =>
    text(old) ? text(value).split(text(old)).join(text(fresh)) : text(value),
  [`decode(${A}?, ${A}?, ${A}?, ...)`]: decode,
  [`nvl(${A}?, ${A}?)`]: (value?: Atom, otherwise?: Atom) => (isBlank(text(value)) ? otherwise : value),
  [`greatest(${A}?, ...)`]: extreme(1),
  [`least(${A}?, ...)`]: extreme(-1),
  [`power(${A}?, ${A})`]: power,
  [`trunc(${A}?, [${A}])`]: (value?: Atom, places: Atom = 0n) =>
    isBlank(text(value))
      ? undefined
      : decimalOf(text(value)).round(Math.max(-99, Math.min(whole(places), 99)), Decimal.roundDown),
  [`upper(${A}?): string`]: (value?: Atom) => text(value).toUpperCase(),
  [`lower(${A}?): string`]: (value?: Atom) => text(value).toLowerCase(),
  [`length(${A}?): integer`]: (value?: Atom) => BigInt([...text(value)].length),
});

/** Each call has a total of its own, which starts again with its repeat. One with a name runs through the document. */
const runningTotal: FunctionLibrary = (name, arity) => {
  if (name.localName !== "running-total") return undefined;
  const call = {};
  return defineFunctions(FUNCTIONS_NAMESPACE, "fn", {
    [`running-total(${A}*, [string]): decimal`](atoms: Atom[], key?: string) {
      const { stored, repeat } = runOf(this);
      if (key !== undefined)
        return stored.set(key, [totalOf([...((stored.get(key) ?? []) as Atom[]), ...atoms])]).get(key);
      const totals = (repeat.totals ??= new Map());
      return totals.set(call, totalOf(atoms, totals.get(call))).get(call);
    },
  })(name, arity);
};

const ofDates = (sign: number) =>
  function (this: XPathContext, atoms: Atom[]) {
    const hasDates = atoms.some(
      (atom) => atom instanceof Datum && !decimalIn(atom.value) && timeIn(atom.value),
    );
    return hasDates ? extremeOf(atoms, sign, runOf(this)) : undefined;
  };

/** Where XPath's own function would be wrong in a report. Each gives undefined to leave the answer to that. */
const AMENDMENTS: Readonly<Record<string, Definition["call"]>> = {
  // A credit note must round as its invoice did, and XPath takes -0.5 up to 0.
  round: (value: Atom | undefined, places = 0n) =>
    value instanceof Decimal && places > -99n && places < 99n
      ? value.round(Number(places), Decimal.roundHalfUp)
      : undefined,
  "format-number": (value: Atom | undefined) => (value === undefined ? "" : undefined),
  max: ofDates(1),
  min: ofDates(-1),
};

const amended: FunctionLibrary = (name, arity) => {
  const standard = Object.hasOwn(AMENDMENTS, name.localName) && STANDARD_FUNCTIONS(name, arity);
  if (!standard) return undefined;
  const amendment = AMENDMENTS[name.localName]!;
  return {
    ...standard,
    call(...values) {
      return amendment.apply(this, values) ?? standard.call.apply(this, values);
    },
  };
};

export const templateFunctions = joinLibraries(FUNCTIONS, runningTotal, amended);
