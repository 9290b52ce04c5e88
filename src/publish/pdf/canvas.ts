/** The marks on one page. It measures from the top, as the typesetter does. */
import { type Border, type Color, onWhite, type Sides, type Style } from "../boxes/index.ts";
import type { Picture } from "../paper.ts";
import { type PlacedRun, spacingIn } from "../typeset/index.ts";
import { decimal } from "./file.ts";
import type { EmbeddedFont } from "./fonts.ts";
import type { Resources } from "./resources.ts";

export type Rectangle = readonly [left: number, top: number, width: number, height: number];

/** How far a Bézier curve's handles reach to draw a quarter of a circle. */
const ARC = 0.5523;
/** Of type that has no italic or bold of its own: the slant, and the stroke for each point of size. */
const [SLANT, BOLDNESS] = [0.2, 0.03];

const spellings = new WeakMap<Color, string>();

function spelt(color: Color): string {
  if (!spellings.has(color))
    spellings.set(
      color,
      color
        .slice(0, 3)
        .map((channel) => decimal(channel, 1000))
        .join(" "),
    );
  return spellings.get(color)!;
}

const inks = new WeakMap<Style, string>();

export class Canvas {
  /** Backgrounds lie under all the text, and rules over it. Neither is content. */
  readonly under: string[] = [];
  readonly content: string[] = [];
  readonly over: string[] = [];

  constructor(
    private readonly resources: Resources,
    private readonly height: number,
  ) {}

  toString(): string {
    return [
      "/Artifact BMC",
      ...this.under,
      "EMC",
      ...this.content,
      "/Artifact BMC",
      ...this.over,
      "EMC",
    ].join("\n");
  }

  point(x: number, y: number): string {
    return `${decimal(x)} ${decimal(this.height - y)}`;
  }

  /** `radii` go clockwise from the top left. */
  private outline([left, top, width, height]: Rectangle, radii: readonly number[] = []): string {
    if (!radii.some(Boolean))
      return `${this.point(left, top + height)} ${decimal(width)} ${decimal(height)} re`;
    const corners = [
      [left, top, 0, 1],
      [left + width, top, -1, 0],
      [left + width, top + height, 0, -1],
      [left, top + height, 1, 0],
    ] as const;
    const curves = corners.map(([x, y, dx, dy], index) => {
      const radius = Math.min(radii[index]!, width / 2, height / 2);
      const [from, to] = [
        (reach: number) => this.point(x + dx * reach, y + dy * reach),
        (reach: number) => this.point(x + dy * reach, y - dx * reach),
      ];
      return `${from(radius)} ${index === 0 ? "m" : "l"} ${from(radius * (1 - ARC))} ${to(radius * (1 - ARC))} ${to(radius)} c`;
    });
    return `${curves.join(" ")} h`;
  }

  private painted(color: Color, operators: string): string {
    return `q ${color[3] < 1 ? `${this.resources.opacity(color[3])} ` : ""}${operators} Q`;
  }

  fill(area: Rectangle, color: Color, radii?: readonly number[]): void {
    this.under.push(this.painted(color, `${spelt(color)} rg ${this.outline(area, radii)} f`));
  }

  rule(x1: number, y1: number, x2: number, y2: number, { width, style, color }: Border): void {
    if (width <= 0) return;
    if (style === "double") {
      const [dx, dy] = x1 === x2 ? [width / 3, 0] : [0, width / 3];
      for (const way of [-1, 1])
        this.rule(x1 + way * dx, y1 + way * dy, x2 + way * dx, y2 + way * dy, {
          width: width / 3,
          style: "solid",
          color,
        });
    } else this.stroke(`${this.point(x1, y1)} m ${this.point(x2, y2)} l`, { width, style, color });
  }

  private stroke(path: string, { width, style, color }: Border): void {
    const dashes =
      style === "dotted"
        ? `1 J[0 ${decimal(2.5 * width)}]0 d `
        : style === "dashed"
          ? `[${decimal(3 * width + 1)}]0 d `
          : "";
    this.over.push(this.painted(color, `${spelt(color)} RG ${decimal(width)} w ${dashes}${path} S`));
  }

