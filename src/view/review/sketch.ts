/** Content that is drawn but is not in the model, such as what a tracked change deleted. */
import type { TableLayout } from "../../features/tables/index.ts";
import type { Cursor } from "../../model/index.ts";
import { Grid } from "../grid.ts";
import { type Look, lookOf, type LookOptions, tablePartOf } from "../look.ts";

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

export const sign = (className: string, text: string): Sketch => ({
  look: { ...PLAIN, className },
  children: [text],
});

/** Sketches one run of siblings, as they would look in the page. */
export class Sketcher {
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
