/**
 * Cuts the galley into pages. It does so at each forced break, so what comes later, such as the index, can be set with
 * the numbers of the pages before it.
 */
import Big from "big.js";
import { cached } from "../../base/index.ts";
import { formatCounter } from "../../style/index.ts";
import { type Box, type BoxTree, isOnPage, type Master } from "../boxes/index.ts";
import { labelOf } from "../navigation.ts";
import type { Setter } from "./blocks.ts";
import { Galley } from "./galley.ts";
import { cut, FREE, hasContent, heightOf, restOf, type Strip } from "./strips.ts";

/** Pages that are numbered on from one start. */
export interface Sequence {
  readonly start: number;
  readonly style: string;
  count: number;
  /** By name, up to the last page so far. */
  totals: ReadonlyMap<string, Big>;
}

export interface Page {
  readonly index: number;
  readonly master: Master;
  readonly label: string;
  readonly sequence: Sequence;
  /** The headers and footers that it may have. */
  readonly running: readonly Box[];
  /** Where the text starts and ends, from the top. */
  readonly top: number;
  readonly bottom: number;
  strips: readonly Strip[];
  notes: readonly Strip[];
  /** Named strings: as they stood when it began, and the first and last values that it gives them. */
  readonly strings: {
    readonly start: ReadonlyMap<string, string>;
    readonly first: Map<string, string>;
    readonly last: Map<string, string>;
  };
  readonly broughtForward: ReadonlyMap<string, Big>;
  carriedForward: ReadonlyMap<string, Big>;
}

export interface Place {
  readonly page: Page;
  readonly y: number;
}

/** In points: between the text and its footnotes, between the text and a header or footer, and from those to the paper's edge. */
export const [NOTE_GAP, RUNNING_GAP, PAPER_EDGE] = [14, 10, 28];
/** The share of a page that a footnote may claim. The rest of it goes on overleaf. */
const LONG_NOTE = 0.4;
const FORCED = /^(page|always|left|right|recto|verso)$/;

const textWidthOf = ({ width, margin }: Master): number => width - margin[1] - margin[3];
const pageNameOf = (box: Box | undefined): string => box?.style.word("page") ?? "";

export class Pages extends Galley {
  readonly pages: Page[] = [];
  /** By id. */
  readonly places = new Map<string, Place>();
  readonly headings: (Place & { readonly box: Box })[] = [];
  private sequence: Sequence = { start: 1, style: "decimal", count: 0, totals: new Map() };
  private readonly strings: Map<string, string>;
  private readonly sideStrips = new Map<Box, Map<number, Strip[]>>();
  /** The name of the pages that the text is being set for, and their headers and footers, innermost last. */
  private readonly setups: {
    readonly owner?: Box;
    readonly name: string;
    readonly running: readonly Box[];
  }[] = [{ name: "", running: [] }];
  /** Those of the strips that wait. */
  private setup = this.setups[0]!;
  private hasText = false;
  /** The break to make before more is added. One for a page of another shape takes a heading along. */
  private due: string | undefined;
  private numbering: Box["traits"]["numbering"];

  constructor(
    private readonly tree: BoxTree,
    private readonly setter: Setter,
    strings: Readonly<Record<string, string>>,
  ) {
    super();
    this.strings = new Map(Object.entries(strings));
    this.measure();
  }

  get width(): number {
    return textWidthOf(this.tree.masters.of({ name: this.setups.at(-1)!.name }));
  }

  /** Gives how much wider the box's pages are than its parent's. */
  override enter(box: Box): number {
    const { running, numbering } = box.traits;
    const outer = this.setups.at(-1)!;
    const before = box.style.word("break-before") ?? "";
    if (FORCED.test(before) || numbering)
      this.due = /left|right|recto|verso/.test(before)
        ? before
        : this.due && this.due !== "shape"
          ? this.due
          : "page";
    this.numbering = numbering ?? this.numbering;
    let wider = 0;
    if (running || pageNameOf(box) !== outer.name) {
      const kept = outer.running.filter(
        ({ traits }) => !running?.some((each) => each.traits.slot === traits.slot),
      );
      wider = -this.width;
      this.setups.push({
        owner: box,
        name: pageNameOf(box),
        running: running ? [...kept, ...running] : outer.running,
      });
      wider += this.width;
      this.due ??= running ? "page" : "shape";
      this.measure();
    }
    if (this.due) this.breakPage();
    return wider;
  }

