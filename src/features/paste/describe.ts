/**
 * Describes copied content for documents of other vocabularies. The description is HTML, so that one
 * reader serves for it and for web pages. What HTML has no word for is in `data-is`, conditions are in
 * `data-if`, and what was left out is named by a `lost`.
 */
import { Fragment, type Node } from "prosemirror-model";
import {
  type ExpandedElement,
  type ExpandedNode,
  expandedXml,
  idOfTag,
  type Resolution,
} from "../../assembly/index.ts";
import {
  isRemote,
  mapPatiently,
  type Progressing,
  resolveUrl,
  resumable,
  splitFragment,
  waitFor,
} from "../../base/index.ts";
import { type EditingRules, isTablePart, pictureKind, type Range } from "../../edit/index.ts";
import {
  baseUrlOf,
  type Cursor,
  isElement,
  readNodes,
  referenceProblem,
  stringValue,
} from "../../model/index.ts";
import type { ContentPart } from "../../style/index.ts";
import {
  type Attribute,
  attributeValue,
  escapeAttribute,
  escapeText,
  XMLNS_NAMESPACE,
} from "../../xml/index.ts";
import { type Area, areaOfRows, type Grid, readGridInSlices, sheetIn } from "../tables/index.ts";
import { rebased, siteOf } from "./addresses.ts";
import { TEXT_STYLES } from "./tree.ts";
import { conditionOf, type Meaning, type PasteVocabulary } from "./vocabulary.ts";

export interface Subject {
  readonly rules: EditingRules;
  readonly vocabulary: PasteVocabulary | undefined;
  /** Addresses are written relative to this. */
  readonly url: string;
  resolutionOf(element: Cursor): Resolution | undefined;
}

type Shown = Pick<Resolution, "content" | "text" | "link" | "image"> | undefined;

const HTML_NAMES: Partial<Record<Meaning, string>> = {
  item: "li",
  step: "li",
  definitions: "dl",
  definedTerm: "dt",
  definition: "dd",
  quotation: "blockquote",
  figure: "figure",
};

const isList = (meaning?: Meaning): boolean => /^(bullets|numbers|steps)$/.test(meaning ?? "");

/** What the content being described is inside. */
interface Within {
  readonly range: Range;
  readonly sections: number;
  readonly lines?: boolean;
  /** In a listing, which holds only text. Gathers what is to follow it. */
  readonly afterListing?: string[];
}

const WORD_BREAK = "<wbr>";

const EVERYTHING: Range = { from: -Infinity, to: Infinity };

export class Describer {
  /** What the elements of reused content were expanded from. */
  private readonly origins = new Map<Node, ExpandedElement>();

  constructor(private readonly subject: Subject) {}

  range(parent: Cursor, range: Range): string {
    const within = { range, sections: 0 };
    const whole = this.wholeAround(parent, range);
    return whole
      ? this.underConditions(whole.parent!, this.node(whole, within))
      : this.underConditions(parent, this.content(parent, within));
  }

  cells(grid: Grid, area: Area): string {
    return this.underConditions(grid.table, this.table(grid, area, "", { range: EVERYTHING, sections: 0 }));
  }

  /** The list, table or listing that gives copied items, rows or lines their meaning. */
  private wholeAround(parent: Cursor, { from, to }: Range): Cursor | undefined {
    const elements = [...parent.ancestry()].filter(({ kind }) => kind === "element");
    if (
      parent.style.preservesSpace &&
      parent.contentBetween(from, to).content.some((node) => stringValue(node).includes("\n"))
    )
      return elements.find(({ isBlock }) => isBlock);
    const nearest = elements.find(({ style }) => !/^table-(row|header|footer)/.test(style.display));
    const meaning = this.meaningOf(nearest);
    if (meaning === "plain" && this.meaningOf(nearest!.parent) === "definitions") return nearest!.parent;
    return nearest && (isList(meaning) || meaning === "definitions" || this.gridOf(nearest))
      ? nearest
      : undefined;
  }

  private underConditions(parent: Cursor, content: string): string {
    return [...parent.ancestry()].reduce((inner, each) => this.conditional(each, inner), content);
  }

