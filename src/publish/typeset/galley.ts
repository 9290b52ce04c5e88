/** A column of strips in the making. It collapses margins, and carries what waits for the next strip. */
import type { Box } from "../boxes/index.ts";
import { type Frame, FREE, hasContent, type Line, NEVER, type Strip } from "./strips.ts";

export class Galley {
  strips: Strip[] = [];
  frame: Frame | undefined;
  /** Of all that was ever added. */
  height = 0;
  /** The margins that meet here: the greatest, and the most negative. */
  private margins: [number, number] = [0, 0];
  private penalty = FREE;
  private marks: Box[] = [];
  private markers: Line[] = [];

  margin(points: number): void {
    this.margins = [Math.max(this.margins[0], points), Math.min(this.margins[1], points)];
  }

  protected dropMargin(): void {
    this.margins = [0, 0];
  }

  /** Whether the last strip is to stay with the next, as a heading is. */
  protected get isHolding(): boolean {
    return this.penalty > FREE;
  }

  /** Holds the next strip to the last. */
  keep(penalty: number): void {
    this.penalty = Math.max(this.penalty, penalty);
  }

  mark(box: Box): void {
    this.marks.push(box);
  }

  hang(marker: Line): void {
    this.markers.push(marker);
  }

  /** Gives the markers that have found no line a line of their own. */
  showMarkers(): void {
    const [first] = this.markers;
    if (!first) return;
    this.add({
      height: first.block.style.lineHeight,
      gap: 0,
      penalty: FREE,
      frame: undefined,
      line: { ...first, runs: [] },
    });
    this.keep(NEVER);
  }

  /** Only the pages' own galley heeds these. */
  enter?(box: Box): number;
  leave?(box: Box): void;

  add(added: Strip): void {
    if (added.panes) this.showMarkers();
    const strip =
      added.line && this.markers.length > 0
        ? { ...added, line: { ...added.line, markers: this.markers.splice(0) } }
        : added;
    strip.gap += this.margins[0] + this.margins[1];
    strip.penalty = Math.max(strip.penalty, this.penalty);
    strip.frame = this.frame;
    this.margins = [0, 0];
    // What follows the end of a block is still held to its last line.
    if (strip.edge !== "bottom") this.penalty = strip.edge === "top" ? NEVER : FREE;
    if (this.marks.length > 0 && hasContent(strip))
      strip.marks = [...this.marks.splice(0), ...(strip.marks ?? [])];
    this.strips.push(strip);
    this.height += strip.gap + strip.height;
  }

  addEdge(edge: "top" | "bottom", height: number): void {
    this.add({ height, gap: 0, penalty: edge === "top" ? FREE : NEVER, frame: undefined, edge });
  }

  /** `isTrimmed` drops the margins at the top and the bottom. */
  finish(isTrimmed = false): Strip[] {
    if (isTrimmed) this.margins = [0, 0];
    if (this.marks.length > 0 || this.margins[0] > 0) {
      this.addEdge("bottom", 0);
      this.strips.at(-1)!.marks = this.marks.splice(0);
    }
    if (isTrimmed && this.strips[0]) this.strips[0].gap = 0;
    return this.strips;
  }
}
