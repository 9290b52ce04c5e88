/**
 * One run of paragraphs and tables: the body, a cell, a footnote or a header. Word has no boxes within boxes, so each
 * paragraph gets the indents of all the blocks around it, and the border and shading of the nearest that has any.
 */
import { Box, contentOf, type Item, type Paragraph, pointsIn } from "../boxes/index.ts";
import { FIELD_END, fieldStart, shading, twips, val, w } from "./markup.ts";
import { LIST_HANG } from "./numbering.ts";
import type { Relationships } from "./package.ts";
import { Runs } from "./runs.ts";
import { sequenceName, type Shared } from "./shared.ts";
import { borderOf, type Format, type ParagraphStyle, paragraphStyleName } from "./styles.ts";
import { tableOf } from "./tables.ts";

/** Where the text of a block stands, in points from the edges at which its lines start and end. */
export interface Setting {
  readonly start: number;
  readonly end: number;
  readonly frame?: Box;
  /** Where the text of the frame itself starts. */
  readonly frameStart?: number;
}

export interface Room {
  readonly width: number;
  readonly height: number;
}

/** It is spelt last, when it is known what its style has. */
export interface WrittenParagraph {
  readonly style?: ParagraphStyle;
  readonly format: Format;
  readonly numbering?: string;
  readonly frame?: Box;
  runs: string;
  /** The properties of its end: a tracked change, and the section that ends with it. */
  ending: string;
  startsPage?: boolean;
  /** In twips. Only one before a table has any. */
  after?: number;
}

export const PLAIN_PARAGRAPH: Format = {
  keepNext: val("keepNext", 0),
  border: w("pBdr", {}, ["top", "left", "bottom", "right"].map((side) => val(side, "nil")).join("")),
  shading: shading(undefined),
  tabs: "",
  hyphens: val("suppressAutoHyphens", 0),
  bidi: val("bidi", 0),
  spacing: w("spacing", { before: 0, after: 0, line: 240, lineRule: "auto" }),
  indent: w("ind", { left: 0, right: 0, firstLine: 0 }),
  alignment: val("jc", "left"),
  outline: val("outlineLvl", 9),
};

/** What Word calls a single line, for each point of size. */
const SINGLE_SPACING = 1.17;

export class Story {
  readonly content: (WrittenParagraph | (() => string))[] = [];
  /** Runs that wait for the next paragraph. */
  waiting = "";
  protected gap = 0;
  protected startsPage = false;
  private marked: { readonly item: Box; readonly indent: number } | undefined;

  constructor(
    readonly shared: Shared,
    readonly relationships: Relationships,
    public room: Room,
  ) {}

  /** A story for a cell, a footnote or a header. */
  inner(room: Room, relationships: Relationships): Story {
    return new Story(this.shared, relationships, room);
  }

  /** Only the body heeds these. */
  protected enter?(box: Box): void;
  protected leave?(box: Box): void;

  /** Pauses after each division. */
  *block(box: Box, outer: Setting = { start: 0, end: 0 }): Generator<void> {
    const { style, traits } = box;
    const { width } = this.room;
    this.enter?.(box);
    const [start, end] = (style.isRtl ? [1, 3] : [3, 1]).map(
      (side) => pointsIn(style.margin[side], width) + (traits.grid ? 0 : style.inset(side, width)),
    ) as [number, number];
    const isFrame = style.isDecorated && !traits.grid && !traits.division && !!box.part;
    const setting = {
      ...outer,
      start: outer.start + start,
      end: box.is("tw-entry") ? 0 : outer.end + end,
      ...(isFrame && { frame: box, frameStart: outer.start + start }),
    };
    this.gap =
      Math.max(this.gap, pointsIn(style.margin[0], width)) +
      (isFrame ? style.inset(0, width) / 2 : style.inset(0, width));
    if (traits.marker && !box.is("tw-footnote")) {
      this.showMarker();
      this.marked = { item: box, indent: setting.start };
    }
    const field = this.fieldOf(box);
    if (field) this.waiting += fieldStart(field);
    const count = this.content.length;
    yield* this.inside(box, setting);
    if (this.marked?.item === box) this.showMarker();
    if (style.isDecorated && !traits.grid && this.content.length === count)
      this.paragraph({ block: box, items: [], isEmpty: false }, setting);
    if (field) this.last().runs += FIELD_END;
    this.gap = Math.max(
      this.gap,
      pointsIn(style.margin[2], width) + (isFrame ? style.inset(2, width) / 2 : style.inset(2, width)),
    );
    this.leave?.(box);
    if (traits.division) yield;
  }

