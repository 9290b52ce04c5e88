/** Turns a paragraph into shaped pieces, with the places where a line may break between them. */
import bidiFactory from "bidi-js";
import { LineBreaker } from "linebreak";
import { type Box, type Item, type Paragraph, pointsIn, shownText } from "../boxes/index.ts";
import type { Word } from "../paper.ts";
import type { Run } from "./strips.ts";
import type { Type } from "./type.ts";

export interface Piece extends Omit<Run, "kind"> {
  /** A mark is where a box starts, and takes no room. */
  readonly kind: Run["kind"] | "space" | "tab" | "newline" | "mark";
  readonly text: string;
  /** Whether a line may break after it. */
  canBreak: boolean;
}

export interface PieceMaker {
  readonly type: Type;
  /** The text of a field, if it is known by now. */
  known(field: Box): string | undefined;
  atom(box: Box): Pick<Run, "width" | "atom">;
}

export const bidi = bidiFactory();

const NO_WORDS: readonly Word[] = [];
/** These keep room for a field until its text is known. */
const [SOME_PAGE, SOME_TOTAL] = ["000", "000,000.00"];
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067\ud802\ud803\ud83a\ud83b]/;
/** These are written without spaces, and only a dictionary knows their words. */
const UNSPACED = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]/;

/** Whether it matters on which page a box starts. */
export const isMarked = ({ id, traits, style }: Box): boolean =>
  id !== undefined ||
  !!(traits.amounts ?? traits.note ?? style.value("string-set")) ||
  traits.level !== undefined;

/** What Unicode's algorithms see of an item. */
function textOf(item: Item, known: string | undefined): string {
  const { kind, box } = item;
  if (kind === "text") return shownText(item);
  if (kind === "atom") {
    const content = box.content?.kind ?? "";
    // Dots hold on to the word before them.
    return (
      known ??
      (content === "leader"
        ? "\u00a0"
        : /total|forward/.test(content)
          ? SOME_TOTAL
          : content.startsWith("page")
            ? SOME_PAGE
            : "\ufffc")
    );
  }
  const mode =
    box.style.word("unicode-bidi") ?? (box.style.isRtl === box.parent!.style.isRtl ? "normal" : "isolate");
  if (mode === "normal") return "";
  const [start, end] = box.style.isRtl ? ["\u2067", "\u202e"] : ["\u2066", "\u202d"];
  const overrides = mode.endsWith("override");
  return kind === "open" ? start + (overrides ? end : "") : `${overrides ? "\u202c" : ""}\u2069`;
}

