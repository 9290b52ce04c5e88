import { Fragment, type Node } from "prosemirror-model";
import { AttrStep } from "prosemirror-transform";
import { atOnce, forEachInSlices, type Progressing, type Work } from "../base/index.ts";
import { type Cursor, type Difference, type Layout, Markers, markersOf, prologOf } from "../model/index.ts";
import { withoutIllegalCharacters } from "../xml/index.ts";
import { applyPrimitive, parseIn } from "./apply.ts";
import { Change } from "./change.ts";
import type { Gesture } from "./gestures.ts";
import { type Primitive, type Range, stepFor, type TextChange } from "./primitives.ts";
import { firstLeafDepth } from "./ranges.ts";
import { refuse } from "./refusal.ts";
import { Trial, truncating, type Way } from "./trial.ts";

/** Content that `insert` has put in. */
interface Insertion {
  readonly start: () => number;
  readonly end: () => number;
}

/** A change in the making: the list of its primitives so far, and the document that they give. All numbers are positions. */
export class Edit extends Trial {
  /** Each text that it was asked to insert, and what a document filter wants in its place. */
  readonly wordings = new Map<string, string>();
  /** What the writer is to be told, once the edit is made. */
  readonly notices: string[] = [];
  /** Work outside the document that is tied to this edit. Each is called after every undo and redo of it. */
  readonly followers: (() => void)[] = [];
  /** Empty inline elements, outermost first, that the text typed next goes into. */
  pendingStyles: readonly Node[] = [];
  /** Its name, if its opposite may take it back. */
  gesture: string | undefined;
  /** The gesture that this edit takes back. */
  takenBack: Gesture | undefined;
  /** The writer's last gesture, if it has this name and nothing has changed since. */
  lastGesture: (name: string) => Gesture | undefined = () => undefined;
  private readonly primitives: Primitive[] = [];
  private readonly insertions: Insertion[] = [];
  /** What its primitives alone have made. If anything else has changed since, they no longer describe the edit. */
  private derived: { readonly root: Cursor; readonly markers: Markers } | undefined = this.state;

  /** An untracked trial from the present state, with the given review markup. Nothing comes of it. */
  fork(markers: Markers): Edit {
    return new Edit(
      this.root.node,
      this.context,
      this.anchor,
      this.head,
      this.context.startRecording(markers),
    );
  }

  /** For a way that makes many tries, each of which would be long to record. Only what comes of them is recorded. */
  recordingAfterwards(way: () => void): void {
    const { recorder, primitives, notices } = this;
    const [goBack, counts] = [this.checkpoint(), [primitives.length, notices.length]];
    this.recorder = this.context.startRecording(Markers.NONE);
    try {
      way();
    } finally {
      this.recorder = recorder;
    }
    const [made, said, { anchor, head }] = [primitives.slice(counts[0]), notices.slice(counts[1]), this];
    goBack();
    for (const primitive of made) this.apply(primitive);
    notices.push(...said);
    this.select(anchor, head);
  }

  /** Returns by how many positions the document has grown. */
  apply(primitive: Primitive): number {
    const [{ nodeSize }, { isDerived }] = [this.root.node, this];
    applyPrimitive(this, primitive);
    this.primitives.push(primitive);
    this.derived = isDerived ? this.state : undefined;
    return this.root.node.nodeSize - nodeSize;
  }

  /** The text to insert for some input: without the characters that XML forbids, and as a filter would have it. */
  textFor(input: string): string {
    const legal = (text: string): string => withoutIllegalCharacters(text).replace(/\r\n?/g, "\n");
    const text = legal(input);
    if (!this.wordings.has(text)) this.wordings.set(text, text);
    return legal(this.wordings.get(text)!);
  }

  /** Returns the position after the text. */
  insertText(pos: number, input: string): number {
    const text = this.textFor(input);
    return text ? pos + this.apply({ op: "text", pos, text }) : pos;
  }

  /** Replaces text in elements, at any number of places in one pass. The last place comes first. */
  replaceTexts(all: readonly TextChange[]): void {
    const changes = all.map(({ from, to, text }) => ({ from, to, text: this.textFor(text) }));
    if (changes.length > 0) this.apply({ op: "texts", changes });
  }

  /** Inserts a copy of the content, indented like its neighbours. Returns the position after it. */
  insert(pos: number, content: Fragment): number {
    const end = pos + this.apply({ op: "insert", pos, content });
    this.insertions.push({ start: this.track(pos), end: this.track(end, -1) });
    return end;
  }

  /** Inserts new nodes that have their layout already. */
  insertLaidOut(pos: number, content: Fragment): void {
    this.apply({ op: "insert", pos, content, isLaidOut: true });
  }

  /** Adds the required children that the node starting at a position lacks. */
  complete(pos: number): void {
    const node = pos < 0 ? undefined : this.nodeAt(pos);
    const missing = node?.kind === "element" ? (this.guide?.missingChildren(node) ?? []) : [];
    for (const insertion of missing.toReversed()) this.apply({ op: "insert", ...insertion });
  }

  /** Gives a function that lists where the content inserted from now on is, in document order. What `complete` adds is left out. */
  watchInsertions(): () => Range[] {
    const first = this.insertions.length;
    return () =>
      this.insertions
        .slice(first)
        .map(({ start, end }) => ({ from: start(), to: end() }))
        .sort((a, b) => a.from - b.from);
  }

