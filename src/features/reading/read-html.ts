/** Reads HTML as blocks. */
import {
  type Block,
  type Image,
  isPicture,
  isUnseen,
  type List,
  NUMBERINGS,
  type Run,
} from "../paste/index.ts";
import { Flow, type FlowItem } from "./flow.ts";
import { type Format, formatIn, imageOf, tidied, withoutOverall } from "./format.ts";
import {
  attributeOf,
  childrenNamed,
  type Declarations,
  descendants,
  type HtmlElement,
  type HtmlNode,
  isHtmlElement,
  type LinkTargets,
  linkTargetsAmong,
  parseHtml,
  Styles,
  textOf,
  UNSEEN,
} from "./html.ts";
import { formulaOf, type FormulaPictures, formulaPicturesIn } from "./read-formula.ts";
import { readTable } from "./read-table.ts";
import {
  type Footnotes,
  footnotesIn,
  indentOf,
  isAnnotation,
  numberingOf,
  ordinalOf,
  shownIn,
} from "./word-processors.ts";

/** Deeper than this only the text is kept, so that the result stays within XML's limit on nesting. */
const MAX_DEPTH = 120;

const BLOCKS =
  /^(p|div|hr|li|d[td]|section|article|aside|main|nav|header|footer|figure|figcaption|address|center|details|summary|fieldset|legend|form|option|caption|tr|h[1-6])$/;

const WORD_ITEM = /\bl(\d+)\s+level(\d+)/;

export interface Read {
  readonly blocks: readonly Block[];
  /** Those of the blocks, in the order of the source. */
  readonly images: readonly Image[];
}

export function readHtml(html: string): Read {
  const root = parseHtml(html);
  const reader = new Reader(root);
  return { blocks: reader.blocksOf(root.childNodes, {}), images: reader.images };
}

export class Reader {
  readonly images: Image[] = [];
  /** Whether the markup says all, so that nothing is to be guessed. */
  protected readonly isExact: boolean = false;
  protected readonly styles: Styles;
  protected readonly footnotes: Footnotes;
  private readonly formulas: FormulaPictures;
  private readonly targets: LinkTargets;
  private depth = 0;

  constructor(root: HtmlElement) {
    this.styles = new Styles(root);
    this.footnotes = footnotesIn(root);
    this.formulas = formulaPicturesIn(root);
    const isText = (node: HtmlNode): node is HtmlElement =>
      isHtmlElement(node) && !this.isHidden(node) && !this.footnotes.byMark.has(node);
    const hasInnerLinks = [...descendants(root)].some(
      (node) => isHtmlElement(node) && attributeOf(node, "href")?.startsWith("#"),
    );
    this.targets = linkTargetsAmong(hasInnerLinks ? [...descendants(root, isText)].filter(isText) : []);
  }

  blocksOf(nodes: readonly HtmlNode[], format: Format): Block[] {
    const flow = new Flow();
    this.read(nodes, format, flow);
    return flow.finish();
  }

  protected read(nodes: readonly HtmlNode[], format: Format, flow: Flow): void {
    for (const node of withoutListMarker(nodes)) {
      if ("value" in node) flow.text(shownIn(format.symbolFont, node.value), format);
      else if (!isHtmlElement(node) || this.isHidden(node)) continue;
      else if (this.depth >= MAX_DEPTH) flow.text(textOf(node), format);
      else {
        this.depth++;
        const id = this.targets.ids.get(node);
        if (id && !this.isItem(node)) flow.identified(id, () => this.element(node, format, flow));
        else this.element(node, format, flow);
        this.depth--;
      }
    }
  }

  private isItem(element: HtmlElement): boolean {
    const isWordItem = WORD_ITEM.test(this.styles.of(element).get("mso-list") ?? "");
    return element.tagName === "li" || (isWordItem && !headingLevel(element));
  }

  private isHidden(element: HtmlElement): boolean {
    if (this.formulas.holders.has(element)) return false;
    if (this.formulas.pictures.has(element)) return true;
    if (UNSEEN.test(element.tagName) || attributeOf(element, "hidden") !== undefined) return true;
    const css = this.styles.of(element);
    if (css.get("display") === "none" || css.get("mso-list") === "ignore") return true;
    return this.footnotes.hidden.has(element) || isAnnotation(element, css);
  }

