/**
 * What the HTML of Word and LibreOffice says in ways of its own: footnotes, review marks, the markers and
 * indents of lists, and fonts that show a Greek letter or a sign where the text has a Latin letter.
 */
import { codePoint } from "dingbat-to-unicode";
import type { Numbering } from "../paste/index.ts";
import { attributeOf, type Declarations, descendants, type HtmlElement, isHtmlElement } from "./html.ts";

export interface Footnotes {
  /** From the mark in the text to the element that holds the note. */
  readonly byMark: ReadonlyMap<HtmlElement, HtmlElement>;
  /** The notes where they stand at the end, and their links back to the text. */
  readonly hidden: ReadonlySet<HtmlElement>;
}

/** Word links `#_ftn1` to the element `ftn1`, and LibreOffice `#sdfootnote1sym` to `sdfootnote1`. */
const MARK = /#_?((?:ftn|edn|sdfootnote|sdendnote)\d+)(?:sym)?$/;
const LINK_BACK = /#(_(ftn|edn)ref\d+|sd(foot|end)note\d+anc)$/;
/** The pages that pandoc, GitHub and other tools make of Markdown say it by a role or a class. */
const ROLE_OF_MARK = /doc-noteref|footnote-ref/;
const ROLE_OF_LINK_BACK = /doc-backlink|footnote-back|reversefootnote/;

export function footnotesIn(root: HtmlElement): Footnotes {
  const elements = [...descendants(root)].filter(isHtmlElement);
  const byId = new Map(elements.map((element) => [attributeOf(element, "id"), element]));
  const byMark = new Map<HtmlElement, HtmlElement>();
  const hidden = new Set<HtmlElement>();
  for (const element of elements) {
    const href = attributeOf(element, "href") ?? "";
    const role = element.attrs
      .map(({ name, value }) => (/^(class|role|rel)$/.test(name) ? value : name))
      .join(" ");
    const id = MARK.exec(href)?.[1] ?? (ROLE_OF_MARK.test(role) && href.startsWith("#") && href.slice(1));
    const note = id && byId.get(id);
    if (LINK_BACK.test(href) || ROLE_OF_LINK_BACK.test(role)) hidden.add(element);
    if (!note || hidden.has(note) || [...descendants(note)].includes(element)) continue;
    byMark.set(element, note);
    hidden.add(note);
  }
  return { byMark, hidden };
}

/** Word's comments, and text whose deletion it was tracking. */
export const isAnnotation = (element: HtmlElement, css: Declarations): boolean =>
  /^(MsoCommentReference|msocomanchor|msoDel)$/.test(attributeOf(element, "class") ?? "") ||
  css.get("mso-element")?.startsWith("comment") === true;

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

const FONTS = ["Symbol", "Wingdings", "Wingdings 2", "Wingdings 3", "Webdings"] as const;
export type SymbolFont = (typeof FONTS)[number];

export function symbolFontOf(family: string): SymbolFont | undefined {
  const first = family.split(",")[0]!.replace(/["']/g, "").trim().toLowerCase();
  return FONTS.find((font) => font.toLowerCase() === first);
}

/** Word gives a font's codes 128 to 159 as the characters that they are in Windows-1252. */
const FROM_128 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** Or it gives any code in the private use area, from here on. */
const PRIVATE_START = 0xf000;

/** The text that a reader sees. Spaces, and characters that the font lacks, stay as they are. */
export function shownIn(font: SymbolFont | undefined, text: string): string {
  if (!font) return text;
  return text.replace(/\S/gu, (character) => {
    const [written, index] = [character.codePointAt(0)!, FROM_128.indexOf(character)];
    const code = index >= 0 ? 128 + index : written >= PRIVATE_START ? written - PRIVATE_START : written;
    return codePoint(font, code)?.string ?? character;
  });
}
