import type { Node } from "prosemirror-model";
import { Mapping, type Step } from "prosemirror-transform";
import { atOnce, type Progressing, resumablePart, type Work } from "../base/index.ts";
import { applyStep, Cursor, markersOf, type Place, placeAt, withAttrs } from "../model/index.ts";
import type { Range } from "./primitives.ts";
import type { Copy, Recorder } from "./recorder.ts";
import { InvalidEditException } from "./refusal.ts";
import type { EditContext } from "./rules.ts";
import type { Guide } from "./schema/guide.ts";
import { checkBelowDoctype, checkUnlocked } from "./well-formedness.ts";

/** One way of doing what the writer meant. It throws an `InvalidEditException` if it cannot. */
export type Way = () => Work<void>;

/** Gives a function that drops what is added to a list from now on. */
export function truncating(list: unknown[]): () => void {
  const { length } = list;
  return () => void (list.length = length);
}

/** Steps on a copy of the state, which can be taken back until they are committed. All numbers are positions. */
export class Trial {
  readonly steps: Step[] = [];
  root: Cursor;
  /** Whether it keeps out of the content that the stylesheet marks as not editable. */
  heedsLocks = false;
  /** What has been inserted, for the recorder to find the moves in. */
  readonly copies: (Omit<Copy, "pos"> & { readonly locate: () => number })[] = [];
  private followed: Cursor | undefined;

  constructor(
    readonly base: Node,
    readonly context: EditContext,
    public anchor: number,
    public head: number,
    public recorder: Recorder,
    readonly guide?: Guide,
  ) {
    this.root = Cursor.root(base, context);
  }

  get selection(): Range {
    return { from: Math.min(this.anchor, this.head), to: Math.max(this.anchor, this.head) };
  }

  get caret(): Place {
    return this.at(this.head);
  }

  select(anchor: number, head = anchor): void {
    this.anchor = anchor;
    this.head = head;
  }

  at(pos: number): Place {
    return placeAt(this.root, pos);
  }

  /** The node that starts at a position. */
  nodeAt(pos: number): Cursor {
    return this.at(pos).after!;
  }

  /** Gives a function that says where a position is after the steps made from now on. */
  track(pos: number, side: -1 | 1 = 1): () => number {
    const first = this.steps.length;
    return () => new Mapping(this.steps.slice(first).map((step) => step.getMap())).map(pos, side);
  }

  /** Takes the first way that works and that the guide accepts, or else refuses as the first did. */
  firstOf(ways: Iterable<Way>): void {
    atOnce(this.firstOfInSlices(ways));
  }

  /** As `firstOf`, for what may be left undone. Says whether one of the ways was taken. */
  succeeds(...ways: Way[]): boolean {
    let isTaken = true;
    this.firstOf([...ways, () => void (isTaken = false)]);
    return isTaken;
  }

  /** Refuses as the way would, and otherwise leaves everything as it was. */
  rehearse(way: Way): void {
    const goBack = this.checkpoint();
    this.firstOf([way]);
    goBack();
  }

  *firstOfInSlices(ways: Iterable<Way>): Progressing<void> {
    let refusal: InvalidEditException | undefined;
    for (const way of ways) {
      const { root } = this;
      const goBack = this.checkpoint();
      try {
        let isBegun = false;
        yield* resumablePart(() => {
          if (isBegun) goBack();
          isBegun = true;
          return way();
        });
        if (this.root !== root) yield* resumablePart(() => this.guide?.check(root, this.root));
        return;
      } catch (error) {
        if (!(error instanceof InvalidEditException)) throw error;
        refusal ??= error;
        goBack();
      }
    }
    throw refusal ?? new InvalidEditException("That cannot be done here.");
  }

  /** Has the recorder take the markers of moved content along, unless it has done so since the last step. */
  followMoves(): void {
    const { recorder, copies, root } = this;
    if (this.followed === root) return;
    recorder.followMoves(root.node, () => copies.map((copy) => ({ ...copy, pos: copy.locate() })));
    this.followed = root;
  }

  /** Puts what the recorder has noted into the document. */
  flushMarkers(endsOperation = false): void {
    const { recorder } = this;
    const { node } = this.root;
    this.followMoves();
    if (endsOperation) recorder.settle();
    const markers = markersOf(node).updatedTo(recorder.markers);
    if (markers !== markersOf(node)) this.root = Cursor.root(withAttrs(node, { markers }), this.context);
  }

  /** Changes the model alone. The review markup is the caller's to see to. */
  step(step: Step): void {
    const { doc, failed } = applyStep(this.root.node, step);
    if (!doc) throw new RangeError(failed!);
    const map = step.getMap();
    if (this.recorder.isTracking) map.forEach((from) => checkBelowDoctype(this.root.node, from));
    if (this.heedsLocks) map.forEach((from) => checkUnlocked(this.at(from).parent));
    this.stepAll([step], doc);
  }

  /** For steps that are known to be allowed, and whose result has been found in a quicker way. */
  stepAll(steps: readonly Step[], result: Node): void {
    for (const step of steps) {
      const map = step.getMap();
      this.steps.push(step);
      this.select(map.map(this.anchor), map.map(this.head));
    }
    if (steps.length > 0) this.root = Cursor.root(result, this.context);
  }

  /** Gives a function that takes back all that is done from now on. */
  protected checkpoint(): () => void {
    const { root, anchor, head } = this;
    const undos = [truncating(this.steps), truncating(this.copies), this.recorder.checkpoint()];
    return () => {
      for (const undo of undos) undo();
      Object.assign(this, { root, anchor, head });
    };
  }
}
