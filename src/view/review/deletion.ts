import type { Range } from "../../edit/index.ts";
import type { ReviewMark } from "../../features/review/index.ts";
import { type Cursor, placeAt, toPos } from "../../model/index.ts";
import type { Grid } from "../grid.ts";
import { tablePartOf } from "../look.ts";
import { sign, type Sketch, Sketcher, type SketchOptions } from "./sketch.ts";
import type { StruckLayout } from "./struck-layout.ts";

/** Among more siblings than this, deleted blocks are styled as if they stood alone. */
const MOST_SIBLINGS = 300;

/** What a deletion took, read once and kept for as long as it stays near the screen. */
export class Deletion {
  readonly content: string;
  readonly problem: string | undefined;
  /** Its parent, with the deleted content alone in it. Undefined if that is unreadable. */
  private readonly holder: Cursor | undefined;
  private known: { readonly setting: string; readonly sketches: (Sketch | string)[] } | undefined;

  constructor(mark: ReviewMark) {
    this.content = mark.content!;
    this.problem = mark.problem;
    this.holder = mark.deleted;
  }

  /** How many of the deleted nodes have this `display`. */
  count(display: "table-row" | "table-cell"): number {
    return [...(this.holder?.childElements() ?? [])].filter(({ style }) => style.display === display).length;
  }

  /** `grid` is that of the table whose rows or cells it took. */
  sketch(mark: ReviewMark, parent: Cursor, options: SketchOptions, grid?: Grid): (Sketch | string)[] {
    if (!this.holder) return [sign("tw-unreadable", this.content.slice(0, 200))];
    const pos = toPos(mark.start);
    const layout = grid?.layout as Partial<StruckLayout> | undefined;
    if (layout?.isJoined?.(pos)) return [];
    const isInRun = this.holder.node.firstChild?.isText === false && parent.node.childCount <= MOST_SIBLINGS;
    const place = isInRun ? placeAt(parent.root, pos) : undefined;
    const setting = [options.tagMode, parent.style.className, place?.index].join();
    if (!grid && this.known?.setting === setting) return this.known.sketches;

    const [holder, range] = this.within(parent, place?.before || place?.atStart ? pos : undefined);
    const sketcher = new Sketcher(options);
    const sketches = sketcher.children(
      holder,
      range,
      grid,
      layout?.struckCells?.(tablePartOf(parent) === "row" ? pos : undefined),
    );
    if (sketcher.isFull) sketches.push(sign("tw-left-out", "… and more deleted content"));
    this.known = { setting, sketches };
    return sketches;
  }

  /** Given a position, it goes back among its siblings, so that it is numbered and styled as it was. */
  private within(parent: Cursor, pos: number | undefined): [Cursor, Range] {
    const deleted = this.holder!.node.content;
    const { content } = parent.node;
    const from = pos ?? parent.contentStart;
    const offset = from - parent.contentStart;
    const before = content.cut(0, offset).append(deleted);
    // Text at its end would merge with the text that follows.
    const takesRest = pos !== undefined && !deleted.lastChild!.isText;
    const holder = parent.holding(takesRest ? before.append(content.cut(offset)) : before);
    return [holder, { from, to: from + deleted.size }];
  }
}