  override leave(box: Box): void {
    const after = box.style.word("break-after") ?? "";
    if (FORCED.test(after)) this.due = after;
    if (this.setups.at(-1)!.owner !== box) return;
    this.setups.pop();
    this.due ??= "page";
    this.measure();
  }

  override add(strip: Strip): void {
    if (this.due && strip.edge !== "bottom") this.breakPage();
    super.add(strip);
    this.hasText ||= hasContent(strip);
  }

  /** A publication has at least one page. */
  end(): void {
    const strips = this.finish(true);
    if (this.hasText || this.pages.length === 0) this.paginate(strips);
    else for (const strip of strips) this.place(strip, this.pages.at(-1)!, 0);
  }

  /** A header, a footer or a footnote, which is set once for each width. */
  aside(box: Box, master: Master): Strip[] {
    const width = textWidthOf(master);
    return cached(
      cached(this.sideStrips, box, () => new Map()),
      width,
      () => this.setter.whole(box, width, true),
    );
  }

  private measure(): void {
    const { name, running } = this.setups.at(-1)!;
    const [top, bottom] = this.textArea(this.tree.masters.of({ name }), running, false);
    this.setter.pageHeight = bottom - top;
  }

  private breakPage(): void {
    const { strips, due } = this;
    this.due = undefined;
    if (this.hasText) {
      let end = strips.findLastIndex(({ edge }) => edge !== "top") + 1;
      if (due === "shape" && this.isHolding)
        for (end = strips.length - 1; end > 0 && strips[end]!.penalty !== FREE;) end--;
      if (strips.slice(0, end).some(hasContent)) this.paginate(strips.slice(0, end));
      else end = 0;
      this.strips = strips.slice(end);
      this.hasText = this.strips.some(hasContent);
      if (due === "shape" && this.strips[0]) this.strips[0].gap = 0;
      this.dropMargin();
    }
    const wantsLeft = due === "left" || due === "verso";
    if (
      /left|right|recto|verso/.test(due!) &&
      this.pages.length > 0 &&
      (this.pages.length % 2 === 1) !== wantsLeft
    )
      this.newPage(true);
    this.setup = this.setups.at(-1)!;
    if (this.numbering) this.sequence = { ...this.numbering, count: 0, totals: new Map() };
    this.numbering = undefined;
  }

  /** A header or footer that is taller than its margin takes room from the text. */
  private textArea(master: Master, running: readonly Box[], isFirst: boolean): [top: number, bottom: number] {
    const [top, bottom] = (["header", "footer"] as const).map((slot) => {
      const heights = [true, false].map((isLast) =>
        heightOf(
          running
            .filter((box) => box.traits.slot === slot && isOnPage(box, isFirst, isLast))
            .flatMap((box) => this.aside(box, master)),
        ),
      );
      const need = Math.max(...heights);
      return Math.max(
        master.margin[slot === "header" ? 0 : 2],
        need && Math.min(PAPER_EDGE + need + RUNNING_GAP, master.height * 0.45),
      );
    });
    return [top!, master.height - bottom!];
  }

