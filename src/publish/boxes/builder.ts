/** Makes the boxes of the parts. It is to paper what the renderer is to HTML. */
import { cached, fileNameOf } from "../../base/index.ts";
import { cssWidths, Placer, type TableLayout } from "../../features/tables/index.ts";
import type { ComputedStyle, ContentPart, Generated, GeneratedBox } from "../../style/index.ts";
import { type Addresses, addresses, type Attachment, attachmentIn } from "../attachments.ts";
import { deletedRows, overDeletedRows } from "../deleted-rows.ts";
import type { Edition } from "../edition.ts";
import { flagCss, flagsAt, holdsCells } from "../flags.ts";
import { isDrawing, isMath } from "../foreign.ts";
import { isWebAddress } from "../html.ts";
import { alternativeTo, imageUrlOf } from "../images.ts";
import { isFootnote, type Part } from "../part.ts";
import { revisionOf } from "../review-marks.ts";
import { htmlNameOf, languageOf, ownLanguageOf } from "../semantics.ts";
import type { Division } from "../structure.ts";
import { nameIn } from "../titles.ts";
import { Box, type Field } from "./box.ts";
import { Matter } from "./matter.ts";
import { ReviewState } from "./review-state.ts";

/** The `-tw-` properties that only paper knows. */
const SETTINGS =
  "anchor link caption list-of metadata running pages page-number field amount page-reference".split(" ");
const SIZING = /(?:^|;)(?:max-)?(?:width|height|zoom):[^;]*/g;

export const isHtml = ({ tag }: Part): boolean =>
  tag.namespace === "http://www.w3.org/1999/xhtml" || (tag.namespace === "" && tag.localName === "html");

export class Builder {
  readonly authors: string[] = [];
  readonly matter: Matter;
  /** The box of the root element. */
  root!: Box;
  private readonly review: ReviewState;
  private readonly addresses: Addresses;
  private readonly isOfHtml: boolean;
  private readonly looks = new Map<ComputedStyle, { css: string; hasSettings: boolean }>();
  private readonly drawings = new Map<string, Attachment | undefined>();
  private grid: { layout: TableLayout | undefined; placer: Placer } | undefined;
  private isInLink = false;
  /** A title is being repeated, as in the contents, without its ids, links and footnotes. */
  private isEchoing = false;

  constructor(private readonly edition: Edition) {
    this.addresses = addresses(edition.attachments, ({ name }) => name, true, "A PDF or Word file");
    this.review = new ReviewState(edition);
    this.isOfHtml = isHtml(edition.structure.root.part);
    this.matter = new Matter(edition, (into, title) => {
      this.isEchoing = true;
      this.addChildren(into, title);
      this.isEchoing = false;
    });
  }

  /** Pauses after each division. */
  *build(main: Box): Generator<void> {
    yield* this.addDivision(main, this.edition.structure.root);
    this.review.finish(this.root);
    this.matter.finish(this.root);
  }

  private *addDivision(parent: Box, division: Division): Generator<void> {
    const { part, depth, titlePart, title, isMajor } = division;
    const { structure, theme } = this.edition;
    if (division.isSplit) this.review.reset();
    const { generated } = part;
    const startsPage = isMajor && structure.isBook;
    const box = this.open(
      parent,
      part,
      "section",
      generated,
      startsPage ? `tw-major tw-${part.role}` : "",
    ).with({ division });
    if (startsPage) box.css += ";margin-top:0";
    if (depth === 0) this.root = box;
    this.matter.enter(box, division);
    let into = depth === 0 && structure.isBook ? this.matter.addTitlePage(box) : box;
    if (depth === 0 && theme.logo)
      into.add("p", "tw-logo").add("img").showing({ kind: "image", file: theme.logo, alt: "" });
    this.addBefore(into, part, generated);
    if (!titlePart && title)
      this.asHeading(into.add(headingName(depth), "tw-made-title"), division).children.push(title);
    for (const child of part.children) {
      const inner = typeof child === "string" ? undefined : structure.divisions.get(child);
      if (into !== box && (inner || (typeof child !== "string" && this.matter.isPlace(child)))) {
        into = box;
        this.matter.addFront(box);
      }
      if (inner) yield* this.addDivision(into, inner);
      else this.addChild(into, child, part);
    }
    if (into !== box) this.matter.addFront(box);
    this.addAfter(box, part, generated);
    yield;
  }

  private asHeading(box: Box, { depth, number }: Division): Box {
    if (number) box.add("span", "tw-number", number).parent!.children.push(" ");
    return box.with({ level: depth });
  }

  private addChildren(box: Box, part: Part): void {
    for (const child of part.children) this.addChild(box, child, part);
  }

