/** Reads pasted HTML as blocks. It is loaded only when needed, because it brings a whole HTML parser. */
import { type Footnotes, footnotesIn, isAnnotation } from "./annotations.ts";
import { Flow, type Item } from "./flow.ts";
import { type Format, formatIn, imageOf, tidied, withoutOverall } from "./format.ts";
import {
  attributeOf,
  childrenNamed,
  type Declarations,
  descendants,
  type HtmlElement,
  type HtmlNode,
  isHtmlElement,
  parseHtml,
  Styles,
  textOf,
  UNSEEN,
} from "./html.ts";
import { readTable } from "./read-table.ts";
import type { Block, Image, Run } from "./tree.ts";

/** Deeper than this only the text is kept, so that the result stays within XML's limit on nesting. */
const MAX_DEPTH = 120;

const BLOCKS =
  /^(p|div|hr|li|d[td]|section|article|aside|main|nav|header|footer|figure|figcaption|address|center|details|summary|fieldset|legend|form|option|caption|tr|h[1-6])$/;

/** The images are those of the blocks, in the order of the source. */
export function readHtml(html: string): { blocks: Block[]; images: Image[] } {
  const root = parseHtml(html);
  const reader = new Reader(new Styles(root), footnotesIn(root));
  return { blocks: reader.blocksOf(root.childNodes, {}), images: reader.images };
}

class Reader {
  readonly images: Image[] = [];
  private depth = 0;

  constructor(
    private readonly styles: Styles,
    private readonly footnotes: Footnotes,
  ) {}

  blocksOf(nodes: readonly HtmlNode[], format: Format): Block[] {
    const flow = new Flow();
    this.read(nodes, format, flow);
    return flow.finish();
  }

  private read(nodes: readonly HtmlNode[], format: Format, flow: Flow): void {
    for (const node of withoutListMarker(nodes)) {
      if ("value" in node) flow.text(node.value, format);
      else if (!isHtmlElement(node) || this.isHidden(node)) continue;
      else if (this.depth >= MAX_DEPTH) flow.text(textOf(node), format);
      else {
        this.depth++;
        this.element(node, format, flow);
        this.depth--;
      }
    }
  }

  private isHidden(element: HtmlElement): boolean {
    if (UNSEEN.test(element.tagName) || attributeOf(element, "hidden") !== undefined) return true;
    const css = this.styles.of(element);
    if (css.get("display") === "none" || css.get("mso-list") === "ignore") return true;
    return this.footnotes.hidden.has(element) || isAnnotation(element, css);
  }

  private formatIn(element: HtmlElement, outer: Format): Format {
    return formatIn(element, this.styles.of(element), outer);
  }

  private element(element: HtmlElement, outer: Format, flow: Flow): void {
    const { tagName: name, childNodes } = element;
    const css = this.styles.of(element);
    const format = formatIn(element, css, outer);
    const level = headingLevel(element);
    const wordItem = /\bl(\d+)\s+level(\d+)/.exec(css.get("mso-list") ?? "");
    const add = (blocks: readonly Block[]): void => blocks.forEach((block) => flow.add(block));
    const footnote = this.footnotes.byMark.get(element);
    if (name === "br") flow.endLine();
    else if (footnote) flow.footnote(this.blocksOf(footnote.childNodes, {}));
    else if (name === "img") this.image(element, format, flow);
    else if (level) add(asHeading(level, this.blocksOf(childNodes, format)));
    else if (isListing(name, css, format)) add(this.listing(element));
    else if (name === "ul" || name === "ol" || name === "menu") this.list(element, format, flow, 1, element);
    else if (name === "dl") add(this.definitions(element, format));
    else if (name === "table") add(this.table(element, format));
    else if (name === "blockquote") add(asQuote(this.blocksOf(childNodes, format)));
    else if (name === "li")
      flow.item({
        level: 1,
        isOrdered: false,
        list: element.parentNode,
        blocks: this.blocksOf(childNodes, format),
      });
    else if (wordItem && element.parentNode?.nodeName !== "li") {
      const isOrdered = /\d|^\(?\p{L}+[.)]/u.test(this.markerOf(element));
      flow.item({
        level: Number(wordItem[2]),
        isOrdered,
        list: wordItem[1],
        blocks: this.blocksOf(childNodes, format),
      });
    } else {
      const isBlock = BLOCKS.test(name) && !css.get("display")?.startsWith("inline");
      if (isBlock) flow.endLine();
      this.read(childNodes, format, flow);
      if (isBlock) flow.endLine();
    }
  }

  private image(element: HtmlElement, format: Format, flow: Flow): void {
    const image = imageOf(element);
    if (!image) return flow.text(attributeOf(element, "alt") ?? "", format);
    this.images.push(image);
    flow.image(image, format);
  }

  /** The bullet or number that Word writes out for programs that know no lists. */
  private markerOf(paragraph: HtmlElement): string {
    for (const node of descendants(paragraph)) {
      if (isHtmlElement(node) && this.styles.of(node).get("mso-list") === "ignore")
        return textOf(node).trim();
      const siblings = "childNodes" in node ? node.childNodes : [];
      const kept = withoutListMarker(siblings);
      if (kept !== siblings)
        return siblings
          .filter((each) => !kept.includes(each))
          .map(textOf)
          .join("")
          .trim();
    }
    return "";
  }