  private conditional(element: Cursor, content: string): string {
    const condition = conditionOf(element, this.subject.vocabulary);
    return condition ? html("span", content, { "data-if": condition }) : content;
  }

  private meaningOf(node: Cursor | undefined): Meaning | undefined {
    return node?.kind === "element" ? this.subject.vocabulary?.reading.meaningOf(node) : undefined;
  }

  private gridOf(element: Cursor): Grid | undefined {
    const model = this.subject.rules.tables?.modelOf(element);
    const grid = model && waitFor("grid", element.node.nodeSize, () => readGridInSlices(element, model));
    return grid?.cells.length ? grid : undefined;
  }

  private content(parent: Cursor, within: Within): string {
    const content = this.parts(parent, within).join("");
    if (!content.includes(WORD_BREAK)) return content;
    return content.split(WORD_BREAK).reduce((start, end) => start.trimEnd() + end.trimStart());
  }

  private parts(parent: Cursor, within: Within, isWanted?: (child: Cursor) => boolean): string[] {
    const { from, to } = within.range;
    const indexes: number[] = [];
    const starts: number[] = [];
    let end = parent.contentStart;
    parent.node.children.forEach(({ nodeSize }, index) => {
      if (end + nodeSize > from && end < to && indexes.push(index)) starts.push(end);
      end += nodeSize;
    });
    const size = Math.min(to, parent.contentEnd) - Math.max(from, parent.contentStart);
    const parts = mapPatiently("parts", size, indexes, (index, turn) => {
      const [node, start] = [parent.node.child(index), starts[turn]!];
      if (node.isText) {
        const text = escapeText(node.text!.slice(Math.max(from - start, 0), to - start));
        return within.lines ? text.replaceAll("\n", "<br>") : text;
      }
      const child = parent.child(index, start);
      return isWanted?.(child) === false ? undefined : this.node(child, within);
    });
    return parts.filter((part) => part !== undefined);
  }

  private node(node: Cursor, within: Within): string {
    if (node.kind === "comment") return lost("XML comments");
    if (node.kind === "instruction") return lost("processing instructions");
    if (node.kind === "reference" && referenceProblem(node.node))
      return lost(`the entity \`${node.tag.name}\``);
    if (node.kind !== "element") return this.content(node, within);
    const origin = this.origins.get(node.node);
    const resolution: Shown = origin ?? this.subject.resolutionOf(node);
    if (resolution?.content) {
      const content = this.reused(node, resolution.content);
      return this.content(node.parent!.holding(content), { ...within, range: EVERYTHING });
    }

    const meaning = this.meaningOf(node);
    if (meaning === "consumed") return "";
    if (meaning === "wordBreak") return WORD_BREAK;
    const isWhole = covers(within.range, node);
    const marks = {
      id: isWhole && !origin && node.isBlock ? idOfTag(node.tag) : undefined,
      "data-if": conditionOf(node, this.subject.vocabulary),
    };
    const losses = node.isReplaced ? unread(node) : isWhole ? this.lostAttributes(node) : "";
    const inset = this.inset(node, meaning, resolution, within);
    if (inset === undefined) return this.container(node, meaning, resolution, marks, losses, within);
    const described = html(
      node.isBlock && !/^(footnote|comment|index)$/.test(meaning ?? "") ? "div" : "span",
      inset + losses,
      marks,
    );
    if (!within.afterListing) return described;
    within.afterListing.push(described);
    return "";
  }

  private reused(reference: Cursor, nodes: readonly ExpandedNode[]): Fragment {
    const parent = reference.parent!;
    const pair = (content: Fragment, expanded: readonly ExpandedNode[]): void => {
      const origins = expanded.filter((each) => typeof each !== "string");
      content.content.filter(isElement).forEach((node, index) => {
        this.origins.set(node, origins[index]!);
        pair(node.content, origins[index]!.children);
      });
    };
    const content = readNodes(expandedXml(nodes, parent.scope), parent);
    pair(content, nodes);
    return content;
  }

