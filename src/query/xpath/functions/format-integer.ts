/** Whole numbers in digits of any script, in letters, in Roman numerals and in English words. */
import { fail } from "../fault.ts";

const SMALL =
  "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen".split(
    " ",
  );
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const SCALES = [
  [1e12, "trillion"],
  [1e9, "billion"],
  [1e6, "million"],
  [1e3, "thousand"],
  [100, "hundred"],
] as const;
const ORDINALS: Readonly<Record<string, string>> = {
  one: "first",
  two: "second",
  three: "third",
  five: "fifth",
  eight: "eighth",
  nine: "ninth",
  twelve: "twelfth",
};
const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const ALPHABETS = ["abcdefghijklmnopqrstuvwxyz", "αβγδεζηθικλμνξοπρστυφχψω"];
/** The first of each run of signs for the numbers up to 20. */
const SIGNS = ["①", "⑴", "⒈"];

function inWords(value: number): string {
  if (value < 20) return SMALL[value]!;
  if (value < 100) return TENS[Math.floor(value / 10) - 2] + (value % 10 ? `-${SMALL[value % 10]}` : "");
  const [size, name] = SCALES.find(([each]) => value >= each)!;
  const rest = value % size;
  return `${inWords(Math.floor(value / size))} ${name}${rest ? `${rest < 100 ? " and" : ""} ${inWords(rest)}` : ""}`;
}

function inRoman(value: number): string {
  const [letters, size] = ROMAN.find(([, each]) => value >= each) ?? [];
  return letters ? letters + inRoman(value - size!) : "";
}

const inLetters = (value: number, alphabet: string): string =>
  value === 0
    ? ""
    : inLetters(Math.floor((value - 1) / alphabet.length), alphabet) +
      alphabet[(value - 1) % alphabet.length];

const ordinalSuffix = (value: bigint): string =>
  ((value % 100n) / 10n !== 1n && ["th", "st", "nd", "rd"][Number(value % 10n)]) || "th";

/** Writes words as a token such as `Ww` or `N` asks. */
export function inCaseOf(token: string, words: string): string {
  if (token.length > 1)
    return words.toLowerCase().replace(/(?<!\p{L})(?!and )\p{L}/gu, (letter) => letter.toUpperCase());
  return token === token.toLowerCase() ? words.toLowerCase() : words.toUpperCase();
}

export const isDigit = (character: string): boolean => /\p{Nd}/u.test(character);

/** The code point of the zero of a digit's script. Digits come in runs of ten, some of them side by side. */
export function zeroOf(digit: string): number {
  const codePoint = digit.codePointAt(0)!;
  let start = codePoint;
  while (isDigit(String.fromCodePoint(start - 1))) start--;
  return codePoint - ((codePoint - start) % 10);
}

export const inScript = (digits: string, zero: number): string =>
  digits.replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));

/** For each separator in a pattern of `count` digits, how many digits stand to its right. */
export type Separators = ReadonlyMap<number, string>;

/** Separators that are all alike and evenly spaced go on to the left for ever. */
export function grouped(digits: string, separators: Separators, count: number): string {
  const size = Math.min(...separators.keys());
  const isRegular =
    new Set(separators.values()).size === 1 &&
    separators.size === Math.floor((Math.max(count, Math.max(...separators.keys()) + 1) - 1) / size) &&
    [...separators.keys()].every((at) => at % size === 0);
  return [...digits]
    .map((digit, index, { length }) => {
      const right = length - index - 1;
      return digit + ((right > 0 && separators.get(isRegular && right % size === 0 ? size : right)) || "");
    })
    .join("");
}

export interface DigitPattern {
  readonly zero: number;
  readonly mandatory: number;
  /** Mandatory and optional digits together. */
  readonly count: number;
  readonly separators: Separators;
}

/** Undefined if the token has no digit. `code` is the error for one that is malformed. */
export function digitPattern(token: string, code: string): DigitPattern | undefined {
  const characters = [...token];
  const digits = characters.filter(isDigit);
  if (digits.length === 0) return undefined;
  const shape = characters
    .map((each) => (isDigit(each) ? "0" : each === "#" ? each : /[\p{L}\p{N}]/u.test(each) ? "x" : ","))
    .join("");
  if (!/^(#,?)*(0,?)*0$/.test(shape) || new Set(digits.map(zeroOf)).size > 1)
    fail(code, `"${token}" is not a pattern of digits`);
  const digitsAfter = (index: number): number => shape.slice(index).replaceAll(",", "").length;
  const separators = new Map(
    characters.flatMap((each, index) => (shape[index] === "," ? [[digitsAfter(index), each] as const] : [])),
  );
  return { zero: zeroOf(digits[0]!), mandatory: digits.length, count: digitsAfter(0), separators };
}

export const inDigits = (
  value: bigint,
  { zero, mandatory, count, separators }: DigitPattern,
  isOrdinal: boolean,
): string =>
  grouped(inScript(String(value).padStart(mandatory, "0"), zero), separators, count) +
  (isOrdinal ? ordinalSuffix(value) : "");

/** `value` is not negative. One that the token's numbering cannot show is given in digits. */
export function inNumbering(value: bigint, token: string, isOrdinal: boolean): string {
  const number = Number(value);
  const alphabet = ALPHABETS.find(([first]) => first === token.toLowerCase());
  if (/^(w|W|Ww)$/.test(token) && number < 1e15) {
    const words = inWords(number);
    return inCaseOf(
      token,
      isOrdinal
        ? words.replace(/[a-z]+$/, (last) => ORDINALS[last] ?? `${last.replace(/y$/, "ie")}th`)
        : words,
    );
  }
  if (/^i$/i.test(token) && number > 0 && number < 10_000) return inCaseOf(token, inRoman(number));
  if (alphabet && number > 0 && number < 1e15) return inCaseOf(token, inLetters(number, alphabet));
  if (number > 0 && number <= 20 && SIGNS.includes(token))
    return String.fromCodePoint(token.codePointAt(0)! + number - 1);
  return value + (isOrdinal ? ordinalSuffix(value) : "");
}

export function formatInteger(value: bigint | undefined, picture: string): string {
  const [, token = picture, modifier = ""] = /^(.*);(.*)$/s.exec(picture) ?? [];
  if (token === "" || !/^([co](\(.+\))?)?[at]?$/.test(modifier))
    fail("FODF1310", `"${picture}" is not a picture of an integer`);
  if (value === undefined) return "";
  if (value < 0) return `-${formatInteger(-value, picture)}`;
  const pattern = digitPattern(token, "FODF1310");
  const isOrdinal = modifier.startsWith("o");
  return pattern ? inDigits(value, pattern, isOrdinal) : inNumbering(value, token, isOrdinal);
}
