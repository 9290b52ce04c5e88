import type { Editor, Range } from "../edit/index.ts";
import { MovingRanges } from "../features/find/index.ts";
import type { Surface } from "./surface.ts";

interface Layer {
  readonly ranges: MovingRanges;
  painted: StaticRange[];
}

/**
 * Paints ranges of the model as CSS custom highlights, which touch neither the DOM nor the layout.
 * Only what is drawn is painted. The ranges follow edits, and one that an edit reaches into goes.
 */
export class Highlights {
  private readonly layers = new Map<string, Layer>();
  private readonly listeners = new Set<() => void>();
  private readonly unsubscribe: () => void;

  constructor(
    private readonly editor: Editor,
    private readonly surface: Surface,
  ) {
    this.unsubscribe = editor.subscribe(({ docChanged, mapping }) => {
      if (docChanged) for (const { ranges } of this.layers.values()) ranges.follow(mapping);
    });
  }

  /** The parts of the document that are drawn, in order. */
  get drawn(): Range[] {
    const { gaps, root } = this.surface.drawing;
    const starts = [0, ...gaps.map(({ to }) => to)];
    return starts
      .map((from, index) => ({ from, to: gaps[index]?.from ?? root.contentEnd }))
      .filter(({ from, to }) => from < to);
  }

  /** Gives `::highlight(name)` these ranges of positions, which are in order and apart. */
  show(name: string, ranges: readonly Range[], priority = 0): void {
    this.erase(name);
    if (ranges.length === 0 || !CSS.highlights) return void this.layers.delete(name);
    if (!CSS.highlights.has(name)) CSS.highlights.set(name, Object.assign(new Highlight(), { priority }));
    this.layers.set(name, { ranges: new MovingRanges(ranges), painted: [] });
    // Otherwise the page is about to be drawn again.
    if (this.surface.drawing.root === this.editor.root) this.paint(name);
  }

  /** The listener runs on the way from a key to its frame, so it should only take note. */
  onRedraw(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** @internal */
  redrawn(): void {
    for (const name of this.layers.keys()) {
      this.erase(name);
      this.paint(name);
    }
    for (const listener of this.listeners) listener();
  }

  /** @internal */
  destroy(): void {
    this.unsubscribe();
    for (const name of this.layers.keys()) this.show(name, []);
  }

  private paint(name: string): void {
    const layer = this.layers.get(name)!;
    layer.painted = this.drawn.flatMap((part) =>
      layer.ranges.intactIn(part).map(({ from, to }) => {
        const start = this.surface.domAt(Math.max(from, part.from), 1);
        const end = this.surface.domAt(Math.min(to, part.to), -1);
        return new StaticRange({
          startContainer: start.node,
          startOffset: start.offset,
          endContainer: end.node,
          endOffset: end.offset,
        });
      }),
    );
    for (const range of layer.painted) CSS.highlights.get(name)!.add(range);
  }

  private erase(name: string): void {
    for (const range of this.layers.get(name)?.painted ?? []) CSS.highlights.get(name)!.delete(range);
  }
}
