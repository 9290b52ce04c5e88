/** Writes parts as HTML. Each distinct computed style becomes one class. */
import type { Verdict } from "../assembly/index.ts";
import { fileNameOf } from "../base/index.ts";
import { cssWidths, Placer, type TableLayout, type TableVocabulary } from "../features/tables/index.ts";
import type { ComputedStyle, ContentPart, Generated, GeneratedBox } from "../style/index.ts";
import type { StartTag } from "../xml/index.ts";
import type { Addresses } from "./attachments.ts";
import { deletedRows, overDeletedRows } from "./deleted-rows.ts";
import { dataAttributes, flagCss, flagsAround, holdsCells } from "./flags.ts";
import { isDrawing, isMath, mathHtml } from "./foreign.ts";
import { type Attributes, cssString, element, escapeHtml, isWebAddress, startTag } from "./html.ts";
import { alternativeTo, imageMapOf, imageUrlOf, mapElement } from "./images.ts";
import { isFootnote, type Part } from "./part.ts";
import { playerHtml } from "./players.ts";
import { deletedText } from "./review-marks.ts";
import { htmlNameOf, isInHead, isListItem, languageOf, ownLanguageOf } from "./semantics.ts";
import type { Division, Structure } from "./structure.ts";

export interface RenderOptions extends Addresses {
  readonly structure: Structure;
  readonly tables: TableVocabulary | undefined;
  readonly drawings: ReadonlyMap<Part, string>;
  judge(part: Part, written?: StartTag): Verdict;
  hrefOf(target: Part): string;
  /** Whether a division is written somewhere else, as on a page of its own. */
  isElsewhere(division: Division): boolean;
  /** HTML to follow a division's own content, before the divisions in it, but after those that come before any is elsewhere. */
  afterOpening(division: Division): string;
  /** By default the structure's ids, which are for one page that holds everything. */
  idOf?(part: Part): string | undefined;
  /** Names the class of some declarations. By default they are numbered. */
  nameClass?(css: string): string;
  /** For a block of code: for each part in it, the HTML of its texts, by their places among its children. */
  highlight?(block: Part): ReadonlyMap<Part, readonly string[]> | undefined;
  /** Code and tables that are too wide are to scroll. */
  readonly scrolls?: boolean;
}

interface Grid {
  readonly layout: TableLayout;
  readonly placer: Placer;
}

/** White space that is not already one space. */
const SPACES = /[ \t\r\n]{2,}|[\t\r\n]/g;

export class Renderer {
  /** By declarations. */
  readonly classes = new Map<string, string>();
  private readonly classOfStyle = new Map<ComputedStyle, string | undefined>();
  private notes: Part[] = [];
  private grid: Grid | undefined;
  private highlighted: ReadonlyMap<Part, readonly string[]> | undefined;
  private isInLink = false;
  private imageMaps = 0;
  /** That of the last item of the list that is being written. */
  private itemNumber = 0;
  private inserter: string | undefined;
  /** The HTML of review marks among rows and cells, which goes into the next cell, or else after the table. */
  private waiting = "";
  /** The depth that an `h1` stands for. */
  private topDepth = 0;

  constructor(private readonly options: RenderOptions) {}

  /** One page's worth. */
  page(division: Division): string {
    this.topDepth = division.depth;
    this.inserter = undefined;
    return this.part(division.part);
  }

  private part(part: Part): string {
    const { structure } = this.options;
    if (part.isReviewMark) return this.reviewMark(part);
    const { display } = part.style;
    if (display === "none" || display.startsWith("table-column")) return "";
    const omitted = part.setting("omitted");
    if (omitted) part.omit(omitted);
    const id = this.idOf(part);
    if (isMath(part)) return element("span", { id }, mathHtml(part));
    if (isDrawing(part))
      return startTag("img", { id, src: this.options.drawings.get(part), alt: alternativeTo(part) });
    if (isFootnote(part)) return part.role === "footnote" ? this.noteReference(part, true) : "";
    const division = structure.divisions.get(part);
    if (division) return this.division(division);
    const note = structure.footnotes.linkedFrom(part);
    if (note)
      return element("span", { id }, this.noteReference(note, structure.footnotes.callerOf(note) === part));
    const player = playerHtml(part, this.options, (parts) => this.children(part, parts));
    if (player) return element("div", this.attributesOf(part), player);
    const href = this.isInLink ? undefined : this.destinationOf(part);
    return href ? this.link(part, href) : this.box(part);
  }

