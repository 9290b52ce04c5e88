/** Chooses the HTML element for a part: by `-tw-tag`, or else by how it is displayed. */
import { isFootnote, type Part } from "./part.ts";

// prettier-ignore
const CHOOSABLE = new Set([
  "abbr", "address", "aside", "b", "blockquote", "cite", "code", "dd", "dfn", "div", "dl", "dt", "em", "figcaption", "figure",
  "i", "kbd", "ol", "p", "pre", "s", "samp", "span", "strong", "sub", "sup", "u", "ul", "var",
]);

const TABLE_TAGS: Readonly<Record<string, string>> = {
  table: "table",
  "inline-table": "table",
  "table-caption": "caption",
  "table-header-group": "thead",
  "table-row-group": "tbody",
  "table-footer-group": "tfoot",
  "table-row": "tr",
};

export const isListItem = (part: Part | string): boolean =>
  typeof part !== "string" && part.style.display === "list-item";

/** A parser ends a `p` at the first block in it. Footnotes are moved out, and do not count. */
function holdsBlock(part: Part): boolean {
  for (const child of part.childElements()) {
    const { display, isBlock } = child.style;
    if (
      display !== "none" &&
      !isFootnote(child) &&
      (isBlock || display === "inline-table" || holdsBlock(child))
    )
      return true;
  }
  return false;
}

export function htmlNameOf(part: Part): string {
  const { display, isBlock, preservesSpace, css } = part.style;
  const chosen = part.setting("tag");
  if (display === "table-cell") return isInHead(part.parent!) ? "th" : "td";
  if (Object.hasOwn(TABLE_TAGS, display))
    return part.parent!.kind === "document" ? "div" : TABLE_TAGS[display]!;
  if (display === "list-item") return "li";
  if (chosen && CHOOSABLE.has(chosen) && (chosen !== "p" || !holdsBlock(part))) return chosen;
  if (part.children.some(isListItem))
    return /list-style(-type)?:(decimal|(lower|upper)-)/.test(css) ? "ol" : "ul";
  if (!isBlock) return "span";
  if (preservesSpace) return "pre";
  return (part.hasText || part.firstChild) && !holdsBlock(part) ? "p" : "div";
}

export const isInHead = (row: Part): boolean =>
  row.role === "head-row" || row.parent?.style.display === "table-header-group";

export const ownLanguageOf = (part: Part): string | undefined =>
  part.attribute("xml:lang") ?? part.attribute("lang");

export const languageOf = (part: Part | undefined): string | undefined =>
  part && (ownLanguageOf(part) || languageOf(part.parent));
