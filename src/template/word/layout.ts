/** A Word document's look as XHTML, with each of XML Publisher's tags as a marker at its place. */
import { lookup } from "mrmime";
import { percentDecoded } from "../../base/index.ts";
import {
  type Inline,
  isOn,
  type Report,
  valueOf,
  type WordBlock,
  type WordParagraph,
  type WordTable,
} from "../../convert/index.ts";
import { childOf, type TreeElement } from "../../xml/index.ts";
import { Draft } from "./draft.ts";

/** Word spreads a tag over as many runs as it likes, so tags are sought in a paragraph's whole text. */
const TAG = /<\?[^]*?\?\s*>|<xsl:attribute\b[^]*?<\/xsl:attribute\s*>|<\/?(?:xsl|xdofo|fo):[^>]*>/g;
/** Stands in that text for what is not text. */
const OBJECT = "\uFFFC";
const ALIGNMENTS: Readonly<Record<string, string>> = {
  center: "center",
  right: "end",
  end: "end",
  both: "justify",
};

const points = (twentieths: string | number | undefined): string => `${Number(twentieths) / 20}pt`;
const colour = (value: string | undefined): string | undefined =>
  /^[\da-f]{6}$/i.test(value ?? "") ? `#${value}` : undefined;
const css = (properties: Record<string, string | false | undefined>): string | undefined =>
  Object.entries(properties)
    .flatMap(([name, value]) => (value ? `${name}: ${value}` : []))
    .join("; ") || undefined;

function lookOf({ properties }: Inline): string | undefined {
  const [size, font, underline] = [
    valueOf(properties?.("sz")),
    valueOf(properties?.("rFonts"), "ascii"),
    properties?.("u"),
  ];
  return css({
    "font-weight": isOn(properties?.("b")) && "bold",
    "font-style": isOn(properties?.("i")) && "italic",
    "text-decoration": !!underline && valueOf(underline) !== "none" && "underline",
    color: colour(valueOf(properties?.("color"))),
    "font-size": Number(size) > 0 && `${Number(size) / 2}pt`,
    "font-family": /^[\w -]+$/.test(font ?? "") && `'${font}', sans-serif`,
  });
}

export const marker = (source: string): Draft => Object.assign(new Draft(""), { source });

interface Stretch {
  readonly text: string;
  readonly inline: Inline;
  readonly object?: Draft;
}

export class Layout {
  constructor(private readonly report: Report) {}

  blocks(blocks: readonly WordBlock[]): Draft[] {
    return blocks.flatMap((block) => (block.kind === "table" ? this.table(block) : this.paragraph(block)));
  }

  private table({ widths, headerRows, rows }: WordTable): Draft {
    const total = widths.reduce((sum, width) => sum + width, 0);
    const drafts = rows.map((cells, index) => {
      const cellDrafts = cells.map(({ content, colspan, rowspan }) => {
        const spans = {
          colspan: colspan > 1 ? colspan : undefined,
          rowspan: rowspan > 1 ? rowspan : undefined,
        };
        return new Draft(index < headerRows ? "th" : "td", spans, this.blocks(content));
      });
      return new Draft("tr", {}, cellDrafts);
    });
    const full = drafts.find(({ children }) => children.length === widths.length);
    const isDynamic = drafts.some((row) =>
      row.elements.some(({ source }) => /@(column|cell)|split-column/.test(source ?? "")),
    );
    if (total > 0 && !isDynamic)
      full?.children.forEach((cell, column) =>
        (cell as Draft).addStyle(`width: ${Math.round((widths[column]! * 100) / total)}%`),
      );
    const head = headerRows > 0 ? [new Draft("thead", {}, drafts.slice(0, headerRows))] : [];
    return new Draft("table", {}, [...head, new Draft("tbody", {}, drafts.slice(headerRows))]);
  }

