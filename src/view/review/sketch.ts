/** Content that is drawn but is not in the model, such as what a tracked change deleted. */
import type { Range } from "../../edit/index.ts";
import type { ReviewMark } from "../../features/review/index.ts";
import type { TableLayout } from "../../features/tables/index.ts";
import { type Cursor, placeAt, toPos } from "../../model/index.ts";
import { type Look, lookOf, type LookOptions } from "../look.ts";
import { Grid, tablePartOf } from "../window.ts";
import type { StruckLayout } from "./struck-layout.ts";

export interface Sketch {
  readonly look: Look;
  readonly children: readonly (Sketch | string)[];
}

export interface SketchOptions extends LookOptions {
  tableLayout(table: Cursor): TableLayout | undefined;
}

export const PLAIN: Look = { element: "span", className: "", attributes: {}, leading: [], trailing: [] };
const EMPTY_CELL: Sketch = { look: { ...PLAIN, element: "td" }, children: [] };

/** Past this many positions, the rest of a deletion is left out. */
const LONGEST = 20_000;
/** Nor are more characters of its XML read than this. */
const LONGEST_READ = 100_000;

export const sign = (className: string, text: string): Sketch => ({
  look: { ...PLAIN, className },
  children: [text],
});

/** Sketches one run of siblings, as they would look in the page. */
class Sketcher {
  private room = LONGEST;

  constructor(private readonly options: SketchOptions) {}

  /** Whether something was left out. */
  get isFull(): boolean {
    return this.room < 0;
  }

  /** `place` gives the cells among them their places in `grid`, if they are not to ask for their own. */
  children(
    parent: Cursor,
    { from, to }: { readonly from: number; readonly to: number },
    grid?: Grid,
    place = grid?.layout.cell.bind(grid.layout),
  ): (Sketch | string)[] {
    const sketches: (Sketch | string)[] = [];
    parent.node.forEach(({ text }, offset, index) => {
      const pos = parent.contentStart + offset;
      if (pos < from || pos >= to || this.isFull) return;
      if (text !== undefined) sketches.push(text.slice(0, this.room));
      this.room -= text?.length ?? 2;
      if (text !== undefined) return;
      const child = parent.child(index, pos);
      const attributes: Record<string, string> = {};
      if (grid && child.style.display === "table-cell") {
        const { skipped, colspan, rowspan } = grid.place(place!(child));
        sketches.push(...Array<Sketch>(skipped).fill(EMPTY_CELL));
        Object.assign(attributes, {
          colspan: `${colspan}`,
          rowspan: `${rowspan === Infinity ? 0 : rowspan}`,
        });
      }
      sketches.push(this.box(child, attributes, grid, place));
    });
    return sketches;
  }

  private box(node: Cursor, extra: Look["attributes"], grid?: Grid, place?: TableLayout["cell"]): Sketch {
    const own = lookOf(node, { ...this.options, composingAt: undefined });
    const look = { ...own, attributes: { ...own.attributes, ...extra } };
    const content = { from: node.contentStart, to: node.contentEnd };
    const part = tablePartOf(node);
    if (part === "group") grid?.startGroup();
    if (part === "row") grid?.startRow();
    if (part && part !== "table") return { look, children: this.children(node, content, grid, place) };
    const layout = part && this.options.tableLayout(node);
    return { look, children: this.children(node, content, layout && new Grid(layout)) };
  }
}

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
    this.holder = mark.deleted(LONGEST_READ);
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
    if (sketcher.isFull || this.content.length > LONGEST_READ)
      sketches.push(sign("tw-left-out", "… and more deleted content"));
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
