/**
 * Word's styles, made from the computed ones. A style looks as its first text does, and has the spacing and indents that
 * most of its paragraphs have. Only what differs from that is written into the text, so changing a style changes the book.
 */
import { cached } from "../../base/index.ts";
import type { Border, Box, Style } from "../boxes/index.ts";
import { hexOf, root, shading, val, w } from "./markup.ts";

/** Markup, by the property. Every format has all the properties, in the order of the schema. */
export type Format = Readonly<Record<string, string>>;

/** Few readers have the fonts that a PDF embeds. */
const FONTS: readonly (readonly [RegExp, name: string, family: string])[] = [
  [/^(inter|sans-serif|system-ui)$/i, "Arial", "swiss"],
  [/^(source serif 4|serif)$/i, "Georgia", "roman"],
  [/^(jetbrains mono|monospace)$/i, "Consolas", "modern"],
];
/** In a character style these do not set a property, but turn it over. */
const TOGGLES = ["b", "i", "caps", "smallCaps", "strike"];
/** The styles that Word knows by name. */
const BUILT_IN =
  /^(heading \d|toc \d|index( \d| heading)|Title|caption|header|footer|footnote (text|reference)|Body Text|List (Bullet|Number|Continue)|Quote|Hyperlink|Strong|Emphasis|TOC Heading|table of figures|HTML (Code|Preformatted))$/;

export function borderOf(name: string, { width, style, color }: Border, space = 0): string {
  if (width === 0) return val(name, "nil");
  const kind = /^(dotted|dashed|double)$/.test(style) ? style : "single";
  return w(name, {
    val: kind,
    sz: Math.min(Math.max(Math.round(width * 8), 2), 96),
    space: Math.min(Math.round(space), 31),
    color: hexOf(color),
  });
}

function runFormatOf(box: Box): Format {
  const { style } = box;
  const [family = "sans-serif"] = style.families;
  const font = FONTS.find(([pattern]) => pattern.test(family))?.[1] ?? family;
  const on = (isOn: boolean, ...names: string[]): string =>
    names.map((name) => (isOn ? w(name) : val(name, 0))).join("");
  const line = (name: string): Style["decorations"][number] | undefined =>
    style.decorations.find((each) => each.line === name);
  const phrase = box.closest(({ style }) => style.isBlock || style.background);
  // Word makes raised and lowered text smaller by itself.
  const size = Math.round(2 * box.closest(({ style }) => style.raise === 0)!.style.size);
  const script = /^(ja|ko|zh)\b/i.test(style.language) ? "eastAsia" : style.isRtl ? "bidi" : "val";
  return {
    font: w("rFonts", { ascii: font, hAnsi: font, cs: font }),
    b: on(style.weight >= 600, "b", "bCs"),
    i: on(style.isItalic, "i", "iCs"),
    caps: on(style.word("text-transform") === "uppercase", "caps"),
    smallCaps: on(style.has("font-variant", "small-caps"), "smallCaps"),
    strike: on(!!line("line-through"), "strike"),
    color: val("color", hexOf(style.color)),
    spacing: val("spacing", Math.round(style.letterSpacing * 20)),
    size: val("sz", size) + val("szCs", size),
    u: val("u", !line("underline") ? "none" : line("underline")!.isDouble ? "double" : "single"),
    shading: shading(phrase?.style.isBlock ? undefined : phrase?.style.background),
    raise: val("vertAlign", style.raise > 0 ? "superscript" : style.raise < 0 ? "subscript" : "baseline"),
    language: w("lang", { [script]: style.language }),
  };
}

const differences = (format: Format, base: Format): Format =>
  Object.fromEntries(Object.entries(format).filter(([name, markup]) => markup !== base[name]));

const spelt = (format: Format): string => Object.values(format).join("");

interface Definition {
  readonly id: string;
  readonly name: string;
  readonly run: Format;
}

export interface ParagraphStyle extends Definition {
  /** For each property, how often each value is used. */
  readonly uses: Map<string, Map<string, number>>;
  readonly runs: Map<Style, Map<string, string>>;
  paragraph?: Format;
}

