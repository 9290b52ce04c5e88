/**
 * The order of values from data. All of them are text, in which 90 would come after 100, and 10-NOV-03 after 09-JAN-05.
 * So comparisons, `min`, `max` and sorting take numbers as numbers and dates as dates.
 */
import {
  type Atom,
  cast,
  compareKeys,
  Datum,
  Decimal,
  decimalIn,
  Moment,
  stringOf,
} from "../../query/index.ts";
import { isBlank } from "../../xml/index.ts";
import { quoted, refuse } from "../errors.ts";
import { inZone, type Time, timeIn } from "../formats/dates.ts";
import type { Run } from "./run.ts";

const DAY = 86_400_000;
const LOCAL_DATE = /^\d\d?([/.-])\d\d?\1\d{4}\b/;
const LOCAL_NUMBER =
  /^-?(?:\p{Sc} ?\d[\d,.]*|\d{1,3}(?:,\d{3})+\.\d+|\d{1,3}(?:\.\d{3})+,\d+|\d+(?:,\d+|(?:,\d{3})+))$/u;

/** It is plainly a number or a date, but spelt for people, so its letters are in no useful order. */
const isLocal = (text: string): boolean => LOCAL_DATE.test(text) || LOCAL_NUMBER.test(text);

function refuseLocal(text: string, atom?: Atom): never {
  const remedy = LOCAL_DATE.test(text) ? "to_date() and a mask" : "to_number() and its locale";
  return refuse(`${quoted(text)} cannot be put in order. Read it with ${remedy}`, atom);
}

/** In milliseconds. A time that has no offset is taken to be on the clocks of the zone. */
function placesOf(times: readonly (Time | undefined)[], { formats }: Run): number[] {
  const areInstants = times.every((time) => !time || time.offset !== undefined);
  return times.map((time) => {
    if (!time) return -Infinity;
    const { clock, offset = 0 } = areInstants ? time : inZone(time, formats.conventions.timeZone);
    return clock.getTime() - (areInstants ? offset * 60_000 : 0) + Number(`0.${time.fraction}`) * 1000;
  });
}

const isText = (atom: Atom): boolean => atom instanceof Datum || typeof atom === "string";
const isNumber = (atom: Atom): boolean =>
  typeof atom === "bigint" || typeof atom === "number" || atom instanceof Decimal;

/** What two values are compared as, where that is not what XPath would make of them. */
export function comparedAs(a: Atom, b: Atom, needsOrder: boolean, run: Run): readonly Atom[] | undefined {
  const pair = [a, b];
  const areTexts = isText(a) && isText(b);
  const hasDatum = a instanceof Datum || b instanceof Datum;
  if (areTexts ? !needsOrder || !hasDatum : !hasDatum && !(a instanceof Moment && b instanceof Moment))
    return undefined;
  if (pair.some(isNumber)) return pair.map((atom) => cast(atom, "numeric"));
  const texts = pair.map((atom) => stringOf(atom).trim());
  if (texts.includes("")) return [NaN, NaN];
  const numbers = texts.map(decimalIn);
  if (areTexts && numbers[0] && numbers[1]) return [numbers[0], numbers[1]];
  const times = texts.map(timeIn);
  if (times[0] && times[1]) {
    // All of a day is that day, so that "up to 31 January" has its afternoon too.
    const places = placesOf(times, run);
    return times[0].hasTime && times[1].hasTime ? places : places.map((place) => Math.floor(place / DAY));
  }
  const local = texts.findIndex(isLocal);
  if (local >= 0) refuseLocal(texts[local]!, pair[local]);
  const odd = pair.findIndex((atom, at) => atom instanceof Datum && !numbers[at] && !times[at]);
  if (odd >= 0 && pair[1 - odd] instanceof Datum && (numbers[1 - odd] ?? times[1 - odd]))
    refuse(`${quoted(texts[odd]!)} cannot be compared with ${texts[1 - odd]}`, pair[odd]);
  return undefined;
}

/** `sign` is 1 for the greatest and -1 for the least. Blanks are passed over. */
export function extremeOf(atoms: readonly Atom[], sign: number, run: Run): Atom | undefined {
  const order = (a: Atom, b: Atom): number => {
    const [x = a, y = b] = comparedAs(a, b, true, run) ?? [];
    return compareKeys([x], [y]);
  };
  return atoms
    .filter((atom) => !isBlank(stringOf(atom)))
    .reduce<Atom | undefined>(
      (best, atom) => (best === undefined || sign * order(atom, best) > 0 ? atom : best),
      undefined,
    );
}

/**
 * Compares the keys of a sort, by their indexes. They are numbers or dates if all that have a digit are, with words
 * such as "n/a" after them. Otherwise all are words. Blanks come first.
 */
export function comparerOf(keys: readonly Datum[], run: Run): (a: number, b: number) => number {
  const texts = keys.map(({ value }) => value);
  const byWords = (a: number, b: number): number =>
    texts[a] === texts[b] ? 0 : run.formats.collator.compare(texts[a]!, texts[b]!);
  const isWord = (text: string): boolean => text !== "" && !/\d/.test(text);
  const all = (test: (text: string) => unknown): boolean =>
    texts.every((text) => !text || test(text) || isWord(text));
  const by =
    (places: readonly number[], settle: (a: number, b: number) => number = () => 0) =>
    (a: number, b: number): number =>
      places[a]! - places[b]! || (places[a] === Infinity ? byWords(a, b) : settle(a, b));
  const isPlain = (text: string): boolean => !Number.isNaN(Number(text)) && !/^0[box]/i.test(text);

  if (all(isPlain)) {
    // Long numbers, such as those of accounts, can be one double.
    const exactly = (a: number, b: number): number =>
      texts[a]!.length > 15 ? (decimalIn(texts[a]!)?.cmp(decimalIn(texts[b]!) ?? texts[a]!) ?? 0) : 0;
    return by(
      texts.map((text) => (!text ? -Infinity : isPlain(text) ? Number(text) : Infinity)),
      exactly,
    );
  }
  if (all(timeIn))
    return by(placesOf(texts.map(timeIn), run).map((place, at) => (isWord(texts[at]!) ? Infinity : place)));
  const local = keys.find(({ value }) => isLocal(value));
  if (local && all((text) => isLocal(text) || isPlain(text))) refuseLocal(local.value, local);
  return byWords;
}
