/**
 * Breaks pieces into lines. A line takes all the words that fit. Only where that would leave a wide gap is the next word
 * hyphenated, and never on more than two lines running. What is too long for any line is cut, so nothing ever runs over.
 */
import { Box, type Extent, type Paragraph, pointsIn } from "../boxes/index.ts";
import type { Piece } from "./pieces.ts";
import { AVOID, FREE, gathered, type Run, type Strip } from "./strips.ts";
import type { Type } from "./type.ts";

/** The share of a line that may stay empty before a word is hyphenated. */
const [RAGGED_GAP, JUSTIFIED_GAP] = [0.09, 0.02];
const MOST_HYPHENS = 2;
/** The share of the type's size that lies above the baseline. */
const ASCENT = 0.85;
const NO_STRIPS: readonly Strip[] = [];
const SLACK = 0.01;
const graphemes = new Intl.Segmenter("en");

const takesRoom = ({ kind }: Piece): boolean => kind !== "space" && kind !== "newline" && kind !== "mark";

export function extentOfPieces(pieces: readonly Piece[]): Extent {
  let [least, most, word, line] = [0, 0, 0, 0];
  for (const piece of pieces) {
    const width = piece.kind === "tab" ? 2 * piece.size : piece.width;
    // A picture shrinks to its column.
    word += piece.atom?.picture ? Math.min(width, 40) : width;
    line += width;
    if (takesRoom(piece)) [least, most] = [Math.max(least, word), Math.max(most, line)];
    if (piece.canBreak || piece.kind === "newline") word = 0;
    if (piece.kind === "newline") line = 0;
  }
  return [least, most];
}

export class Lines {
  private readonly strips: Strip[] = [];
  private readonly identity = {};
  private hyphens = 0;

  constructor(
    private readonly paragraph: Paragraph,
    private readonly pieces: Piece[],
    private readonly x: number,
    private readonly width: number,
    private readonly type: Type,
  ) {}

  set(): Strip[] {
    const { pieces, strips } = this;
    const { style } = this.paragraph.block;
    // A listing's line that goes on is indented, so that it is not taken for a new one.
    const runOn = style.preservesSpace && style.isMonospaced ? Math.min(2.4 * style.size, this.width / 8) : 0;
    for (let start = 0, indent = pointsIn(style.indent, this.width); start < pieces.length;) {
      const end = this.endOfLine(start, indent);
      const isForced = end === pieces.length || pieces[end - 1]!.kind === "newline";
      strips.push(this.strip(pieces.slice(start, end), indent, isForced));
      [start, indent] = [end, isForced ? 0 : runOn];
    }
    const [orphans = 2, widows = 2] = [style.number("orphans"), style.number("widows")];
    for (let index = 1; index < strips.length; index++)
      if (index < orphans || strips.length - index < widows) strips[index]!.penalty = AVOID;
    return strips;
  }

  /** It may part a piece in two. */
  private endOfLine(start: number, indent: number): number {
    const { pieces, width } = this;
    let [x, inked, wordStart, wordX] = [indent, indent, start, indent];
    for (let index = start; index < pieces.length; index++) {
      const piece = pieces[index]!;
      if (piece.kind === "tab") piece.width = this.tabFrom(x, piece);
      x += piece.width;
      if (takesRoom(piece)) inked = x;
      // A negative margin may yet bring the word back.
      const isEnd = piece.canBreak || piece.kind === "newline" || index === pieces.length - 1;
      if (inked > width + SLACK && (isEnd || inked > 2 * width + 100))
        return this.endBefore(start, wordStart, index + 1, wordX);
      if (piece.kind === "newline") return index + 1;
      if (piece.canBreak) [wordStart, wordX] = [index + 1, x];
    }
    return pieces.length;
  }