  protected formatIn(element: HtmlElement, outer: Format, css = this.styles.of(element)): Format {
    const [format, to] = [formatIn(element, css, outer), this.targets.byLink.get(element)];
    return to ? { ...format, link: { href: `#${to}`, to } } : format;
  }

  protected element(element: HtmlElement, outer: Format, flow: Flow): void {
    const { tagName: name, childNodes } = element;
    const css = this.styles.of(element);
    const format = this.formatIn(element, outer, css);
    const level = headingLevel(element);
    const wordItem = WORD_ITEM.exec(css.get("mso-list") ?? "");
    const add = (blocks: readonly Block[]): void => flow.add(blocks, format);
    const footnote = this.footnotes.byMark.get(element);
    if (name === "br") flow.lineBreak();
    else if (footnote) flow.inset({ kind: "footnote", blocks: this.blocksOf(footnote.childNodes, {}) }, {});
    else if (name === "math") flow.inset(formulaOf(element), format);
    else if (name === "img") this.image(element, format, flow);
    else if (level) add(asHeading(level, this.blocksOf(childNodes, format)));
    else if (isListing(name, css, format)) add(this.listing(element));
    else if (name === "ul" || name === "ol" || name === "menu") this.list(element, format, flow, 1, element);
    else if (name === "dl") add(this.definitions(element, format));
    else if (name === "table") add(this.table(element, format));
    else if (name === "figure") add(this.figure(element, format));
    else if (name === "blockquote") add(asQuote(this.blocksOf(childNodes, format)));
    else if (name === "li")
      flow.item({
        level: 1,
        list: element.parentNode,
        kind: { type: "bullets" },
        item: this.item(element, format),
      });
    else if (wordItem && element.parentNode?.nodeName !== "li") {
      const marker = this.markerOf(element);
      const isOrdered = /\d|^\(?\p{L}+[.)]/u.test(marker);
      flow.item({
        level: Number(wordItem[2]),
        list: wordItem[1],
        kind: isOrdered
          ? { type: "numbers", start: ordinalOf(marker), numbering: numberingOf(marker, Number(wordItem[2])) }
          : { type: "bullets" },
        item: this.item(element, format),
        isParagraph: true,
      });
    } else {
      const isBlock = BLOCKS.test(name) && !css.get("display")?.startsWith("inline");
      if (isBlock) flow.indented(indentOf(element, css), () => this.read(childNodes, format, flow));
      else this.read(childNodes, format, flow);
    }
  }

  protected item(element: HtmlElement, format: Format): FlowItem["item"] {
    return {
      blocks: this.blocksOf(element.childNodes, format),
      conditions: format.conditions,
      id: this.targets.ids.get(element),
    };
  }

  protected kindOf(list: HtmlElement, format: Format): FlowItem["kind"] {
    const start = parseInt(attributeOf(list, "start") ?? "");
    const type: List["type"] = list.tagName === "ol" ? "numbers" : "bullets";
    return {
      type,
      start: type === "numbers" && !isNaN(start) ? start : undefined,
      numbering: NUMBERINGS.find((each) => type === "numbers" && each === attributeOf(list, "type")),
      conditions: format.conditions,
    };
  }

  protected imageOf(element: HtmlElement): Image | undefined {
    return imageOf(element);
  }

  /** A caption heads one table, or pictures and code, with the text that describes them. Otherwise it is a line like the others. */
  private figure(figure: HtmlElement, format: Format): readonly Block[] {
    const [title] = childrenNamed(figure, /^figcaption$/);
    const titleBlocks = this.blocksOf(title ? [title] : [], format);
    const { runs, rest } = asLine(titleBlocks);
    const at = title ? figure.childNodes.indexOf(title) : 0;
    const before = this.blocksOf(figure.childNodes.slice(0, at), format);
    const after = this.blocksOf(figure.childNodes.slice(at + Number(!!title)), format);
    const [caption, blocks] = [withoutOverall(runs, "bold"), [...before, ...after]];
    if (caption.length > 0 && rest.length === 0) {
      const [main, ...others] = blocks.filter(
        ({ kind }) => !/^(paragraph|code|list|definitions|quote)$/.test(kind),
      );
      if (main?.kind === "table" && main.caption.length === 0 && others.length === 0)
        return [{ ...main, caption }, ...blocks.filter((block) => block !== main)];
      if (!main && blocks.some((block) => this.isExact || block.kind === "code" || isPicture(block)))
        return [{ kind: "figure", caption, blocks }];
    }
    return [...before, ...titleBlocks, ...after];
  }

