/**
 * Where pasted blocks meet the line that they were pasted into. A block that the copy cut through is only
 * some words, and they join that line: the words before the caret, or those after it. No other block is touched.
 */
import {
  areAlike,
  blockOf,
  conditionsLeft,
  type Direction,
  type Edit,
  handDown,
  identityOf,
  inside,
  isBlankElement,
  isHeading,
  isOfOneKind,
  isTablePart,
  nearestLine,
  neighbour,
  opposite,
  type Range,
} from "../../edit/index.ts";
import { type Cursor, isBetweenBlocks } from "../../model/index.ts";

/** Made before the paste, with the caret where it will go. */
export class Seams {
  /** The places in the line on each side of the caret, which a split parts. */
  private readonly sides: Record<Direction, () => number>;
  private readonly isInLine: boolean;
  private readonly isLineBlank: boolean;

  constructor(private readonly edit: Edit) {
    this.sides = { [-1]: edit.track(edit.head, -1), 1: edit.track(edit.head, 1) };
    this.isInLine = !isBetweenBlocks(edit.caret);
    this.isLineBlank = isBlankElement(blockOf(edit.caret.parent));
  }

  /** Leaves the caret at the end of the pasted text. */
  close({ from, to }: Range, { openStart, openEnd }: { openStart?: boolean; openEnd?: boolean }): void {
    const { edit } = this;
    if (this.isInLine && openEnd && !this.isLineBlank) edit.succeeds(() => edit.select(this.absorb(to, 1)));
    if (isBetweenBlocks(edit.caret)) edit.select(nearestLine(edit.root, edit.head, -1));
    if (!this.isInLine) return;
    const line = edit.at(from).before;
    const isPlaceholder =
      this.isLineBlank && line?.contains(this.sides[-1]()) && !isTablePart(line) && isBlankElement(line);
    if (isPlaceholder && isHeading(line!, edit.context.rules)) return;
    if (isPlaceholder && line!.tag.attributes.length === 0)
      edit.succeeds(() => edit.remove(line!.pos, line!.end));
    else if (isPlaceholder || openStart) edit.succeeds(() => void this.absorb(from, -1, !openStart));
  }

  /**
   * Moves the content of the pasted block at a seam into the half of the line on one side, and so on inwards.
   * The half keeps its tags. Returns where the two contents meet.
   */
  private absorb(outermostSeam: number, side: Direction, keepsIds = false): number {
    const { edit } = this;
    for (let seam = outermostSeam; ;) {
      const [half, piece] = [neighbour(edit.at(seam), side), neighbour(edit.at(seam), opposite(side))];
      if (!half?.isBlock || half.kind !== "element" || !half.contains(this.sides[side]())) return seam;
      if (!areAlike(half, piece) || !isOfOneKind(edit, half, piece!)) return seam;
      seam = this.pour(piece!, half, side, keepsIds);
    }
  }

  private pour(piece: Cursor, half: Cursor, side: Direction, keepsIds: boolean): number {
    const { edit } = this;
    const caretOffset = piece.contains(edit.head) ? edit.head - piece.contentStart : undefined;
    const inherited = conditionsLeft(piece, half);
    edit.remove(piece.pos, piece.end);
    const receiver = edit.nodeAt(Math.min(piece.pos, half.pos));
    const from = inside(receiver, opposite(side));
    const end = piece.isEmpty ? from : edit.insert(from, piece.node.content);
    if (caretOffset !== undefined) edit.select(from + caretOffset);
    const to = handDown(edit, { from, to: end }, { inherited });
    if (keepsIds)
      handDown(
        edit,
        { from: receiver.pos, to: edit.nodeAt(receiver.pos).end },
        { ids: identityOf(edit, piece).ids },
      );
    return side > 0 ? to : from;
  }
}
