/** Writes parts as HTML. Each distinct computed style becomes one class. */
import { cssWidths, Placer, type TableLayout, type TableVocabulary } from "../editing/index.ts";
import type { Verdict } from "../references/index.ts";
import type { ComputedStyle, ContentPart, Generated, GeneratedBox } from "../style/index.ts";
import { drawingUrl, isDrawing, isMath, mathHtml } from "./foreign.ts";
import { type Attributes, element, escapeHtml, isWebAddress, startTag } from "./html.ts";
import { imageUrlOf } from "./images.ts";
import type { Part } from "./part.ts";
import { htmlNameOf, isInHead, isListItem } from "./semantics.ts";
import type { Division, Structure } from "./structure.ts";

export interface RenderOptions {
  readonly structure: Structure;
  readonly tables: TableVocabulary | undefined;
  judge(part: Part): Verdict;
  hrefOf(target: Part): string;
  /** The `src` for a file of the project; undefined if it cannot be shown. */
  imageSource(url: string): string | undefined;
  /** Whether a division is written somewhere else, as on a page of its own. */
  isElsewhere(division: Division): boolean;
  /** HTML to follow a division's own content, before the divisions in it. */
  afterOpening(division: Division): string;
}

interface Grid {
  readonly layout: TableLayout;
  readonly placer: Placer;
}

