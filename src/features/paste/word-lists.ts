/** What a word processor's paragraphs say about the lists that they are in. */
import { attributeOf, type Declarations, type HtmlElement } from "./html.ts";
import type { Numbering } from "./tree.ts";

const ROMAN: Readonly<Record<string, number>> = { i: 1, v: 5, x: 10, l: 50 };

/** The number that a marker such as `4.`, `2.3`, `c)` or `(iv)` gives its item. */
export function ordinalOf(marker: string): number | undefined {
  const digits = marker.match(/\d+/g)?.at(-1);
  if (digits) return Number(digits);
  const letters = /^\(?([a-z]+)[.)]/.exec(marker.toLowerCase())?.[1] ?? "";
  if (letters.length === 1 && letters !== "i") return letters.charCodeAt(0) - "a".charCodeAt(0) + 1;
  if (!/^[ivxl]+$/.test(letters)) return undefined;
  const values = [...letters].map((letter) => ROMAN[letter]!);
  return values.reduce((sum, value, index) => sum + (value < (values[index + 1] ?? 0) ? -value : value), 0);
}

/** Undefined for digits, and for the letters and numerals that the second and third levels have by default. */
export function numberingOf(marker: string, level: number): Numbering | undefined {
  const letters = /^\(?([a-z]+|[A-Z]+)[.)]$/.exec(marker)?.[1];
  if (!letters) return undefined;
  const [isRoman, isSmall] = [/^(i|[ivxl]{2,})$/i.test(letters), letters === letters.toLowerCase()];
  const numbering = isRoman ? (isSmall ? "i" : "I") : isSmall ? "a" : "A";
  return numbering === [undefined, "a", "i"][(level - 1) % 3] ? undefined : numbering;
}

const POINTS: Readonly<Record<string, number>> = { in: 72, cm: 72 / 2.54, mm: 72 / 25.4, pt: 1, px: 0.75 };
/** By default, each level of a list is half an inch further in. */
const POINTS_PER_LEVEL = 36;

/** The level of list whose text a paragraph lines up with; 0 at the margin. */
export function indentOf(element: HtmlElement, css: Declarations): number {
  const [, amount, unit = ""] = /^([\d.]+)([a-z]+)$/.exec(css.get("margin-left") ?? "") ?? [];
  const points = Number(amount) * (POINTS[unit] ?? 0);
  if (points > 0) return Math.max(Math.round(points / POINTS_PER_LEVEL), 1);
  return Number(
    amount === undefined && /^MsoList(Paragraph|Continue)/.test(attributeOf(element, "class") ?? ""),
  );
}
