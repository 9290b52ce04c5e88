/**
 * Decides which part of a node is drawn. The window is a range of positions; what lies outside it
 * collapses into a gap of estimated height, at most two in each ancestor, so the cost of drawing does
 * not depend on the size or the shape of the document.
 */
import type { Range } from "../edit/index.ts";
import { Placer, type TableLayout } from "../features/tables/index.ts";
import { childAtOffset, type Cursor } from "../model/index.ts";
import type { TablePart } from "./look.ts";

/** A node up to this size is drawn whole or not at all. */
const WHOLE_NODE = 2_000;
/** Tables are drawn whole for longer, because their columns fit all their rows. */
const WHOLE_TABLE = 25_000;
/** A run of text with no line break to cut at is cut anywhere past this length. */
const LONGEST_RUN = 10_000;

export function isDrawnWhole(node: Cursor): boolean {
  return node.node.nodeSize <= (tablePartOf(node) ? WHOLE_TABLE : WHOLE_NODE);
}

/** A point among a node's children: in or before the child `index`, which starts at `childPos`. */
export interface Cut {
  readonly pos: number;
  readonly index: number;
  readonly childPos: number;
}

export const startOf = ({ contentStart }: Cursor): Cut => ({
  pos: contentStart,
  index: 0,
  childPos: contentStart,
});

export const endOf = ({ contentEnd, node }: Cursor): Cut => ({
  pos: contentEnd,
  index: node.childCount,
  childPos: contentEnd,
});

/** The children to draw for a window, grown outwards to where lines break anyway. */
export function drawnPart(parent: Cursor, { from, to }: Range): [Cut, Cut] {
  if (tablePartOf(parent) === "row") return [startOf(parent), endOf(parent)];
  return [lineBreakFrom(parent, cutAt(parent, from), -1), lineBreakFrom(parent, cutAt(parent, to), 1)];
}

function cutAt(parent: Cursor, pos: number): Cut {
  if (pos <= parent.contentStart) return startOf(parent);
  if (pos >= parent.contentEnd) return endOf(parent);
  const { index, start } = childAtOffset(parent.node.content, pos - parent.contentStart);
  return { pos, index, childPos: parent.contentStart + start };
}

function lineBreakFrom(parent: Cursor, start: Cut, direction: -1 | 1): Cut {
  const { content } = parent.node;
  let { index, childPos } = start;
  if (index === content.childCount) return start;
  for (;;) {
    const { text, nodeSize } = content.child(index);
    const isFar = Math.abs(childPos - start.pos) > LONGEST_RUN;
    const before: Cut = { pos: childPos, index, childPos };
    const after: Cut = { pos: childPos + nodeSize, index: index + 1, childPos: childPos + nodeSize };
    if (text === undefined) {
      const holdsStart = index === start.index;
      if (isFar || parent.child(index, childPos).isBlock)
        return holdsStart === direction < 0 ? before : after;
    } else {
      const offset = breakIn(text, start.pos - childPos, direction);
      if (offset !== undefined)
        return offset === nodeSize ? after : { pos: childPos + offset, index, childPos };
      if (isFar) return direction < 0 ? before : after;
    }
    if (direction > 0) ({ index, childPos } = after);
    else if (index > 0) childPos -= content.child(--index).nodeSize;
    else return before;
    if (index === content.childCount) return after;
  }
}

/** The offset just after a line break or, far enough from `origin`, after a space. */
function breakIn(text: string, origin: number, direction: -1 | 1): number | undefined {
  const find = (character: string, from: number): number =>
    direction < 0 ? (from < 1 ? -1 : text.lastIndexOf(character, from - 1)) : text.indexOf(character, from);
  const lineBreak = find("\n", origin);
  if (lineBreak >= 0 && Math.abs(lineBreak - origin) <= LONGEST_RUN) return lineBreak + 1;
  // Rounding keeps the cut, and so the wrapping of the lines after it, steady as the window moves.
  const far = (Math.floor(origin / LONGEST_RUN) + (direction < 0 ? -1 : 2)) * LONGEST_RUN;
  if (far <= 0 || far >= text.length) return undefined;
  const space = find(" ", far);
  if (space >= 0 && Math.abs(space - far) < LONGEST_RUN) return space + 1;
  return /[\udc00-\udfff]/.test(text[far]!) ? far - 1 : far;
}

/** How far above the window to look for a cell that spans into it. */
const SPAN_LOOKBACK = 40;

/** Places the cells of the rows that are drawn, without reading the rest of the table. */
export class Grid extends Placer {
  constructor(readonly layout: TableLayout) {
    super();
  }

  get spans(): readonly number[] {
    return this.covered;
  }

  /** Passes a row that was placed before, and left these spans. */
  passRow(spans: readonly number[]): void {
    this.covered = [...spans];
  }

  /** Moves a cut between rows up to a row that no cell from above reaches into. */
  aboveSpans(rows: Cursor, cut: Cut): Cut {
    let clean = cut;
    let { childPos } = cut;
    for (let index = cut.index - 1; index >= Math.max(0, cut.index - SPAN_LOOKBACK); index--) {
      const node = rows.node.child(index);
      childPos -= node.nodeSize;
      const row = node.isText ? undefined : rows.child(index, childPos);
      if (!row || tablePartOf(row) !== "row") continue;
      const reaches = [...row.childElements()].some(
        (cell) => index + this.layout.cell(cell).rowspan > clean.index,
      );
      if (reaches) clean = { pos: childPos, index, childPos };
    }
    return clean;
  }
}

export function tablePartOf({ style: { display } }: Cursor): TablePart | undefined {
  if (display === "table" || display === "inline-table") return "table";
  if (display.startsWith("table-column")) return "column";
  if (display === "table-row") return "row";
  return display.endsWith("-group") ? "group" : undefined;
}