export class Renderer {
  /** By declarations. */
  readonly classes = new Map<string, string>();
  private readonly classOfStyle = new Map<ComputedStyle, string | undefined>();
  private notes: Part[] = [];
  private grid: Grid | undefined;
  private isInLink = false;
  private inserter: string | undefined;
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
    const id = structure.idOf(part);
    if (isMath(part)) return element("span", { id }, mathHtml(part));
    if (isDrawing(part)) return startTag("img", { id, src: drawingUrl(part), alt: this.alternativeTo(part) });
    if (part.role === "footnote") return this.noteReference(part, true);
    const division = structure.divisions.get(part);
    if (division) return this.division(division);
    const target = part.composed.link && structure.targetOf(part.composed.link);
    if (target?.role === "footnote" && target.composed.source === part.composed.link!.element)
      return element("span", { id }, this.noteReference(target, false));
    const href = target ? this.options.hrefOf(target) : part.composed.link?.url;
    return href && (target || isWebAddress(href)) && !this.isInLink ? this.link(part, href) : this.box(part);
  }

  private link(part: Part, href: string): string {
    const name = htmlNameOf(part);
    this.isInLink = true;
    const html =
      name === "span"
        ? this.box(part, "a", { href })
        : this.box(part, name, {}, (content) => element("a", { href }, content));
    this.isInLink = false;
    return html;
  }

  private box(
    part: Part,
    name = this.nameOf(part),
    own: Attributes = {},
    enclose = (content: string): string => content,
  ): string {
    const generated = part.cascade.generated(part, part.style);
    const outerGrid = this.grid;
    const { lead, spans } = this.enterGrid(part, name);
    const flags = this.options.judge(part).flags;
    const flagged = flags.flatMap(({ color, background }) => [
      color && `color:${color}`,
      background && `background:${background}`,
    ]);
    const attributes = {
      id: this.options.structure.idOf(part),
      class: this.classFor(part.style),
      style:
        [generated.inlineCss, ...flagged.filter((each) => /^[\w:#]+$/.test(each ?? ""))]
          .filter(Boolean)
          .join(";") || undefined,
      lang: part.attribute("xml:lang"),
      dir: /^(ltr|rtl)$/.exec(part.attribute("dir") ?? "")?.[0],
      ...spans,
      ...own,
    };
    const [before, after] = this.generatedAround(part, generated);
    let html: string;
    if (name === "ul" || name === "ol") {
      // Only items may stand in a list, so its title and introduction go before it.
      const first = Math.max(part.children.findIndex(isListItem), 0);
      const opening = before + this.children(part, part.children.slice(0, first));
      const items = element(name, { class: "tw-items" }, this.children(part, part.children.slice(first)));
      html = element("div", attributes, opening + items + after);
    } else {
      const columns = name === "table" ? this.columns() : "";
      html = element(name, attributes, columns + enclose(before + this.children(part) + after));
    }
    this.grid = outerGrid;
    return lead + html;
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
    let html = "";
    for (const child of children)
      html += typeof child === "string" ? this.text(child, parent) : this.child(child);
    return html;
  }

  private child(part: Part): string {
    const division = part.role === "title" ? this.options.structure.divisionOf(part) : undefined;
    if (division?.titlePart !== part) return this.part(part);
    return this.box(part, this.headingName(division.depth), {}, (title) => numberOf(division) + title);
  }

  private text(text: string, { style }: Part): string {
    const html = escapeHtml(style.preservesSpace ? text : text.replace(/[ \t\r\n]+/g, " "));
    return this.inserter === undefined || !html.trim()
      ? html
      : element("ins", { title: this.inserter }, html);
  }

  private division(division: Division): string {
    const { part, depth, titlePart, title, isMajor } = division;
    const { structure, isElsewhere, afterOpening } = this.options;
    if (depth > this.topDepth && isElsewhere(division)) return "";
    const first = part.children.indexOf(division.children[0]?.part ?? "");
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
    const generated = part.cascade.generated(part, part.style);
    const [before, after] = this.generatedAround(part, generated);
    let opening = before + heading + this.children(part, own);
    if (division.children[0]?.isSplit) opening += this.footnotes();
    if (depth === 0 && structure.isBook) opening = element("header", { class: "tw-title-page" }, opening);
    const body = opening + afterOpening(division) + this.children(part, rest) + after;
    const kind = isMajor && structure.isBook ? `tw-major tw-${part.role}` : undefined;
    const attributes = {
      id: structure.idOf(part),
      class: [this.classFor(part.style), kind].filter(Boolean).join(" "),
      lang: part.attribute("xml:lang"),
    };
    return element("section", attributes, body + (division.isSplit ? this.footnotes() : ""));
  }

  private generatedAround(part: Part, generated: Generated): [before: string, after: string] {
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
    return [
      boxes([...generated.outerBefore, generated.before]) + own,
      boxes([generated.after, ...generated.outerAfter]),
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
    const [src, alt] = [url && this.options.imageSource(url), this.alternativeTo(part)];
    const height = content.find((each) => each.kind === "image")?.height;
    if (src) return startTag("img", { src, alt, style: height && `height:${height};width:auto` });
    const href = isWebAddress(written) && !this.isInLink ? written : undefined;
    return element(
      href ? "a" : "span",
      { href, class: "tw-absent" },
      escapeHtml(alt || written.replace(/.*\//, "")),
    );
  }

  /** The nearest text with the role `alt`: in the image, or beside it in what holds it. */
  private alternativeTo(image: Part): string {
    for (const holder of [image, image.parent, image.parent?.parent]) {
      const alt = [...(holder?.childElements() ?? [])].find(({ role }) => role === "alt");
      if (alt) return alt.text();
    }
    return image.attribute("alt") ?? "";
  }

  /** `lead` is the empty cells that must stand before a cell. */
  private enterGrid(part: Part, name: string): { lead: string; spans: Attributes } {
    if (name === "table") {
      const layout = this.options.tables?.modelOf(part)?.layout(part);
      this.grid = layout && { layout, placer: new Placer() };
    }
    const { grid } = this;
    if (/^t(head|body|foot)$/.test(name)) grid?.placer.startGroup();
    if (name === "tr") grid?.placer.startRow();
    if (!grid || (name !== "td" && name !== "th")) return { lead: "", spans: {} };
    const { skipped, colspan, rowspan } = grid.placer.place(grid.layout.cell(part));
    const spans = {
      colspan: colspan > 1 ? colspan : undefined,
      rowspan: rowspan > 1 ? (rowspan === Infinity ? 0 : rowspan) : undefined,
      scope: isInHead(part.parent!) ? "col" : undefined,
    };
    return { lead: "<td></td>".repeat(skipped), spans };
  }

  private columns(): string {
    const columns = cssWidths(this.grid?.layout.widths ?? []).map((width) =>
      startTag("col", { style: width && `width:${width}` }),
    );
    return columns.length > 0 ? element("colgroup", {}, columns.join("")) : "";
  }

  private noteReference(note: Part, isItself: boolean): string {
    const { structure, hrefOf } = this.options;
    if (isItself) this.notes.push(note);
    const number = String(structure.footnoteNumbers.get(note));
    return element(
      "sup",
      { class: "tw-note-reference" },
      this.isInLink ? number : element("a", { href: hrefOf(note), role: "doc-noteref" }, number),
    );
  }

  /** Those met since the last call. */
  private footnotes(): string {
    const { structure } = this.options;
    let items = "";
    // A footnote may hold another.
    for (const note of this.notes)
      items += element(
        "li",
        { id: structure.idOf(note), value: structure.footnoteNumbers.get(note) },
        this.children(note),
      );
    this.notes = [];
    return items && element("ol", { class: "tw-footnotes", "aria-label": "Footnotes" }, items);
  }

  private reviewMark(mark: Part): string {
    const [author = "", comment, content = ""] = ["author", "comment", "content"].map((name) =>
      mark.attribute(name),
    );
    const kind = mark.tag.localName;
    if (kind.startsWith("insert")) this.inserter = kind === "insertStart" ? author : undefined;
    // Deleted content is XML, whose text is escaped as HTML's is.
    const deleted = content
      .replace(/<[^>]*>/g, " ")
      .replace(/[<>]/g, "")
      .replace(/\s+/g, " ");
    const note = comment
      ? element("span", { class: "tw-comment", role: "note" }, escapeHtml(`${author}: ${comment}`))
      : "";
    return (kind === "delete" ? element("del", { title: author }, deleted) : "") + note;
  }

  /** The editor keeps every space for the caret; here they collapse again. */
  classFor(style: ComputedStyle): string | undefined {
    if (this.classOfStyle.has(style)) return this.classOfStyle.get(style);
    const collapsing = style.css
      .replace("white-space:pre-wrap", "white-space:normal")
      .replace(/white-space:pre\b(?!-)/, "white-space:nowrap");
    const css = style.preservesSpace ? `${style.css};white-space:pre-wrap` : collapsing;
    if (css && !this.classes.has(css)) this.classes.set(css, `s${this.classes.size.toString(36)}`);
    return this.classOfStyle.set(style, this.classes.get(css)).get(style);
  }
}

const numberOf = ({ number }: Division): string =>
  number && `${element("span", { class: "tw-number" }, number)} `;