  *inside(box: Box, setting: Setting = { start: 0, end: 0 }): Generator<void> {
    this.waiting += this.shared.marksOf(box);
    const content = contentOf(box, true);
    for (const each of content) {
      if (each instanceof Box) yield* this.block(each, setting);
      else if (each.items.some(shows))
        this.paragraph(each, setting, each === content.at(-1), content.length > 1);
      else
        for (const item of each.items)
          if (item.kind === "open") this.waiting += this.shared.marksOf(item.box);
    }
    if (!box.traits.grid) return;
    this.showMarker();
    const before = this.content.at(-1);
    // Two tables with nothing between them would be one.
    if (before || this.startsPage)
      Object.assign(this.startsPage ? this.addEmpty() : this.last(), { after: twips(this.gap) });
    this.gap = 0;
    this.content.push(tableOf(box, setting, this));
  }

  /** Those that Word can make anew. Their present entries are ours. */
  private fieldOf(box: Box): string | undefined {
    const { caption } = box.traits;
    if (!box.firstChild) return undefined;
    if (box.is("tw-index")) return 'INDEX \\h "A" \\c "2"';
    if (!box.is("tw-entries")) return undefined;
    const deepest = box.children.reduce(
      (most, entry) => Math.max(most, (entry as Box).traits.ordinal ?? 1),
      1,
    );
    return caption
      ? `TOC \\h \\z \\c "${sequenceName(caption)}"`
      : `TOC \\o "1-${Math.min(deepest, 9)}" \\h \\z`;
  }

  /** An empty one is added where the story ends in a table, or has nothing yet. */
  last(): WrittenParagraph {
    const last = this.content.at(-1);
    return typeof last === "object" ? last : this.addEmpty();
  }

  private addEmpty(): WrittenParagraph {
    const empty = {
      format: { spacing: w("spacing", { before: 0, after: 0, line: 20, lineRule: "exact" }) },
      runs: "",
      ending: "",
      startsPage: this.startsPage,
    };
    this.startsPage = false;
    this.content.push(empty);
    return empty;
  }

  private showMarker(): void {
    if (this.marked)
      this.paragraph(
        { block: this.marked.item, items: [], isEmpty: false },
        { start: this.marked.indent, end: 0 },
      );
  }

  /** `name` is that of its style, where the box does not tell. */
  paragraph(
    { block, items }: Paragraph,
    setting: Setting,
    isLast = true,
    hasSiblings = false,
    name?: string,
  ): void {
    const { shared, marked, room } = this;
    const { numbering, styles } = shared;
    const heading =
      block.traits.level === undefined ? items.find(({ box }) => box.traits.level !== undefined)?.box : block;
    const division = heading?.firstChild?.is("tw-number")
      ? heading.closest(({ traits }) => traits.division)!.traits.division
      : undefined;
    const isItem = marked && marked.item.traits.ordinal !== undefined;
    const [listed, listStyle] = isItem ? numbering.item(marked.item, marked.indent) : [];
    const hang = marked
      ? setting.start - marked.indent + LIST_HANG
      : -pointsIn(block.style.indent, room.width);
    const format = this.formatOf(heading ?? block, items, setting, hang, !!name);
    const style = styles.paragraph(
      name ?? paragraphStyleName(heading ?? block, setting.frame, listStyle, setting.start > 0),
      heading ?? block,
      format,
    );
    const label: Item[] =
      marked && !isItem
        ? [{ kind: "text", box: marked.item.traits.marker!, text: `${marked.item.traits.marker!.text}\t` }]
        : [];
    // Word writes the number, and the space after it.
    const own = division ? items.filter(({ box }) => box !== heading!.firstChild) : items;
    const first = own.find(({ kind }) => kind === "text");
    if (division && first) first.text = first.text.trimStart();
    const width = Math.max(room.width - setting.start - setting.end, 1);
    const runs =
      this.waiting +
      new Runs(shared, this.relationships, style, { width, height: room.height * 0.8 }).of([
        ...label,
        ...own,
      ]);
    const shown = items.filter(shows);
    const deleted =
      hasSiblings && shown.every(({ box }) => box.traits.deleted) ? shown[0]?.box.traits.deleted : undefined;
    const change = deleted ?? (isLast ? block.traits.inserted : undefined);
    const ending = change ? w("rPr", {}, w(deleted ? "del" : "ins", shared.stampOf(change))) : "";
    this.partFrames(setting.frame);
    this.content.push({
      style,
      frame: setting.frame,
      format,
      numbering: division ? numbering.heading(division) : listed,
      runs,
      ending,
      startsPage: this.startsPage,
    });
    [this.waiting, this.gap, this.marked, this.startsPage] = ["", 0, undefined, false];
  }