  private paragraph({ style, properties, indent, place, inlines }: WordParagraph): Draft[] {
    const level = style?.names.map((name) => /^(?:heading ([1-6])|title)$/i.exec(name)).find(Boolean);
    const kept = inlines.filter(({ deleted }) => !deleted);
    const breaks = kept.findIndex((each) => each.kind === "break" && each.isPage);
    const startsPage = isOn(properties("pageBreakBefore")) || breaks === 0;
    const look = css({
      "text-align": ALIGNMENTS[valueOf(properties("jc")) ?? ""],
      "margin-inline-start": indent > 0 && points(indent),
      "background-color": colour(valueOf(properties("shd"), "fill")),
      "break-before": startsPage && "page",
      "break-after": breaks > 0 && "page",
    });
    const draft = new Draft(level ? `h${level[1] ?? 1}` : "p", { style: look });
    if (place && place.format !== "none") draft.add(place.format === "bullet" ? "• " : `${place.number}. `);
    const stretches = kept.flatMap((inline) => this.stretchesOf(inline));
    const text = stretches.map(({ text }) => text).join("");
    const tags = [...text.matchAll(TAG)];
    let offset = 0;
    for (const { text: own, inline, object } of stretches) {
      const [start, end] = [offset, (offset += own.length)];
      const items: (Draft | string)[] = [];
      let at = start;
      for (const { 0: source, index } of tags.filter(
        ({ 0: { length }, index }) => index < end && index + length > start,
      )) {
        if (index >= start) items.push(text.slice(at, index), marker(source));
        at = Math.min(index + source.length, end);
      }
      if (at < end) items.push(object ?? text.slice(at, end));
      for (const item of items) if (item) draft.add(dressed(item, inline));
    }
    const asides = kept.flatMap((each) =>
      "blocks" in each
        ? (this.report.add("the places of text boxes and notes, which now follow their paragraphs"),
          this.blocks(each.blocks))
        : [],
    );
    return [draft, ...asides];
  }

  private stretchesOf(inline: Inline): Stretch | [] {
    const as = (object: Draft): Stretch => ({ text: OBJECT, inline, object });
    if (inline.fields?.some((field) => tagsOf(field) || pageFieldOf(field))) return [];
    switch (inline.kind) {
      case "text":
        return { text: inline.text.replaceAll("\t", "\u2003"), inline };
      case "formula":
        return (this.report.add("the layout of formulas", inline.text), { text: inline.text, inline });
      case "break":
        return inline.isPage ? [] : as(new Draft("br"));
      case "image":
        return as(this.image(inline));
      case "field": {
        const page = pageFieldOf(inline.field);
        return page ? as(new Draft("span", { "t:page": page })) : { text: tagsOf(inline.field), inline };
      }
      default:
        return [];
    }
  }

  private image({ source, alt, width }: Inline & { kind: "image" }): Draft {
    if (/^\s*(url|chart):/.test(alt))
      return Object.assign(marker(alt.trim()), { attributes: { width: width && Math.round(width) } });
    const type = typeof source === "string" ? undefined : lookup(source.name);
    const bytes = typeof source === "string" ? undefined : source.bytes;
    const isShown = bytes && /^image\/(png|jpeg|gif|svg)/.test(type ?? "");
    if (!isShown)
      return (this.report.add("images that are linked, or that no browser shows", alt), new Draft("span"));
    const src = `data:${type};base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}`;
    return new Draft("img", { src, alt: alt.replace(/[{}]/g, "$&$&"), width: width && Math.round(width) });
  }
}

type Field = (Inline & { kind: "field" })["field"];

const pageFieldOf = ({ instruction }: Field): string | undefined =>
  /^\s*PAGE\b/i.test(instruction)
    ? "number"
    : /^\s*(NUM|SECTION)PAGES\b/i.test(instruction)
      ? "count"
      : undefined;

/** A long tag starts in the status text and goes on in the help text. The kind of the field says how to show its value. */
export function tagsOf({ statusText = "", helpText = "", instruction, format, choices }: Field): string {
  const text = statusText === helpText ? helpText : statusText + helpText;
  if (!text.match(TAG)) return "";
  return text.replace(/<\?((?:(?!\?>)[^:])+)\?>/, (whole, value: string) => {
    if (/^\s*(end\b|choose|otherwise|when\s)/i.test(value)) return whole;
    if (/FORMCHECKBOX/i.test(instruction)) return `<?if (${value}) then '☒' else '☐'?>`;
    if (choices?.length)
      return `<?decode(${value}, ${choices.map((each, index) => `${index + 1}, '${each.replaceAll("'", "''")}'`).join(", ")})?>`;
    return format ? `<?format-number:${value};"${format}"?>` : whole;
  });
}

function dressed(item: Draft | string, inline: Inline): Draft | string {
  const style = lookOf(inline);
  const styled = style ? new Draft("span", { style }, [item]) : item;
  const href = inline.link?.replace(/%7B.*?%7D/gi, percentDecoded);
  return href && !href.startsWith("#") ? new Draft("a", { href }, [styled]) : styled;
}

/** The paper and its margins. */
export function pageRule(section: TreeElement | undefined): string {
  const [size, margins] = [childOf(section, "pgSz"), childOf(section, "pgMar")];
  const lengths = (element: TreeElement | undefined, names: string): string | undefined => {
    const values = names.split(" ").map((name) => valueOf(element, name));
    return values.every((value) => Number(value) >= 0) ? values.map(points).join(" ") : undefined;
  };
  const declarations = css({ size: lengths(size, "w h"), margin: lengths(margins, "top right bottom left") });
  return declarations ? `@page { ${declarations}; }` : "";
}