  /** The content of a table, with reused rows and cells in their places. */
  private withReusedParts(holder: Cursor): Fragment {
    const cursors = [...holder.children()];
    const parts = mapPatiently("reused", holder.node.nodeSize, cursors, (part): readonly Node[] => {
      const { node } = part;
      if (!isTablePart(part) || this.origins.has(node)) return [node];
      const reused = this.subject.resolutionOf(part)?.content;
      if (reused) return this.reused(part, reused).content;
      return [part.style.display === "table-cell" ? node : node.copy(this.withReusedParts(part))];
    });
    const { content } = holder.node;
    if (parts.every((nodes, turn) => nodes.length === 1 && nodes[0] === cursors[turn]!.node)) return content;
    let turn = 0;
    return Fragment.fromArray(content.content.flatMap((node) => (node.isText ? node : parts[turn++]!)));
  }

  private lostAttributes(element: Cursor): string {
    const { reading, conditions } = this.subject.vocabulary ?? {};
    const isCarried = (attribute: Attribute): boolean =>
      attribute.namespace === XMLNS_NAMESPACE ||
      /^(xml:)?(id|space|base)$/.test(attribute.name) ||
      Object.values(conditions?.attributes ?? {}).includes(attribute.name) ||
      !!reading?.understands(attribute, element);
    return element.tag.attributes
      .filter((attribute) => !isCarried(attribute))
      .map(({ name }) => lost(`the attribute \`${name}\``))
      .join("");
  }

  /** For what is no running text; else undefined. */
  private inset(
    element: Cursor,
    meaning: Meaning | undefined,
    resolution: Shown,
    within: Within,
  ): string | undefined {
    const spans = (is: string, texts: readonly string[]): string =>
      html("span", texts.map((text) => html("span", escapeText(text))).join(""), { "data-is": is });
    const inner = { range: within.range, sections: within.sections };
    const picture = pictureKind(element);
    if (picture) return picture === "math" ? formulaHtml(element) : lost("a drawing");
    if (meaning === "footnote" || meaning === "comment")
      return html("span", this.content(element, inner), { "data-is": meaning });
    if (meaning === "index") {
      const entries = this.subject.vocabulary!.reading.indexEntries!(element);
      return entries.map((terms) => spans("index", terms)).join("") || lost("index terms");
    }
    if (meaning === "metadata" || element.style.display === "none")
      return element.isEmpty && element.tag.attributes.length === 0 ? "" : lost(`\`${element.tag.name}\``);
    const image = this.subject.rules.images?.partsOf(element);
    if (image?.element.node !== element.node) return undefined;
    const written = attributeValue(element.tag, image.names.href);
    const src = written
      ? this.addressIn(element, written)
      : resolution?.image && this.fromHere(resolution.image.url);
    const alt = image.alt
      ? stringValue(image.alt.text.node)
      : attributeValue(element.tag, image.names.alt ?? "");
    return src ? html("img", "", { src, alt }) : lost(`the image \`${element.tag.raw}\``);
  }