  /** Word draws one box around paragraphs that have the same borders, so two notes in a row would be one. */
  private partFrames(frame: Box | undefined): void {
    const last = this.content.at(-1);
    const earlier = typeof last === "object" && !this.startsPage ? last.frame : undefined;
    const holds = (outer: Box, inner: Box): boolean => !!inner.closest((box) => box === outer);
    if (frame && earlier && !holds(frame, earlier) && !holds(earlier, frame)) this.addEmpty();
  }

  private formatOf(
    block: Box,
    items: readonly Item[],
    { start, end, frame, frameStart = 0 }: Setting,
    hang: number,
    hasThirds: boolean,
  ): Format {
    const { style, traits } = block;
    const { width } = this.room;
    const isKept =
      block.closest(
        (box) => (box === block || box.is("tw-info")) && box.style.word("break-after")?.startsWith("avoid"),
      ) || /[:：]$/.test(items.findLast(({ kind }) => kind === "text")?.text ?? "");
    const sides =
      frame &&
      (
        [
          ["top", 0],
          ["left", 3],
          ["bottom", 2],
          ["right", 1],
        ] as const
      ).map(([name, side]) => {
        const { border, background, padding, isRtl } = frame.style;
        // Only a border can hold shading away from the text. An indented paragraph's reaches back to the frame's.
        const line =
          border[side].width === 0 && background
            ? { width: 0.25, style: "solid", color: background }
            : border[side];
        const reach = side === (isRtl ? 1 : 3) ? Math.max(start - Math.max(hang, 0) - frameStart, 0) : 0;
        return borderOf(name, line, pointsIn(padding[side], width) + reach);
      });
    const tab = (kind: string, at: number, leader?: string): string =>
      w("tab", { val: kind, leader, pos: twips(at) });
    const tabs = hasThirds
      ? tab("center", width / 2) + tab("right", width)
      : block.is("tw-entry")
        ? tab("right", width, "dot")
        : "";
    const { alignment } = style;
    return {
      keepNext: val("keepNext", Number(!!isKept)),
      border: sides ? w("pBdr", {}, sides.join("")) : PLAIN_PARAGRAPH.border!,
      shading: shading(frame?.style.background),
      tabs: tabs && w("tabs", {}, tabs),
      hyphens: val("suppressAutoHyphens", Number(style.word("hyphens") !== "auto" || style.isMonospaced)),
      bidi: val("bidi", Number(style.isRtl)),
      spacing: w("spacing", {
        before: twips(Math.max(this.gap, 0)),
        after: 0,
        line: Math.round((240 * Math.max(style.lineHeight / style.size, 1)) / SINGLE_SPACING),
        lineRule: "auto",
      }),
      indent: w("ind", {
        left: twips(start),
        right: twips(end),
        ...(hang > 0 ? { hanging: twips(hang) } : { firstLine: twips(-hang) }),
      }),
      // To Word, left is where lines start.
      alignment: val(
        "jc",
        alignment === "justify"
          ? "both"
          : alignment === "center"
            ? "center"
            : (alignment === "left") === style.isRtl
              ? "right"
              : "left",
      ),
      outline: val(
        "outlineLvl",
        traits.level && !block.parent!.is("tw-contents") ? Math.min(traits.level, 9) - 1 : 9,
      ),
    };
  }

  /** Call it when nothing more is to be added. A story ends with a paragraph. */
  finish(): this {
    this.last().runs += this.waiting;
    this.waiting = "";
    return this;
  }

  toString(): string {
    return this.content.map((each) => (typeof each === "function" ? each() : this.spelt(each))).join("");
  }

  private spelt({
    style,
    format,
    numbering = "",
    runs,
    ending,
    startsPage,
    after,
  }: WrittenParagraph): string {
    const direct = style ? this.shared.styles.direct(style, format) : format;
    const spacing = after ? format.spacing!.replace('after="0"', `after="${after}"`) : direct.spacing;
    // A list's own indent would win over the style's.
    const indent = numbering ? format.indent : direct.indent;
    const properties = [
      style && val("pStyle", style.id),
      direct.keepNext,
      startsPage && w("pageBreakBefore"),
      numbering,
      direct.border,
      direct.shading,
      direct.tabs,
      direct.hyphens,
      direct.bidi,
      spacing,
      indent,
      direct.alignment,
      direct.outline,
      ending,
    ];
    return w("p", {}, w("pPr", {}, properties.filter(Boolean).join("")) + runs);
  }
}

/** A comment is no text of the paragraph. */
const shows = ({ kind, box, text }: Item): boolean =>
  kind === "atom" || (kind === "text" && text !== "" && !box.traits.comment);
