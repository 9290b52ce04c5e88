/** Word's own numbering, for lists and headings. It is followed here as Word will count, and started anew where the text's numbers jump. */
import { cached } from "../../base/index.ts";
import { formatCounter } from "../../style/index.ts";
import { type Box, listStyleOf } from "../boxes/index.ts";
import type { Division } from "../structure.ts";
import { root, twips, val, w } from "./markup.ts";

const FORMATS: Readonly<Record<string, string>> = {
  "decimal-leading-zero": "decimalZero",
  "lower-alpha": "lowerLetter",
  "lower-latin": "lowerLetter",
  "upper-alpha": "upperLetter",
  "upper-latin": "upperLetter",
  "lower-roman": "lowerRoman",
  "upper-roman": "upperRoman",
  decimal: "decimal",
};
const LEVELS = 9;
/** In points. */
export const LIST_HANG = 15;

export const numberFormatOf = (type: string): string | undefined =>
  Object.hasOwn(FORMATS, type) ? FORMATS[type] : undefined;

const reference = (id: number, level: number): string =>
  w("numPr", {}, val("ilvl", level) + val("numId", id));

/** A `%` would stand for a number. */
const literal = (text: string): string => text.replaceAll("%", "％");

interface Outline {
  readonly id: number;
  readonly counts: number[];
}

export class Numbering {
  private readonly definitions = new Map<string, number>();
  private readonly instances: string[] = [];
  private readonly lists = new Map<Box, { id: number; definition: number; next: number }>();
  private readonly outlines = new Map<string, Outline>();
  private readonly outlineOf = new Map<Division, Outline>();

  /** The `numPr` of a list item, and the name of its style. `indent` is that of its text. */
  item(item: Box, indent: number): [markup: string, style: string] {
    const { type, text } = listStyleOf(item);
    const format = text === undefined ? numberFormatOf(type) : undefined;
    let level = -1;
    for (let box: Box | undefined = item; box; box = box.parent)
      if (box.traits.ordinal !== undefined && level < LEVELS - 1) level++;
    const levelAt = (at: number): string =>
      val("start", 1) +
      val("numFmt", format ?? "bullet") +
      val("lvlText", format ? `%${at + 1}.` : literal(item.traits.marker!.text)) +
      val("lvlJc", "left") +
      w(
        "pPr",
        {},
        w("ind", { left: twips(Math.max(indent + (at - level) * 18, LIST_HANG)), hanging: twips(LIST_HANG) }),
      );
    const definition = this.define(levelAt);
    const ordinal = Math.max(item.traits.ordinal ?? 1, 0);
    let list = this.lists.get(item.parent!);
    if (list?.definition !== definition || (format && list.next !== ordinal))
      list = {
        id: this.instance(definition, w("lvlOverride", { ilvl: level }, val("startOverride", ordinal))),
        definition,
        next: 0,
      };
    this.lists.set(item.parent!, { ...list, next: ordinal + 1 });
    return [reference(list.id, level), format ? "List Number" : "List Bullet"];
  }

  /** The `numPr` of a division's heading. */
  heading(division: Division): string {
    const { number, parent, part } = division;
    const level = Math.min(Math.max(division.depth - 1, 0), LEVELS - 1);
    const count = (outline: Outline): string => {
      outline.counts[level] = (outline.counts[level] ?? 0) + 1;
      outline.counts.length = level + 1;
      this.outlineOf.set(division, outline);
      return reference(outline.id, level);
    };
    const outer = parent && this.outlineOf.get(parent);
    if (outer && number === `${parent.number}.${(outer.counts[level] ?? 0) + 1}`) return count(outer);

    const [, before = "", own = "", after = ""] =
      /^(.*?)(\d+|(?<!\p{L})[A-Z]+(?!\p{L})|(?<=第)[A-Z]+)(\D*)$/u.exec(number) ?? [];
    const type = /\d/.test(own) ? "decimal" : part.role === "appendix" ? "upper-alpha" : "upper-roman";
    const ordinal =
      type === "decimal"
        ? Number(own)
        : Array.from({ length: 200 }, (_, each) => formatCounter(each, type)).indexOf(own);
    const text =
      own && formatCounter(ordinal, type) === own && ordinal >= 0
        ? `${literal(before)}%${level + 1}${literal(after)}`
        : literal(number);
    const key = `${level} ${type} ${text}`;
    if (this.outlines.get(key)?.counts[level] !== ordinal - 1) {
      const levelAt = (at: number): string => {
        const deeper = Array.from(
          { length: Math.max(at - level, 0) },
          (_, index) => `.%${level + index + 2}`,
        ).join("");
        return (
          val("start", at === level ? Math.max(ordinal, 0) : 1) +
          val("numFmt", at === level ? numberFormatOf(type)! : "decimal") +
          val("suff", "space") +
          val("lvlText", at < level ? "" : text + deeper) +
          val("lvlJc", "left")
        );
      };
      const counts: number[] = [];
      counts[level] = ordinal - 1;
      this.outlines.set(key, { id: this.instance(this.define(levelAt, this.instances.length)), counts });
    }
    return count(this.outlines.get(key)!);
  }

  /** Instances of one definition count together, so one that must not has a `serial`. */
  private define(levelAt: (level: number) => string, serial?: number): number {
    const levels = Array.from({ length: LEVELS }, (_, level) =>
      w("lvl", { ilvl: level }, levelAt(level)),
    ).join("");
    return cached(this.definitions, `${serial}\0${levels}`, () => this.definitions.size);
  }

  private instance(definition: number, override = ""): number {
    return this.instances.push(
      w("num", { numId: this.instances.length + 1 }, val("abstractNumId", definition) + override),
    );
  }

  toString(): string {
    const definitions = [...this.definitions].map(([key, id]) =>
      w(
        "abstractNum",
        { abstractNumId: id },
        val("multiLevelType", "multilevel") + key.slice(key.indexOf("\0") + 1),
      ),
    );
    return root("numbering", definitions.join("") + this.instances.join(""));
  }
}