export class Styles {
  private readonly paragraphs = new Map<string, ParagraphStyle>();
  private readonly phrases = new Map<string, Definition>();
  private readonly ids = new Set(["normal", "table"]);
  private readonly base: Format;

  constructor(
    body: Box,
    private readonly plainParagraph: Format,
  ) {
    this.base = runFormatOf(body);
  }

  /** Notes one more use of it. */
  paragraph(name: string, block: Box, format: Format): ParagraphStyle {
    const style = cached(this.paragraphs, name, () => ({
      ...this.named(name),
      run: runFormatOf(block),
      uses: new Map(),
      runs: new Map(),
    }));
    for (const [property, markup] of Object.entries(format)) {
      // A paragraph adds its tabs to those of its style, so a style has none.
      if (property === "tabs") continue;
      const counts = cached(style.uses, property, () => new Map());
      counts.set(markup, (counts.get(markup) ?? 0) + 1);
    }
    return style;
  }

  /** What a paragraph has that its style has not. Ask once all the paragraphs are known. */
  direct(style: ParagraphStyle, format: Format): Format {
    style.paragraph ??= Object.fromEntries(
      [...style.uses].map(([property, counts]) => [property, [...counts].sort((a, b) => b[1] - a[1])[0]![0]]),
    );
    return differences(format, style.paragraph);
  }

  /** The content of a run's `rPr`, in a paragraph of that style and under the character style of that name. */
  run(box: Box, paragraph: ParagraphStyle, name = ""): string {
    return cached(
      cached(paragraph.runs, box.style, () => new Map()),
      name,
      () => {
        const format = runFormatOf(box);
        if (!name) return spelt(differences(format, paragraph.run));
        // Its size and language are those of the text around it.
        const own = Object.entries(differences(format, paragraph.run)).filter(
          ([property, markup]) =>
            !/size|language/.test(property) && !(TOGGLES.includes(property) && markup.includes("w:val")),
        );
        const phrase = cached(this.phrases, name, () => ({
          ...this.named(name),
          run: Object.fromEntries(own),
        }));
        const unsure = TOGGLES.filter((property) => phrase.run[property] === paragraph.run[property]).map(
          (property) => [property, ""],
        );
        return (
          val("rStyle", phrase.id) +
          spelt(differences(format, { ...paragraph.run, ...phrase.run, ...Object.fromEntries(unsure) }))
        );
      },
    );
  }

  private named(wanted: string): { id: string; name: string } {
    const stem = wanted
      .replace(/^toc/, "TOC")
      .replace(/(?:^|[^\p{L}\p{N}]+)(.)/gu, (_, first: string) => first.toUpperCase());
    let count = 1;
    const numbered = (text: string, gap = ""): string => (count > 1 ? text + gap + count : text);
    while (this.ids.has(numbered(stem).toLowerCase())) count++;
    this.ids.add(numbered(stem).toLowerCase());
    return { id: numbered(stem), name: numbered(wanted, " ") };
  }

  toString(): string {
    const style = (type: string, { id, name }: Omit<Definition, "run">, content: string): string =>
      w(
        "style",
        { type, customStyle: BUILT_IN.test(name) ? undefined : 1, styleId: id },
        val("name", name) + content,
      );
    const paragraphs = [...this.paragraphs.values()].map((each) => {
      this.direct(each, {});
      const next = /^(heading|Title|caption)/.test(each.name) && this.paragraphs.get("Body Text");
      const formats =
        w("pPr", {}, spelt(differences(each.paragraph!, this.plainParagraph))) +
        w("rPr", {}, spelt(differences(each.run, this.base)));
      return style(
        "paragraph",
        each,
        val("basedOn", "Normal") + (next ? val("next", next.id) : "") + w("qFormat") + formats,
      );
    });
    const phrases = [...this.phrases.values()].map((each) =>
      style("character", each, w("qFormat") + w("rPr", {}, spelt(each.run))),
    );
    const { font, color, size, language } = this.base;
    const defaults = w(
      "docDefaults",
      {},
      w("rPrDefault", {}, w("rPr", {}, `${font}${color}${size}${language}`)) + w("pPrDefault"),
    );
    const { b, i, caps, smallCaps, strike, spacing, u } = this.base;
    const normal = w(
      "style",
      { type: "paragraph", default: 1, styleId: "Normal" },
      val("name", "Normal") +
        w("qFormat") +
        w("pPr", {}, w("widowControl")) +
        w(
          "rPr",
          {},
          [b, i, caps, smallCaps, strike, spacing, u].filter((each) => !/"(0|none)"/.test(each!)).join(""),
        ),
    );
    return root(
      "styles",
      defaults +
        normal +
        paragraphs.join("") +
        phrases.join("") +
        style("table", { id: "Table", name: "Table" }, ""),
    );
  }
}

