/** Exactly `units / 10^scale`, with no trailing zero in the fraction. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;

export function parseDecimal(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = ""] = match;
  let scale = fraction.length;
  while (fraction[scale - 1] === "0") scale--;
  return { units: BigInt(`${sign}0${whole}${fraction.slice(0, scale)}`), scale };
}

export function addWhole({ units, scale }: Decimal, whole: bigint): Decimal {
  return { units: units + whole * 10n ** BigInt(scale), scale };
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  const difference = a.units * 10n ** BigInt(b.scale) - b.units * 10n ** BigInt(a.scale);
  return Math.sign(Number(difference));
}

export function totalDigits({ units, scale }: Decimal): number {
  return Math.max(String(units < 0n ? -units : units).length, scale);
}

export function decimalKey({ units, scale }: Decimal): string {
  return `${units}e-${scale}`;
}
