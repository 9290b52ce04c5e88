import type { Mappable } from "prosemirror-transform";
import { firstIndex } from "../../base/index.ts";
import type { Range } from "../../edit/index.ts";

/** Ranges, in order of their starts, that follow edits. An edit costs nothing until a range is asked for. */
export class MovingRanges {
  private readonly edits: Pick<Mappable, "map">[] = [];

  constructor(private readonly ranges: readonly Range[]) {}

  follow(edit: Pick<Mappable, "map">): void {
    this.edits.push(edit);
  }

  at(index: number): Range {
    return this.moved(this.ranges[index]!);
  }

  /** Those that reach into a range and whose length no edit has changed. They must not overlap. */
  intactIn({ from, to }: Range): Range[] {
    const { ranges } = this;
    const found: Range[] = [];
    for (
      let index = firstIndex(ranges, (each) => this.moved(each).to > from);
      index < ranges.length;
      index++
    ) {
      const [old, range] = [ranges[index]!, this.at(index)];
      if (range.from >= to) break;
      if (range.to - range.from === old.to - old.from) found.push(range);
    }
    return found;
  }

  private moved({ from, to }: Range): Range {
    for (const edit of this.edits) {
      from = edit.map(from, 1);
      to = Math.max(edit.map(to, -1), from);
    }
    return { from, to };
  }
}