  /** Removes what lies between two positions in one parent. */
  remove(from: number, to: number): void {
    if (from < to) this.apply({ op: "remove", from, to });
  }

  replaceRoot(element: Node): void {
    this.apply({ op: "root", content: Fragment.from(element) });
  }

  /**
   * Splits `outermost`, and the nodes in it down to the position. The second halves lose their id
   * attributes. Returns the position at the start of the innermost second half.
   */
  split(pos: number, outermost: Cursor): number {
    const levels = this.at(pos).parent.depth - outermost.depth + 1;
    for (let level = 0; level < levels; level++) this.apply({ op: "split", pos: pos + level });
    return pos + 2 * levels;
  }

  /** Joins the two nodes that meet at a position. The first one's attributes survive. */
  join(pos: number): void {
    this.apply({ op: "join", pos });
  }

  /** Moves the children between two positions into the first leaf of `wrapper`; returns where they are. */
  wrap(from: number, to: number, wrapper: Node): Range {
    this.apply({ op: "wrap", from, to, content: Fragment.from(wrapper) });
    const { contentStart, contentEnd } = this.at(from + firstLeafDepth(wrapper)).parent;
    return { from: contentStart, to: contentEnd };
  }

  /** Removes a node's tags and keeps its content. */
  unwrap({ pos }: Cursor): void {
    this.apply({ op: "unwrap", pos });
  }

  /** Gives an element another start tag, as source text. */
  retag({ kind, pos, tag }: Cursor, raw: string): void {
    if (kind !== "element") refuse("Only an element has a name and attributes to change.");
    if (raw !== tag.raw) this.apply({ op: "retag", pos, raw });
  }

  /** Changes layout only where that needs no record, since it is not worth a tracked change. */
  tidyLayout(pos: number, layout: Partial<Layout>): void {
    this.apply({ op: "indent", pos, layout });
  }

  /** Replaces the DOCTYPE by this text, with the whitespace before it. */
  setDoctype(text: string): void {
    this.apply({ op: "doctype", text });
  }

  /** Changes what the file holds outside its nodes, with no record. */
  setDocumentAttr(attr: string, value: unknown): void {
    this.apply({ op: "setDocument", attr, value });
  }

  /** Puts in the document's own content with other layout and spelling, with no record. */
  respellAll(content: Fragment): void {
    this.apply({ op: "splice", from: 0, to: content.size, content, keepsPositions: true });
  }

  /** Makes changes that need no record, and takes `markers` as the review markup that goes with them. */
  overwrite(differences: readonly Difference[], markers: Markers): void {
    atOnce(this.overwriteInSlices(differences, markers));
  }

  *overwriteInSlices(differences: readonly Difference[], markers: Markers): Progressing<void> {
    yield* forEachInSlices(differences, (each) => {
      if ("content" in each) this.step(stepFor({ op: "splice", ...each }));
      else this.step(new AttrStep(each.pos, each.attr, each.value));
    });
    this.recorder.markers = markers;
  }

  /** Reads XML as content for `parent`. Its lines end as this file's do, wherever it comes from. */
  parse(xml: string, parent: Cursor): Fragment {
    return parseIn(parent, xml, prologOf(this.root.node));
  }

  /** Makes everything as it was before a gesture, the selection too. */
  takeBack(gesture: Gesture): void {
    const { change, before } = gesture;
    this.stepAll(change.invert().steps, change.before);
    this.recorder.markers = markersOf(change.before);
    this.select(before.anchor, before.head);
    this.takenBack = gesture;
  }

  /** Does the work as the gesture `name`, unless the last one was its `opposite`. Then it takes that back. */
  asGesture(name: string, opposite: string, work: Way): Work<void> {
    const last = this.lastGesture(opposite);
    this.gesture = name;
    return last?.change.docChanged ? this.takeBack(last) : work();
  }

  /** What the recorder makes of the primitives is derived from them. */
  override followMoves(): void {
    const { isDerived } = this;
    super.followMoves();
    if (isDerived) this.derived = this.state;
  }

  /** An edit that does not end its operation can only be told verbatim, since its markup depends on the others. */
  finish(endsOperation: boolean): Change {
    const { stamp, seed } = this.recorder.operation;
    const intent = endsOperation && this.isDerived ? { primitives: this.primitives, stamp, seed } : undefined;
    this.flushMarkers(endsOperation);
    return new Change(this.base, this.root.node, this.steps, intent);
  }

  protected override checkpoint(): () => void {
    const { pendingStyles, gesture, takenBack, derived } = this;
    const undos = [
      super.checkpoint(),
      ...[this.primitives, this.insertions, this.notices, this.followers].map(truncating),
    ];
    return () => {
      for (const undo of undos) undo();
      Object.assign(this, { pendingStyles, gesture, takenBack, derived });
    };
  }

  private get state(): { root: Cursor; markers: Markers } {
    return { root: this.root, markers: this.recorder.markers };
  }

  private get isDerived(): boolean {
    return this.derived?.root === this.root && this.derived.markers === this.recorder.markers;
  }
}
