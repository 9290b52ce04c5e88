/** The format of text, as tags and styles give it, and runs of such text. */
import {
  type Conditional,
  type Image,
  type Inset,
  isUnseen,
  type Link,
  ROLES,
  type Run,
  sharedConditions,
  TEXT_STYLES,
  type TextStyle,
} from "../paste/index.ts";
import { attributeOf, type Declarations, type HtmlElement } from "./html.ts";
import { type SymbolFont, symbolFontOf } from "./word-processors.ts";

export type Format = Readonly<Partial<Record<TextStyle, boolean>>> &
  Conditional & {
    readonly link?: Link;
    readonly symbolFont?: SymbolFont;
    /** Set in a typewriter font, which is how a word processor shows code. */
    readonly isMonospace?: boolean;
  };

const TAGS: Readonly<Partial<Record<TextStyle, RegExp>>> = {
  quoted: /^q$/,
  bold: /^(b|strong)$/,
  italic: /^(i|em|cite|dfn|var)$/,
  underline: /^u$/,
  strike: /^(s|strike|del)$/,
  superscript: /^sup$/,
  subscript: /^sub$/,
  code: /^(code|kbd|samp|tt)$/,
};

export const isMonospace = (font: string): boolean =>
  /\bmono(space)?\b|courier|consolas|menlo|monaco|console|\bcode\b|inconsolata|sfmono/i.test(font);

/** In points. Less only lines text up with its neighbours. */
const LEAST_RISE = 1.5;

/** How many points above the line Word's "raised" or "lowered" text stands. */
function riseOf({ tagName }: HtmlElement, css: Declarations): number {
  const points = (name: string): number => Number(/^(-?[\d.]+)pt$/.exec(css.get(name) ?? "")?.[1] ?? 0);
  if (tagName !== "span") return 0;
  return (
    points("mso-text-raise") ||
    points("vertical-align") ||
    (css.get("position") === "relative" ? -points("top") : 0)
  );
}

/** A style outranks the tag: Google Docs wraps everything in a `b` whose weight is normal. */
export function formatIn(element: HtmlElement, css: Declarations, outer: Format): Format {
  const format = { ...outer };
  for (const style of TEXT_STYLES) if (TAGS[style]?.test(element.tagName)) format[style] = true;
  const weight = css.get("font-weight");
  if (weight && weight !== "inherit") format.bold = weight.startsWith("bold") || Number(weight) >= 600;
  const slant = css.get("font-style");
  if (slant && slant !== "inherit") format.italic = /italic|oblique/.test(slant);
  const lines = css.get("text-decoration-line") ?? css.get("text-decoration") ?? "";
  // Word underlines what it tracks as inserted.
  format.underline ||= lines.includes("underline") && attributeOf(element, "class") !== "msoIns";
  format.strike ||= lines.includes("line-through");
  format.superscript ||= css.get("vertical-align") === "super" || riseOf(element, css) >= LEAST_RISE;
  format.subscript ||= css.get("vertical-align") === "sub" || riseOf(element, css) <= -LEAST_RISE;
  const family = css.get("font-family") ?? attributeOf(element, "face");
  if (family && family !== "inherit") {
    format.isMonospace = isMonospace(family.split(",")[0]!) || /monospace$/.test(family);
    format.symbolFont = symbolFontOf(family);
  }
  if (element.tagName === "a") {
    const href = linkTarget(attributeOf(element, "href"));
    format.link = href ? { href } : undefined;
  }
  return format;
}

/** As a browser reads an address: without the controls and line breaks that could hide its scheme. */
const cleaned = (address = ""): string =>
  address
    .replace(/\p{Cc}/gu, "")
    .trim()
    .replaceAll(" ", "%20");
