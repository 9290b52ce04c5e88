import { calculate, negate, round } from "../arithmetic.ts";
import { Duration } from "../calendar.ts";
import { asNumberIfUntyped, cast, numberOf } from "../cast.ts";
import type { Collation } from "../collation.ts";
import { compareAtoms } from "../compare.ts";
import { fail, unlessFaulty } from "../fault.ts";
import type { FunctionTable } from "../library.ts";
import { spend } from "../limits.ts";
import {
  type Atom,
  describe,
  isNotANumber,
  isUntyped,
  numberIn,
  numbersAmong,
  type Numeric,
  toDouble,
  typeOf,
} from "../values.ts";
import { collationOf } from "./strings.ts";

function sum(atoms: readonly Atom[]): Atom | undefined {
  const values = numbersAmong(atoms).map(asNumberIfUntyped);
  const kindOf = (atom: Atom): string => (numberIn(atom) === undefined ? typeOf(atom) : "number");
  const odd = values.find(
    (atom) =>
      kindOf(atom) !== kindOf(values[0]!) ||
      (atom instanceof Duration ? atom.type === "duration" : kindOf(atom) !== "number"),
  );
  if (odd !== undefined) fail("FORG0006", `${describe([odd])} cannot be added up here`);
  return values.length === 0
    ? undefined
    : values.reduce((total, value) => (spend(), calculate("+", total, value)));
}

/** `sign` is 1 for the greatest and -1 for the least. The result has the type that all can be promoted to. */
function extreme(atoms: readonly Atom[], sign: number, collation: Collation): Atom | undefined {
  const values = numbersAmong(atoms).map(asNumberIfUntyped);
  let best = values[0];
  if (best === undefined) return undefined;
  for (const value of values) {
    spend();
    const order: number =
      unlessFaulty(() => compareAtoms(value, best!, true, collation)) ??
      fail("FORG0006", `${describe([value])} has no order here`);
    if (order * sign > 0 || isNotANumber(value)) best = value;
  }
  const types = new Set(values.map(typeOf));
  const widest =
    ["double", "float"].find((type) => types.has(type)) ??
    (typeOf(best) === "anyURI" && types.size > 1 ? "string" : undefined);
  return widest ? cast(best, widest) : best;
}

/** A function that gives nothing for nothing. */
export const ifGiven =
  <First, Rest extends unknown[], Result>(call: (first: First, ...rest: Rest) => Result) =>
  (first: First | undefined, ...rest: Rest): Result | undefined =>
    first === undefined ? undefined : call(first, ...rest);

export const NUMBER_FUNCTIONS: FunctionTable = {
  "number(anyAtomicType? = .): double": numberOf,
  "abs(numeric?): numeric?": ifGiven((value: Numeric) =>
    1 / toDouble(value) < 0 || toDouble(value) < 0 ? negate(value) : value,
  ),
  "floor(numeric?): numeric?": ifGiven((value: Numeric) => round(value, "floor")),
  "ceiling(numeric?): numeric?": ifGiven((value: Numeric) => round(value, "ceiling")),
  "round(numeric?, [integer]): numeric?": ifGiven((value: Numeric, places: bigint = 0n) =>
    round(value, "half-up", Number(places)),
  ),
  "round-half-to-even(numeric?, [integer]): numeric?": ifGiven((value: Numeric, places: bigint = 0n) =>
    round(value, "half-even", Number(places)),
  ),
  "sum(anyAtomicType*, anyAtomicType? = 0): anyAtomicType?"(atoms: Atom[], zero?: Atom) {
    // XPath 1.0 gives NaN for a node that holds no number.
    return (
      sum(
        this.evaluation.statics.isVersion1
          ? atoms.map((atom) => (isUntyped(atom) ? numberOf(atom) : atom))
          : atoms,
      ) ?? zero
    );
  },
  "avg(anyAtomicType*): anyAtomicType?": (atoms: Atom[]) => {
    const total = sum(atoms);
    return total === undefined ? total : calculate("div", total, BigInt(numbersAmong(atoms).length));
  },
  "max(anyAtomicType*, [string]): anyAtomicType?"(atoms: Atom[], uri?: string) {
    return extreme(atoms, 1, collationOf(this, uri));
  },
  "min(anyAtomicType*, [string]): anyAtomicType?"(atoms: Atom[], uri?: string) {
    return extreme(atoms, -1, collationOf(this, uri));
  },
};

const AS_IN_JAVASCRIPT = [
  "exp",
  "log",
  "log10",
  "sqrt",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
] as const;

export const MATH_FUNCTIONS: FunctionTable = {
  ...Object.fromEntries(AS_IN_JAVASCRIPT.map((name) => [`${name}(double?): double?`, ifGiven(Math[name])])),
  "pi(): double": () => Math.PI,
  "exp10(double?): double?": ifGiven((power: number) =>
    Number.isInteger(power) ? Number(`1e${BigInt(power)}`) : 10 ** power,
  ),
  "atan2(double, double): double": Math.atan2,
  // IEEE 754 has 1 where JavaScript has NaN.
  "pow(double?, numeric): double?": ifGiven((base: number, power: Numeric) =>
    base === 1 || (base === -1 && Math.abs(toDouble(power)) === Infinity) ? 1 : base ** toDouble(power),
  ),
};