  private idOf(part: Part): string | undefined {
    const { idOf, structure } = this.options;
    return idOf ? idOf(part) : structure.idOf(part);
  }

  private destinationOf(part: Part): string | undefined {
    const { structure, hrefOf, addressOf } = this.options;
    const { link } = part.composed;
    const target = link && structure.targetOf(link);
    return target ? hrefOf(target) : link && addressOf(part);
  }

  private link(part: Part, href: string): string {
    const name = htmlNameOf(part);
    // A browser opens a file that lies in the page only as a download.
    const attributes = {
      href,
      title: [...part.childElements()].find(({ role }) => role === "tooltip")?.text(),
      download: href.startsWith("data:") ? fileNameOf(part.composed.link!.url) : undefined,
    };
    this.isInLink = true;
    const label = this.labelInList(part);
    const html =
      name === "span"
        ? this.box(part, "a", attributes, (content) => label + content)
        : this.box(part, name, {}, (content) => element("a", attributes, label + content));
    this.isInLink = false;
    return html;
  }

  /** For an entry in a list of figures or the like: what stands before the caption that it leads to. */
  private labelInList({ parent, composed: { link } }: Part): string {
    const kind = parent?.parent?.kind === "element" ? parent.parent.setting("list-of") : undefined;
    const target = kind ? this.options.structure.targetOf(link!) : undefined;
    const caption = target && [...target.childElements()].find((each) => each.setting("caption") === kind);
    const label = caption && this.content(caption, caption.generated.before?.parts ?? []).trim();
    return label ? `${element("span", { class: "tw-number" }, label)} ` : "";
  }

  private box(
    part: Part,
    name = this.nameOf(part),
    own: Attributes = {},
    enclose = (content: string): string => content,
  ): string {
    const { generated } = part;
    const { grid: outerGrid, highlighted: outerHighlighted } = this;
    const { highlight, scrolls } = this.options;
    const isCode = name === "pre" && part.setting("code-language") !== undefined;
    if (isCode) this.highlighted = highlight?.(part);
    const { lead, spans, css } = this.enterGrid(part, name);
    const attributes = this.attributesOf(part, css, generated.inlineCss);
    if (name === "li") attributes.value = this.unexpectedNumber(generated);
    if (isCode && scrolls) Object.assign(attributes, { "data-code": "", tabindex: 0 });
    Object.assign(attributes, spans, own);
    const [before, after] = this.generatedAround(part, generated);
    let html: string;
    if (name === "ul" || name === "ol") {
      html = element("div", attributes, before + this.items(part, name) + after);
    } else {
      const columns = name === "table" ? this.columns() : "";
      const marks = name === "td" || name === "th" ? this.takeWaiting() : "";
      html = element(name, attributes, columns + marks + enclose(before + this.children(part) + after));
      if (this.waiting && !holdsCells(part.parent!)) html += this.takeWaiting();
    }
    this.grid = outerGrid;
    this.highlighted = outerHighlighted;
    const isWide = scrolls && name === "table" && part.style.isBlock;
    return isWide ? element("div", { class: "tw-scroll", tabindex: 0 }, html) : lead + html;
  }