/** Has 1 at each offset before which a line may break. */
function breaksIn(text: string, language: string): Uint8Array {
  const breaks = new Uint8Array(text.length + 1);
  const breaker = new LineBreaker(text);
  for (let next = breaker.nextBreak(); next; next = breaker.nextBreak()) breaks[next.position] = 1;
  // Unicode would part an option such as `--input`, a path such as `/usr`, or `${name}` from its first sign.
  for (const { index, 0: signs } of text.matchAll(/(?<![^\s([])[-/]{1,2}(?=[^\s/-])/g))
    breaks.fill(0, index + 1, index + signs.length + 1);
  for (const { index } of text.matchAll(/\$[{(]/g)) breaks[index + 1] = 0;
  if (UNSPACED.test(text))
    for (const { index } of new Intl.Segmenter(/^(th|lo|my|km)\b/.exec(language)?.[0] ?? "th", {
      granularity: "word",
    }).segment(text))
      if (index > 0 && UNSPACED.test(text[index]!) && UNSPACED.test(text[index - 1]!)) breaks[index] = 1;
  return breaks;
}

/** `width` is that of the block, for percentages. */
export function piecesOf({ block, items }: Paragraph, width: number, maker: PieceMaker): Piece[] {
  let lastPage: string | undefined;
  const knowns = items.map(({ kind, box }) => {
    if (kind !== "atom" || box.content?.kind !== "page-of") return undefined;
    const [{ lead }, page] = [box.content, maker.known(box)];
    if (lead === undefined) return page;
    const isNew = page === undefined || page !== lastPage;
    lastPage = page;
    return isNew ? page && lead + page : "";
  });
  const texts = items.map((item, index) => textOf(item, knowns[index]));
  const whole = texts.join("");
  const breaks = breaksIn(whole, block.style.language);
  const { isRtl } = block.style;
  const levels =
    isRtl || RIGHT_TO_LEFT.test(whole)
      ? bidi.getEmbeddingLevels(whole, isRtl ? "rtl" : "ltr").levels
      : undefined;
  const pieces: Piece[] = [];
  let at = 0;

  function add(kind: Piece["kind"], box: Box, width = 0, more?: Partial<Piece>): void {
    const level = levels?.[Math.min(at, whole.length - 1)] ?? 0;
    pieces.push({
      kind,
      box,
      text: "",
      words: NO_WORDS,
      size: 0,
      level,
      width,
      canBreak: false,
      field: undefined,
      atom: undefined,
      ...more,
    });
  }

  function addText(box: Box, text: string): void {
    const wraps = box.style.word("white-space") !== "pre" || box.style.preservesSpace;
    const type = maker.type.of(box.style);
    for (let start = 0, end = 1; start < text.length; start = end++) {
      const first = text[start]!;
      const level = levels?.[at + start] ?? 0;
      const isAlone = first === "\t" || first === "\n" || first === " ";
      while (
        !isAlone &&
        end < text.length &&
        !breaks[at + end] &&
        text.charCodeAt(end) > 32 &&
        (levels?.[at + end] ?? 0) === level
      )
        end++;
      const isSpace = first === " ";
      const kind = !isAlone ? "text" : isSpace ? "space" : first === "\t" ? "tab" : "newline";
      const piece = maker.type.piece(
        box,
        isAlone && !isSpace ? "" : text.slice(start, end),
        level,
        type,
        kind,
      );
      piece.canBreak = wraps && breaks[at + end] === 1;
      pieces.push(piece);
    }
  }

  /** The margin belongs to the box around, so that no background covers it. */
  function addEdge(box: Box, isStart: boolean): void {
    const { style } = box;
    const side = isStart === style.isRtl ? 1 : 3;
    const edges = [
      [box.parent!, pointsIn(style.margin[side], width)],
      [box, style.inset(side, width)],
    ] as const;
    for (const [owner, room] of isStart ? edges : edges.toReversed()) {
      if (room === 0 || style.isBlock) continue;
      const before = pieces.at(-1);
      // An end stays on the line of its text.
      const holdsOn = !isStart && before && before.kind !== "space" && before.kind !== "newline";
      add("gap", owner, room, {
        canBreak: holdsOn && before.canBreak,
        ...(holdsOn && { level: before.level }),
      });
      if (holdsOn) before.canBreak = false;
      // A number runs from left to right, but the edges of its box are those of the text around it.
      const gap = pieces.at(-1)!;
      if (style.isRtl && gap.level === 2) pieces[pieces.length - 1] = { ...gap, level: 1 };
    }
  }

  for (const [index, { kind, box }] of items.entries()) {
    const text = texts[index]!;
    const { content } = box;
    if (kind !== "text" && kind !== "close" && isMarked(box)) add("mark", box);
    if (kind === "open" || kind === "close") addEdge(box, kind === "open");
    else if (kind === "text" || knowns[index] !== undefined) addText(box, text);
    else if (content?.kind === "leader") add("leader", box, box.style.size);
    else if (content && content.kind !== "image" && content.kind !== "math") {
      if ("lead" in content && content.lead) pieces.push(maker.type.piece(box, content.lead, 0));
      pieces.push({
        ...maker.type.piece(box, text, levels?.[at] ?? 0),
        kind: "field",
        field: content,
        canBreak: breaks[at + text.length] === 1,
      });
    } else add("atom", box, 0, { ...maker.atom(box), canBreak: breaks[at + 1] === 1 });
    at += text.length;
  }
  return pieces;
}
