/** What the keys and the mouse do to whole cells, rows and columns. */
import { extendRectangle, isRectangle, snapToCells } from "../../features/tables/index.ts";
import { type Cursor, placeAt, toOffset } from "../../model/index.ts";
import { runsRightToLeft } from "../caret-geometry.ts";
import { element, followDrag, rootOf } from "../dom.ts";
import { boxOf } from "../node-views.ts";
import type { Stage } from "../stage.ts";
import "./tables.css";

export function handleTables(stage: Stage): void {
  if (!stage.doc.editor.context.rules.tables) return;
  selectCellsByKeys(stage);
  new TablePointer(stage);
}

const ARROWS = {
  ArrowUp: ["row", -1],
  ArrowDown: ["row", 1],
  ArrowLeft: ["column", -1],
  ArrowRight: ["column", 1],
} as const;

/** Shift with an arrow key selects whole cells once it leaves a cell. */
function selectCellsByKeys(stage: Stage): void {
  const { doc, scroller, surface } = stage;
  const arrowOf = (event: KeyboardEvent): (typeof ARROWS)[keyof typeof ARROWS] | undefined =>
    event.shiftKey && !event.isComposing ? ARROWS[event.key as keyof typeof ARROWS] : undefined;
  // Before the keyboard's own handler, and after it.
  scroller.addEventListener(
    "keydown",
    (event) => {
      const [axis, direction] = arrowOf(event) ?? [];
      if (!axis || !direction || !isRectangle(doc.editor.draft())) return;
      event.preventDefault();
      const isMirrored =
        axis === "column" && runsRightToLeft(surface.dom.querySelector(".tw-in-rectangle") ?? surface.dom);
      doc.edit((edit) => extendRectangle(edit, axis, isMirrored ? -direction : direction));
    },
    { capture: true },
  );
  scroller.addEventListener("keydown", (event) => arrowOf(event) && doc.edit(snapToCells));
}

/** How near the pointer must be to a line between columns, and to the outside of a table. In pixels. */
const EDGE_REACH = 3;
const MARGIN_REACH = 10;
const MIN_COLUMN_WIDTH = 28;

type Grip =
  /** The line after the column. */
  | { readonly kind: "edge"; readonly cell: HTMLTableCellElement; readonly column: number }
  | { readonly kind: "row" | "column"; readonly cell: HTMLTableCellElement };

const tableOf = (cell: Element): Element => cell.parentElement!.closest(".tw-table")!;
const columnOf = (cell: HTMLElement): number => Number(cell.dataset.column);

function gripAt({ clientX: x, clientY: y, target }: MouseEvent): Grip | undefined {
  if ((target as Element).closest(".tw-pill")) return undefined;
  const cellAt = (atX: number, atY: number): HTMLTableCellElement | null | undefined =>
    rootOf(target as Element)
      .elementFromPoint(atX, atY)
      ?.closest<HTMLTableCellElement>("td[data-column]");
  if (!cellAt(x, y)) {
    const [below, beside] = [cellAt(x, y + MARGIN_REACH), cellAt(x + MARGIN_REACH, y)];
    return beside ? { kind: "row", cell: beside } : below ? { kind: "column", cell: below } : undefined;
  }
  const [left, right] = [cellAt(x - EDGE_REACH, y), cellAt(x + EDGE_REACH, y)];
  if (!left || !right || left === right || tableOf(left) !== tableOf(right)) return undefined;
  return { kind: "edge", cell: left, column: Math.max(columnOf(left), columnOf(right)) - 1 };
}

/** In pixels, from the drawn cells. Columns that only joined cells cover share those evenly. */
function columnWidths(table: Element): number[] {
  const edges: (number | undefined)[] = [];
  const sign = runsRightToLeft(table) ? -1 : 1;
  for (const cell of table.querySelectorAll<HTMLTableCellElement>("td[data-column]")) {
    if (tableOf(cell) !== table) continue;
    const { left, right } = cell.getBoundingClientRect();
    [edges[columnOf(cell)], edges[columnOf(cell) + cell.colSpan]] =
      sign > 0 ? [left, right] : [-right, -left];
  }
  return Array.from(edges.slice(1), (_, column) => {
    const start = edges.findLastIndex((edge, index) => edge !== undefined && index <= column);
    const end = edges.findIndex((edge, index) => edge !== undefined && index > column);
    return start < 0 ? MIN_COLUMN_WIDTH : (edges[end]! - edges[start]!) / (end - start);
  });
}

/** The mouse drags a column's edge, and from just outside the table selects a row or a column. */
class TablePointer {
  constructor(private readonly stage: Stage) {
    const { scroller } = stage;
    scroller.addEventListener("mousemove", (event) => {
      const kind = event.buttons === 0 ? (gripAt(event)?.kind ?? "") : undefined;
      if (kind !== undefined && kind !== (scroller.dataset.grip ?? "")) scroller.dataset.grip = kind;
    });
    scroller.addEventListener("mousedown", (event) => this.down(event), { capture: true });
  }

  private down(event: MouseEvent): void {
    const grip = event.button === 0 && !event.shiftKey ? gripAt(event) : undefined;
    if (!grip) return;
    event.preventDefault();
    event.stopPropagation();
    const { stage } = this;
    stage.endComposition();
    stage.surface.focus();
    if (grip.kind === "edge") return this.resize(event, grip.cell, grip.column);
    void this.runIn(grip.cell, grip.kind === "row" ? "table.selectRow" : "table.selectColumn");
  }

  private resize(down: MouseEvent, cell: HTMLTableCellElement, column: number): void {
    const table = tableOf(cell);
    const widths = columnWidths(table);
    const sign = runsRightToLeft(table) ? -1 : 1;
    const guide = element("tw-column-guide", this.stage.sheet);
    const [origin, { top, height }] = [
      this.stage.sheet.getBoundingClientRect(),
      table.getBoundingClientRect(),
    ];
    const edge = cell.getBoundingClientRect().right - origin.left;
    const [least, most] = [MIN_COLUMN_WIDTH - widths[column]!, widths[column + 1]! - MIN_COLUMN_WIDTH];
    let growth = 0;
    const show = (): void =>
      void (guide.style.cssText = `left: ${edge + sign * growth}px; top: ${top - origin.top}px; height: ${height}px`);
    show();
    followDrag(down, {
      move(distance) {
        growth = Math.max(Math.min(sign * distance, Math.max(most, 0)), Math.min(least, 0));
        show();
      },
      end: (isKept) => {
        guide.remove();
        if (!isKept || Math.abs(growth) < 2 || !cell.isConnected) return;
        const pixels = widths
          .with(column, widths[column]! + growth)
          .with(column + 1, widths[column + 1]! - growth);
        void this.runIn(cell, "table.resizeColumn", { edge: column, pixels });
      },
    });
  }

  /** The text stays where it is on the screen. */
  private async runIn(cell: Element, id: string, args?: Record<string, unknown>): Promise<void> {
    const { doc, surface, options } = this.stage;
    const node: Cursor = placeAt(doc.root, surface.positionOf(boxOf(cell)!)).after!;
    doc.select(toOffset(node.contentStart));
    const refusal = await doc.run(id, args);
    this.stage.select(doc.selection.anchor, { pos: doc.editor.head, affinity: 1 }, false);
    if (refusal) options.onRefusal(refusal);
  }
}
