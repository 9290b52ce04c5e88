/** Lengths and colours of CSS, as numbers. */
import culori from "culori/require";
import { splitAtCommas, type Term, type Value } from "../../style/index.ts";

/** In points. Stylesheets are written for the screen, so on paper 16 pixels make 10 points and not 12. */
export const PIXEL = 0.625;

const POINTS: Readonly<Record<string, number>> = {
  px: PIXEL,
  pt: 1,
  pc: 12,
  in: 72,
  cm: 72 / 2.54,
  mm: 72 / 25.4,
  q: 72 / 101.6,
  rem: 16 * PIXEL,
};
const EMS: Readonly<Record<string, number>> = { em: 1, ex: 0.5, ch: 0.55, lh: 1.5 };

/** The sum of both. */
export interface Length {
  readonly points: number;
  readonly percent: number;
}

export const ZERO: Length = { points: 0, percent: 0 };

export const pointsIn = (length: Length | undefined, whole: number): number =>
  length ? length.points + (length.percent * whole) / 100 : 0;

/** In points, the side of the largest page that a PDF can have. */
export const LONGEST = 14_400;

const bounded = (number: number): number => Math.min(Math.max(number, -LONGEST), LONGEST);

/** Undefined for `auto`, and for whatever else is no length. */
export function lengthOf(term: Term | undefined, em: number): Length | undefined {
  if (term?.kind === "call") return calculated(term.name, term.terms, em);
  if (term?.kind !== "number") return undefined;
  const unit = term.unit.toLowerCase();
  if (unit === "%") return { points: 0, percent: bounded(term.value) };
  const scale = term.value === 0 ? 0 : (POINTS[unit] ?? em * (EMS[unit] ?? NaN));
  return Number.isFinite(scale * term.value)
    ? { points: bounded(term.value * scale), percent: 0 }
    : undefined;
}

function calculated(name: string, terms: Value, em: number): Length | undefined {
  if (name === "calc" || name === "") return sumOf(terms, em);
  const all = splitAtCommas(terms).map((each) => sumOf(each, em));
  // Which of a percentage and a length is less is not known yet, and nothing grows wider than the page anyway.
  const sorted = all.filter((each) => each?.percent === 0).sort((a, b) => a!.points - b!.points);
  if (name === "min") return sorted[0];
  if (name === "max") return sorted.at(-1);
  return name === "clamp" ? sorted[sorted.length >> 1] : undefined;
}

function sumOf(terms: Value, em: number): Length | undefined {
  let [points, percent, factor, operator] = [0, 0, 1, "*"];
  let length: Length | undefined;
  for (const term of [...terms, { kind: "operator", text: "+" } as const]) {
    if (term.kind === "operator" && /[+-]/.test(term.text)) {
      if (!length) return undefined;
      points += factor * length.points;
      percent += factor * length.percent;
      [factor, operator, length] = [term.text === "-" ? -1 : 1, "*", undefined];
    } else if (term.kind === "operator") operator = term.text;
    else if (term.kind === "number" && !term.unit) factor *= operator === "/" ? 1 / term.value : term.value;
    else length = lengthOf(term, em);
  }
  return Number.isFinite(points + percent)
    ? { points: bounded(points), percent: bounded(percent) }
    : undefined;
}

/** In sRGB, each from 0 to 1. */
export type Color = readonly [red: number, green: number, blue: number, alpha: number];

export const BLACK: Color = [0, 0, 0, 1];

export function colorOf(term: Term | undefined, current: Color): Color | undefined {
  if (!term) return undefined;
  if (term.kind === "keyword" && term.text.toLowerCase() === "currentcolor") return current;
  if (term.kind === "call" && term.name === "light-dark") return colorOf(term.terms[0], current);
  if (term.kind === "call" && term.name === "color-mix") return mixed(term.terms, current);
  // The parser takes `add` for a colour that lacks its `#`.
  if (term.kind === "number" || (term.kind === "keyword" && /^[\da-f]+$/i.test(term.text))) return undefined;
  const color = parsedColor(spelt(term).toLowerCase());
  const within = (channel = 0): number => Math.min(Math.max(channel, 0), 1);
  return color && [within(color.r), within(color.g), within(color.b), within(color.alpha ?? 1)];
}

function parsedColor(text: string): ReturnType<typeof culori.rgb> {
  try {
    return culori.rgb(culori.parse(text));
  } catch {
    // The parser throws on some functions that are no colours, such as `calc(1px / 2)`.
    return undefined;
  }
}

function spelt(term: Term): string {
  if (term.kind === "number") return term.value + term.unit;
  if (term.kind === "call") return `${term.name}(${term.terms.map(spelt).join(" ").replaceAll(" ,", ",")})`;
  if (term.kind === "hash") return `#${term.text}`;
  return term.kind === "keyword" || term.kind === "operator" ? term.text : "";
}

/** Always in sRGB, whatever space is asked for. */
function mixed(terms: Value, current: Color): Color | undefined {
  const [first, second] = splitAtCommas(terms)
    .slice(-2)
    .map((stop) => ({
      color: stop.map((term) => colorOf(term, current)).find(Boolean),
      percent: stop.find((term) => term.kind === "number")?.value,
    }));
  if (!first?.color || !second?.color) return undefined;
  const share = (first.percent ?? 100 - (second.percent ?? 50)) / 100;
  const [a, b] = [first.color, second.color];
  const alpha = a[3] * share + b[3] * (1 - share);
  const channel = (index: number): number =>
    alpha && (a[index]! * a[3] * share + b[index]! * b[3] * (1 - share)) / alpha;
  return [channel(0), channel(1), channel(2), alpha];
}

/** What a colour comes to on white paper. */
export const onWhite = ([red, green, blue, alpha]: Color): Color => [
  1 - alpha * (1 - red),
  1 - alpha * (1 - green),
  1 - alpha * (1 - blue),
  1,
];
