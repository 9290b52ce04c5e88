import { Duration, Moment } from "./calendar.ts";
import { asNumberIfUntyped, toDecimal } from "./cast.ts";
import {
  checkDigits,
  Decimal,
  divide,
  exactDecimal,
  LARGEST_INTEGER,
  tooManyDigits,
  wholePart,
  ZERO,
} from "./decimal.ts";
import { fail } from "./fault.ts";
import { type Atom, describe, float, isDecimal, numberIn, type Numeric, toDouble, Typed } from "./values.ts";

export type Operator = "+" | "-" | "*" | "div" | "idiv" | "mod";

const byZero = (): never => fail("FOAR0001", "it divides by zero");

interface Operation {
  readonly double: (a: number, b: number) => number;
  readonly integer: (a: bigint, b: bigint) => Numeric;
  readonly decimal: (a: Decimal, b: Decimal) => Numeric;
}

const OPERATIONS: Readonly<Record<Operator, Operation>> = {
  "+": { double: (a, b) => a + b, integer: (a, b) => a + b, decimal: (a, b) => a.plus(b) },
  "-": { double: (a, b) => a - b, integer: (a, b) => a - b, decimal: (a, b) => a.minus(b) },
  "*": {
    double: (a, b) => a * b,
    integer(a, b) {
      const product = a * b;
      return product > LARGEST_INTEGER || -product > LARGEST_INTEGER ? tooManyDigits() : product;
    },
    decimal: (a, b) => checkDigits(a.times(b)),
  },
  div: {
    double: (a, b) => a / b,
    integer: (a, b) => OPERATIONS.div.decimal(toDecimal(a), toDecimal(b)),
    decimal: (a, b) => (b.eq(0) ? byZero() : checkDigits(divide(a, b))),
  },
  idiv: {
    double: (a, b) => (b === 0 ? byZero() : a / b),
    integer: (a, b) => (b === 0n ? byZero() : a / b),
    decimal: (a, b) => (b.eq(0) ? byZero() : wholePart(divide(a.minus(a.mod(b)), b))),
  },
  mod: {
    double: (a, b) => a % b,
    integer: (a, b) => (b === 0n ? byZero() : a % b),
    decimal: (a, b) => (b.eq(0) ? byZero() : a.mod(b)),
  },
};

export function calculate(operator: Operator, left: Atom, right: Atom): Atom {
  const a = asNumberIfUntyped(left);
  const b = asNumberIfUntyped(right);
  const x = numberIn(a);
  const y = numberIn(b);
  if (x !== undefined && y !== undefined) return withNumbers(operator, x, y);
  const result =
    withTime(operator, x ?? a, y ?? b) ??
    (/[+*]/.test(operator) ? withTime(operator, y ?? b, x ?? a) : undefined);
  return result ?? fail("XPTY0004", `"${operator}" cannot take ${describe([a])} and ${describe([b])}`);
}

function withNumbers(operator: Operator, a: Numeric, b: Numeric): Numeric {
  const operation = OPERATIONS[operator];
  if (typeof a === "bigint" && typeof b === "bigint") return operation.integer(a, b);
  const isDouble = typeof a === "number" || typeof b === "number";
  if (!isDouble && !(a instanceof Typed || b instanceof Typed))
    return operation.decimal(toDecimal(a), toDecimal(b));
  const result = isDouble
    ? operation.double(toDouble(a), toDouble(b))
    : Math.fround(operation.double(Math.fround(toDouble(a)), Math.fround(toDouble(b))));
  if (operator !== "idiv") return isDouble ? result : float(result);
  return Number.isFinite(result)
    ? BigInt(Math.trunc(result))
    : fail("FOAR0002", "the quotient is no whole number");
}

function withTime(operator: Operator, a: Atom, b: Atom): Atom | undefined {
  const sign = operator === "+" ? 1 : operator === "-" ? -1 : 0;
  const isOrdered = (atom: Atom): atom is Duration => atom instanceof Duration && atom.type !== "duration";
  if (a instanceof Moment && sign && !a.type.startsWith("g")) {
    if (b instanceof Moment) {
      const isAlike = [..."YMDt"].every((field) => a.has(field) === b.has(field));
      return sign < 0 && isAlike ? Duration.ofSeconds(a.instant.minus(b.instant)) : undefined;
    }
    if (!isOrdered(b)) return undefined;
    if (b.type === "dayTimeDuration") return a.plusSeconds(b.seconds.times(sign));
    return a.has("M") ? a.plusMonths(sign * b.months) : undefined;
  }
  if (!isOrdered(a)) return undefined;
  const size = ({ months, seconds }: Duration): Decimal => seconds.plus(months);
  if (b instanceof Duration && b.type === a.type) {
    if (sign) return new Duration(a.type, a.months + sign * b.months, a.seconds.plus(b.seconds.times(sign)));
    return operator === "div" ? OPERATIONS.div.decimal(size(a), size(b)) : undefined;
  }
  const factor = numberIn(b);
  if (factor === undefined || (operator !== "*" && operator !== "div")) return undefined;
  const double = toDouble(factor);
  if (Number.isNaN(double)) fail("FOCA0005", "a duration cannot be scaled by NaN");
  if (operator === "*" ? !Number.isFinite(double) : double === 0)
    fail("FODT0002", "the duration is out of range");
  if (!Number.isFinite(double)) return new Duration(a.type, 0, ZERO);
  const scaled = operator === "*" ? size(a).times(toDecimal(factor)) : divide(size(a), toDecimal(factor));
  return new Duration(a.type, Math.round(scaled.toNumber()), scaled.round(NANOSECOND_PLACES));
}

const NANOSECOND_PLACES = 9;

export function negate(value: Numeric): Numeric {
  if (value instanceof Typed) return float(-toDouble(value));
  return isDecimal(value) ? value.times(-1) : -value;
}

export type Rounding = "floor" | "ceiling" | "half-up" | "half-even";

const WHOLE_ROUNDINGS = { floor: Math.floor, ceiling: Math.ceil, "half-up": Math.round };
/** More places than any number has. */
const MOST_PLACES = 10_000;

/** Keeps the type. Half goes up towards positive infinity, so -2.5 becomes -2. */
export function round(value: Numeric, rounding: Rounding, places = 0): Numeric {
  if (typeof value === "bigint")
    return places >= 0 ? value : wholePart(roundDecimal(toDecimal(value), rounding, places));
  if (isDecimal(value)) return roundDecimal(value, rounding, places);
  if (value instanceof Typed) return float(round(toDouble(value), rounding, places) as number);
  if (places === 0 && rounding !== "half-even") return WHOLE_ROUNDINGS[rounding](value);
  if (!Number.isFinite(value) || value === 0) return value;
  return Math.sign(value) * Math.abs(toDouble(roundDecimal(exactDecimal(value), rounding, places)));
}

function roundDecimal(value: Decimal, rounding: Rounding, wanted: number): Decimal {
  const places = Math.max(-MOST_PLACES, Math.min(wanted, MOST_PLACES));
  if (rounding === "half-even") return value.round(places, Decimal.roundHalfEven);
  const shifted = rounding === "half-up" ? value.plus(`5e${-places - 1}`) : value;
  return shifted.round(
    places,
    shifted.lt(0) === (rounding === "ceiling") ? Decimal.roundDown : Decimal.roundUp,
  );
}
