/**
 * Text is first set as one long column of strips: lines, rows of tables, and the padding of blocks. Pages, the cells of
 * a row that breaks, and columns are then all cut from such a column in the same way.
 */
import type { Border, Box, Color, Field, Sides } from "../boxes/index.ts";
import type { Picture, Word } from "../paper.ts";

/** How bad it is to break before a strip. */
export const [FREE, AVOID, NEVER] = [0, 1, 2];

/** A part of a line that has one style and one direction. */
export interface Run {
  readonly kind: "text" | "gap" | "leader" | "field" | "atom";
  readonly box: Box;
  /** The size of the type. */
  readonly size: number;
  /** Odd from right to left. */
  readonly level: number;
  words: readonly Word[];
  width: number;
  readonly field?: Field;
  readonly atom?: Atom;
}

/** A picture or a block that stands in a line. */
export interface Atom {
  readonly height: number;
  /** How far it reaches below the baseline. */
  readonly depth: number;
  readonly picture?: Picture;
  readonly strips?: readonly Strip[];
}

/** Its runs are aligned only when they are drawn, for the fields among them are not known before. */
export interface Line {
  readonly block: Box;
  /** The same for the lines of one paragraph. */
  readonly paragraph: object;
  readonly x: number;
  readonly width: number;
  readonly baseline: number;
  /** In the order of the text. */
  readonly runs: readonly Run[];
  readonly alignment: string;
  /** Bullets and numbers, which hang beside it. */
  readonly markers?: readonly Line[];
}

/** A block that has a background or a border. */
export interface Frame {
  readonly box: Box;
  readonly x: number;
  readonly width: number;
  readonly outer: Frame | undefined;
}

/** A cell or a column, placed within its strip. */
export interface Pane {
  readonly box?: Box;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly fills?: readonly Color[];
  readonly borders?: Sides<Border>;
  /** Of its content, from its own corner. */
  readonly inset: readonly [x: number, y: number];
  readonly strips: readonly Strip[];
}

export interface Strip {
  readonly height: number;
  /** The margin before it, which a break takes away. */
  gap: number;
  penalty: number;
  frame: Frame | undefined;
  /** It is the top or the bottom of its frame. */
  readonly edge?: "top" | "bottom";
  readonly line?: Line;
  readonly panes?: readonly Pane[];
  /** The boxes that start in it, where it matters on which page they do. */
  marks?: readonly Box[];
  /** The footnotes that it calls. */
  readonly notes?: readonly Box[];
  /** The rows of its table that stand before it at the top of a page, and after it at the bottom. */
  repeats?: { readonly head: readonly Strip[]; readonly foot: readonly Strip[] };
  /** It has been read already, on an earlier page. */
  readonly isRepeat?: boolean;
  /** Gives what fits in `room`, and the rest. With `mustTake`, the first has something even if nothing fits. */
  readonly split?: (room: number, mustTake: boolean) => [Strip, Strip] | undefined;
}

export function heightOf(strips: readonly Strip[]): number {
  let height = 0;
  for (const strip of strips) height += strip.gap + strip.height;
  return height;
}

export const hasContent = ({ line, panes }: Strip): boolean => !!(line ?? panes);

/** What a strip takes over from those inside it. */
export function gathered(strips: readonly Strip[]): Pick<Strip, "marks" | "notes"> {
  const [marks, notes] = [
    strips.flatMap((strip) => strip.marks ?? []),
    strips.flatMap((strip) => strip.notes ?? []),
  ];
  return { marks: marks.length > 0 ? marks : undefined, notes: notes.length > 0 ? notes : undefined };
}

export interface Cut {
  readonly taken: Strip[];
  /** The index of the first strip that is not wholly taken. */
  readonly next: number;
  /** What is left of that strip, if it was split. */
  readonly rest?: Strip;
}

/** Rounding must not push a strip over the edge. */
const SLACK = 0.01;

/**
 * Takes as many strips from `start` on as fit in `room`, and then backs up to the best break among them.
 * `isContinued` says that the first follows a break. `extra` is the room that a strip needs elsewhere, for its footnotes.
 */
export function cut(
  strips: readonly Strip[],
  start: number,
  room: number,
  options: { mustTake: boolean; isContinued: boolean; extra?: (strip: Strip) => number },
): Cut {
  const { mustTake, isContinued, extra } = options;
  const first = strips[start];
  if (!first) return { taken: [], next: start };
  const head = (isContinued && first.repeats?.head) || [];
  const take = (end: number, ...last: Strip[]): Strip[] => {
    const own = [...strips.slice(start, end), ...last];
    if (isContinued && own[0]) own[0] = { ...own[0], gap: 0 };
    const repeats = own.at(-1)?.repeats;
    return own.length === 0
      ? []
      : [...head, ...own, ...((repeats && repeats === strips[end]?.repeats && repeats.foot) || [])];
  };
  let used = heightOf(head) - (isContinued ? first.gap : 0);
  let best = mustTake ? undefined : { at: start, penalty: AVOID };
  let hasAny = false;
  for (let index = start; index < strips.length; index++) {
    const strip = strips[index]!;
    if (hasAny && strip.penalty <= (best?.penalty ?? NEVER)) best = { at: index, penalty: strip.penalty };
    const left = room - used - strip.gap - (strip.notes && extra ? extra(strip) : 0);
    const foot = strip.repeats ? heightOf(strip.repeats.foot) : 0;
    if (strip.height + foot > left + SLACK) {
      const isForced = mustTake && !hasAny;
      const halves = strip.split?.(left - foot, isForced || (mustTake && best?.penalty === NEVER));
      if (halves) {
        const { gap, penalty, frame, repeats, marks } = strip;
        const own = marks?.filter((mark) => !halves.some((half) => half.marks?.includes(mark))) ?? [];
        const top = {
          ...halves[0],
          gap,
          penalty,
          frame,
          repeats,
          marks: [...own, ...(halves[0].marks ?? [])],
        };
        return { taken: take(index, top), next: index, rest: { ...halves[1], frame, repeats } };
      }
      if (!isForced) return { taken: take(best!.at), next: best!.at };
    }
    used = room - left + strip.height;
    hasAny ||= hasContent(strip);
  }
  return { taken: take(strips.length), next: strips.length };
}

export const restOf = (strips: readonly Strip[], { next, rest }: Cut): Strip[] =>
  rest ? [rest, ...strips.slice(next + 1)] : strips.slice(next);