  /** A side with no border is left open. They lie inside the area, or on its edge if they `straddle`. */
  borders(
    [left, top, width, height]: Rectangle,
    borders: Sides<Border | undefined>,
    radii: readonly number[] = [],
    straddle = false,
  ): void {
    const [first] = borders;
    const half = borders.map((border) => (border?.width ?? 0) / 2) as [number, number, number, number];
    const isEven =
      first &&
      first.width > 0 &&
      first.style !== "double" &&
      borders.every(
        (each) =>
          each?.width === first.width &&
          each.style === first.style &&
          spelt(each.color) === spelt(first.color),
      );
    const inset = straddle ? 0 : half[0];
    if (isEven)
      return this.stroke(
        this.outline([left + inset, top + inset, width - 2 * inset, height - 2 * inset], radii),
        first,
      );
    const [x1, y1, x2, y2] = straddle
      ? [left - half[3], top - half[0], left + width + half[1], top + height + half[2]]
      : [left, top, left + width, top + height];
    const lines = [
      [x1, y1 + half[0], x2, y1 + half[0]],
      [x2 - half[1], y1, x2 - half[1], y2],
      [x1, y2 - half[2], x2, y2 - half[2]],
      [x1 + half[3], y1, x1 + half[3], y2],
    ] as const;
    for (const [side, border] of borders.entries())
      if (border) this.rule(...(lines[side]! as [number, number, number, number]), border);
  }

  picture(picture: Picture, [left, top, width, height]: Rectangle): string {
    return `q ${decimal(width)} 0 0 ${decimal(height)} ${this.point(left, top + height)} cm 0 g${this.resources.picture(picture)} Do Q`;
  }

  /** It covers the area, unless its style says that it must be shown whole. */
  backgroundImage(picture: Picture, area: Rectangle, style: Style): void {
    const [left, top, width, height] = area;
    const scale = Math[style.has("background-size", "contain") ? "min" : "max"](
      width / picture.width,
      height / picture.height,
    );
    const [across, down] = [picture.width * scale, picture.height * scale];
    this.under.push(
      `q ${this.outline(area)} W n ${this.picture(picture, [left + (width - across) / 2, top + (height - down) / 2, across, down])} Q`,
    );
  }

  text({ box: { style }, words, size, level, x, stretch }: PlacedRun, baseline: number): string {
    if (!inks.has(style)) inks.set(style, spelt(onWhite(style.color)));
    const ink = inks.get(style)!;
    let [operators, left] = [`BT ${ink} rg`, x];
    let font: EmbeddedFont | undefined;
    let isSpecial = false;
    for (const word of level % 2 ? words.toReversed() : words) {
      const spacing = spacingIn(word, style);
      if (word.face !== font?.face) {
        const isFirst = !font;
        font = this.resources.font(word.face);
        const isEmboldened = style.weight >= 600 && word.face.weight < 550;
        isSpecial ||= isEmboldened || spacing !== 0;
        const mode = isSpecial
          ? `${decimal(spacing / size, 1000)} Tc ${isEmboldened ? `${ink} RG ${decimal(size * BOLDNESS)} w 2` : 0} Tr `
          : "";
        const slant = style.isItalic && !word.face.isItalic ? SLANT * size : 0;
        operators += `${isFirst ? "" : "]TJ"}${font.name} 1 Tf ${mode}${decimal(size, 1000)} 0 ${decimal(slant)} ${decimal(size, 1000)} ${this.point(left, baseline - style.raise)} Tm[`;
      }
      const extra = word.text === " " ? stretch : 0;
      operators += ` ${font.spell(word)}${extra ? ` ${decimal((-1000 * extra) / size)}` : ""}`;
      left += word.width * size + spacing * word.clusters.length + extra;
    }
    return font ? `${operators}]TJ${isSpecial ? " 0 Tc 0 Tr" : ""} ET` : "";
  }
}