  /** The pieces from `first` to `end` have no break between them, start at `x`, and do not fit. */
  private endBefore(start: number, first: number, end: number, x: number): number {
    const { pieces, width, type } = this;
    const isAlone = !pieces.slice(start, first).some(takesRoom);
    const gap = this.paragraph.block.style.alignment === "justify" ? JUSTIFIED_GAP : RAGGED_GAP;
    let [at, left] = [first, width - x];
    while (at < end - 1 && pieces[at]!.width <= left) left -= pieces[at++]!.width;
    const piece = pieces[at]!;
    const widthOf = (text: string): number => type.piece(piece.box, text, piece.level).width;
    const isLastWord = end === pieces.length;
    if (
      piece.kind === "text" &&
      (isAlone || (width - x > gap * width && this.hyphens < MOST_HYPHENS && !isLastWord))
    ) {
      const offset = type
        .hyphensIn(piece)
        .findLast((each) => widthOf(`${piece.text.slice(0, each)}-`) <= left);
      if (offset) return this.part(at, offset, "\u00ad");
    }
    if (!isAlone) return first;
    if (piece.kind !== "text") return at > first ? at : end;
    const offsets: number[] = [];
    for (const { index } of graphemes.segment(piece.text.slice(0, 1000))) {
      if (index > 0 && widthOf(piece.text.slice(0, index)) > left) break;
      if (index > 0) offsets.push(index);
    }
    // A name from a program breaks best after a sign, or before a capital.
    const isSeam = (offset: number): boolean =>
      /^([._:/=&,;)][^._:/]|\p{Ll}\p{Lu})/u.test(piece.text.slice(offset - 1, offset + 1));
    const offset = offsets.slice(offsets.length >> 2).findLast(isSeam) ?? offsets.at(-1);
    if (offset) return this.part(at, offset);
    const next = graphemes.segment(piece.text).containing(0)!.segment.length;
    return pieces.slice(first, at).some(takesRoom)
      ? at
      : next < piece.text.length
        ? this.part(at, next)
        : at + 1;
  }

  private part(at: number, offset: number, ending = ""): number {
    const { box, text, level, canBreak } = this.pieces[at]!;
    const rest = { ...this.type.piece(box, text.slice(offset), level), canBreak };
    this.pieces.splice(at, 1, this.type.piece(box, text.slice(0, offset) + ending, level), rest);
    return at + 1;
  }

  /** In a hanging indent, a tab leads to where the other lines start. */
  private tabFrom(x: number, { box }: Piece): number {
    const space = this.type.piece(box, " ", 0).width;
    if (!box.style.preservesSpace) return Math.max(-x, space);
    const stop = (box.style.number("tab-size") ?? 8) * space;
    return stop && stop - ((x + SLACK) % stop) + SLACK;
  }

  private strip(pieces: readonly Piece[], indent: number, isForced: boolean): Strip {
    const { block } = this.paragraph;
    const { style } = block;
    const last = pieces.findLastIndex(takesRoom);
    const runs: Run[] = [];
    const [marks, inner]: [Box[], Strip[]] = [[], []];
    let above = (style.lineHeight - style.size) / 2 + ASCENT * style.size;
    let below = style.lineHeight - above;
    for (const [index, piece] of pieces.entries()) {
      const { kind, box, size, level, words, width, field, atom } = piece;
      const run = runs.at(-1);
      const isText = kind === "text" || kind === "space";
      const joins = isText && run?.kind === "text" && run.box === box && run.level === level;
      if (kind === "mark") marks.push(box);
      // A space at the end takes no room. It is there for those who copy or listen.
      else if (index > last && !(joins && level === 0)) continue;
      else if (joins) {
        (run.words as (typeof words)[number][]).push(...words);
        if (index <= last) run.width += width;
      } else
        runs.push({
          kind: isText ? "text" : kind === "tab" || kind === "newline" ? "gap" : kind,
          box,
          size,
          level,
          words: [...words],
          width,
          field,
          atom,
        });
      for (const each of atom?.strips ?? NO_STRIPS) inner.push(each);
      if (atom) [above, below] = [Math.max(above, atom.height - atom.depth), Math.max(below, atom.depth)];
      else if (size > style.size * 1.15)
        [above, below] = [Math.max(above, size), Math.max(below, size * 0.3)];
    }
    // A list that has grown holds spare room, and a book has many.
    for (const run of runs) run.words = run.words.slice();
    const end = pieces[last];
    const isHyphenated = !isForced && !!end?.text.endsWith("\u00ad");
    this.hyphens = isHyphenated ? this.hyphens + 1 : 0;
    if (isHyphenated) {
      const hyphen = Object.assign(new Box(end!.box, "span", "tw-hyphen"), { style: end!.box.style });
      runs.push({ ...this.type.piece(hyphen, "-", end!.level), kind: "text" });
    }
    const alignment =
      style.alignment === "justify" && isForced ? (style.isRtl ? "right" : "left") : style.alignment;
    const line = {
      block,
      paragraph: this.identity,
      x: this.x + (style.isRtl ? 0 : indent),
      width: this.width - indent,
      baseline: above,
      runs: runs.slice(),
      alignment,
    };
    const calls = marks.flatMap(({ traits }) => traits.note ?? []);
    const own = {
      height: above + below,
      gap: 0,
      penalty: FREE,
      frame: undefined,
      line,
      marks: marks.length > 0 ? marks : undefined,
      notes: calls.length > 0 ? calls : undefined,
    };
    return inner.length > 0 ? { ...own, ...gathered([own, ...inner]) } : own;
  }
}
