/** Draws one page. */
import { type Box, type Color, pointsIn, type Style } from "../boxes/index.ts";
import type { PaperJob } from "../paper.ts";
import {
  Fields,
  type Frame,
  furnitureOf,
  heightOf,
  type Line,
  NOTE_GAP,
  type Page,
  type Pane,
  type PlacedRun,
  type Strip,
  type Typeset,
} from "../typeset/index.ts";
import { Canvas, type Rectangle } from "./canvas.ts";
import { decimal } from "./file.ts";
import type { Resources } from "./resources.ts";
import type { Element, Tags } from "./tags.ts";

export interface LinkArea {
  readonly link: string;
  readonly element: Element;
  readonly area: Rectangle;
}

export interface Tagging {
  readonly tags: Tags;
  readonly key: number;
  /** The number of the page's object. */
  readonly number: number;
}

/** In points: how far a frame reaches past its text where a page cuts it, and how far a change bar stands from the text. */
const [OPEN_EDGE, BAR_OFFSET] = [3, 10];
const RULE_COLOR: Color = [0.6, 0.64, 0.7, 1];
const WATERMARK_OPACITY = 0.14;

function radiiOf(style: Style, width: number): number[] {
  const written = (style.value("border-radius") ?? []).map((term) =>
    term.kind === "number" ? style.lengthOf(term) : undefined,
  );
  return written.length === 0
    ? []
    : [0, 1, 2, 3].map((corner) => pointsIn(written[corner] ?? written[corner - 2] ?? written[0], width));
}

export class Painter {
  readonly canvas: Canvas;
  readonly links: LinkArea[] = [];
  private readonly fields: Fields;
  private readonly bars: { top: number; bottom: number; color: Color }[] = [];
  /** What is being drawn is no part of the text. */
  private isArtifact = false;

  constructor(
    private readonly page: Page,
    private readonly typeset: Typeset,
    private readonly resources: Resources,
    private readonly tagging: Tagging,
    private readonly job: PaperJob,
  ) {
    this.canvas = new Canvas(resources, page.master.height);
    this.fields = new Fields(page, typeset.pages.places, typeset.setter.type, job.formatTotal);
  }

  paint(): void {
    const { page, canvas } = this;
    const { master, notes } = page;
    const left = master.margin[3];
    this.background(master.style, [0, 0, master.width, master.height]);
    this.stack(page.strips, left, page.top);
    if (notes.length > 0) {
      const top = page.bottom - heightOf(notes);
      const from = master.style.isRtl ? master.width - master.margin[1] - 80 : left;
      canvas.rule(from, top - NOTE_GAP / 3, from + 80, top - NOTE_GAP / 3, {
        width: 0.5,
        style: "solid",
        color: RULE_COLOR,
      });
      this.stack(notes, left, top);
    }
    const x = master.style.isRtl ? master.width - master.margin[1] + BAR_OFFSET : left - BAR_OFFSET;
    for (const { top, bottom, color } of this.bars)
      canvas.rule(x, top, x, bottom, { width: 1.5, style: "solid", color });
    for (const { slot, x, y, strips } of furnitureOf(page, this.typeset))
      this.asArtifact(`<</Type/Pagination/Subtype/${slot === "header" ? "Header" : "Footer"}>>BDC`, () =>
        this.stack(strips, x, y),
      );
    if (this.job.paper.watermark) this.watermark(this.job.paper.watermark);
  }

  private asArtifact(properties: string, draw: () => void): void {
    if (this.isArtifact) return draw();
    this.canvas.content.push(`/Artifact${properties}`);
    this.isArtifact = true;
    draw();
    this.isArtifact = false;
    this.canvas.content.push("EMC");
  }

  private stack(strips: readonly Strip[], x: number, top: number): void {
    this.frames(strips, x, top);
    let y = top;
    for (const strip of strips) {
      const at = (y += strip.gap);
      const draw = (): void => {
        if (strip.line) this.line(strip.line, x, at, strip);
        for (const pane of strip.panes ?? []) this.pane(pane, x, at);
      };
      if (strip.isRepeat) this.asArtifact(" BMC", draw);
      else draw();
      y += strip.height;
    }
  }

