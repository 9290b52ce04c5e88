/**
 * Pairs of gestures of which one is the opposite of the other: Enter and Backspace, cut and paste,
 * indent and outdent, bold and bold again. Made one after the other, they must leave the file's bytes as they were.
 *
 * The first of a pair may destroy what the second would need: `<note>ab</note>` and
 * `<note><p>ab</p></note>` are the same after Enter. So the second does not work the old form out.
 * It takes the first one's steps back, as long as the document and the selection are as that left them.
 */
import type { Node } from "prosemirror-model";
import type { Change } from "./change.ts";

/** A document with its selection, and who is tracking changes in it. */
export interface Moment {
  readonly doc: Node;
  readonly anchor: number;
  readonly head: number;
  readonly trackedAuthor: string | undefined;
}

export interface Gesture {
  readonly name: string;
  readonly before: Moment;
  readonly after: Moment;
  readonly change: Change;
}

/** Enough for a key that is pressed several times in a row. */
const MOST_REMEMBERED = 16;

export class RecentGestures {
  private made: readonly Gesture[] = [];

  add(gesture: Gesture): void {
    this.made = [...this.made, gesture].slice(-MOST_REMEMBERED);
  }

  forget(gesture: Gesture): void {
    this.made = this.made.filter((each) => each !== gesture);
  }

  /** The last gesture of this name after which all was as it is now. */
  leadingTo(now: Moment, name: string): Gesture | undefined {
    return this.made.findLast((each) => each.name === name && isSame(each.after, now));
  }
}

const isSame = (one: Moment, other: Moment): boolean =>
  one.anchor === other.anchor &&
  one.head === other.head &&
  one.trackedAuthor === other.trackedAuthor &&
  one.doc.nodeSize === other.doc.nodeSize &&
  one.doc.eq(other.doc);
