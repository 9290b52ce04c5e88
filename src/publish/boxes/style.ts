/** The computed style of a box, in points. Boxes with the same declarations under the same parent share one. */
import { cached, resolveUrl } from "../../base/index.ts";
import { keywordOf, type Term, type Value } from "../../style/index.ts";
import {
  type Declarations,
  declarationsOf,
  familiesOf,
  longhandsOf,
  SIDES,
  substituted,
  type Values,
} from "./longhands.ts";
import {
  BLACK,
  type Color,
  colorOf,
  type Length,
  lengthOf,
  LONGEST,
  PIXEL,
  pointsIn,
  ZERO,
} from "./values.ts";

/** Top, right, bottom and left. */
export type Sides<Each> = readonly [Each, Each, Each, Each];

export interface Border {
  /** 0 where there is none. */
  readonly width: number;
  readonly style: string;
  readonly color: Color;
}

export interface Decoration {
  readonly line: "underline" | "overline" | "line-through";
  readonly color: Color;
  readonly isDouble: boolean;
}

/** These reach a box from its parent, and need no computing on the way. */
const INHERITED =
  /^(font-(family|style|variant.*|size-adjust)|text-(align|transform)|list-style-type|hyphens|orphans|widows|visibility|tab-size|page|caption-side)$/;

/** These would change how a page looks, and are not carried out. */
const UNSUPPORTED =
  /^(transform|rotate|scale|translate|(box|text)-shadow|filter|clip-path|writing-mode|flex-wrap|grid-(area|row|column|template-areas)|order|zoom|opacity)$/;

const SIZES: Readonly<Record<string, number>> = {
  "xx-small": 9,
  "x-small": 10,
  small: 13,
  medium: 16,
  large: 18,
  "x-large": 24,
  "xx-large": 32,
};
const BORDER_WIDTHS: Readonly<Record<string, number>> = { thin: 1, medium: 3, thick: 5 };
/** What is left of the type, and of the room at a cell's sides, each time that a style is tightened. */
const [TIGHTER_TYPE, TIGHTER_CELL] = [0.9, 0.65];
const NO_VALUES: Values = new Map();

export class Style {
  readonly display: string;
  readonly isBlock: boolean;
  readonly isRtl: boolean;
  readonly families: readonly string[];
  readonly size: number;
  readonly weight: number;
  readonly isItalic: boolean;
  readonly isMonospaced: boolean;
  readonly lineHeight: number;
  readonly letterSpacing: number;
  readonly indent: Length;
  readonly color: Color;
  /** Its own, and those that reach it from the boxes around. */
  readonly decorations: readonly Decoration[];
  /** How far its baseline lies above the line's. */
  readonly raise: number;
  readonly changeBar: Color | undefined;
  /** Undefined is `auto`. */
  readonly margin: Sides<Length | undefined>;
  readonly padding: Sides<Length>;
  readonly border: Sides<Border>;
  readonly background: Color | undefined;
  /** A URL. */
  readonly backgroundImage: string | undefined;
  /** Whether it has a background or a border to paint. */
  readonly isDecorated: boolean;
  /** The properties that it has and that have no effect here. */
  readonly unsupported: readonly string[];
  /** How often it has been tightened. */
  readonly tightness: number = 0;
  private readonly values: Values;
  private readonly inherited: Values;
  private readonly variables: Values;
  /** Undefined where the line height is a length. */
  private readonly lineFactor: number | undefined;
  private readonly derived = new Map<string, Style>();

