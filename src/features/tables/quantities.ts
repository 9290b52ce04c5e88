/** Reads the cells of a column as quantities, so that they can be sorted by how much they say. */

interface Unit {
  readonly measures: string;
  readonly factor: number;
  /** Added before scaling, for temperatures. */
  readonly offset?: number;
}

// prettier-ignore
const PREFIXES = { p: 1e-12, n: 1e-9, µ: 1e-6, μ: 1e-6, u: 1e-6, m: 1e-3, c: 1e-2, d: 0.1, "": 1, h: 100, k: 1e3, K: 1e3, M: 1e6, G: 1e9, T: 1e12, P: 1e15 };
const BINARY_PREFIXES = { Ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30, Ti: 2 ** 40, Pi: 2 ** 50 };

/** By what they measure: the symbols that take a prefix, and the other units. A plural needs no entry. */
// prettier-ignore
const MEASURES: Readonly<Record<string, readonly [prefixed: Record<string, number>, others?: Record<string, number>]>> = {
  length: [{ m: 1 }, { in: 0.0254, '"': 0.0254, "″": 0.0254, inch: 0.0254, inches: 0.0254, ft: 0.3048, "'": 0.3048, "′": 0.3048, foot: 0.3048, feet: 0.3048, yd: 0.9144, mi: 1609.344, mile: 1609.344, metre: 1, meter: 1 }],
  mass: [{ g: 1 }, { t: 1e6, gram: 1, oz: 28.349523125, lb: 453.59237 }],
  time: [{ s: 1 }, { sec: 1, second: 1, min: 60, minute: 60, h: 3600, hr: 3600, hour: 3600, d: 86_400, day: 86_400, week: 604_800, month: 2_629_800, year: 31_557_600 }],
  volume: [{ l: 1, L: 1 }, { "m³": 1000, "cm³": 0.001 }],
  data: [{ B: 1, bit: 1 / 8, b: 1 / 8 }, { byte: 1, ...Object.fromEntries(Object.entries(BINARY_PREFIXES).map(([prefix, factor]) => [`${prefix}B`, factor])) }],
  dataRate: [{ bps: 1, "bit/s": 1, "b/s": 1, "B/s": 8 }],
  pressure: [{ Pa: 1, bar: 1e5 }, { psi: 6894.757, atm: 101_325 }],
  energy: [{ J: 1, Wh: 3600, cal: 4.184 }],
  speed: [{ "m/s": 1 }, { "km/h": 1 / 3.6, mph: 0.44704 }],
  resistance: [{ "\u03a9": 1, "\u2126": 1, ohm: 1, Ohm: 1 }],
  ...Object.fromEntries(["A", "V", "W", "Hz", "N", "Nm", "F", "H", "Ah", "VA"].map((symbol) => [symbol, [{ [symbol]: 1 }]])),
};

/** What multiplies a number that has no unit. */
const MAGNITUDES = {
  "": 1,
  k: 1e3,
  K: 1e3,
  thousand: 1e3,
  M: 1e6,
  million: 1e6,
  bn: 1e9,
  billion: 1e9,
  "%": 1,
};

const UNITS = new Map<string, Unit>([
  ...Object.entries(MEASURES).flatMap(([measures, [prefixed, others = {}]]) => {
    const scaled = Object.entries(PREFIXES).flatMap(([prefix, scale]) =>
      Object.entries(prefixed).map(([symbol, factor]) => [prefix + symbol, scale * factor] as const),
    );
    return [...scaled, ...Object.entries(others)].map(([name, factor]): [string, Unit] => [
      name,
      { measures, factor },
    ]);
  }),
  ["°C", { measures: "temperature", factor: 1, offset: 273.15 }],
  ["°F", { measures: "temperature", factor: 5 / 9, offset: 459.67 }],
  ["K", { measures: "temperature", factor: 1 }],
]);