  private frames(strips: readonly Strip[], x: number, top: number): void {
    const extents = new Map<Frame, { top: number; bottom: number; edges: Set<string | undefined> }>();
    let y = top;
    const extend = (frame: Frame | undefined, height: number): void => {
      if (!frame) return;
      extend(frame.outer, height);
      if (!extents.has(frame)) extents.set(frame, { top: y, bottom: y, edges: new Set() });
      extents.get(frame)!.bottom = y + height;
    };
    for (const { gap, height, frame, edge } of strips) {
      y += gap;
      extend(frame, height);
      if (frame) extents.get(frame)!.edges.add(edge);
      y += height;
    }
    for (const [
      {
        box: { style },
        x: left,
        width,
      },
      { top, bottom, edges },
    ] of extents) {
      const [isCutAbove, isCutBelow] = [
        style.inset(0, width) > 0 && !edges.has("top"),
        style.inset(2, width) > 0 && !edges.has("bottom"),
      ];
      const from = top - (isCutAbove ? OPEN_EDGE : 0);
      const area: Rectangle = [x + left, from, width, bottom + (isCutBelow ? OPEN_EDGE : 0) - from];
      const radii = radiiOf(style, width).map((radius, corner) =>
        (corner < 2 ? isCutAbove : isCutBelow) ? 0 : radius,
      );
      this.background(style, area, radii);
      this.canvas.borders(
        area,
        [
          isCutAbove ? undefined : style.border[0],
          style.border[1],
          isCutBelow ? undefined : style.border[2],
          style.border[3],
        ],
        radii,
      );
    }
  }

  private background(style: Style, area: Rectangle, radii?: readonly number[]): void {
    const { tree, pictures } = this.typeset;
    const file = tree.images.get(style.backgroundImage ?? "");
    const picture = file && pictures.get(file);
    if (style.background) this.canvas.fill(area, style.background, radii);
    if (picture) this.canvas.backgroundImage(picture, area, style);
  }

  private pane(
    { box, x, y, width, height, fills = [], borders, inset, strips }: Pane,
    left: number,
    top: number,
  ): void {
    const area: Rectangle = [left + x, top + y, width, height];
    for (const fill of fills) this.canvas.fill(area, fill);
    if (borders) this.canvas.borders(area, borders, [], true);
    // An empty cell still has its place in the row.
    if (box?.part && !this.isArtifact) this.tagging.tags.holderOf(box);
    this.stack(strips, area[0] + inset[0], area[1] + inset[1]);
  }

  private line(
    line: Line,
    left: number,
    top: number,
    { height, notes }: Pick<Strip, "height" | "notes">,
  ): void {
    const {
      canvas,
      tagging: { tags, key, number },
    } = this;
    const baseline = top + line.baseline;
    for (const marker of line.markers ?? [])
      this.line({ ...marker, baseline: line.baseline }, left, top, { height });
    const runs = this.fields.place(line);
    for (const run of runs) run.x += left;
    this.phrases(runs, baseline, top, height);
    let open: Element | undefined;
    const enter = (element: Element | undefined): void => {
      if (element === open) return;
      if (open) canvas.content.push("EMC");
      if (element) canvas.content.push(tags.mark(element, key, number));
      open = element;
    };
    for (const run of runs) {
      const { kind, box, x, width, atom } = run;
      const { style } = box;
      if (style.changeBar) this.bar(top, top + height, style.changeBar);
      if (style.word("visibility") === "hidden" || kind === "gap") continue;
      if (kind === "leader") {
        const start = Math.ceil((x + 3) / 3) * 3;
        if (x + width - 3 > start)
          canvas.rule(start, baseline - 0.4, x + width - 3, baseline - 0.4, {
            width: 0.8,
            style: "dotted",
            color: style.color,
          });
        continue;
      }
      const area: Rectangle = [
        x,
        baseline + (atom?.depth ?? 0) - (atom?.height ?? 0),
        width,
        atom?.height ?? 0,
      ];
      const operators = atom
        ? atom.picture && canvas.picture(atom.picture, area)
        : canvas.text(run, baseline);
      const isMute = box.is("tw-hyphen") || box.parent!.is("tw-logo");
      enter(this.isArtifact || isMute || !operators ? undefined : tags.holderOf(box, line));
      if (atom?.strips) this.stack(atom.strips, x, area[1]);
      else if (operators) canvas.content.push(isMute ? `/Artifact BMC ${operators} EMC` : operators);
      if (!atom) this.decorations(run, baseline);
    }
    enter(undefined);
    if (!this.isArtifact) for (const note of notes ?? []) tags.call(note, line.block, line);
    this.linkAreas(line, runs, top, height);
  }