const schemeOf = (address: string): string | undefined => /^([^/?#:]*):/.exec(address)?.[1]?.toLowerCase();

/** Undefined for an address that could run something, or that means nothing outside its page. */
export function linkTarget(written: string | undefined): string | undefined {
  const href = cleaned(written);
  if (/^https:\/\/www\.google\.com\/url\?/.test(href))
    return linkTarget(new URL(href).searchParams.get("q") ?? "");
  if (!href || href.startsWith("#")) return undefined;
  return /^(https?|ftps?|mailto|tel|file)$/.test(schemeOf(href) ?? "http") ? href : undefined;
}

/** Undefined for an address that could run something. */
export function imageOf(element: HtmlElement): Image | undefined {
  const src = cleaned(attributeOf(element, "src"));
  const isSafe =
    /^(https?|file|blob)$/.test(schemeOf(src) ?? "http") ||
    /^data:image\/(png|jpeg|gif|webp|bmp)[;,]/i.test(src);
  return src && isSafe
    ? { src, alt: (attributeOf(element, "alt") ?? "").replace(/\s+/g, " ").trim() }
    : undefined;
}

const HOLDS_VARIABLES: readonly TextStyle[] = ["file", "input", "output"];

export function runOf(text: string, format: Format, inset?: Inset): Run {
  const { conditions } = format;
  const isInLine = !inset || inset.kind === "image";
  const link = isInLine ? format.link : undefined;
  if (inset) return { text, inset, link, conditions, styles: format.quoted && !isInLine ? ["quoted"] : [] };
  // A link's underline is not emphasis, and not every vocabulary allows more than text in a superscript.
  const shown = { ...format, underline: format.underline && !link, code: format.code || format.isMonospace };
  const isShifted = format.superscript || format.subscript;
  const role = ROLES.findLast((each) => format[each]);
  const fits = (style: TextStyle): boolean => {
    if (style === "variable") return !isShifted;
    if (style === "code") return !isShifted && !role;
    if (!ROLES.some((each) => each === style)) return true;
    const isHidden = format.variable ? !HOLDS_VARIABLES.includes(style) : style === "cite" && link;
    return style === role && !isShifted && !isHidden;
  };
  return { text, link, conditions, styles: TEXT_STYLES.filter((style) => shown[style] && fits(style)) };
}

/** Whitespace as a reader sees it. A no-break space between two words stays; one that only pads does not. */
export function tidied(runs: readonly Run[]): Run[] {
  const tidy: Run[] = [];
  let space: Run | undefined;
  for (const run of runs) {
    const text = run.text
      .replace(/[\u200b\ufeff]/g, "")
      .replace(/[ \t\n\r\f\v\u00a0]{2,}|[\t\n\r\f\v]|^\u00a0$/g, " ");
    // The spaces of a tracked change come and go with it.
    const edges = run.inserted || run.deleted ? /^()([^]*)()$/ : /^( ?)([^]*?)( ?)$/;
    const [, leading, words, trailing] = edges.exec(text)!;
    if (leading) space ??= run;
    if (!words && !run.inset) continue;
    const last = tidy.at(-1);
    if (space && last) tidy.push(spaceBetween(last, space, run));
    tidy.push({ ...run, text: words! });
    space = trailing ? run : undefined;
  }
  return tidy;
}

/** A space has only the format that it shares with both its neighbours. Two names or quotations in a row stay two. */
function spaceBetween(last: Run, space: Run, next: Run): Run {
  const isLook = (style: TextStyle): boolean =>
    style !== "quoted" && TEXT_STYLES.indexOf(style) <= TEXT_STYLES.indexOf("code");
  const styles = last.styles.filter(
    (style) => next.styles.includes(style) && (isLook(style) || space.styles.includes(style)),
  );
  const link = last.link?.href === next.link?.href ? next.link : undefined;
  return { text: " ", styles, link, conditions: sharedConditions([last, space, next]) };
}

export const isAll = (runs: readonly Run[], style: TextStyle): boolean =>
  runs.every((run) => run.inset?.kind === "footnote" || isUnseen(run) || run.styles.includes(style));

/** Without a style that all of the runs have, as a heading's boldness. */
export function withoutOverall(runs: readonly Run[], style: TextStyle): readonly Run[] {
  if (!isAll(runs, style)) return runs;
  return runs.map((run) => ({ ...run, styles: run.styles.filter((each) => each !== style) }));
}