  /** Google Docs puts a nested list beside the items, and Word for the web gives each item a list and a level of its own. */
  private list(list: HtmlElement, outer: Format, flow: Flow, level: number, outermost: HtmlElement): void {
    const isOrdered = list.tagName === "ol";
    let last: Item | undefined;
    for (const child of list.childNodes) {
      const element = isHtmlElement(child) ? child : undefined;
      if (element && this.isHidden(element)) continue;
      const format = element ? this.formatIn(element, outer) : outer;
      if (element && /^[uo]l$/.test(element.tagName) && level < MAX_DEPTH) {
        this.list(element, format, flow, level + 1, outermost);
        last = undefined;
        continue;
      }
      const item = element?.tagName === "li" ? element : undefined;
      const blocks = item ? this.blocksOf(item.childNodes, format) : this.blocksOf([child], outer);
      if (!item && (last || blocks.length === 0)) last?.blocks.push(...blocks);
      else {
        const said = item && Number(attributeOf(item, "data-aria-level") ?? attributeOf(item, "aria-level"));
        const id =
          item && attributeOf(item, "data-aria-level") && (attributeOf(item, "data-listid") ?? "online");
        flow.item((last = { level: said || level, isOrdered, list: id || outermost, blocks }));
      }
    }
  }

  private definitions(list: HtmlElement, format: Format): Block[] {
    const parts = list.childNodes.flatMap((child) =>
      isHtmlElement(child) && child.tagName === "div" ? child.childNodes : child,
    );
    const entries: { terms: (readonly Run[])[]; content: Block[] }[] = [];
    const before: Block[] = [];
    for (const part of parts) {
      const blocks = this.blocksOf([part], format);
      if (part.nodeName === "dt") {
        if (entries.at(-1)?.content.length !== 0) entries.push({ terms: [], content: [] });
        const { runs, rest } = asLine(blocks);
        entries.at(-1)!.terms.push(withoutOverall(runs, "bold"));
        entries.at(-1)!.content.push(...rest);
      } else (entries.at(-1)?.content ?? before).push(...blocks);
    }
    return entries.length > 0 ? [...before, { kind: "definitions", entries }] : before;
  }

  private table(table: HtmlElement, format: Format): readonly Block[] {
    const { runs, rest } = asLine(this.blocksOf(childrenNamed(table, /^caption$/), format));
    const blocks = readTable(table, withoutOverall(runs, "bold"), {
      styles: this.styles,
      isHidden: (element) => this.isHidden(element),
      blocksIn: (path) =>
        this.blocksOf(
          path.at(-1)!.childNodes,
          path.reduce((outer, each) => this.formatIn(each, outer), format),
        ),
    });
    return [...rest, ...blocks];
  }

  /** Code editors give each line a `div`. */
  private listing(root: HtmlElement): Block[] {
    let text = "";
    for (const node of descendants(root, (each) => !isHtmlElement(each) || !this.isHidden(each))) {
      if ("value" in node) text += node.value;
      else if (node.nodeName === "br" || (BLOCKS.test(node.nodeName) && /[^\n]/.test(text.slice(-1))))
        text += "\n";
    }
    text = text.replaceAll("\u00a0", " ").trimEnd();
    return text ? [{ kind: "code", text }] : [];
  }
}

/** Word puts a list item's marker between `<![if !supportLists]>` and `<![endif]>`, which parse as comments. */
function withoutListMarker(nodes: readonly HtmlNode[]): readonly HtmlNode[] {
  const says = (node: HtmlNode, text: string): boolean => "data" in node && node.data === text;
  const start = nodes.findIndex((node) => says(node, "[if !supportLists]"));
  const end = start < 0 ? -1 : nodes.findIndex((node, index) => index > start && says(node, "[endif]"));
  return end < 0 ? nodes : nodes.toSpliced(start, end - start);
}

function headingLevel(element: HtmlElement): number | undefined {
  if (/^h[1-6]$/.test(element.tagName)) return Number(element.tagName[1]);
  if (attributeOf(element, "role") === "heading") return Number(attributeOf(element, "aria-level")) || 2;
  return attributeOf(element, "class") === "MsoTitle" ? 1 : undefined;
}

const isListing = (name: string, css: Declarations, format: Format): boolean =>
  name === "pre" || (name === "div" && css.get("white-space") === "pre" && format.isMonospace === true);

/** The lines that some blocks start with, as one, and the blocks after them. */
function asLine(blocks: readonly Block[]): { runs: readonly Run[]; rest: readonly Block[] } {
  const other = blocks.findIndex((block) => !("runs" in block));
  const end = other < 0 ? blocks.length : other;
  const runs = blocks
    .slice(0, end)
    .flatMap((block) => ("runs" in block ? [...block.runs, { text: " ", styles: [] }] : []));
  return { runs: tidied(runs), rest: blocks.slice(end) };
}

function asHeading(level: number, blocks: readonly Block[]): readonly Block[] {
  const { runs, rest } = asLine(blocks);
  return runs.length > 0
    ? [{ kind: "heading", level, runs: withoutOverall(withoutOverall(runs, "bold"), "italic") }, ...rest]
    : rest;
}

const asQuote = (blocks: readonly Block[]): Block[] => (blocks.length > 0 ? [{ kind: "quote", blocks }] : []);
