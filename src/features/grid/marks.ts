/** Which tracked changes and comments a row or a cell has. */
import { toOffset, toPos } from "../../model/index.ts";
import type { Review, ReviewMark } from "../review/index.ts";
import { childrenNamed, type RecordGrid } from "./records.ts";

/** A deleted row takes no room, so its mark goes to the row after it, or else to the last. */
export function marksOfRow(review: Review, grid: RecordGrid, index: number): ReviewMark[] {
  const { parent } = grid.list;
  const from = toOffset(index > 0 ? grid.row(index - 1).end : parent.contentStart);
  const to = toOffset(index + 1 < grid.height ? grid.row(index).end : parent.end);
  const [ownStart, ownEnd] = [toOffset(grid.row(index).pos), toOffset(grid.row(index).end)];
  return review
    .marksIn(from, to)
    .filter(({ kind, start, end }) =>
      kind === "delete" ? start < to : start < ownEnd && (end > ownStart || start === ownStart),
    );
}

/** `marks` are those of its row. */
export function marksOfCell(
  marks: readonly ReviewMark[],
  grid: RecordGrid,
  row: number,
  column: number,
): ReviewMark[] {
  if (marks.length === 0) return [];
  const { kind, element, list } = grid.cell(row, column);
  const { attribute, path } = grid.columns[column]!;
  const last = list ? childrenNamed(list.parent, list.name).at(-1)! : element;
  const isReached = element.depth - grid.row(row).depth === path.length;
  return marks.filter((mark) => {
    const [from, to] = [toPos(mark.start), toPos(mark.end)];
    if (list) return from < last.end && (to > element.pos || (!!mark.attribute && from === element.pos));
    if (mark.attribute) return isReached && mark.attribute === attribute && from === element.pos;
    return kind !== "missing" && (attribute ? from <= element.pos : from < element.end) && to > element.pos;
  });
}