/** Tells a program that lacks one of our fonts what kind to take in its place. */
export const FONT_TABLE = root(
  "fonts",
  FONTS.map(([, name, family]) =>
    w("font", { name }, val("family", family) + val("pitch", family === "modern" ? "fixed" : "variable")),
  ).join(""),
);

const titled = (name: string): string => name.replace(/^./, (first) => first.toUpperCase());

/** The name of a paragraph's style. `frame` is the box around it that has a border or a background. */
export function paragraphStyleName(
  block: Box,
  frame: Box | undefined,
  marker: string | undefined,
  isIndented: boolean,
): string {
  const { level, caption, ordinal } = block.traits;
  if (level === 0) return "Title";
  if (level !== undefined && block.part?.role === "heading") return "Subheading";
  if (level !== undefined)
    return block.parent!.is("tw-contents") ? "TOC Heading" : `heading ${Math.min(level, 9)}`;
  if (block.is("tw-entry"))
    return block.parent!.traits.caption ? "table of figures" : `toc ${Math.min(ordinal!, 9)}`;
  if (block.is("tw-term")) return `index ${Math.min(ordinal!, 9)}`;
  if (block.is("tw-initial")) return "index heading";
  if (caption || block.name === "figcaption") return "caption";
  if (block.name === "pre") return block.style.isMonospaced ? "HTML Preformatted" : "Lines";
  const own = block.part?.tag.localName;
  const isLabel = block.is("tw-label");
  const outer = block.closest(
    (box) => box.is("tw-footnote") || box.traits.slot || box.style.display === "table-cell" || box === frame,
  );
  if (outer?.traits.slot) return outer.traits.slot;
  if (outer?.is("tw-footnote")) return "footnote text";
  if (outer?.style.display === "table-cell") return outer.name === "th" ? "Table Heading" : "Table Text";
  if (outer?.name === "blockquote") return "Quote";
  if (outer)
    return `${titled(outer.part?.attribute("type") ?? outer.source.tag.localName)}${isLabel ? " Label" : " Text"}`;
  if (isLabel) return "Label";
  if (marker) return marker;
  const isPlain = !own || (block.style.size === block.parent!.style.size && block.style.weight < 550);
  return !isPlain ? titled(own) : isIndented ? "List Continue" : "Body Text";
}

const PHRASES: Readonly<Record<string, string>> = {
  strong: "Strong",
  b: "Strong",
  em: "Emphasis",
  i: "Emphasis",
  code: "HTML Code",
};

/** The name of the character style for the text of a box: that of the innermost phrase that changes its look. */
export function phraseStyleName(box: Box): string | undefined {
  const phrase = box.closest(({ style, part, link, parent }) => {
    const outer = parent?.style ?? style;
    return (
      style.isBlock ||
      (part &&
        (link ||
          style.weight !== outer.weight ||
          style.isItalic !== outer.isItalic ||
          style.isMonospaced !== outer.isMonospaced))
    );
  })!;
  if (phrase.style.isBlock || phrase.traits.level !== undefined) return undefined;
  return phrase.link
    ? "Hyperlink"
    : Object.hasOwn(PHRASES, phrase.name)
      ? PHRASES[phrase.name]
      : phrase.part!.tag.localName;
}
