import Big from "big.js";
import { fail } from "./fault.ts";
import { spend } from "./limits.ts";

/** A constructor of our own, so that its settings are ours. */
export const Decimal = Big();
export type Decimal = Big;

export const ZERO = new Decimal(0);

/** How many more decimal places a quotient has than its operands call for. */
const QUOTIENT_PLACES = 18;
/** Long multiplication cannot be interrupted. */
const MOST_DIGITS = 2000;
export const LARGEST_INTEGER = 10n ** BigInt(MOST_DIGITS);

export const placesOf = ({ c, e }: Decimal): number => Math.max(c.length - e - 1, 0);

export const tooManyDigits = (): never => fail("FOAR0002", `a number has more than ${MOST_DIGITS} digits`);

export function checkDigits(value: Decimal): Decimal {
  spend(value.c.length);
  return value.c.length > MOST_DIGITS || Math.abs(value.e) > MOST_DIGITS ? tooManyDigits() : value;
}

export function divide(a: Decimal, b: Decimal): Decimal {
  Decimal.DP = QUOTIENT_PLACES + Math.max(placesOf(a) - placesOf(b), 0);
  return checkDigits(a).div(checkDigits(b));
}

export const wholePart = (value: Decimal): bigint => BigInt(value.toFixed(0, Decimal.roundDown));

/** What a double holds, where its shortest spelling would round otherwise: 35.425 is just under that. */
export const exactDecimal = (value: number): Decimal => new Decimal(value.toPrecision(100));
