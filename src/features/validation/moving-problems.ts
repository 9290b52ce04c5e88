import { Mapping } from "prosemirror-transform";
import { type LocatedProblem, mapProblems } from "../../edit/index.ts";
import { toOffset, toPos } from "../../model/index.ts";

/** Problems that follow edits. An edit is only noted, so it costs the same however many there are. */
export class MovingProblems {
  private edits = new Mapping();

  constructor(private found: readonly LocatedProblem[] = []) {}

  /** The same array for as long as none of them moves. */
  get all(): readonly LocatedProblem[] {
    if (this.edits.maps.length > 0) {
      this.found = mapProblems(this.found, this.edits);
      this.edits = new Mapping();
    }
    return this.found;
  }

  get isEmpty(): boolean {
    return this.found.length === 0;
  }

  /** Those that touch a range of offsets. */
  touching(from: number, to: number): readonly LocatedProblem[] {
    const back = this.edits.invert();
    const [start, end] = [toOffset(back.map(toPos(from), -1)), toOffset(back.map(toPos(to), 1))];
    const near = this.found.filter((problem) => problem.to >= start && problem.from <= end);
    return mapProblems(near, this.edits);
  }

  follow(mapping: Mapping): void {
    if (!this.isEmpty) this.edits.appendMapping(mapping);
  }
}
