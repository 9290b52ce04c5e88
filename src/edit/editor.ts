import type { Node } from "prosemirror-model";
import { Mapping } from "prosemirror-transform";
import { atOnce, type Progressing, resumable, slicesOf, withinSlices, type Work } from "../base/index.ts";
import { Cursor, Markers, markersOf, NodeRegistry, withPseudoClasses } from "../model/index.ts";
import { refusingMisfits } from "./apply.ts";
import { Chain } from "./chain.ts";
import { Change, type Intent } from "./change.ts";
import { type EditData, readEdit } from "./edit-data.ts";
import { Edit } from "./edit.ts";
import { type Moment, RecentGestures } from "./gestures.ts";
import { type Caret, History, type Travel, type UndoStep } from "./history.ts";
import { stepFor } from "./primitives.ts";
import type { Operation, Recorder, Stamp } from "./recorder.ts";
import { CHANGED_MEANWHILE, type Outcome, outcomeInSlices, outcomeOf, refuse } from "./refusal.ts";
import type { EditContext } from "./rules.ts";
import { GrammarGuide, type Guide } from "./schema/guide.ts";
import { GrammarProposals, LearnedProposals, type Proposals } from "./schema/proposals.ts";
import { States } from "./schema/states.ts";

export interface ChangeOptions {
  /** Changes of one group that follow each other with no caret move between are one undo step. */
  readonly group?: "typing" | "deleting";
  /** Keep to the grammar, unless schema-aware editing is off. */
  readonly isGuided?: boolean;
  /** Leaves no record even with tracking on. Only for changes of the review markup itself, which no filter hears of. */
  readonly isUntracked?: boolean;
  /** Lets a writer's edit into what the stylesheet marks as not editable. */
  readonly ignoresLocks?: boolean;
}

/** Hears of each change of the content or the selection, after it is made. */
export type ChangeListener = (change: Change) => void;

type Wordings = ReadonlyMap<string, string>;

/** Decides what becomes of a finished edit. `rebuild` makes it again with other text. */
export type Gate = (edit: Edit, commit: (edit: Edit) => void, rebuild: (wordings: Wordings) => Edit) => void;

/** Changes that are to be one undo step, and one operation in the review markup. */
interface CompoundEdit {
  readonly start: Caret;
  readonly operation: Operation;
  readonly changes: Change[];
  readonly followers: (() => void)[];
}

/** The one door to a document's state. Whatever changes it, its listeners hear of as a `Change`. */
export class Editor {
  readonly nodes = new NodeRegistry(() => this.root);
  /** A framework may put a filter around them. */
  proposals: Proposals;
  /** Undefined for a document with no grammar. */
  readonly states: States | undefined;
  root: Cursor;
  anchor = 0;
  head = 0;
  isSchemaAware = true;
  /** While this is set, every change is refused with it. */
  readOnlyReason: string | undefined;
  /** Says who is making the next change, if it is to be tracked. */
  stamp: () => Stamp | undefined = () => undefined;
  /** Tells the writer of what must not stop the writing: a side effect of an edit, or a fault of an extension. */
  warn = (message: string): void => console.error(message);
  gate: Gate = (edit, commit) => commit(edit);
  /** May refuse a finished edit that is not part of a compound one. */
  vet: ((change: Change) => void) | undefined;
  /** Hears of each of the writer's edits once it is whole, undo and redo too, before the listeners do. */
  onEdit: ((change: Change, step: UndoStep) => void) | undefined;
  /** As `Edit.pendingStyles`. They last until the caret moves or the content changes. */
  private pendingStyles: readonly Node[] = [];
  private readonly gestures = new RecentGestures();
  private readonly grammarGuide: Guide | undefined;
  private history = new History();
  private readonly listeners = new Set<ChangeListener>();
  private readonly compounds: CompoundEdit[] = [];