const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|(?:USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN)\b) ?`;
const DIGITS = String.raw`\d{1,3}(?:[ '’]\d{3})+(?![\d/⁄])(?:[.,]\d+)?|\d+(?:[.,]\d+)*|[.,]\d+`;
/** A hedge, signs and a currency; then a fraction, or digits with an exponent; then all that is left. */
const QUANTITY = new RegExp(
  String.raw`^(?:[~≈<>≤≥±]=? ?|(?:ca|approx)\.? )?(?<lead>\(?[-+]? ?(?:${CURRENCY})?[-+]?)` +
    String.raw`(?:(?:(?<whole>\d+)[ -])?(?<over>\d+)[/⁄](?<under>[1-9]\d*)(?![\d/.])|(?<digits>${DIGITS})(?:[eE](?<exponent>[-+]?\d+))?) ?(?<rest>.*)$`,
  "u",
);

const tidied = (text: string): string =>
  text
    .replace(/\s+/g, " ")
    .replace(/[−–‑]/g, "-")
    .replace(/ ?[¼-¾⅐-⅞]/g, (fraction) => ` ${fraction.trim().normalize("NFKC")}`)
    .trim();

const partsOf = (text: string): Partial<Record<string, string>> | undefined => QUANTITY.exec(text)?.groups;

const GROUPED = { ",": /^\d{1,3}((,\d\d)*(,\d{3})+)(\.\d+)?$/, ".": /^\d{1,3}(\.\d{3})+(,\d+)?$/ };

/** `1,500` can be read both ways. The rest of the column decides, or else the language. */
function hasDecimalComma(numbers: readonly string[], language: string | undefined): boolean {
  const readsWith = (mark: "." | ",", digits: string): boolean =>
    new RegExp(`^\\d*[${mark}]?\\d+$`).test(digits) ||
    (GROUPED[mark === "." ? "," : "."].test(digits) && !digits.startsWith("0"));
  const votes = numbers.reduce(
    (sum, digits) => sum + Number(readsWith(",", digits)) - Number(readsWith(".", digits)),
    0,
  );
  if (votes !== 0 || !language) return votes > 0;
  try {
    return new Intl.NumberFormat(language).format(0.5).includes(",");
  } catch {
    return false;
  }
}

/** The amount that each text starts with, or NaN. Units count if they all measure the same thing. */
export function amountsOf(texts: readonly string[], language?: string): number[] {
  const parts = texts.map((text) => partsOf(tidied(text)));
  const numbers = parts.flatMap((each) => each?.digits?.replace(/[ '’]/g, "") ?? []);
  // In a column of versions or clause numbers, 1.10 comes after 1.9.
  if (numbers.some((digits) => /\..*\./.test(digits) && !GROUPED["."].test(digits)))
    return texts.map(() => NaN);
  const separators = hasDecimalComma(numbers, language) ? /[ '’.]/g : /[ '’,]/g;

  const termsOf = (own: ReturnType<typeof partsOf>): { size: number; unit: string }[] => {
    if (!own) return [];
    const { whole = 0, over, under, digits, exponent = 0, rest = "" } = own;
    const size = digits
      ? Number(`${digits.replace(separators, "").replace(",", ".")}e${exponent}`)
      : Number(whole) + Number(over) / Number(under);
    const [written = "", unit = ""] = /^(?:\p{Sc} ?)?((?:° ?)?[\p{L}/³%]+|['"′″])? ?/u.exec(rest) ?? [];
    // As in "1 h 30 min".
    const smaller =
      unit && /^\d/.test(rest.slice(written.length)) ? termsOf(partsOf(rest.slice(written.length))) : [];
    return [{ size, unit: unit.replace(" ", "") }, ...smaller];
  };
  const terms = parts.map(termsOf);
  const unitOf = (name: string): Unit | undefined =>
    UNITS.get(name) ?? UNITS.get(name.toLowerCase().replace(/(?<=..)s$/, ""));
  const measured = terms.flatMap(([first]) => (first && (first.unit || first.size) ? first.unit : []));
  const measures = new Set(measured.map((unit) => unitOf(unit)?.measures));
  const hasOneMeasure = measures.size === 1 && !measures.has(undefined);

  return terms.map(([first, ...smaller], index) => {
    if (!first) return NaN;
    const { lead = "", rest = "" } = parts[index]!;
    const sign = lead.includes("-") || (lead.startsWith("(") && /^[^\p{L}]*\)$/u.test(rest)) ? -1 : 1;
    const unit = hasOneMeasure ? unitOf(first.unit) : undefined;
    if (!unit)
      return (
        sign *
        first.size *
        (Object.hasOwn(MAGNITUDES, first.unit) ? MAGNITUDES[first.unit as keyof typeof MAGNITUDES] : 1)
      );
    const sizeOf = ({ size, unit: name }: typeof first): number =>
      unitOf(name)?.measures === unit.measures ? size * unitOf(name)!.factor : 0;
    return (
      sign * [first, ...smaller].reduce((sum, each) => sum + sizeOf(each), 0) +
      (unit.offset ?? 0) * unit.factor
    );
  });
}