  private container(
    element: Cursor,
    meaning: Meaning | undefined,
    resolution: Shown,
    marks: Attributes,
    losses: string,
    within: Within,
  ): string {
    const { isBlock, style, tag, parent } = element;
    if (meaning === "break") return "<br>";
    if (within.afterListing) {
      const href = this.subject.vocabulary?.reading.hrefOf(element);
      if (marks["data-if"]) within.afterListing.push(lost("conditions inside code"));
      within.afterListing.push(losses, meaning === "plain" && !href ? "" : lost("markup inside code"));
      const words = this.words(element, resolution, within);
      return html(
        isBlock ? "div" : "span",
        !isBlock && /^(signed|code|)$/.test(meaning ?? "") ? withSigns(element, words, within.range) : words,
      );
    }
    if (meaning === "listing" || (!meaning && isBlock && style.preservesSpace)) {
      const [code, after] = waitFor("listing", element.node.nodeSize, () => this.listing(element, within));
      // A parser drops the first line break of a `pre`.
      return html("pre", `\n${code}`, marks) + html("div", after + losses, { "data-if": marks["data-if"] });
    }
    if (this.gridOf(element)) return html("div", this.tableIn(element, within) + losses, marks);
    if (isList(meaning)) return this.list(element, meaning!, marks, losses, within);

    const [is = "", detail = ""] = meaning?.split(/:(.*)/) ?? [];
    const inner = {
      ...within,
      sections: within.sections + Number(is === "section"),
      lines: within.lines || is === "lines",
    };
    const joined = (separator: string): string =>
      this.parts(element, inner)
        .filter((part) => part.trim())
        .join(escapeText(separator));
    if (is === "menu") return html("span", joined(""), { ...marks, "data-is": is }) + losses;
    let content = is === "joined" ? joined(detail) : this.words(element, resolution, inner);
    if (!isBlock && /^(signed|code|)$/.test(is) && !element.isReplaced)
      content = withSigns(element, content, within.range);
    content = this.linked(element, resolution, content) + losses;
    const isLink = resolution?.link || this.subject.vocabulary?.reading.hrefOf(element);
    if (!meaning && !isLink && this.subject.vocabulary && !element.isReplaced)
      content += lost(`the markup \`${tag.name}\``);
    if (is === "note") return html("div", content, { ...marks, "data-is": is, title: detail });
    if (is === "heading") return html("div", content, { ...marks, role: "heading", "aria-level": detail });
    if (is === "title") {
      const holder = this.meaningOf(this.meaningOf(parent) === "header" ? parent!.parent : parent);
      if (holder === "section")
        return html("div", content, { ...marks, role: "heading", "aria-level": within.sections + 1 });
      return html(this.meaningOf(parent) === "figure" ? "figcaption" : "div", html("b", content), marks);
    }
    const isStyle = TEXT_STYLES.some((each) => each === is);
    return html((meaning && HTML_NAMES[meaning]) ?? (isBlock ? "div" : "span"), content, {
      ...marks,
      "data-is": isStyle ? is : undefined,
    });
  }

  /** Its text, and what is to follow it. */
  private *listing(element: Cursor, within: Within): Progressing<[code: string, after: string]> {
    const afterListing: string[] = [];
    const code = yield* resumable(() => this.content(element, { ...within, afterListing }));
    return [code, afterListing.join("")];
  }

  /** Its content, or else the text that its key or its target gives it. */
  private words(element: Cursor, resolution: Shown, within: Within): string {
    if (!element.isEmpty) return this.content(element, within);
    if (resolution?.text) return escapeText(resolution.text);
    const hasKey = attributeValue(element.tag, "keyref") !== undefined && !resolution?.link;
    return hasKey ? lost(`the text of \`${element.tag.raw}\``) : "";
  }

  private linked(element: Cursor, resolution: Shown, content: string): string {
    const written = this.subject.vocabulary?.reading.hrefOf(element);
    const { link } = resolution ?? {};
    // An id alone does not say which file of the publication has it.
    const isKnown = written && !(link && written.startsWith("#") && this.subject.vocabulary!.sharesIds);
    const fragment = link?.element?.parent && link.element.id ? `#${link.element.id}` : "";
    const href = isKnown ? this.addressIn(element, written) : link && this.fromHere(link.url) + fragment;
    if (!href) return content;
    const [path, target] = splitFragment(href);
    const isOwn = !path || resolveUrl(path, this.subject.url) === resolveUrl("", this.subject.url);
    const to = isOwn && !this.origins.has(element.node) ? target?.split("/").at(-1) : undefined;
    const label = content || escapeText(isRemote(href) ? href : (target?.split("/").at(-1) ?? path));
    return html("span", label, { "data-is": "link", "data-href": href, "data-to": to });
  }