  constructor(
    parent: Style | undefined,
    declarations: Declarations,
    readonly language: string = parent?.language ?? "en",
    readonly preservesSpace: boolean = parent?.preservesSpace ?? false,
  ) {
    this.variables = overlaid(
      parent?.variables,
      declarations.filter(([name]) => name.startsWith("--")),
    );
    const direction = keywordOf(declarations.findLast(([name]) => name === "direction")?.[1]);
    this.isRtl = direction === "rtl" || (direction !== "ltr" && !!parent?.isRtl);
    const values = [...longhandsOf(declarations, this.variables, this.isRtl)];
    this.values = new Map(values.filter(([, value]) => !/^(inherit|unset)$/.test(keywordOf(value) ?? "")));
    this.inherited = overlaid(
      parent?.inherited,
      [...this.values].filter(
        ([name, value]) => INHERITED.test(name) && !(name === "page" && keywordOf(value) === "auto"),
      ),
    );
    this.display = this.word("display") ?? "inline";
    this.isBlock =
      !/^(inline|none)/.test(this.display) || /^(left|right|inline-)/.test(this.word("float") ?? "");

    this.size = Math.min(Math.max(this.sizeUnder(parent?.size ?? 16 * PIXEL), 0.1), LONGEST);
    this.families = familiesOf(this.value("font-family") ?? []);
    this.isMonospaced = this.families.includes("monospace");
    // Code reads from left to right in any text.
    if (this.isMonospaced && !parent?.isMonospaced && !direction) this.isRtl = false;
    this.weight = this.weightUnder(parent?.weight ?? 400);
    this.isItalic = /^(italic|oblique)/.test(this.word("font-style") ?? "");
    const lineHeight = this.length("line-height");
    const own = this.number("line-height") ?? (this.word("line-height") ? 1.25 : undefined);
    this.lineFactor = own ?? (lineHeight ? undefined : parent ? parent.lineFactor : 1.25);
    this.lineHeight =
      this.lineFactor !== undefined
        ? this.lineFactor * this.size
        : lineHeight
          ? Math.max(pointsIn(lineHeight, this.size), 0)
          : parent!.lineHeight;
    this.letterSpacing = this.values.has("letter-spacing")
      ? this.points("letter-spacing")
      : (parent?.letterSpacing ?? 0);
    this.indent = this.length("text-indent") ?? parent?.indent ?? ZERO;
    this.color = colorOf(this.value("color")?.[0], parent?.color ?? BLACK) ?? parent?.color ?? BLACK;
    this.decorations = [...(parent?.decorations ?? []), ...this.ownDecorations()];
    const shift = { super: 0.36, sub: -0.18 }[this.word("vertical-align") as string] ?? 0;
    this.raise = this.isBlock
      ? 0
      : (parent?.raise ?? 0) + shift * (parent?.size ?? 0) + this.points("vertical-align");
    this.changeBar = colorOf(
      substituted(this.variables.get("--tw-change-bar") ?? [], this.variables)?.[0],
      this.color,
    );

    this.margin = sides((side) =>
      this.word(`margin-${side}`) === "auto" ? undefined : (this.length(`margin-${side}`) ?? ZERO),
    );
    this.padding = sides((side) => this.length(`padding-${side}`) ?? ZERO);
    this.border = sides((side) => this.borderAt(side));
    const background = this.colorIn("background-color");
    this.background = background?.[3] ? background : undefined;
    const image = this.value("background-image") ?? [];
    this.backgroundImage = image
      .map((term) =>
        term.kind === "url"
          ? resolveUrl(term.href, term.base ?? term.href)
          : term.kind === "string"
            ? term.text
            : undefined,
      )
      .find(Boolean);
    this.isDecorated =
      !!(this.background ?? this.backgroundImage) || this.border.some(({ width }) => width > 0);
    this.unsupported = [
      ...[...this.values.keys()].filter(
        (name) => UNSUPPORTED.test(name) && !/^(none|nowrap|horizontal-tb)$/.test(this.word(name) ?? ""),
      ),
      ...image.flatMap((term) =>
        term.kind === "call" && term.name.endsWith("gradient") ? `${term.name}()` : [],
      ),
    ];
  }

  /** The style of a child. `key` stands for `css`, where that is dear to put together. */
  child(
    css: string | (() => string),
    language = this.language,
    preservesSpace = this.preservesSpace,
    key = css as string,
  ): Style {
    return cached(
      this.derived,
      `${key} ${language} ${preservesSpace}`,
      () => new Style(this, declarationsOf(typeof css === "string" ? css : css()), language, preservesSpace),
    );
  }

