import { cached } from "../base/index.ts";
import { wholeNodes } from "../features/aids/index.ts";
import { type Cursor, placeAt, toOffset } from "../model/index.ts";
import { caretRect } from "./caret-geometry.ts";
import { element } from "./dom.ts";
import type { Hit } from "./hit-test.ts";
import type { Stage } from "./stage.ts";

/** Where a dragged selection would land, and the mark that shows it. */
export class DropTarget {
  private readonly mark: HTMLElement;
  /** Whole blocks go between blocks. Anything else goes into a line. */
  private readonly blocks: readonly Cursor[];
  /** By position and effect. Each answer costs a trial of the edit. */
  private readonly verdicts = new Map<string, boolean>();
  private pos: number | undefined;

  constructor(private readonly stage: Stage) {
    const nodes = wholeNodes(stage.doc.editor.draft());
    this.blocks = nodes.every(({ isBlock }) => isBlock) ? nodes : [];
    this.mark = element("tw-drop-mark", stage.sheet);
  }

  follow(hit: Hit | undefined, y: number, isCopy: boolean): void {
    const { stage, mark } = this;
    const { from, to } = stage.doc.editor.draft().selection;
    const isOutside = hit && (hit.pos < from || hit.pos > to);
    const target = !isOutside
      ? undefined
      : this.blocks.length > 0
        ? this.besideBlock(hit, y, isCopy)
        : this.inLine(hit);
    this.pos = target?.pos;
    stage.sheet.dataset.drop = !target ? "none" : isCopy ? "copy" : "move";
    if (!target) return;
    const origin = stage.sheet.getBoundingClientRect();
    const { left, top, width, height } = target.rect;
    mark.style.cssText = `translate: ${left - origin.left - 1}px ${top - origin.top}px; width: ${width || 2}px; height: ${height || 2}px`;
  }

  async drop(isCopy: boolean): Promise<void> {
    const { stage, pos } = this;
    if (pos !== undefined)
      stage.report(await stage.doc.run("selection.drop", { offset: toOffset(pos), copy: isCopy }));
  }

  remove(): void {
    this.mark.remove();
    delete this.stage.sheet.dataset.drop;
  }

  private inLine({ pos, affinity }: Hit): Target | undefined {
    const rect = caretRect(this.stage.surface, pos, affinity);
    return rect && { pos, rect };
  }

  /** The nearer edge of the innermost block that the dragged ones may stand beside; or else its inside. */
  private besideBlock(hit: Hit, y: number, isCopy: boolean): Target | undefined {
    const { surface, doc } = this.stage;
    for (const block of placeAt(doc.root, hit.pos).parent.ancestry()) {
      const rect = block.isBlock ? surface.box(block)?.dom.getBoundingClientRect() : undefined;
      if (!rect || !block.parent) continue;
      const line = (pos: number, top: number): Target => ({
        pos,
        rect: new DOMRect(rect.left, top, rect.width),
      });
      const [before, after] = [line(block.pos, rect.top - 3), line(block.end, rect.bottom + 1)];
      const edges = y < rect.top + rect.height / 2 ? [before, after] : [after, before];
      const target = [...edges, line(block.contentEnd, rect.bottom - 4)].find(({ pos }) =>
        this.accepts(pos, isCopy),
      );
      if (target) return target;
    }
    return undefined;
  }

  private accepts(pos: number, copy: boolean): boolean {
    return cached(this.verdicts, `${pos} ${copy}`, () =>
      this.stage.doc.structure.mayMove(this.blocks, pos, copy),
    );
  }
}

interface Target {
  readonly pos: number;
  readonly rect: DOMRect;
}
