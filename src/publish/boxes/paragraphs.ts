/** The content of a block as blocks and paragraphs, with its spaces collapsed. */
import type { Box } from "./box.ts";

export interface Item {
  /** An atom is an image, a formula, a field, or a block that stands in the line. */
  readonly kind: "text" | "atom" | "open" | "close";
  readonly box: Box;
  text: string;
}

export interface Paragraph {
  /** The block that holds it. */
  readonly block: Box;
  readonly items: readonly Item[];
  /** It shows nothing, but may hold what a link leads to. */
  readonly isEmpty: boolean;
}

const holdsBlock = ({ children }: Box): boolean =>
  children.some((child) => typeof child !== "string" && (child.style.isBlock || holdsBlock(child)));

/** An inline block with only text in it and no width is better set as text, which can break. */
const isSetApart = (box: Box): boolean =>
  box.style.display !== "inline" &&
  (!!(box.traits.grid ?? box.style.length("width") ?? box.style.length("min-width")) || holdsBlock(box));

/**
 * A block within a phrase ends the paragraph, and the phrase goes on after it. `flattens` gives the content of an
 * inline block as part of the line.
 */
export function contentOf(block: Box, flattens = false): (Box | Paragraph)[] {
  const content: (Box | Paragraph)[] = [];
  let items: Item[] = [];
  /** The last that shows anything. */
  let last: Item | undefined;

  function endParagraph(): void {
    if (last?.kind === "text")
      last.text = last.text.replace(last.box.style.preservesSpace ? /(?<![ \t\n])[ \t\n]+$/ : / $/, "");
    if (items.length > 0) content.push({ block, items, isEmpty: !last });
    [items, last] = [[], undefined];
  }

  function addText(box: Box, written: string): void {
    let text = written;
    if (!box.style.preservesSpace) {
      if (text.includes("  ")) text = text.replace(/ {2,}/g, " ");
      if (text[0] === " " && (!last || /[ \n]/.test(last.text.at(-1) ?? ""))) text = text.slice(1);
    } else if (!last && block.style.preservesSpace) text = text.replace(/^[ \t]*\n/, "");
    if (text) items.push((last = { kind: "text", box, text }));
  }

  function visit(parent: Box, isFlat: boolean): void {
    for (const box of parent.children) {
      if (typeof box === "string") addText(parent, box);
      else if (box.style.display === "none") continue;
      else if (box.content || (!flattens && !box.style.isBlock && isSetApart(box)))
        items.push((last = { kind: "atom", box, text: "" }));
      else if ((box.style.isBlock && !isFlat) || box.traits.grid) {
        endParagraph();
        content.push(box);
      } else {
        if (box.style.isBlock && last?.kind === "text") addText(parent, " ");
        items.push({ kind: "open", box, text: "" });
        visit(box, isFlat || (flattens && box.style.display !== "inline"));
        items.push({ kind: "close", box, text: "" });
      }
    }
  }

  visit(block, false);
  endParagraph();
  return content;
}

/** With `text-transform` carried out. */
export function shownText({ text, box: { style } }: Item): string {
  const transform = style.word("text-transform");
  if (!transform) return text;
  const locale = /^(tr|az|el|lt)\b/.exec(style.language)?.[0] ?? "en";
  if (transform === "capitalize")
    return text.replace(/(?<![\p{L}\p{M}'’])\p{L}/gu, (letter) => letter.toLocaleUpperCase(locale));
  return transform === "uppercase"
    ? text.toLocaleUpperCase(locale)
    : transform === "lowercase"
      ? text.toLocaleLowerCase(locale)
      : text;
}