  /** The same look in less room, for a table that is too wide. */
  get tightened(): Style {
    const scaled = (length: Length, factor = TIGHTER_TYPE): Length => ({
      ...length,
      points: length.points * factor,
    });
    const atSides = this.display === "table-cell" ? TIGHTER_CELL : TIGHTER_TYPE;
    return cached(this.derived, "tightened", () =>
      Object.assign(Object.create(Style.prototype), this, {
        tightness: this.tightness + 1,
        size: this.size * TIGHTER_TYPE,
        lineHeight: this.lineHeight * TIGHTER_TYPE,
        raise: this.raise * TIGHTER_TYPE,
        margin: this.margin.map((each) => each && scaled(each)),
        padding: this.padding.map((each, side) => scaled(each, side % 2 ? atSides : TIGHTER_TYPE)),
        derived: new Map(),
      }),
    );
  }

  value(property: string): Value | undefined {
    return this.values.get(property) ?? this.inherited.get(property);
  }

  /** The first term, if it is a keyword. */
  word(property: string): string | undefined {
    const term = this.value(property)?.[0];
    return term?.kind === "keyword" ? term.text.toLowerCase() : undefined;
  }

  has(property: string, word: string): boolean {
    return !!this.value(property)?.some((term) => term.kind === "keyword" && term.text === word);
  }

  /** No property that takes a plain number takes a negative one, or has a use for one over 1,000. */
  number(property: string): number | undefined {
    for (const term of this.value(property) ?? [])
      if (term.kind === "number" && !term.unit && term.value >= 0) return Math.min(term.value, 1000);
    return undefined;
  }

  length(property: string): Length | undefined {
    return lengthOf(this.value(property)?.[0], this.size);
  }

  lengthOf(term: Term): Length | undefined {
    return lengthOf(term, this.size);
  }

  points(property: string, whole = 0): number {
    return pointsIn(this.length(property), whole);
  }

  get columnCount(): number | undefined {
    return Math.floor(this.number("column-count") ?? 0) || undefined;
  }

  /** `left`, `right`, `center` or `justify`. */
  get alignment(): string {
    const word = this.word("text-align") ?? "start";
    if (/^(left|right|center|justify)$/.test(word)) return word;
    return (word === "end") === this.isRtl ? "left" : "right";
  }

  /** Of the padding and the border together. */
  inset(side: number, whole: number): number {
    return pointsIn(this.padding[side], whole) + this.border[side]!.width;
  }

  private colorIn(property: string): Color | undefined {
    return this.value(property)
      ?.map((term) => colorOf(term, this.color))
      .find(Boolean);
  }

  private sizeUnder(outer: number): number {
    const word = this.word("font-size") ?? "";
    if (word === "larger" || word === "smaller") return word === "larger" ? outer * 1.2 : outer / 1.2;
    if (Object.hasOwn(SIZES, word)) return SIZES[word]! * PIXEL;
    const length = lengthOf(this.value("font-size")?.[0], outer);
    return length ? pointsIn(length, outer) : outer;
  }

  private weightUnder(outer: number): number {
    const named = {
      normal: 400,
      bold: 700,
      bolder: outer < 550 ? 700 : 900,
      lighter: outer < 550 ? 100 : 400,
    };
    return this.number("font-weight") ?? named[this.word("font-weight") as "bold"] ?? outer;
  }

  private ownDecorations(): Decoration[] {
    const color = this.colorIn("text-decoration-color") ?? this.colorIn("text-decoration") ?? this.color;
    return (["underline", "overline", "line-through"] as const)
      .filter((line) => this.has("text-decoration", line))
      .map((line) => ({ line, color, isDouble: this.has("text-decoration", "double") }));
  }

  private borderAt(side: string): Border {
    const [name, style] = [`border-${side}-width`, this.word(`border-${side}-style`) ?? "none"];
    const width = this.length(name)?.points ?? (BORDER_WIDTHS[this.word(name) ?? "medium"] ?? 3) * PIXEL;
    return {
      width: /^(none|hidden)$/.test(style) ? 0 : width,
      style,
      color: this.colorIn(`border-${side}-color`) ?? this.color,
    };
  }
}

const sides = <Each>(of: (side: string) => Each): Sides<Each> => SIDES.map(of) as unknown as Sides<Each>;

const overlaid = (outer: Values = NO_VALUES, own: Declarations): Values =>
  own.length > 0 ? new Map([...outer, ...own]) : outer;
