import { Fragment, type Node, Slice } from "prosemirror-model";
import { AttrStep, DocAttrStep, Mapping, ReplaceStep, type Step } from "prosemirror-transform";
import { atOnce, forEachInSlices, type Progressing, slicesOf, type Work } from "../base/index.ts";
import {
  applyStep,
  Cursor,
  type Difference,
  type Markers,
  markersOf,
  MarkerStep,
  type Place,
  placeAt,
} from "../model/index.ts";
import { Recorder } from "../review/index.ts";
import { BundleStep } from "./bundle-step.ts";
import { EchoStep } from "./echo-step.ts";
import { inverseSteps, type MadeGesture } from "./gestures.ts";
import type { Guide } from "./guide.ts";
import { InvalidEditException } from "./refusal.ts";
import { RespellStep } from "./respell-step.ts";
import type { EditContext } from "./rules.ts";
import { checkBelowDoctype, checkUnlocked } from "./well-formedness.ts";

/** In positions. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** One way of doing what the writer meant. It throws an `InvalidEditException` if it cannot. */
export type Way = () => Work<void>;

/** Content that `Edit.insert` has put in. */
interface Insertion {
  readonly original: Fragment;
  readonly copy: Fragment;
  readonly locate: () => number;
  readonly locateEnd: () => number;
  /** Only the grammar asked for it. */
  readonly isFiller: boolean;
}

/** More are committed as a bundle. */
const MOST_LOOSE_STEPS = 100;

/** Steps on a copy of the state, which can be taken back until they are committed. All numbers are positions. */
export class Trial {
  readonly steps: Step[] = [];
  root: Cursor;
  /** Whether it keeps out of the content that the stylesheet marks as not editable. */
  heedsLocks = false;
  /** What the writer is to be told, once the edit is made. */
  readonly notices: string[] = [];
  /** Its name, if its opposite may take it back. */
  gesture: string | undefined;
  /** The gesture that this edit takes back. */
  takenBack: MadeGesture | undefined;
  /** The writer's last gesture, if it has this name and nothing has changed since. */
  lastGesture: (name: string) => MadeGesture | undefined = () => undefined;
  /** Empty inline elements, outermost first, that the text typed next goes into. */
  pendingStyles: readonly Node[] = [];
  protected readonly copies: Insertion[] = [];
  /** The document after each step, for as long as they are loose. */
  private readonly results: Node[] = [];

  constructor(
    readonly base: Node,
    readonly context: EditContext,
    public anchor: number,
    public head: number,
    readonly recorder: Recorder,
    readonly guide?: Guide,
  ) {
    this.root = Cursor.root(base, context);
  }

  /** The steps to commit, each with the document after it. */
  get outcome(): [Step, Node][] {
    const { steps, base, root } = this;
    if (steps.length <= MOST_LOOSE_STEPS) return steps.map((step, index) => [step, this.results[index]!]);
    const echoes = steps.filter((step) => step instanceof EchoStep);
    return [BundleStep.of(steps, base, root.node), ...echoes].map((step) => [step, root.node]);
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

  /** Gives a function that lists where the content inserted from now on is, in document order. Fillers are left out. */
  watchInsertions(): () => Range[] {
    const first = this.copies.length;
    return () =>
      this.copies
        .slice(first)
        .filter(({ isFiller }) => !isFiller)
        .map(({ locate, locateEnd }) => ({ from: locate(), to: locateEnd() }))
        .sort((a, b) => a.from - b.from);
  }

  /** Takes the first way that works and that the guide accepts, or else refuses as the first did. */
  firstOf(ways: Iterable<Way>): void {
    atOnce(this.firstOfInSteps(ways));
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

  /** Makes everything as it was before a gesture, the selection too. */
  takeBack(gesture: MadeGesture): void {
    const { transaction, before } = gesture;
    for (const step of transaction ? inverseSteps(transaction) : []) this.step(step);
    this.recorder.markers = markersOf(before.doc);
    this.select(before.anchor, before.head);
    this.takenBack = gesture;
  }

  /** Does the work as the gesture `name`, unless the last one was its `opposite`. Then it takes that back. */
  asGesture(name: string, opposite: string, work: Way): Work<void> {
    const last = this.lastGesture(opposite);
    this.gesture = name;
    return last?.transaction ? this.takeBack(last) : work();
  }

  *firstOfInSteps(ways: Iterable<Way>): Progressing<void> {
    let refusal: InvalidEditException | undefined;
    for (const way of ways) {
      const { root } = this;
      const goBack = this.checkpoint();
      try {
        yield* slicesOf(way());
        if (this.root !== root) this.guide?.check(root, this.root);
        return;
      } catch (error) {
        if (!(error instanceof InvalidEditException)) throw error;
        refusal ??= error;
        goBack();
      }
    }
    throw refusal ?? new InvalidEditException("That cannot be done here.");
  }

  /** Makes changes that need no record, and takes `markers` as the review markup that goes with them. */
  overwrite(differences: readonly Difference[], markers: Markers): void {
    atOnce(this.overwriteInSteps(differences, markers));
  }

  *overwriteInSteps(differences: readonly Difference[], markers: Markers): Progressing<void> {
    yield* forEachInSlices(differences, (each) => {
      if ("content" in each) this.step(new ReplaceStep(each.from, each.to, new Slice(each.content, 0, 0)));
      else this.step(new AttrStep(each.pos, each.attr, each.value));
    });
    this.recorder.markers = markers;
  }

  /** Changes what the file holds outside its nodes, with no record. */
  setDocumentAttr(attr: string, value: unknown): void {
    this.step(new DocAttrStep(attr, value));
  }

  /** Puts in the document's own content with other layout and spelling, with no record. */
  respellAll(content: Fragment): void {
    this.step(new RespellStep(content));
  }

  /** Has a function called after each undo and each redo of this edit. */
  echo(onTravel: () => void): void {
    this.step(new EchoStep(onTravel));
  }

  /** Puts what the recorder has noted into the document. */
  flushMarkers(endsOperation = false): void {
    this.recorder.followMoves(this.root.node, () =>
      this.copies.map((copy) => ({ ...copy, pos: copy.locate() })),
    );
    if (endsOperation) this.recorder.settle();
    const step = MarkerStep.between(markersOf(this.root.node), this.recorder.markers);
    if (step) this.step(step);
  }

  /** Gives a function that takes back all that is done from now on. */
  private checkpoint(): () => void {
    const { root, anchor, head, gesture, takenBack, pendingStyles } = this;
    const [stepCount, copyCount, noticeCount] = [this.steps.length, this.copies.length, this.notices.length];
    const forget = this.recorder.checkpoint();
    return () => {
      this.steps.splice(stepCount);
      this.results.splice(stepCount);
      this.copies.length = copyCount;
      this.notices.length = noticeCount;
      forget();
      Object.assign(this, { root, anchor, head, gesture, takenBack, pendingStyles });
    };
  }

  protected step(step: Step): void {
    const { doc, failed } = applyStep(this.root.node, step);
    if (!doc) throw new RangeError(failed!);
    const map = step.getMap();
    if (this.recorder.isTracking) map.forEach((from) => checkBelowDoctype(this.root.node, from));
    if (this.heedsLocks) map.forEach((from) => checkUnlocked(this.at(from).parent));
    if (this.steps.push(step) <= MOST_LOOSE_STEPS) this.results.push(doc);
    this.root = Cursor.root(doc, this.context);
    this.select(map.map(this.anchor), map.map(this.head));
  }
}