  constructor(
    doc: Node,
    readonly context: EditContext,
  ) {
    this.root = Cursor.root(doc, context);
    this.states = context.grammar && new States(context.grammar);
    this.grammarGuide = this.states && new GrammarGuide(this.states, context);
    this.proposals = this.states ? new GrammarProposals(this.states) : new LearnedProposals(() => this.root);
  }

  get doc(): Node {
    return this.root.node;
  }

  get canUndo(): boolean {
    return this.history.can("undo");
  }

  get canRedo(): boolean {
    return this.history.can("redo");
  }

  get isInCompound(): boolean {
    return this.compounds.length > 0;
  }

  subscribe(listener: ChangeListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  select(anchor: number, head = anchor): void {
    if (![anchor, head].every((pos) => this.root.contains(pos)))
      throw new RangeError(`The selection ${anchor} to ${head} is outside the document.`);
    if (anchor !== this.anchor || head !== this.head) this.closeGroup();
    this.install(this.noChange, { anchor, head });
  }

  /** An edit on the current state, to try something out. Nothing comes of it. */
  draft(isGuided = true): Edit {
    return this.writersEdit(this.context.startRecording(Markers.NONE), isGuided);
  }

  /** As `draft`, on an earlier state. */
  draftAt({ doc, anchor, head }: Moment): Edit {
    return new Edit(doc, this.context, anchor, head, this.context.startRecording(Markers.NONE));
  }

  /** The reason why a writer's edit would be refused; undefined if it would be made, or takes more steps. */
  refusalOf(build: (edit: Edit) => Work<void>, mostSlices = Infinity): Outcome {
    const edit = this.draft();
    edit.heedsLocks = true;
    const trial = outcomeInSlices(() => edit.firstOfInSlices([() => build(edit)]));
    return withinSlices(trial, mostSlices);
  }

  /** Makes the change whole, or throws and leaves everything as it was. */
  change<Result>(build: (edit: Edit) => Work<Result>, options: ChangeOptions = {}): Result {
    return atOnce(this.changeInSlices(build, options));
  }

  /** The document stays as it was until the last step, so work that is given up leaves no trace. */
  *changeInSlices<Result>(
    build: (edit: Edit) => Work<Result>,
    options: ChangeOptions = {},
  ): Progressing<Result> {
    if (this.readOnlyReason) refuse(this.readOnlyReason);
    const { group, isGuided = false, isUntracked = false, ignoresLocks = isUntracked || !isGuided } = options;
    const [{ doc, anchor, head }, stamp] = [this, isUntracked ? undefined : this.stamp()];
    /** The same in each attempt, so that what one has waited for serves the next. */
    let operation: Operation | number | undefined = this.compounds[0]?.operation;
    let result!: Result;
    const begin = (wordings?: Wordings): Edit => {
      const recorder = this.context.startRecording(markersOf(doc), operation);
      operation ??= recorder.operation.seed;
      recorder.operation.stamp = stamp;
      const edit = this.writersEdit(recorder, isGuided, { doc, anchor, head });
      edit.heedsLocks = !ignoresLocks;
      wordings?.forEach((wanted, text) => edit.wordings.set(text, wanted));
      return edit;
    };
    function* make(edit: Edit): Progressing<Edit> {
      function* way(): Progressing<void> {
        result = yield* slicesOf(build(edit));
      }
      yield* edit.firstOfInSlices([way]);
      edit.followMoves();
      return edit;
    }
    const edit = yield* resumable(() => make(begin()));
    if (
      edit.base !== this.doc &&
      (edit.root.node !== edit.base || edit.recorder.markers !== markersOf(edit.base))
    )
      refuse(CHANGED_MEANWHILE);
    if (this.readOnlyReason) refuse(this.readOnlyReason);
    const commit = (passed: Edit): void => this.commit(passed, group);
    if (isUntracked) commit(edit);
    else this.gate(edit, commit, (wordings) => atOnce(make(begin(wordings))));
    return result;
  }

  /**
   * Makes an edit that was made on another copy of the document, and that is not undone here. `since` are
   * the changes that this copy has had and that one had not. Refuses if it no longer fits after them.
   */
  apply(data: EditData, since: readonly Change[] = []): Change {
    const mapping = new Mapping(since.flatMap((change) => change.mapping.maps));
    const change = new Chain(this, this.doc, mapping).carry(this.replay(data, since[0]?.before ?? this.doc));
    this.closeGroup();
    this.follow(change);
    return change;
  }

  /** What an edit makes of any version. The document stays as it is. */
  replay(data: EditData, base: Node): Change {
    const edit = this.replayOn(base, data);
    refusingMisfits(() => readEdit(data, base, this.context.dtd).forEach((each) => edit.apply(each)));
    return edit.finish(data.seed !== undefined);
  }

  /** An edit of any version, for primitives that have been made before. */
  replayOn(doc: Node, { stamp, seed }: Partial<Intent | EditData> = {}): Edit {
    const recorder = this.context.startRecording(markersOf(doc), seed);
    recorder.operation.stamp = stamp;
    return new Edit(doc, this.context, 0, 0, recorder, this.grammarGuide);
  }

  /** Takes a change of the present content that is not to be undone here. */
  follow(change: Change): void {
    if (this.isInCompound) throw new Error("End the compound edit before applying another's.");
    const { mapping } = change;
    // What others put at the edges of a selection stays outside it.
    const moved = (pos: number, other: number): number =>
      pos < other ? Math.min(mapping.map(pos), mapping.map(other, -1)) : mapping.map(pos, -1);
    const caret = { anchor: moved(this.anchor, this.head), head: moved(this.head, this.anchor) };
    this.history.follow(change);
    this.install(change, caret, this.pendingStyles);
  }

  /** Makes the changes one undo step, or none of them if they throw. */
  atomically(changes: () => void): void {
    this.beginCompound();
    try {
      changes();
    } catch (error) {
      this.cancelCompound();
      throw error;
    } finally {
      this.endCompound();
    }
  }

  /** Sets or removes a name that stylesheets match as `:name`. It is not saved, and as a rule not undone. */
  setPseudoClass({ pos, tag }: Cursor, name: string, isOn: boolean, isUndoable = false): void {
    const others = tag.pseudoClasses?.filter((each) => each !== name) ?? [];
    if (isOn === others.length < (tag.pseudoClasses?.length ?? 0)) return;
    const value = withPseudoClasses(tag, isOn ? [...others, name] : others);
    const build = (edit: Edit): void => void edit.apply({ op: "setTag", pos, tag: value });
    if (isUndoable) return this.change(build, { isUntracked: true });
    const edit = this.replayOn(this.doc);
    build(edit);
    this.install(edit.finish(false), this);
  }

  undo(): boolean {
    return this.travel("undo");
  }

  redo(): boolean {
    return this.travel("redo");
  }

  /** Makes the next change start an undo step of its own. */
  closeGroup(): void {
    if (!this.isInCompound) this.history.closeGroup();
  }

  /** Makes the present content the earliest that undo can reach. */
  forgetHistory(): void {
    this.history = new History();
    this.install(this.noChange, this);
  }

  /** Takes over another editor's content, selection and history. */
  adopt(other: Editor): void {
    this.history = other.history.copy();
    const step = stepFor({ op: "splice", from: 0, to: this.root.contentEnd, content: other.doc.content });
    this.install(new Change(this.doc, other.doc, [step]), other);
  }

  beginCompound(): void {
    const { operation } = this.context.startRecording(markersOf(this.doc));
    this.compounds.push({ start: this.moment, operation, changes: [], followers: [] });
  }

  endCompound(): void {
    const { start, changes, followers } = this.innermostCompound;
    if (this.compounds.length === 1 && changes.length > 0) this.change((edit) => edit.recorder.settle());
    this.compounds.pop();
    if (changes.length === 0) return;
    this.record(Change.joining(changes), start, followers);
    if (!this.isInCompound) this.install(this.noChange, this);
  }

  /** Takes back the changes of the innermost compound edit, and leaves no trace in the history. */
  cancelCompound(): void {
    const { start, changes, followers } = this.innermostCompound;
    const made = changes.length > 0 ? Change.joining(changes.splice(0)) : this.noChange;
    followers.length = 0;
    this.install(made.invert(), start);
  }

  private get innermostCompound(): CompoundEdit {
    const compound = this.compounds.at(-1);
    if (!compound) throw new Error("No compound edit is open.");
    return compound;
  }

  private get noChange(): Change {
    return new Change(this.doc, this.doc);
  }

  private get moment(): Moment {
    return { doc: this.doc, anchor: this.anchor, head: this.head, trackedAuthor: this.stamp()?.author };
  }

  private writersEdit(
    recorder: Recorder,
    isGuided: boolean,
    { doc, anchor, head }: Caret & { doc: Node } = this,
  ): Edit {
    const guide = isGuided && this.isSchemaAware ? this.grammarGuide : undefined;
    const edit = new Edit(doc, this.context, anchor, head, recorder, guide);
    edit.pendingStyles = this.pendingStyles;
    edit.lastGesture = (name) => this.gestures.leadingTo(this.moment, name);
    return edit;
  }

  private commit(edit: Edit, group: ChangeOptions["group"]): void {
    const { anchor, head, pendingStyles, gesture, takenBack, followers } = edit;
    const before = {
      doc: this.doc,
      anchor: this.anchor,
      head: this.head,
      trackedAuthor: edit.recorder.operation.stamp?.author,
    };
    const made = edit.finish(!this.isInCompound);
    const change = made.docChanged ? made : this.noChange;
    if (change.docChanged && !this.isInCompound) this.vet?.(change);
    const hasMoved = anchor !== this.anchor || head !== this.head;
    const hasNewStyles = pendingStyles !== this.pendingStyles;
    if (change.docChanged || followers.length > 0) {
      this.record(change, before, followers, group);
      this.install(change, edit, hasNewStyles ? pendingStyles : undefined);
    } else if (hasMoved) this.select(anchor, head);
    else if (hasNewStyles) this.install(change, edit, pendingStyles);
    if (takenBack) this.gestures.forget(takenBack);
    if (gesture) this.gestures.add({ name: gesture, before, after: this.moment, change });
    for (const notice of new Set(edit.notices)) this.warn(notice);
  }

  private record(change: Change, { anchor, head }: Caret, followers: (() => void)[], group?: string): void {
    const compound = this.compounds.at(-1);
    if (compound) {
      compound.changes.push(change);
      compound.followers.push(...followers);
    } else {
      const step = this.history.add(change, { anchor, head }, followers, group);
      this.onEdit?.(change, step);
    }
  }

  private travel(travel: Travel): boolean {
    if (this.isInCompound) throw new Error("End the compound edit before undoing or redoing.");
    this.history.closeGroup();
    if (this.readOnlyReason || !this.history.can(travel)) return false;
    const refusal = outcomeOf(() => {
      const { change, caret, step } = this.history.travel(travel, this, (doc) => this.replayOn(doc));
      this.onEdit?.(change, step);
      this.install(change, caret);
      for (const follow of step.followers) follow();
    });
    if (refusal) this.warn(`That cannot be ${travel === "undo" ? "undone" : "redone"}. ${refusal}`);
    return !refusal;
  }

  private install(change: Change, { anchor, head }: Caret, pendingStyles?: readonly Node[]): void {
    const { doc } = change;
    const isUndisturbed = anchor === this.anchor && head === this.head && doc.nodeSize === this.doc.nodeSize;
    this.pendingStyles = pendingStyles ?? (isUndisturbed ? this.pendingStyles : []);
    [this.anchor, this.head] = [anchor, head];
    if (doc !== this.doc) this.root = Cursor.root(doc, this.context);
    for (const listener of [...this.listeners]) listener(change);
  }
}