  private addChild(box: Box, child: Part | string, parent: Part): void {
    if (typeof child !== "string") this.addPart(box, child);
    else
      this.addText(box, parent.style.preservesSpace ? child : child.replace(/[ \t\r\n]{2,}|[\t\r\n]/g, " "));
  }

  private addText(box: Box, text: string): void {
    (this.isEchoing ? box : this.review.holderOf(box, text)).children.push(text);
  }

  private addPart(parent: Box, part: Part): void {
    const { structure, drawings } = this.edition;
    if (part.isReviewMark) return this.isEchoing ? undefined : this.addReviewMark(parent, part);
    const { display } = part.style;
    if (display === "none" || display.startsWith("table-column")) {
      if (this.matter.isPlace(part)) this.matter.addPlace(parent, part);
      if (part.role === "index-term" && !this.isEchoing) this.matter.noteTerm(parent, part);
      if (this.edition.showsReview && !this.isEchoing) this.review.pass(part);
      return;
    }
    const omitted = part.setting("omitted");
    if (omitted) part.omit(omitted);
    if (isFootnote(part)) return part.role === "footnote" ? this.addNoteCall(parent, part, true) : undefined;
    const division = structure.divisions.get(part);
    if (division) return void [...this.addDivision(parent, division)];
    const { generated } = part;
    if (isMath(part)) {
      const box = this.open(parent, part, "span", generated);
      if (part.attribute("display") === "block")
        box.css += ";display:block;text-align:center;margin-block:8px";
      return void box.add("math").showing({
        kind: "math",
        root: part,
        alt: part.attribute("alttext") ?? (alternativeTo(part) || part.text()),
      });
    }
    if (isDrawing(part))
      return this.addImage(this.open(parent, part, "span", generated), part, drawings.get(part)!);
    const note = structure.footnotes.linkedFrom(part);
    if (note) return this.addNoteCall(parent, note, structure.footnotes.callerOf(note) === part);
    this.addElement(parent, part, generated);
  }

  private addReviewMark(parent: Box, mark: Part): void {
    const rows = deletedRows(mark, this.edition.judge);
    if (rows.length === 0) this.review.add(parent, mark);
    for (const row of rows) {
      this.addPart(parent, row);
      parent.lastChild!.with({ deleted: revisionOf(mark) });
    }
  }

  private addElement(parent: Box, part: Part, generated: Generated): void {
    const { role } = part;
    const division =
      role === "title" || role === "heading" ? this.edition.structure.divisionOf(part) : undefined;
    const isTitle = division?.titlePart === part;
    const level = isTitle ? division.depth : role === "heading" ? division!.depth + 1 : undefined;
    const link = this.isInLink || this.isEchoing ? undefined : this.destinationOf(part);
    const plainName =
      level !== undefined ? headingName(level) : this.isOfHtml ? part.tag.localName : htmlNameOf(part);
    const classes = role === "info" || role === "head-row" ? `tw-${role}` : "";
    const box = this.open(parent, part, link && plainName === "span" ? "a" : plainName, generated, classes);
    const [outerGrid, wasInLink, inserted] = [this.grid, this.isInLink, this.review.insertion];
    box.link = link;
    this.isInLink ||= !!link;
    this.enterGrid(box, part);
    if (isTitle) this.asHeading(box, division);
    else if (/^h[1-6]$/.test(box.name)) box.with({ level: level ?? Number(box.name[1]) });
    const ordinal = /.*list-item (-?\d+)/.exec(generated.inlineCss)?.[1];
    if (ordinal) box.with({ ordinal: Number(ordinal) });
    const { hasSettings } = this.lookOf(part.style);
    const field = hasSettings ? fieldOf(part) : undefined;
    this.addBefore(box, part, generated);
    if (field) box.add("span").showing(field);
    else if (hasSettings && part.setting("list-of")) this.matter.addList(box, part.setting("list-of")!);
    else this.addChildren(box, part);
    this.addAfter(box, part, generated);
    [this.grid, this.isInLink] = [outerGrid, wasInLink];
    const { insertion } = this.review;
    if (insertion && part.style.isBlock && (inserted || part.style.display !== "table-row"))
      box.with({ inserted: insertion });
    if (hasSettings && link?.[0] === "#" && part.setting("page-reference") === "true")
      this.matter.addPageReference(box, link.slice(1));
  }

  private lookOf(style: ComputedStyle): { css: string; hasSettings: boolean } {
    const { cascade } = this.edition.structure.root.part;
    return cached(this.looks, style, () => ({
      css: `display:${style.display};${style.css}`,
      hasSettings: SETTINGS.some((name) => cascade.valueOf(style, `-tw-${name}`) !== undefined),
    }));
  }

