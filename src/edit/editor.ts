import { closeHistory, history, redo, redoDepth, undo, undoDepth } from "prosemirror-history";
import type { Node } from "prosemirror-model";
import { EditorState, TextSelection, type Transaction } from "prosemirror-state";
import type { Step } from "prosemirror-transform";
import { atOnce, type Progressing, slicesOf, withinSlices, type Work } from "../base/index.ts";
import { Cursor, Markers, markersOf, NodeRegistry, withPseudoClasses } from "../model/index.ts";
import { Operation, Recorder, type Stamp } from "../review/index.ts";
import { EchoStep } from "./echo-step.ts";
import { Edit } from "./edit.ts";
import { inverseSteps, type Moment, RecentGestures } from "./gestures.ts";
import type { Guide } from "./guide.ts";
import { CHANGED_MEANWHILE, type Outcome, outcomeInSteps, refuse } from "./refusal.ts";
import type { EditContext } from "./rules.ts";
import { GrammarGuide } from "./schema/grammar-guide.ts";
import { GrammarProposals } from "./schema/grammar-proposals.ts";
import { LearnedProposals } from "./schema/learned-proposals.ts";
import type { Proposals } from "./schema/proposals.ts";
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
export type TransactionListener = (transaction: Transaction) => void;

type Wordings = ReadonlyMap<string, string>;

/** Decides what becomes of a finished edit. `rebuild` makes it again with other text. */
export type Gate = (edit: Edit, commit: (edit: Edit) => void, rebuild: (wordings: Wordings) => Edit) => void;

/** `step` would apply each step a second time. ProseMirror leaves `addStep` out of its declarations. */
type Recording = Transaction & { addStep(step: Step, result: Node): void };

interface LastChange {
  readonly transaction: Transaction;
  readonly group: ChangeOptions["group"];
}

interface CompoundEdit {
  readonly start: EditorState;
  readonly last: LastChange | undefined;
  readonly operation: Operation;
  transactions: Transaction[];
}

/** The one door to a document's state. Every change passes through it as a transaction. */
export class Editor {
  readonly nodes = new NodeRegistry(() => this.root);
  /** A framework may put a filter around them. */
  proposals: Proposals;
  /** Undefined for a document with no grammar. */
  readonly states: States | undefined;
  root: Cursor;
  isSchemaAware = true;
  /** While this is set, every change is refused with it. */
  readOnlyReason: string | undefined;
  /** Says who is making the next change, if it is to be tracked. */
  stamp: () => Stamp | undefined = () => undefined;
  /** Tells the writer of what must not stop the writing: a side effect of an edit, or a fault of an extension. */
  warn = (message: string): void => console.error(message);
  gate: Gate = (edit, commit) => commit(edit);
  /** As `Edit.pendingStyles`. They last until the caret moves or the content changes. */
  private pendingStyles: readonly Node[] = [];
  private readonly gestures = new RecentGestures();
  private readonly grammarGuide: Guide | undefined;
  private state: EditorState;
  private readonly listeners = new Set<TransactionListener>();
  private readonly compounds: CompoundEdit[] = [];
  /** The change that the next may share an undo step with. */
  private last: LastChange | undefined;

  constructor(
    doc: Node,
    readonly context: EditContext,
  ) {
    this.state = EditorState.create({ doc, plugins: [history({ depth: Infinity })] });
    this.root = Cursor.root(doc, context);
    this.states = context.grammar && new States(context.grammar);
    this.grammarGuide = this.states && new GrammarGuide(this.states, context);
    this.proposals = this.states ? new GrammarProposals(this.states) : new LearnedProposals(() => this.root);
  }

  get doc(): Node {
    return this.state.doc;
  }

  get anchor(): number {
    return this.state.selection.anchor;
  }

  get head(): number {
    return this.state.selection.head;
  }

  get canUndo(): boolean {
    return undoDepth(this.state) > 0;
  }

  get canRedo(): boolean {
    return redoDepth(this.state) > 0;
  }

  get isInCompound(): boolean {
    return this.compounds.length > 0;
  }

