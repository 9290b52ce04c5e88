/** Reads Markdown as a tree of elements. It knows no vocabulary: a framework, or an import, says what they become. */
import type * as Syntax from "mdast";
import { readFrontMatter } from "./front-matter.ts";
import {
  headingIds,
  type Markdown,
  type MarkupElement,
  markupElement,
  type MarkupNode,
  type MarkupProblem,
  MAX_DEPTH,
} from "./markup.ts";
import { nested, type Token, tokensOf } from "./raw-markup.ts";
import { ADMONITION, ATTRIBUTE, ATTRIBUTE_LIST, matchAt, syntaxTreeOf } from "./syntax.ts";

type Node = Syntax.RootContent;

export interface MarkdownOptions {
  /**
   * For Markdown that is no topic of a project. `[name]` is then text and not a key, `$x$` is a formula, and what
   * only looks like a tag or an attribute stays text.
   */
  readonly standsAlone?: { isTag(name: string): boolean; isAttribute(name: string): boolean };
}

/** In brackets. Not the box of a to-do list, nor a number. */
export const KEY = /\[(?![xX]\]|\d+\])([\p{L}\p{N}_][\p{L}\p{N}_.-]*(?:\/[\p{L}\p{N}_.-]+)?)\](?!\()/gu;
const BARE_ADDRESS = /(\bhttps?:\/\/[^\s<>"]*[^\s<>"'.,:;!?)\]])/;
const ALERT = /^\[!(NOTE|TIP|IMPORTANT|WARNING|CAUTION)\]\s*/i;
const ABBREVIATIONS = /^(\*\[[^\]]+\]:.*\s*)+$/;
const CONFLICT = /^<{7} .*[\r\n][^]*?^={7}$[^]*?^>{7} /m;

export function parseMarkdown(text: string, options: MarkdownOptions = {}): Markdown {
  const { metadata, problems, end } = readFrontMatter(text);
  // CommonMark knows a reference only by its definition, so each name that may be a key is given one.
  const keys = new Set(Array.from(options.standsAlone ? [] : text.matchAll(KEY), ([, key]) => key));
  const definitions = `${Array.from(keys, (key) => `[${key}]: #\n`).join("")}\n`;
  const root = syntaxTreeOf(definitions + text.slice(end), !!options.standsAlone);
  const reader = new Reader(text, end - definitions.length, options);
  const content = reader.document(root.children.slice(keys.size));
  return { metadata, content, problems: [...problems, ...reader.problems], idFor: headingIds() };
}

const isElement = (token: Token | undefined, name?: string): token is MarkupElement =>
  typeof token === "object" && "name" in token && (name ?? token.name) === token.name;

class Reader {
  readonly problems: MarkupProblem[] = [];
  private readonly definitions = new Map<string, Syntax.Definition>();
  /** Each goes from here when it is first used. */
  private readonly footnotes = new Map<string, Syntax.FootnoteDefinition>();
  private readonly listings: Node[] = [];
  private depth = 0;
  private isInLink = false;

  /** `shift` leads from the syntax tree's offsets to those of the text. */
  constructor(
    private readonly text: string,
    private readonly shift: number,
    private readonly options: MarkdownOptions,
  ) {}

  /** It looks just like the space that would make a heading or an item. */
  private checkMarks({ position }: Node): void {
    const [from, to] = [position!.start.offset! + this.shift, position!.end.offset! + this.shift];
    for (const { index, 1: mark } of this.text.slice(from, to).matchAll(/^(#{1,6}|[-*+]|\d+\.)\u00a0/gm))
      this.problems.push({
        at: from + index,
        severity: "warning",
        message: `A no-break space follows \`${mark}\`, so this line is plain text. Type a plain space.`,
      });
  }

  document(nodes: readonly Node[]): MarkupNode[] {
    for (const pending = nodes.toReversed(); pending.length > 0;) {
      const node = pending.pop()!;
      if (node.type === "code") this.listings.push(node);
      if (node.type === "paragraph") this.checkMarks(node);
      if (node.type === "footnoteDefinition") this.footnotes.set(node.identifier, node);
      if (node.type === "definition" && !this.definitions.has(node.identifier))
        this.definitions.set(node.identifier, node);
      if ("children" in node) for (const child of node.children.toReversed()) pending.push(child);
    }
    const { children } = this.element("body", 0, nodes);
    for (const note of this.footnotes.values())
      this.report(note, "warning", `Nothing refers to the footnote "${note.label}", so it is left out.`);
    const conflict = this.text.search(CONFLICT);
    if (
      conflict >= 0 &&
      !this.listings.some((each) => this.startOf(each) < conflict && conflict < this.endOf(each))
    )
      this.problems.push({
        at: conflict,
        severity: "error",
        message: "A merge conflict starts here. Decide it.",
      });
    return children;
  }

  private readonly startOf = ({ position }: Node): number => position!.start.offset! + this.shift;
  private readonly endOf = ({ position }: Node): number => position!.end.offset! + this.shift;
  private readonly sourceOf = (node: Node): string => this.text.slice(this.startOf(node), this.endOf(node));

  private report(node: Node, severity: MarkupProblem["severity"], message: string): void {
    this.problems.push({ at: this.startOf(node), severity, message });
  }

  private element(
    name: string,
    at: number,
    nodes: readonly Node[],
    attributes?: Parameters<typeof markupElement>[3],
  ): MarkupElement {
    const element = markupElement(name, at, [], attributes);
    const tokens: Token[] = [];
    this.depth++;
    nodes.forEach((node, index) => this.add(node, nodes[index - 1], tokens, element));
    this.depth--;
    const isText = (tag: string): boolean => this.options.standsAlone?.isTag(tag) === false;
    return { ...element, children: nested(tokens, this.problems, isText) };
  }

  /** Some marks speak of what came before them, or of their parent. */
  private add(node: Node, before: Node | undefined, tokens: Token[], parent: MarkupElement): void {
    const [at, last] = [this.startOf(node), tokens.at(-1)];
    if (this.depth > MAX_DEPTH) {
      this.report(node, "error", `This goes deeper than the limit of ${MAX_DEPTH} levels.`);
      tokens.push(this.sourceOf(node));
    } else if (node.type === "html") {
      for (const token of tokensOf(node.value, this.text, at)) tokens.push(token);
      if (/^(body|li|dd|note|fn|blockquote)$/.test(parent.name)) tokens.push({ endsBlock: true });
    } else if (node.type === "attributeList" && this.isAttributeList(node.value)) {
      // Close after something, it is meant for that. After a space it is meant for the whole.
      const isClose = /\S/.test(this.text[at - 1] ?? "") && !/^h\d$/.test(parent.name);
      if (isClose && typeof last === "string")
        tokens.push(markupElement("span", at, [tokens.pop() as string]));
      else if (typeof last === "string" && !/\S/.test(this.text[this.endOf(node)] ?? ""))
        tokens[tokens.length - 1] = last.trimEnd();
      const target = tokens.at(-1);
      this.giveAttributes(isClose && isElement(target) ? target : parent, at);
    } else if (node.type === "paragraph" && this.isAttributeList(this.sourceOf(node))) {
      const block = tokens.findLast(
        (token) => isElement(token) || (typeof token === "object" && "start" in token),
      );
      this.giveAttributes(!block ? parent : "start" in block ? block.start : block, at);
    } else if (node.type === "description") {
      this.addDescription(node, before, tokens);
    } else if (node.type === "countedItem") {
      const item = this.item(node.children, at, true);
      if (isElement(last, "ol")) last.children.push(item);
      else tokens.push(markupElement("ol", at, [item]));
    } else if (before?.type === "admonition" && before.children.length === 0 && isElement(last)) {
      // Its text may follow with no indent.
      const follows = node.position!.start.line === before.position!.start.line + 1;
      (follows ? last.children : tokens).push(...this.nodesOf(node));
    } else tokens.push(...this.nodesOf(node));
  }

  private isAttributeList(source: string): boolean {
    const isKnown = (name: string | undefined): boolean =>
      !name || this.options.standsAlone?.isAttribute(name) !== false;
    return (
      matchAt(ATTRIBUTE_LIST, source, 0)?.[0] === source &&
      [...source.matchAll(ATTRIBUTE)].every(([, , , name]) => isKnown(name))
    );
  }

  private giveAttributes({ attributes, valuesAt }: MarkupElement, at: number): void {
    const [list] = matchAt(ATTRIBUTE_LIST, this.text, at)!;
    for (const { 0: pair, 1: sign, 2: word, 3: key, 4: double, 5: single, 6: bare, index } of list.matchAll(
      ATTRIBUTE,
    )) {
      const [name, value] = [key ?? (sign === "#" ? "id" : "class"), (word ?? double ?? single ?? bare)!];
      attributes.set(
        name,
        name === "class" && attributes.has(name) ? `${attributes.get(name)} ${value}` : value,
      );
      valuesAt.set(name, at + index + pair.lastIndexOf(value));
    }
  }

  /** Each line of the paragraph before it is a term. */
  private addDescription(node: Syntax.Parent & Node, before: Node | undefined, tokens: Token[]): void {
    const at = this.startOf(node);
    const description = { ...this.item(node.children, at, node.children.length === 1), name: "dd" };
    const last = tokens.at(-1);
    if (before?.type === "description" && isElement(last, "dl")) return void last.children.push(description);
    if (before?.type !== "paragraph" || !isElement(last, "p"))
      return void tokens.push(markupElement("p", at, [this.sourceOf(node)]));
    tokens.pop();
    const terms = [{ ...last, name: "dt", children: [] as MarkupNode[] }];
    for (const child of last.children) {
      const [first, ...others] = typeof child === "string" ? child.split(/\r\n?|\n/) : [child];
      terms.at(-1)!.children.push(first!);
      for (const line of others) terms.push(markupElement("dt", last.at, [line]));
    }
    const list = tokens.at(-1);
    if (isElement(list, "dl") && list.attributes.size === 0) list.children.push(...terms, description);
    else tokens.push(markupElement("dl", last.at, [...terms, description]));
  }

  /** The attributes of its first paragraph are the item's. In a tight list, that paragraph is only its words. */
  private item(nodes: readonly Node[], at: number, isTight: boolean): MarkupElement {
    const item = this.element("li", at, nodes);
    const [first, ...rest] = item.children;
    if (nodes[0]?.type !== "paragraph" || !isElement(first, "p")) return item;
    const attributes = new Map([...item.attributes, ...first.attributes]);
    const line = isTight ? first.children : [markupElement("p", first.at, first.children)];
    return { ...first, name: "li", at, attributes, children: [...line, ...rest] };
  }

  private nodesOf(node: Node): MarkupNode[] {
    const at = this.startOf(node);
    const holding = (name: string): MarkupNode[] => [
      this.element(name, at, (node as Syntax.Parent).children),
    ];
    switch (node.type) {
      case "text":
        return (this.isInLink ? [node.value] : node.value.split(BARE_ADDRESS)).map((part, index) =>
          index % 2 ? markupElement("a", at, [part], { href: part }) : part,
        );
      case "paragraph":
        return ABBREVIATIONS.test(this.sourceOf(node)) && !this.options.standsAlone
          ? []
          : [this.paragraph(node)];
      case "heading":
        return holding(`h${node.depth}`);
      case "emphasis":
        return holding("em");
      case "strong":
        return holding("strong");
      case "delete":
        return holding(this.text.startsWith("~~", at) ? "s" : "sub");
      case "superscript":
        return [markupElement("sup", at, [node.value.slice(1, -1)])];
      case "inlineCode":
        return [markupElement("code", at, [node.value])];
      case "formula":
        return [
          markupElement("tex", at, [node.value.replace(/^\$\$?|\$\$?$/g, "")], {
            display: node.value.startsWith("$$") ? "block" : null,
          }),
        ];
      case "break":
        return [markupElement("br", at)];
      case "thematicBreak":
        return [markupElement("hr", at)];
      case "code":
        return [this.listing(node)];
      case "blockquote":
        return [this.quotation(node)];
      case "admonition": {
        const [, type, title] = matchAt(ADMONITION, this.text, at)!;
        const note = this.element("note", at, node.children, { type: type!.toLowerCase() });
        if (title) note.children.unshift(markupElement("p", at, [title]));
        return [note];
      }
      case "list": {
        const isTight = !node.spread && !node.children.some(({ spread }) => spread);
        const items = node.children.map((item) => this.item(item.children, this.startOf(item), isTight));
        return [
          markupElement(node.ordered ? "ol" : "ul", at, items, {
            start: (node.start ?? 1) === 1 ? null : String(node.start),
          }),
        ];
      }
      case "table":
        return [this.table(node)];
      case "link":
      case "linkReference":
      case "image":
      case "imageReference":
        return [this.reference(node)];
      case "footnoteReference": {
        const note = this.footnotes.get(node.identifier);
        this.footnotes.delete(node.identifier);
        return [this.element(note ? "fn" : "fnref", at, note?.children ?? [], { label: node.identifier })];
      }
      default:
        return "value" in node ? [node.value] : [];
    }
  }

  /** An image that stands alone and has a title is a figure. */
  private paragraph(node: Syntax.Paragraph): MarkupElement {
    const paragraph = this.element("p", this.startOf(node), node.children);
    const [image, ...others] = paragraph.children.filter(Boolean);
    const title = others.length === 0 && isElement(image, "img") && image.attributes.get("title");
    if (!title) return paragraph;
    const figure = {
      ...paragraph,
      name: "figure",
      children: [markupElement("figcaption", image.at, [title]), image],
    };
    // The title must not outlast a filter that takes the image.
    for (const [name, value] of image.attributes)
      if (!/^(src|keyref|alt|title|id|class|width|height|scale.*|align|placement)$/.test(name)) {
        figure.attributes.set(name, value);
        image.attributes.delete(name);
      }
    return figure;
  }

  private listing(node: Syntax.Code): MarkupElement {
    const at = this.startOf(node);
    const language = /^[\w+#-]+/.exec(node.lang ?? "")?.[0];
    if (language === "math" && this.options.standsAlone)
      return markupElement("p", at, [markupElement("tex", at, [node.value], { display: "block" })]);
    const listing = markupElement("pre", at, [node.value], { class: language && `language-${language}` });
    const list = node.lang ? /\{.*\}/.exec(/.*/.exec(this.sourceOf(node))![0]) : null;
    if (list && this.isAttributeList(list[0])) this.giveAttributes(listing, at + list.index);
    return listing;
  }

  private quotation(node: Syntax.Blockquote): MarkupElement {
    const quotation = this.element("blockquote", this.startOf(node), node.children);
    const [first] = quotation.children;
    const words = isElement(first, "p") ? first.children : [];
    const type = typeof words[0] === "string" && ALERT.exec(words[0])?.[1];
    if (!type) return quotation;
    words[0] = (words[0] as string).replace(ALERT, "");
    if (words.every((each) => each === "")) quotation.children.shift();
    quotation.attributes.set("type", type.toLowerCase());
    return { ...quotation, name: "note" };
  }

  /** As in MultiMarkdown, `||` joins a cell to the next, and a last line in brackets is the caption. */
  private table(node: Syntax.Table): MarkupElement {
    const table = markupElement("table", this.startOf(node));
    const rows: MarkupElement[] = [];
    for (const row of node.children) {
      const [source, at] = [this.sourceOf(row).trim(), this.startOf(row)];
      if (this.isAttributeList(source)) this.giveAttributes(table, this.text.indexOf("{", at));
      else if (/^\[[^|[\]]+\]$/.test(source))
        table.children.push(markupElement("caption", at, [source.slice(1, -1)]));
      else {
        const cells: MarkupElement[] = [];
        row.children.forEach((cell, column) => {
          const joined = /^\|\|?$/.test(this.sourceOf(cell)) && cells.at(-1)?.attributes;
          if (joined) joined.set("colspan", String(Number(joined.get("colspan") ?? 1) + 1));
          else
            cells.push(
              this.element(rows.length ? "td" : "th", this.startOf(cell), cell.children, {
                align: node.align?.[column],
              }),
            );
        });
        rows.push(markupElement("tr", at, cells));
      }
    }
    // Markdown cannot do without a header, so an empty one stands for none.
    const [head, ...body] = rows;
    const hasHead =
      head!.children.some((cell) => (cell as MarkupElement).children.length > 0) || body.length === 0;
    if (hasHead) table.children.push(markupElement("thead", table.at, [head!]));
    if (body.length > 0) table.children.push(markupElement("tbody", table.at, body));
    return table;
  }

  private reference(
    node: Syntax.Link | Syntax.LinkReference | Syntax.Image | Syntax.ImageReference,
  ): MarkupElement {
    const at = this.startOf(node);
    const target = "url" in node ? node : this.definitions.get(node.identifier);
    const keyref = target ? undefined : (node as Syntax.Reference).label;
    const isBare = !target && (node as Syntax.Reference).referenceType !== "full";
    const [wasInLink, isImage] = [this.isInLink, !("children" in node)];
    this.isInLink = true;
    const element =
      "children" in node
        ? this.element("a", at, isBare ? [] : node.children, {
            href: target?.url,
            keyref,
            title: target?.title,
          })
        : markupElement("img", at, [], {
            src: target?.url,
            keyref,
            title: target?.title,
            alt: isBare ? null : node.alt,
          });
    this.isInLink = wasInLink;
    const source = this.sourceOf(target ?? node);
    const opening = !target
      ? source.lastIndexOf("[")
      : target === node
        ? source.lastIndexOf("](")
        : source.indexOf("]:");
    const offset = source.indexOf(target?.url ?? keyref!, opening);
    if (offset >= 0)
      element.valuesAt.set(
        keyref ? "keyref" : isImage ? "src" : "href",
        this.startOf(target ?? node) + offset,
      );
    if (this.options.standsAlone && !isImage && element.children.length === 0)
      element.children.push(target!.url);
    return element;
  }
}