  /** Only items may stand in a list, so its title goes before it, and it stops for a block between two items. */
  private items(list: Part, name: string): string {
    const runs: (Part | string)[][] = [[]];
    for (const child of list.children) {
      const isInList = isListItem(runs.at(-1)![0] ?? "");
      if (isListItem(child) ? !isInList : isInList && interrupts(child)) runs.push([]);
      runs.at(-1)!.push(child);
    }
    const outerNumber = this.itemNumber;
    this.itemNumber = 0;
    const html = runs.map((run) => {
      const start = name === "ol" && this.itemNumber > 0 ? this.itemNumber + 1 : undefined;
      const content = this.children(list, run);
      return isListItem(run[0] ?? "") ? element(name, { class: "tw-items", start }, content) : content;
    });
    this.itemNumber = outerNumber;
    return html.join("");
  }

  private attributesOf(part: Part, gridCss = "", ownCss = ""): Record<string, Attributes[string]> {
    const { flags, passed } = this.options.judge(part);
    const direction = part.attribute("dir");
    const hasCss = gridCss || ownCss || flags.length > 0;
    const attributes: Record<string, Attributes[string]> = {
      id: this.idOf(part),
      class: this.classFor(part.style),
    };
    for (const { classes } of flags) if (classes) attributes.class = [attributes.class, ...classes].join(" ");
    if (passed) Object.assign(attributes, dataAttributes(passed));
    if (hasCss)
      attributes.style = [gridCss, ownCss, ...flags.flatMap(flagCss)].filter(Boolean).join(";") || undefined;
    if (this.options.scrolls && flags.some(({ color, background }) => color ?? background))
      attributes["data-flagged"] = "";
    attributes.lang = ownLanguageOf(part);
    attributes.dir = direction === "ltr" || direction === "rtl" ? direction : undefined;
    return attributes;
  }

  /** Stated in the HTML too, for readers of it that know no counters. */
  private unexpectedNumber({ inlineCss }: Generated): number | undefined {
    const expected = this.itemNumber + 1;
    this.itemNumber = Number(/.*list-item (-?\d+)/.exec(inlineCss)?.[1] ?? expected);
    return this.itemNumber === expected ? undefined : this.itemNumber;
  }

  private nameOf(part: Part): string {
    return part.role === "heading"
      ? this.headingName(this.options.structure.divisionOf(part).depth + 1)
      : htmlNameOf(part);
  }

  private headingName(depth: number): string {
    return `h${Math.min(depth - this.topDepth + 1, 6)}`;
  }

  private children(parent: Part, children = parent.children): string {
    const highlighted = children === parent.children ? this.highlighted?.get(parent) : undefined;
    let html = "";
    for (let index = 0; index < children.length; index++) {
      const child = children[index]!;
      html += typeof child === "string" ? this.text(child, parent, highlighted?.[index]) : this.child(child);
    }
    return html;
  }

  private child(part: Part): string {
    const division = part.role === "title" ? this.options.structure.divisionOf(part) : undefined;
    if (division?.titlePart !== part) return this.part(part);
    return this.box(part, this.headingName(division.depth), {}, (title) => numberOf(division) + title);
  }

  private text(text: string, { style }: Part, highlighted: string | undefined): string {
    const html = highlighted ?? escapeHtml(style.preservesSpace ? text : text.replace(SPACES, " "));
    return this.inserter === undefined || !html.trim()
      ? html
      : element("ins", { title: this.inserter }, html);
  }

  private division(division: Division): string {
    const { part, depth, titlePart, title, isMajor } = division;
    const { structure, isElsewhere, afterOpening } = this.options;
    if (depth > this.topDepth && isElsewhere(division)) return "";
    const earlierNotes = division.isSplit ? this.footnotes() : "";
    const first = division.children[0] ? part.children.indexOf(division.children[0].part) : -1;
    const [own, rest] =
      first < 0 ? [part.children, []] : [part.children.slice(0, first), part.children.slice(first)];
    const heading =
      titlePart || !title
        ? ""
        : element(
            this.headingName(depth),
            { class: "tw-made-title" },
            numberOf(division) + escapeHtml(title),
          );
    const { generated } = part;
    const [before, after] = this.generatedAround(part, generated);
    let opening = before + heading + this.children(part, own);
    if (division.children[0]?.isSplit) opening += this.footnotes();
    if (depth === 0 && structure.isBook) opening = element("header", { class: "tw-title-page" }, opening);
    const [onward, inner] = [afterOpening(division), this.children(part, rest)];
    const leavesLater = division.children.findIndex((each) => isElsewhere(each)) > 0;
    const body = opening + (leavesLater ? inner + onward : onward + inner) + after;
    const kind = isMajor && structure.isBook ? `tw-major tw-${part.role}` : undefined;
    const attributes = {
      ...this.attributesOf(part),
      class: [this.classFor(part.style), kind].filter(Boolean).join(" "),
    };
    return earlierNotes + element("section", attributes, body + (division.isSplit ? this.footnotes() : ""));
  }