  /** The box of a part, with nothing in it yet. */
  private open(parent: Box, part: Part, name: string, { inlineCss }: Generated, classes = ""): Box {
    const { css, hasSettings } = this.lookOf(part.style);
    const slot = hasSettings ? part.setting("running") : undefined;
    const isRunning = slot === "header" || slot === "footer";
    const box = isRunning ? new Box(parent, name, classes).with({ slot }) : parent.add(name, classes);
    if (isRunning) parent.with({ running: [...(parent.traits.running ?? []), box] });
    box.part = part;
    box.css = css;
    box.inlineCss = inlineCss && inlineCss.replace(/counter-set[^;]*/, "");
    for (const { changebar, ...flag } of this.edition.judge(part).flags) {
      const bar =
        changebar === undefined
          ? []
          : [`--tw-change-bar:${/(?:^|color:\s*)(#?\w+)\s*(?:;|$)/.exec(changebar)?.[1] ?? "black"}`];
      box.inlineCss += `;${[...flagCss(flag), ...bar].join(";")}`;
    }
    box.language = ownLanguageOf(part) || undefined;
    box.preservesSpace = part.style.preservesSpace;
    if (this.isEchoing) return box;
    box.id = this.edition.structure.idOf(part);
    if (hasSettings) this.applySettings(box, part);
    return box;
  }

  private applySettings(box: Box, part: Part): void {
    const [anchor, caption, pages, amount] = ["anchor", "caption", "pages", "amount"].map((name) =>
      part.setting(name),
    );
    const start = parseInt(part.setting("page-number") ?? "");
    if (anchor) box.id ??= `id:${anchor}`;
    if (caption) this.matter.noteCaption(box.with({ caption }));
    if (pages) box.with({ pages });
    if (start >= 0) box.with({ numbering: { start, style: part.setting("page-style") ?? "decimal" } });
    if (part.setting("metadata") === "author") this.authors.push(nameIn(part));
    for (const written of amount?.match(/\S+/g) ?? []) {
      const [, total = "", value] = /^(?:(.*)=)?(-?(?:\d+\.?\d*|\.\d+))?$/.exec(written) ?? [];
      if (value) box.with({ amounts: [...(box.traits.amounts ?? []), [total, value]] });
      else if (!total)
        part.omit(
          `"${written}" is left out of the page's total, since it is not a plain number such as -1234.50.`,
        );
    }
  }