  private image(element: HtmlElement, format: Format, flow: Flow): void {
    const image = this.imageOf(element);
    if (!image) return flow.text(attributeOf(element, "alt") ?? "", format);
    this.images.push(image);
    flow.inset({ kind: "image", image }, format);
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
    let kind = this.kindOf(list, outer);
    let last: FlowItem["item"] | undefined;
    let number = kind.start ?? 1;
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
      const own = item ? this.item(item, format) : { blocks: this.blocksOf([child], outer) };
      if (!item && kind.type === "steps" && own.blocks.some(isSeen)) {
        // What stands between steps is part of none, so the list stops for it and then counts on.
        flow.add(own.blocks, outer);
        [last, kind] = [undefined, { ...kind, start: number }];
      } else if (!item && (last || own.blocks.length === 0)) last?.blocks.push(...own.blocks);
      else {
        const said = item && Number(attributeOf(item, "data-aria-level") ?? attributeOf(item, "aria-level"));
        const id =
          item && attributeOf(item, "data-aria-level") && (attributeOf(item, "data-listid") ?? "online");
        flow.item({ level: said || level, list: id || outermost, kind, item: (last = own) });
        kind = { ...kind, start: undefined };
        number++;
      }
    }
  }

  private definitions(list: HtmlElement, format: Format): Block[] {
    const parts = list.childNodes.flatMap((child): [HtmlNode, Format][] =>
      isHtmlElement(child) && child.tagName === "div"
        ? child.childNodes.map((part) => [part, this.formatIn(child, format)])
        : [[child, format]],
    );
    const entries: { terms: (readonly Run[])[]; content: Block[] }[] = [];
    const before: Block[] = [];
    for (const [part, outer] of parts) {
      const blocks = this.blocksOf([part], outer);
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
      isExact: this.isExact,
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
  protected listing(root: HtmlElement): Block[] {
    let text = "";
    const endLine = (): void => void (text += /[^\n]/.test(text.slice(-1)) ? "\n" : "");
    const visit = (node: HtmlNode, depth: number): void => {
      if ("value" in node || depth >= MAX_DEPTH) text += textOf(node);
      else if (node.nodeName === "br") text += "\n";
      else if (isHtmlElement(node) && !this.isHidden(node) && !isLineNumber(node)) {
        const isLine = BLOCKS.test(node.tagName);
        if (isLine) endLine();
        for (const child of node.childNodes) visit(child, depth + 1);
        if (isLine) endLine();
      }
    };
    visit(root, 0);
    text = text.replaceAll("\u00a0", " ").trimEnd();
    return text ? [{ kind: "code", text }] : [];
  }
}

/** As Pygments and Chroma write them into a listing. */
const isLineNumber = (element: HtmlElement): boolean =>
  /^(linenos?|ln)\b/.test(attributeOf(element, "class") ?? "") && /^\s*\d+\s*$/.test(textOf(element));

/** Word puts a list item's marker between `<![if !supportLists]>` and `<![endif]>`, which parse as comments. */
function withoutListMarker(nodes: readonly HtmlNode[]): readonly HtmlNode[] {
  const says = (node: HtmlNode, text: string): boolean => "data" in node && node.data === text;
  const start = nodes.findIndex((node) => says(node, "[if !supportLists]"));
  const end = start < 0 ? -1 : nodes.findIndex((node, index) => index > start && says(node, "[endif]"));
  return end < 0 ? nodes : nodes.toSpliced(start, end - start);
}

const isSeen = (block: Block): boolean => block.kind !== "paragraph" || !block.runs.every(isUnseen);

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
    .flatMap((block) =>
      "runs" in block
        ? [...block.runs, { ...block.runs.at(-1), inset: undefined, text: " ", styles: [] }]
        : [],
    );
  return { runs: tidied(runs), rest: blocks.slice(end) };
}

function asHeading(level: number, blocks: readonly Block[]): readonly Block[] {
  const { runs, rest } = asLine(blocks);
  return runs.length > 0
    ? [{ kind: "heading", level, runs: withoutOverall(withoutOverall(runs, "bold"), "italic") }, ...rest]
    : rest;
}

const asQuote = (blocks: readonly Block[]): Block[] => (blocks.length > 0 ? [{ kind: "quote", blocks }] : []);