  private generatedAround(part: Part, generated: Generated): [before: string, after: string] {
    if (!part.composed.image && !part.cascade.generatesContent(part.style))
      return flagsAround(part, this.options);
    const boxes = (list: readonly (GeneratedBox | undefined)[]): string =>
      list
        .map((box) =>
          box ? element("span", { class: this.classFor(box.style) }, this.content(part, box.parts)) : "",
        )
        .join("");
    const keyed = part.composed.image;
    const own = keyed
      ? this.image(part, keyed.isExternal ? undefined : keyed.url, keyed.url, generated.content)
      : this.content(part, generated.content);
    const [startFlags, endFlags] = flagsAround(part, this.options);
    return [
      startFlags + boxes([...generated.outerBefore, generated.before]) + own,
      boxes([generated.after, ...generated.outerAfter]) + endFlags,
    ];
  }

  private content(part: Part, parts: readonly ContentPart[]): string {
    const html = parts.map((each) => {
      if (each.kind === "image") return this.image(part, imageUrlOf(part, each), each.href, [each]);
      if (each.kind === "embedding") return "";
      if (each.kind === "control")
        return escapeHtml(
          each.control.edit?.startsWith("@") ? (part.attribute(each.control.edit.slice(1)) ?? "") : "",
        );
      return each.css ? element("span", { style: each.css }, escapeHtml(each.text)) : escapeHtml(each.text);
    });
    return html.join("");
  }