  private destinationOf(part: Part): string | undefined {
    const { structure } = this.edition;
    const { link } = part.composed;
    const target = link && structure.targetOf(link);
    if (link) return target ? `#${structure.idOf(target)}` : this.addresses.addressOf(part);
    const written = this.lookOf(part.style).hasSettings ? part.setting("link") : undefined;
    if (!written) return undefined;
    if (written[0] === "#" || isWebAddress(written)) return written.replace(/^#/, "#id:");
    return void part.omit(
      `The link to "${written}" leads nowhere on paper. Give a whole address on the web.`,
    );
  }

  private enterGrid(box: Box, part: Part): void {
    const { display } = part.style;
    const { grid } = this;
    if (grid && display === "table-cell") {
      const asked = grid.layout?.cell(part) ?? { colspan: 1, rowspan: 1 };
      const place = grid.placer.place(overDeletedRows(asked, part, this.edition.judge));
      box.inlineCss = `${grid.layout?.styleOf?.(part, place) ?? ""};${box.inlineCss}`;
      box.with({ place });
    } else if (display === "table-row") grid?.placer.startRow();
    else if (/^table-.*-group$/.test(display)) grid?.placer.startGroup();
    // A cell may hold the rows of a table of its own.
    if (
      /^(inline-)?table$/.test(display) ||
      (display === "table-cell" && part.lastChild && /^table-row/.test(part.lastChild.style.display))
    ) {
      const layout = this.edition.tables?.modelOf(part)?.layout(part);
      this.grid = { layout, placer: new Placer() };
      box.with({ columnWidths: cssWidths(layout?.widths ?? []) });
    }
  }

  private addBefore(box: Box, part: Part, generated: Generated): void {
    this.addFlags(box, part, "previousSibling");
    for (const each of generated.outerBefore) this.addGenerated(box, part, each, "tw-label");
    if (generated.before) this.addGenerated(box, part, generated.before, "tw-label");
    const keyed = part.composed.image;
    if (keyed)
      this.addImage(box, part, keyed.url, keyed.isExternal ? undefined : keyed.url, generated.content);
    else this.addContent(box, part, generated.content);
  }

  private addAfter(box: Box, part: Part, generated: Generated): void {
    if (generated.after) this.addGenerated(box, part, generated.after);
    for (const each of generated.outerAfter) this.addGenerated(box, part, each);
    this.addFlags(box, part, "nextSibling");
  }

  private addGenerated(parent: Box, part: Part, { style, parts }: GeneratedBox, classes = ""): void {
    const box = parent.add("span", classes);
    box.css = style.css;
    box.preservesSpace = style.preservesSpace;
    this.addContent(box, part, parts);
  }

  private addContent(box: Box, part: Part, parts: readonly ContentPart[]): void {
    for (const each of parts) {
      if (each.kind === "image") this.addImage(box, part, each.href, imageUrlOf(part, each), [each]);
      else if (each.kind === "text")
        this.addText(each.css ? Object.assign(box.add("span"), { inlineCss: each.css }) : box, each.text);
      else if (each.kind === "control" && each.control.edit?.startsWith("@"))
        this.addText(box, part.attribute(each.control.edit.slice(1)) ?? "");
    }
  }

  /** The size that `holder` was given is meant for the image. One on the web becomes a link. */
  private addImage(
    holder: Box,
    part: Part,
    written: string,
    url?: string,
    content: readonly ContentPart[] = [],
  ): void {
    const alt = alternativeTo(part);
    const file = written.startsWith("data:")
      ? cached(this.drawings, written, () => attachmentIn(written))
      : this.fileAt(url);
    if (!file) {
      if (written.startsWith("data:")) part.omit("An image is left out, since its data: URL cannot be read.");
      const isOnWeb = isWebAddress(written);
      holder.add("span", "tw-absent", alt || (isOnWeb ? fileNameOf(written) : "")).link =
        isOnWeb && !this.isInLink ? written : undefined;
      return;
    }
    const image = holder
      .add("img")
      .showing({ kind: "image", file, alt })
      .with({ inserted: this.review.insertion });
    const height = content.find((each) => each.kind === "image")?.height;
    const sizing = `${holder.css};${holder.inlineCss}`.match(SIZING) ?? [];
    image.inlineCss = `vertical-align:middle${sizing.join(";").replace(/^(?=.)/, ";")}${height ? `;height:${height}` : ""}`;
    [holder.css, holder.inlineCss] = [holder.css.replace(SIZING, ""), holder.inlineCss.replace(SIZING, "")];
    if (/margin-(left|inline):auto/.test(holder.css))
      holder.css += `;text-align:${/margin-left:auto/.test(holder.css) ? "right" : "center"}`;
  }

  private fileAt(url: string | undefined): Attachment | undefined {
    return url && this.addresses.imageSource(url) ? this.edition.attachments.at(url) : undefined;
  }

  private addFlags(box: Box, part: Part, beyond: "previousSibling" | "nextSibling"): void {
    const isStart = beyond === "previousSibling";
    for (const flag of holdsCells(part) ? [] : flagsAt(part, beyond, this.edition)) {
      const [text = "", file] = isStart
        ? [flag.startText, this.fileAt(flag.startImage)]
        : [flag.endText, this.fileAt(flag.endImage)];
      if (!text && !file) continue;
      box.children.push(" ");
      if (file) box.add("img").showing({ kind: "image", file, alt: text });
      else box.add("span", "tw-flag", text);
      box.children.push(" ");
    }
  }

  private addNoteCall(parent: Box, part: Part, bringsIt: boolean): void {
    if (this.isEchoing) return;
    const { structure } = this.edition;
    const [mark, id] = [structure.footnotes.markOf(part) ?? "", structure.idOf(part)];
    if (bringsIt && parent.closest(({ traits }) => traits.slot))
      return part.omit("A footnote in a header or a footer is left out.");
    const call = parent.add("sup", "tw-note-reference", mark);
    call.link = `#${id}`;
    if (!bringsIt) return;
    // It looks the same wherever it is called.
    const note = Object.assign(new Box(this.root, "div", "tw-footnote"), {
      part,
      id,
      language: languageOf(part),
    });
    const marker = new Box(note, "span", "tw-marker");
    marker.children.push(mark);
    call.with({ note: note.with({ marker }), inserted: this.review.insertion });
    const wasInLink = this.isInLink;
    this.isInLink = false;
    this.addFlags(note, part, "previousSibling");
    this.addChildren(note, part);
    this.addFlags(note, part, "nextSibling");
    this.isInLink = wasInLink;
  }
}

const headingName = (depth: number): string => `h${Math.min(depth + 1, 6)}`;

function fieldOf(part: Part): Field | undefined {
  const kind = part.setting("field") ?? "";
  if (kind === "page" || kind === "pages") return { kind };
  const isTotal = kind === "page-total" || kind === "brought-forward" || kind === "carried-forward";
  return isTotal ? { kind, total: part.setting("total") ?? "" } : undefined;
}