  private addressIn(element: Cursor, written: string): string {
    const base = this.origins.get(element.node)?.source.base ?? baseUrlOf(element);
    const { scope } = siteOf(element, this.subject.vocabulary);
    return rebased(scope ? written.replace(/^#\.\//, `#${scope}/`) : written, base, this.subject.url);
  }

  private fromHere(url: string): string {
    return rebased(url, url, this.subject.url);
  }

  /** What precedes the first item, such as a title, goes before the list. */
  private list(list: Cursor, meaning: Meaning, marks: Attributes, losses: string, within: Within): string {
    const parts = this.parts(list, within);
    const first = Math.max(
      parts.findIndex((part) => part.startsWith("<li")),
      0,
    );
    const isLoose = list.contains(within.range.from) && list.contains(within.range.to);
    const start = isLoose ? undefined : this.subject.vocabulary!.reading.startOf?.(list);
    const type = this.subject.vocabulary!.reading.numberingOf?.(list);
    const attributes = { id: marks.id, start, type, "data-is": meaning, "data-loose": Number(isLoose) };
    const items = html(meaning === "bullets" ? "ul" : "ol", parts.slice(first).join(""), attributes);
    return html("div", parts.slice(0, first).join("") + items + losses, { "data-if": marks["data-if"] });
  }

  private tableIn(element: Cursor, outer: Within): string {
    const isWhole = covers(outer.range, element);
    const table = isWhole ? element.holding(this.withReusedParts(element)) : element;
    const within = isWhole ? { ...outer, range: EVERYTHING } : outer;
    const caption = this.parts(table, within, (child) => this.meaningOf(child) === "title").join("");
    const grid = this.gridOf(table);
    return grid ? this.table(grid, areaOfRows(grid, within.range), caption, within) : caption;
  }

  private table(grid: Grid, area: Area, caption: string, within: Within): string {
    const sheet = sheetIn(grid, area);
    const describe = (cell: Cursor | undefined): string => {
      if (!cell) return "";
      const holders = [...cell.ancestry()].filter(({ depth }) => depth > grid.table.depth);
      const content =
        this.content(cell, within) +
        holders
          .filter(({ isReplaced }) => isReplaced)
          .map(unread)
          .join("");
      return holders.reduce((inner, each) => this.conditional(each, inner), content);
    };
    const rows = mapPatiently("rows", grid.table.node.nodeSize, sheet.rows, (cells) =>
      html(
        "tr",
        cells
          .map(({ content, colspan, rowspan }) => html("td", describe(content), { colspan, rowspan }))
          .join(""),
      ),
    );
    const isHead = ([first]: (typeof sheet.rows)[number]): boolean =>
      !!first?.content && !!this.subject.vocabulary?.reading.isHeadRow?.(first.content.parent!);
    const headRows =
      sheet.headerRows ||
      Math.max(
        sheet.rows.findIndex((cells) => !isHead(cells)),
        0,
      );
    const [head, body] = [rows.slice(0, headRows), rows.slice(headRows)];
    const widths = sheet.widths?.some((width) => width && width !== sheet.widths![0])
      ? lost("column widths")
      : "";
    return (
      html("table", html("caption", caption) + html("thead", head.join("")) + html("tbody", body.join(""))) +
      widths
    );
  }
}

const covers = ({ from, to }: Range, { pos, end }: Cursor): boolean => from <= pos && end <= to;

/** A phrase with the text that its stylesheet sets around it, such as the brackets of an optional argument. */
function withSigns(phrase: Cursor, content: string, range: Range): string {
  if (!covers(range, phrase)) return content;
  const { before, after, content: own } = phrase.context.cascade.generated(phrase, phrase.style);
  const textOf = (parts: readonly ContentPart[] = []): string =>
    escapeText(parts.map((part) => (part.kind === "text" && !part.css ? part.text : "")).join(""));
  return textOf(before?.parts) + (content || textOf(own)) + textOf(after?.parts);
}

const unread = ({ tag }: Cursor): string => lost(`the content that \`${tag.raw}\` refers to`);

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Attributes with no value are left out. */
export function html(name: string, content: string, attributes: Attributes = {}): string {
  let start = name;
  for (const [key, value] of Object.entries(attributes))
    if (value) start += ` ${key}="${escapeAttribute(String(value), '"')}"`;
  return `<${start}>${content}</${name}>`;
}

export const lost = (what: string): string => html("span", "", { "data-is": "lost", title: what });

/** MathML as HTML has it: with no prefixes. */
export function formulaHtml(element: Cursor): string {
  const children = element.children();
  const content = element.node.children.map((node) => {
    const child = node.isText ? undefined : (children.next().value as Cursor);
    if (child?.kind === "comment" || child?.kind === "instruction") return "";
    return child?.kind === "element" ? formulaHtml(child) : escapeText(stringValue(node));
  });
  const attributes = element.tag.attributes.filter(({ namespace }) => !namespace);
  return html(
    element.tag.localName,
    content.join(""),
    Object.fromEntries(attributes.map(({ name, value }) => [name, value])),
  );
}