  subscribe(listener: TransactionListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  select(anchor: number, head = anchor): void {
    const hasMoved = anchor !== this.anchor || head !== this.head;
    if (hasMoved && this.compounds.length === 0) this.last = undefined;
    this.dispatch(this.state.tr.setSelection(TextSelection.create(this.doc, anchor, head)));
  }

  /** An edit on the current state, to try something out. Nothing comes of it. */
  draft(isGuided = true): Edit {
    return this.newEdit(Markers.NONE, new Operation(Markers.NONE, undefined), isGuided);
  }

  /** As `draft`, on an earlier state. */
  draftAt({ doc, anchor, head }: Moment): Edit {
    return new Edit(doc, this.context, anchor, head, this.draft().recorder);
  }

  /** The reason why a writer's edit would be refused; undefined if it would be made, or takes more steps. */
  refusalOf(build: (edit: Edit) => Work<void>, mostSteps = Infinity): Outcome {
    const edit = this.draft();
    edit.heedsLocks = true;
    const trial = outcomeInSteps(() => edit.firstOfInSteps([() => build(edit)]));
    return withinSlices(trial, mostSteps);
  }

  /** Makes the change whole, or throws and leaves everything as it was. */
  change<Result>(build: (edit: Edit) => Work<Result>, options: ChangeOptions = {}): Result {
    return atOnce(this.changeInSteps(build, options));
  }

  /** The document stays as it was until the last step, so work that is given up leaves no trace. */
  *changeInSteps<Result>(
    build: (edit: Edit) => Work<Result>,
    options: ChangeOptions = {},
  ): Progressing<Result> {
    if (this.readOnlyReason) refuse(this.readOnlyReason);
    const { group, isGuided = false, isUntracked = false, ignoresLocks = isUntracked || !isGuided } = options;
    let result!: Result;
    const begin = (wordings?: Wordings): Edit => {
      const operation = this.compounds[0]?.operation ?? new Operation(markersOf(this.doc), undefined);
      operation.stamp = isUntracked ? undefined : this.stamp();
      const edit = this.newEdit(markersOf(this.doc), operation, isGuided);
      edit.heedsLocks = !ignoresLocks;
      wordings?.forEach((wanted, text) => edit.wordings.set(text, wanted));
      return edit;
    };
    const endsOperation = this.compounds.length === 0;
    function* make(edit: Edit): Progressing<Edit> {
      function* way(): Progressing<void> {
        result = yield* slicesOf(build(edit));
      }
      yield* edit.firstOfInSteps([way]);
      edit.flushMarkers(endsOperation);
      return edit;
    }
    const edit = yield* make(begin());
    if (edit.base !== this.doc && edit.steps.length > 0) refuse(CHANGED_MEANWHILE);
    if (this.readOnlyReason) refuse(this.readOnlyReason);
    if (isUntracked) this.commit(edit, group);
    else
      this.gate(
        edit,
        (passed) => this.commit(passed, group),
        (wordings) => atOnce(make(begin(wordings))),
      );
    return result;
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
    if (!isUndoable)
      return this.dispatch(this.state.tr.setNodeAttribute(pos, "tag", value).setMeta("addToHistory", false));
    this.change((edit) => edit.overwrite([{ pos, attr: "tag", value }], edit.recorder.markers), {
      isUntracked: true,
    });
  }

  undo(): boolean {
    return this.travel(undo);
  }

  redo(): boolean {
    return this.travel(redo);
  }

  /** Makes the next change start an undo step of its own. */
  closeGroup(): void {
    if (this.compounds.length === 0) this.last = undefined;
  }

  /** Makes the present content the earliest that undo can reach. */
  forgetHistory(): void {
    const { doc, selection, plugins } = this.state;
    this.last = undefined;
    const state = EditorState.create({ doc, selection, plugins });
    this.install(state, state.tr);
  }

  /** Takes over another editor's content, selection and history. */
  adopt({ state }: Editor): void {
    this.last = undefined;
    this.install(state, this.state.tr.replaceWith(0, this.doc.content.size, state.doc.content));
  }

  beginCompound(): void {
    const operation = new Operation(markersOf(this.doc), undefined);
    this.compounds.push({ start: this.state, last: this.last, operation, transactions: [] });
  }

  endCompound(): void {
    if (this.compounds.length === 1 && this.compounds[0]!.transactions.length > 0)
      this.change((edit) => edit.recorder.settle());
    const compound = this.compounds.pop();
    if (!compound) throw new Error("No compound edit is open.");
    if (compound.transactions.length > 0) this.closeGroup();
  }

  /** Takes back the changes of the innermost compound edit, and leaves no trace in the history. */
  cancelCompound(): void {
    const compound = this.compounds.at(-1);
    if (!compound) throw new Error("No compound edit is open.");
    const inverse = this.state.tr;
    for (const step of compound.transactions.toReversed().flatMap(inverseSteps)) inverse.step(step);
    const count = compound.transactions.length;
    for (const each of this.compounds) each.transactions.length -= count;
    this.last = compound.last;
    this.install(compound.start, inverse);
  }

  private commit(edit: Edit, group: ChangeOptions["group"]): void {
    const before = edit.gesture && this.moment;
    const transaction =
      edit.steps.length > 0 ? this.commitSteps(edit, group) : void this.commitSelection(edit);
    if (edit.takenBack) this.gestures.forget(edit.takenBack);
    if (before) this.gestures.add({ name: edit.gesture!, before, after: this.moment, transaction });
    for (const notice of new Set(edit.notices)) this.warn(notice);
  }

  private get moment(): Moment {
    return { doc: this.doc, anchor: this.anchor, head: this.head, trackedAuthor: this.stamp()?.author };
  }

  private commitSelection(edit: Edit): void {
    if (edit.anchor !== this.anchor || edit.head !== this.head) this.select(edit.anchor, edit.head);
    else if (edit.pendingStyles !== this.pendingStyles) this.dispatch(this.transactionFor(edit));
  }

  private transactionFor({ pendingStyles }: Edit): Transaction {
    const { tr } = this.state;
    return pendingStyles === this.pendingStyles ? tr : tr.setMeta("pendingStyles", pendingStyles);
  }

  private commitSteps(edit: Edit, group: ChangeOptions["group"]): Transaction {
    const transaction = this.transactionFor(edit);
    for (const [step, result] of edit.outcome) (transaction as Recording).addStep(step, result);
    transaction.setSelection(TextSelection.create(transaction.doc, edit.anchor, edit.head));

    const followsInCompound = this.compounds.some(({ transactions }) => transactions.length > 0);
    const continues =
      followsInCompound || (this.compounds.length === 0 && group !== undefined && group === this.last?.group);
    if (continues && this.last) transaction.setMeta("appendedTransaction", this.last.transaction);
    else closeHistory(transaction);
    this.last = { transaction, group };
    for (const compound of this.compounds) compound.transactions.push(transaction);
    this.dispatch(transaction);
    return transaction;
  }

  private newEdit(markers: Markers, operation: Operation, isGuided: boolean): Edit {
    const { doc, context, anchor, head } = this;
    const guide = isGuided && this.isSchemaAware ? this.grammarGuide : undefined;
    const edit = new Edit(doc, context, anchor, head, new Recorder(markers, operation, context.codec), guide);
    edit.pendingStyles = this.pendingStyles;
    edit.lastGesture = (name) => this.gestures.leadingTo(this.moment, name);
    return edit;
  }

  private travel(command: typeof undo): boolean {
    if (this.compounds.length > 0) throw new Error("End the compound edit before undoing or redoing.");
    this.last = undefined;
    const dispatch = (transaction: Transaction): void => {
      this.dispatch(transaction);
      for (const step of transaction.steps) if (step instanceof EchoStep) step.onTravel();
    };
    return !this.readOnlyReason && command(this.state, dispatch);
  }

  private dispatch(transaction: Transaction): void {
    this.install(this.state.apply(transaction), transaction);
  }

  private install(state: EditorState, transaction: Transaction): void {
    const isUndisturbed =
      state.selection.eq(this.state.selection) && state.doc.nodeSize === this.state.doc.nodeSize;
    this.pendingStyles = transaction.getMeta("pendingStyles") ?? (isUndisturbed ? this.pendingStyles : []);
    this.state = state;
    if (state.doc !== this.root.node) this.root = Cursor.root(state.doc, this.context);
    for (const listener of [...this.listeners]) listener(transaction);
  }
}