  private newPage(isBlank = false): Page {
    const { pages, sequence, setup } = this;
    const index = pages.length;
    const master = this.tree.masters.of({
      name: setup.name,
      isFirst: index === 0,
      isLeft: index % 2 === 1,
      isBlank,
    });
    const running = isBlank ? [] : setup.running;
    const [top, bottom] = this.textArea(
      master,
      running,
      !running.some((box) => pages.at(-1)?.running.includes(box)),
    );
    const label = formatCounter(sequence.start + sequence.count++, sequence.style);
    const strings = { start: new Map(this.strings), first: new Map(), last: new Map() };
    const { totals } = sequence;
    pages.push({
      index,
      master,
      label,
      sequence,
      running,
      top,
      bottom,
      strips: [],
      notes: [],
      strings,
      broughtForward: totals,
      carriedForward: totals,
    });
    return pages[index]!;
  }

  private paginate(strips: Strip[]): void {
    let [next, notes]: [number, Strip[]] = [0, []];
    for (
      let isContinued = false;
      !isContinued || next < strips.length || notes.length > 0;
      isContinued = true
    ) {
      const page = this.newPage();
      const room = page.bottom - page.top;
      const notesOf = (strip: Strip): Strip[] =>
        (strip.notes ?? []).flatMap((note) => {
          const own = this.aside(note, page.master).map((each, index) =>
            index === 0 ? { ...each, gap: 2 } : each,
          );
          return [...own, ...own.flatMap(notesOf)];
        });
      let hasNotes = notes.length > 0;
      const extra = (strip: Strip): number => {
        const gap = hasNotes ? 0 : NOTE_GAP;
        hasNotes = true;
        return gap + Math.min(heightOf(notesOf(strip)), room * LONG_NOTE);
      };
      const carried = hasNotes ? NOTE_GAP + Math.min(heightOf(notes), room * 0.6) : 0;
      const text = cut(strips, next, room - carried, { mustTake: true, isContinued, extra });
      next = text.next;
      if (text.rest) strips[next] = text.rest;
      notes = [...notes, ...text.taken.flatMap(notesOf)];
      const height = heightOf(text.taken);
      const foot = cut(notes, 0, room - height - NOTE_GAP, {
        mustTake: text.taken.length === 0,
        isContinued: true,
      });
      notes = restOf(notes, foot);
      [page.strips, page.notes] = [text.taken, foot.taken];
      this.placeAll(page.strips, page, page.top);
      this.placeAll(page.notes, page, page.bottom - heightOf(page.notes));
      if (page.top + height > page.master.height)
        page.strips
          .flatMap(({ line, panes }) => line?.block ?? panes?.[0]?.box ?? [])
          .at(-1)
          ?.source.omit(
            `This is taller than page ${page.label} and cannot be broken, so part of it is cut off.`,
          );
    }
  }

  private placeAll(strips: readonly Strip[], page: Page, top: number): void {
    let y = top;
    for (const strip of strips) {
      if (strip.marks) this.place(strip, page, y + strip.gap);
      y += strip.gap + strip.height;
    }
  }

  private place({ marks = [] }: Strip, page: Page, y: number): void {
    const { strings, sequence } = this;
    const assign = (name: string, value: string): void => {
      if (!page.strings.first.has(name)) page.strings.first.set(name, value);
      page.strings.last.set(name, value);
      strings.set(name, value);
    };
    for (const box of new Set(marks)) {
      const { division, amounts = [], level } = box.traits;
      if (box.id !== undefined && !this.places.has(box.id)) this.places.set(box.id, { page, y });
      if (level !== undefined) this.headings.push({ box, page, y });
      if (box.is("tw-major") || box.is("tw-made") || division?.depth === 0)
        assign("title", strings.get("title") ?? "");
      if (box.is("tw-made")) assign("chapter", box.firstChild!.text);
      else if (division?.parent && (division.isMajor || division.parent.isMajor))
        assign(division.isMajor ? "chapter" : "section", labelOf(division));
      const named = box.style.word("string-set");
      if (named && named !== "none") assign(named, box.text.replace(/\s+/g, " ").trim());
      for (const [total, value] of amounts)
        page.carriedForward = sequence.totals = new Map(sequence.totals).set(
          total,
          (sequence.totals.get(total) ?? Big(0)).plus(value),
        );
    }
  }
}