  /** One on the web becomes a link, so that the output asks nothing of the network. */
  private image(
    part: Part,
    url: string | undefined,
    written: string,
    content: readonly ContentPart[],
  ): string {
    const [src, alt] = [url && this.options.imageSource(url), alternativeTo(part)];
    const height = content.find((each) => each.kind === "image")?.height;
    if (src) return this.mapped(part, { src, alt, style: height && `height:${height};width:auto` });
    const href = isWebAddress(written) && !this.isInLink ? written : undefined;
    return element(
      href ? "a" : "span",
      { href, class: "tw-absent" },
      escapeHtml(alt || (isWebAddress(written) ? written.replace(/.*\//, "") : "")),
    );
  }

  /** An area's coordinates are pixels, so an image that has any keeps its size. */
  private mapped(image: Part, attributes: Attributes): string {
    const holder = imageMapOf(image);
    const name = holder ? `map${++this.imageMaps}` : "";
    const map = holder && mapElement(holder, name, (link) => this.destinationOf(link));
    if (!map) return startTag("img", attributes);
    return element(
      "span",
      { class: "tw-mapped" },
      startTag("img", { ...attributes, usemap: `#${name}` }) + map,
    );
  }

  /** `lead` is the empty cells that must stand before a cell. */
  private enterGrid(part: Part, name: string): { lead: string; spans: Attributes; css?: string } {
    if (name === "table") {
      const layout = this.options.tables?.modelOf(part)?.layout(part);
      this.grid = layout && { layout, placer: new Placer() };
    }
    const { grid } = this;
    if (/^t(head|body|foot)$/.test(name)) grid?.placer.startGroup();
    if (name === "tr") grid?.placer.startRow();
    if (!grid || (name !== "td" && name !== "th")) return { lead: "", spans: {} };
    const place = grid.placer.place(overDeletedRows(grid.layout.cell(part), part, this.options.judge));
    const { skipped, colspan, rowspan } = place;
    const spans = {
      colspan: colspan > 1 ? colspan : undefined,
      rowspan: rowspan > 1 ? (rowspan === Infinity ? 0 : rowspan) : undefined,
      scope: isInHead(part.parent!) ? "col" : undefined,
    };
    return {
      lead: '<td class="tw-no-cell"></td>'.repeat(skipped),
      spans,
      css: grid.layout.styleOf?.(part, place),
    };
  }

  private columns(): string {
    const columns = cssWidths(this.grid?.layout.widths ?? []).map((width) =>
      startTag("col", { style: width && `width:${width}` }),
    );
    return columns.length > 0 ? element("colgroup", {}, columns.join("")) : "";
  }

  private noteReference(note: Part, bringsIt: boolean): string {
    const { structure, hrefOf } = this.options;
    if (bringsIt) this.notes.push(note);
    const mark = escapeHtml(structure.footnotes.markOf(note) ?? "");
    return element(
      "sup",
      { class: "tw-note-reference" },
      this.isInLink ? mark : element("a", { href: hrefOf(note), role: "doc-noteref" }, mark),
    );
  }

  /** Those met since the last call. */
  private footnotes(): string {
    const { structure } = this.options;
    let items = "";
    // A footnote may hold another.
    for (const note of this.notes) {
      const mark = structure.footnotes.markOf(note)!;
      const marker = /^\d+$/.test(mark)
        ? { value: mark }
        : { style: `list-style-type:${cssString(`${mark} `)}` };
      const [start, end] = flagsAround(note, this.options);
      items += element("li", { id: this.idOf(note), ...marker }, start + this.children(note) + end);
    }
    const label = structure.root.part.cascade.words.say("Footnotes", languageOf(this.notes[0]));
    this.notes = [];
    return items && element("ol", { class: "tw-footnotes", "aria-label": label }, items);
  }

  private takeWaiting(): string {
    const { waiting } = this;
    this.waiting = "";
    return waiting;
  }

  private reviewMark(mark: Part): string {
    const rows = deletedRows(mark, this.options.judge);
    if (rows.length > 0) return rows.map((row) => this.part(row)).join("");
    const [author = "", comment] = ["author", "comment"].map((name) => mark.attribute(name));
    const kind = mark.tag.localName;
    if (kind.startsWith("insert")) this.inserter = kind === "insertStart" ? author : undefined;
    const note = comment
      ? element("span", { class: "tw-comment", role: "note" }, escapeHtml(`${author}: ${comment}`))
      : "";
    const deleted =
      kind === "delete"
        ? element("del", { title: author }, escapeHtml(deletedText(mark, this.options.judge)))
        : "";
    if (!holdsCells(mark.parent!)) return deleted + note;
    this.waiting += deleted + note;
    return "";
  }

  /** The editor keeps every space for the caret; here they collapse again. */
  classFor(style: ComputedStyle): string | undefined {
    if (this.classOfStyle.has(style)) return this.classOfStyle.get(style);
    const collapsing = style.css
      .replace("white-space:pre-wrap", "white-space:normal")
      .replace(/white-space:pre\b(?!-)/, "white-space:nowrap");
    const css = style.preservesSpace ? `${style.css};white-space:pre-wrap` : collapsing;
    if (css && !this.classes.has(css))
      this.classes.set(css, this.options.nameClass?.(css) ?? `s${this.classes.size.toString(36)}`);
    return this.classOfStyle.set(style, this.classes.get(css)).get(style);
  }
}

const interrupts = (child: Part | string): boolean =>
  typeof child !== "string" && !child.isReviewMark && child.style.display !== "none" && child.style.isBlock;

const numberOf = ({ number }: Division): string =>
  number && `${element("span", { class: "tw-number" }, escapeHtml(number))} `;
