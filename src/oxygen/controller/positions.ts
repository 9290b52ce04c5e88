import type { Editor } from "../../edit/index.ts";
import { toOffset } from "../../model/index.ts";

/** An offset that moves with the content around it. Text inserted at it goes before it. */
export class Position {
  /** @internal */
  constructor(public pos: number) {}

  getOffset(): number {
    return toOffset(this.pos);
  }
}

/** Keeps positions up to date for as long as someone holds them. */
export class PositionTracker {
  private readonly positions = new Set<WeakRef<Position>>();

  constructor(editor: Editor) {
    editor.subscribe(({ docChanged, mapping }) => {
      if (!docChanged) return;
      for (const reference of this.positions) {
        const position = reference.deref();
        if (position) position.pos = mapping.map(position.pos);
        else this.positions.delete(reference);
      }
    });
  }

  create(pos: number): Position {
    const position = new Position(pos);
    this.positions.add(new WeakRef(position));
    return position;
  }
}