  /** The backgrounds and borders of the phrases in a line. */
  private phrases(runs: readonly PlacedRun[], baseline: number, top: number, height: number): void {
    const extents = new Map<Box, [left: number, right: number]>();
    const extend = (box: Box, run: PlacedRun): void => {
      if (box.style.isBlock && box.parent?.traits.marker !== box) return;
      extend(box.parent!, run);
      if (!box.style.isDecorated || (run.atom?.strips && box === run.box)) return;
      const [left, right] = extents.get(box) ?? [Infinity, -Infinity];
      extents.set(box, [Math.min(left, run.x), Math.max(right, run.x + run.width)]);
    };
    for (const run of runs) extend(run.box, run);
    for (const [{ style, lastChild }, [left, right]] of extents) {
      const [above, below] = [0.92 * style.size + style.inset(0, 0), 0.26 * style.size + style.inset(2, 0)];
      const area: Rectangle =
        lastChild?.content?.kind === "image"
          ? [left, top, right - left, height]
          : [left, baseline - style.raise - above, right - left, above + below];
      const radii = radiiOf(style, right - left);
      this.background(style, area, radii);
      this.canvas.borders(area, style.border, radii);
    }
  }

  private decorations({ box: { style }, x, width, size }: PlacedRun, baseline: number): void {
    for (const { line, color, isDouble } of style.decorations) {
      const y =
        baseline - style.raise + size * { underline: 0.16, overline: -0.88, "line-through": -0.28 }[line];
      this.canvas.rule(x, y, x + width, y, {
        width: (size / 18) * (isDouble ? 3 : 1),
        style: isDouble ? "double" : "solid",
        color,
      });
    }
  }

  private linkAreas(line: Line, runs: readonly PlacedRun[], top: number, height: number): void {
    if (this.isArtifact) return;
    const extents = new Map<Box, [left: number, right: number]>();
    for (const { box, x, width } of runs) {
      const owner = box.closest(hasLink);
      const [left, right] = (owner && extents.get(owner)) ?? [x, x];
      if (owner) extents.set(owner, [Math.min(left, x), Math.max(right, x + width)]);
    }
    for (const [owner, [left, right]] of extents)
      this.links.push({
        link: owner.link!,
        element: this.tagging.tags.holderOf(owner, line),
        area: [left, top, right - left, height],
      });
  }

  /** The bars of neighbouring lines join. */
  private bar(top: number, bottom: number, color: Color): void {
    const last = this.bars.at(-1);
    if (last && String(last.color) === String(color) && top >= last.top && top - last.bottom < 12)
      last.bottom = Math.max(last.bottom, bottom);
    else this.bars.push({ top, bottom, color });
  }

  /** From the lower left to the upper right, as large as fits. */
  private watermark(text: string): void {
    const { width, height } = this.page.master;
    const { tree, setter } = this.typeset;
    const box = tree.masters.loneBox(text, "font:600 10pt var(--tw-sans);color:#444;text-align:center");
    const [, natural] = setter.extentOf(box);
    const scale = Math.min((0.7 * Math.hypot(width, height)) / natural, Math.min(width, height) / 40);
    const angle = Math.atan2(height, width);
    const [cos, sin] = [Math.cos(angle) * scale, Math.sin(angle) * scale].map((each) => decimal(each, 1000));
    const strips = setter.whole(box, natural + 1);
    this.asArtifact("<</Type/Pagination/Subtype/Watermark>>BDC", () => {
      this.canvas.content.push(
        `q ${this.resources.opacity(WATERMARK_OPACITY)} ${cos} ${sin} -${sin} ${cos} ${decimal(width / 2)} ${decimal(height / 2)} cm`,
      );
      this.stack(strips, -natural / 2, height - heightOf(strips) / 2);
      this.canvas.content.push("Q");
    });
  }
}

const hasLink = ({ link }: Box): boolean => link !== undefined;
