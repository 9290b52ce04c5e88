/**
 * A client's own edits that the authority has not confirmed, on top of the last version that it has.
 *
 * When others' commits arrive, these edits are taken back, the commits made, and the edits rebased and made
 * again. The document hears of all that as one change from elsewhere. The authority may rebase an edit otherwise
 * than the client did, and stamps it anew, so a confirmation is compared with the client's own result, and only the
 * difference is taken. A whole state is taken in the same way. Where edits cannot be mapped over such a rough
 * difference, they are set aside for a three-way merge, which the authority makes if it has no conflict.
 */
import type { Node } from "prosemirror-model";
import { Mapping, ReplaceStep } from "prosemirror-transform";
import { Chain, Change, type EditData, type Editor, outcomeOf, type UndoStep } from "../edit/index.ts";
import { commonParent, Cursor, idOf, markersOf, plainText, withAttrs } from "../model/index.ts";
import { pairsOf } from "../review/index.ts";
import { lacking } from "./claims.ts";
import { MOST_EDITS } from "./messages.ts";
import type { Commit, DocumentState, Point, SentEdit } from "./protocol.ts";
import { changeBetween, changesSetup, readModel, replacement, stateOf, textOf } from "./versions.ts";

/** An edit that was taken back, because it could not be made after others' or by this person. */
export interface Refusal {
  readonly reason: string;
  /** What it would have added, so that the writer can put it somewhere else. */
  readonly text: string;
}

/** What a client needs to go on after a reload. Plain JSON. */
export interface StoredEdits {
  readonly format: 1;
  readonly client: string;
  readonly serial: number;
  /** The version that `base` is, if it is known to be one. */
  readonly at?: Point;
  readonly base: DocumentState;
  /** A refusal stands for an edit that has been found not to fit, and waits for the authority's word. */
  readonly sent?: readonly (EditData | Refusal)[];
  readonly unsent: readonly EditData[];
}

export interface OwnEdit {
  change: Change;
  readonly undoSteps: UndoStep[];
  /** Why it has been taken out of the document. One that was sent waits for the authority's word all the same. */
  refusal?: string;
  /** It is from before a reload, and may have been sent since it was stored. */
  readonly isRestored?: boolean;
  /** What it added, if it had been taken out by then. */
  readonly text?: string;
}

export class Unconfirmed {
  /** The edits of the submission that is under way. */
  sent: OwnEdit[] | undefined;
  unsent: OwnEdit[] = [];
  /** How many submissions have been begun. */
  serial = 0;
  /** Set while that submission is a merge. The document then takes no commits, until the one that answers it. */
  private mergeBase: Node | undefined;
  private base: Node;
  private storedBase: { readonly doc: Node; readonly state: DocumentState } | undefined;

  constructor(
    private editor: Editor,
    private readonly onRefusal: (refusal: Refusal) => void,
  ) {
    this.base = editor.doc;
  }

  get isEmpty(): boolean {
    return !this.sent && this.unsent.length === 0;
  }

  /** The authority's latest version. */
  get confirmed(): Node {
    return this.isEmpty ? this.editor.doc : this.base;
  }

  /** From `confirmed` to the document. Undefined during a merge. */
  get mapping(): Mapping | undefined {
    return this.mergeBase
      ? undefined
      : new Mapping(this.inDocument.flatMap(({ change }) => change.mapping.maps));
  }

  /** Text that `continues` the last edit is sent as one with it, and is kept together with it. */
  add(made: Change, step: UndoStep | undefined, continues: boolean): void {
    if (this.isEmpty) this.base = made.before;
    const last = this.unsent.at(-1);
    const [typed, before] = [typingIn(made), last && !last.isRestored ? typingIn(last.change) : undefined];
    const isTracked = (change: Change): boolean => change.intent.stamp !== undefined;
    if (typed && before?.end === typed.primitive.pos && isTracked(last!.change) === isTracked(made)) {
      const primitives = [{ ...before.primitive, text: before.primitive.text + typed.primitive.text }];
      const { steps } = Change.joining([last!.change, made]);
      last!.change = new Change(last!.change.before, made.doc, steps, { ...last!.change.intent, primitives });
      if (step && !last!.undoSteps.includes(step)) last!.undoSteps.push(step);
      return;
    }
    const primitives = typed && [{ ...typed.primitive, ...(continues && { continues }) }];
    const change = primitives
      ? new Change(made.before, made.doc, made.steps, { ...made.intent, primitives })
      : made;
    this.unsent.push({ change, undoSteps: step ? [step] : [] });
  }

  /** Makes the next submission of what is unsent. */
  beginSubmission(asMerge = false): void {
    const { unsent } = this;
    const restored = unsent.filter(({ isRestored }) => isRestored).length;
    this.serial++;
    this.sent = unsent.splice(0, Math.min(restored || Infinity, asMerge ? Infinity : MOST_EDITS));
    if (asMerge || this.changesSetup) this.mergeBase = this.sent[0]!.change.before;
  }

  /** The submission as it now stands. */
  get submission(): { edits: (SentEdit | null)[] } | { base: string; text: string } {
    const { editor, mergeBase, sent } = this;
    if (mergeBase) return { base: textOf(editor, mergeBase), text: textOf(editor, this.afterSent) };
    const edits = sent!.map(({ change, refusal }) =>
      refusal ? null : { ...change.toJSON(), growth: change.doc.nodeSize - change.before.nodeSize },
    );
    return { edits };
  }

  /** Takes others' changes of the confirmed version. */
  follow(changes: readonly Change[]): void {
    if (changes.length === 0) return;
    // Nothing can be mapped into a document of another kind.
    if (!this.sent && this.unsent.some(({ change }) => changesSetup(this.editor, change)))
      this.beginSubmission(true);
    if (!this.mergeBase) this.rebase(this.inDocument, changes);
    this.base = changes.at(-1)!.doc;
  }

  /** Takes a version that is not known to have come by any edits. */
  moveTo(doc: Node): void {
    if (this.mergeBase) this.base = doc;
    else this.takeDifference(this.confirmed, doc, true);
  }

  /** Ends the submission. `doc` is a version that has what was taken of it, and `isRough` if it has more besides. */
  settle(doc: Node, refused: Commit["refused"] = [], isRough = false): void {
    if (this.mergeBase && refused.length > 0 && refused[0]!.index === undefined && !this.changesSetup) {
      // As many of its edits as still fit are then made one by one.
      const { mergeBase, inDocument } = this;
      const out = this.sent!.filter(({ refusal }) => refusal);
      [this.sent, this.unsent, this.mergeBase] = [undefined, inDocument, undefined];
      this.report(out.map((edit) => [edit, edit.refusal!]));
      return this.takeDifference(mergeBase, doc, false);
    }
    const reasons = new Map<OwnEdit, string>();
    for (const { index, reason } of refused) {
      for (const edit of index === undefined ? this.sent! : this.sent!.slice(index, index + 1))
        reasons.set(edit, edit.refusal ?? reason);
    }
    this.report([...reasons]);
    if (this.inDocument.some((edit) => reasons.has(edit))) this.rebase(this.inDocument, [], reasons);
    const { afterSent, mergeBase } = this;
    this.sent = this.mergeBase = undefined;
    this.takeDifference(afterSent, doc, isRough || mergeBase !== undefined);
  }

  /** Counts what was stored as unsent among the sent. The page that stored it has gone on, up to this serial. */
  assumeSent(serial: number): void {
    const submissions = serial - this.serial;
    this.serial = serial;
    const restored = this.unsent.filter(({ isRestored }) => isRestored).length;
    this.sent = [
      ...(this.sent ?? []),
      ...this.unsent.splice(0, Math.min(restored, submissions * MOST_EDITS)),
    ];
  }

  /** Gives up on all of it. */
  abandon(reason: string): void {
    const edits = [...(this.sent ?? []), ...this.unsent];
    this.report(edits.map((edit) => [edit, reason]));
    [this.sent, this.unsent, this.mergeBase] = [undefined, [], undefined];
  }

  /** Goes on in another editor, which is given this content. If it `isEdit`, its own content is the writer's next edit. */
  moveInto(editor: Editor, isEdit: boolean): void {
    const [{ doc }, own] = [this.editor, editor.doc];
    this.editor = editor;
    const change = isEdit ? changeBetween(editor, doc, own) : changeBetween(editor, own, doc);
    if (change.docChanged) {
      if (isEdit) this.add(change, undefined, false);
      else editor.follow(Change.fromElsewhere(own, [change]));
      editor.forgetHistory();
    }
    // The document node's id says which editor a version belongs to.
    const renamed = (node: Node): Node =>
      idOf(node) === idOf(own) ? node : withAttrs(node, { id: idOf(own) });
    for (const edit of this.inDocument) {
      const { before, doc: after, steps, intent } = edit.change;
      edit.change = new Change(renamed(before), renamed(after), steps, intent);
    }
    this.base = renamed(this.base);
  }

  store(): Pick<StoredEdits, "serial" | "base" | "sent" | "unsent"> & { readonly isMerge: boolean } {
    const doc = this.mergeBase ?? this.confirmed;
    if (this.storedBase?.doc !== doc) this.storedBase = { doc, state: stateOf(this.editor, doc) };
    return {
      serial: this.serial,
      base: this.storedBase.state,
      sent: this.sent?.map((edit) =>
        edit.refusal ? { reason: edit.refusal, text: this.textOf(edit) } : edit.change.toJSON(),
      ),
      unsent: this.unsent.map(({ change }) => change.toJSON()),
      isMerge: this.mergeBase !== undefined,
    };
  }

  restore({ serial, base, sent, unsent }: StoredEdits): void {
    this.serial = serial;
    const { editor } = this;
    const first = replacement(editor, editor.doc, readModel(editor, base.model));
    const changes = [first];
    const restored = (data: EditData | Refusal): OwnEdit => {
      const { doc } = changes.at(-1)!;
      const change = "reason" in data ? new Change(doc, doc) : editor.replay(data, doc);
      changes.push(change);
      return {
        change,
        undoSteps: [],
        isRestored: true,
        ...("reason" in data && { refusal: data.reason, text: data.text }),
      };
    };
    [this.sent, this.unsent, this.base] = [sent?.map(restored), unsent.map(restored), first.doc];
    const { head } = editor;
    editor.follow(Change.fromElsewhere(editor.doc, changes));
    editor.select(Math.min(head, editor.root.contentEnd));
  }

  private get inDocument(): OwnEdit[] {
    return [...(this.sent ?? []), ...this.unsent].filter(({ refusal }) => !refusal);
  }

  private get changesSetup(): boolean {
    return this.sent!.some(({ change }) => changesSetup(this.editor, change));
  }

  private get afterSent(): Node {
    return this.unsent[0]?.change.before ?? this.editor.doc;
  }

  private takeDifference(from: Node, to: Node, mayMerge: boolean): void {
    const change = changeBetween(this.editor, from, to);
    const edits = this.inDocument;
    const fits = (): boolean => {
      const chain = new Chain(this.editor, change.doc, change.mapping);
      return edits.every((edit) => !outcomeOf(() => void chain.carry(edit.change)));
    };
    if (change.docChanged && mayMerge && !fits()) {
      if (this.sent) this.mergeBase = from;
      else this.beginSubmission(true);
    } else if (change.docChanged) this.rebase(edits, [change]);
    this.base = change.doc;
  }

  /** Makes the edits again after some changes of the version that they start from, but for those that are `refused`. */
  private rebase(
    edits: readonly OwnEdit[],
    over: readonly Change[],
    refused?: ReadonlyMap<OwnEdit, string>,
  ): void {
    const { editor } = this;
    if (edits.length === 0) return editor.follow(Change.fromElsewhere(editor.doc, over));
    const mapping = new Mapping(over.flatMap((change) => change.mapping.maps));
    const chain = new Chain(editor, over.at(-1)?.doc ?? edits[0]!.change.before, mapping);
    const parts = [...edits.map(({ change }) => change.invert()).reverse(), ...over];
    for (const edit of edits) {
      edit.refusal = refused?.get(edit);
      if (edit.refusal) chain.omit(edit.change);
      else edit.refusal = outcomeOf(() => void parts.push((edit.change = chain.carry(edit.change))));
      if (edit.refusal) for (const step of edit.undoSteps) step.isVoid = true;
    }
    const dropped = this.unsent.filter(({ refusal }) => refusal);
    this.unsent = this.unsent.filter(({ refusal }) => !refusal);
    editor.follow(Change.fromElsewhere(editor.doc, parts, chain.mapping));
    this.report(dropped.map((edit) => [edit, edit.refusal!]));
  }

  private textOf({ text, change }: OwnEdit): string {
    return text ?? addedText(this.editor, change);
  }

  /** Edits that go together are one refusal, with the first one's reason. */
  private report(edits: readonly (readonly [OwnEdit, string])[]): void {
    const text = edits.map(([edit]) => this.textOf(edit)).join("");
    if (edits.length > 0) this.onRefusal({ reason: edits[0]![1], text });
  }
}

type Typing = Extract<Change["intent"]["primitives"][number], { op: "text" }>;

/** An edit that only puts in letters, as the primitive that says no more than that. */
function typingIn(change: Change): { primitive: Typing; end: number } | undefined {
  const [made, another] = change.isVerbatim || change.steps.length > 1 ? [] : change.intent.primitives;
  const node = made?.op === "insert" && made.content.childCount === 1 ? made.content.firstChild! : undefined;
  const isPlain = made?.op === "insert" && node?.isText && node.marks.length === 0;
  const primitive = isPlain ? ({ op: "text", pos: made.pos, text: node.text! } as const) : made;
  return primitive?.op === "text" && !another
    ? { primitive, end: primitive.pos + primitive.text.length }
    : undefined;
}

/** The words that an edit puts in, with a line for each paragraph, and its comments. */
function addedText({ context }: Editor, change: Change): string {
  const { before, doc } = change;
  const pieces: string[] = [];
  const textIn = (version: Node, from: number, to: number): string =>
    plainText(commonParent(Cursor.root(version, context), from, to), from, to);
  for (const applied of change.replay()) {
    const { step } = applied;
    step.getMap().forEach((oldFrom, oldTo, from, to) => {
      const [old, text] = [textIn(applied.before, oldFrom, oldTo), textIn(applied.after, from, to)];
      const isSplit = step instanceof ReplaceStep && step.slice.openStart > 0;
      // A word that has only lost letters is put in anew, but is not new.
      pieces.push(lacking(text, old).length > 0 ? text : isSplit ? "\n" : "");
    });
  }
  const remarksOf = (version: Node): string[] =>
    markersOf(version).items.flatMap((marker) => pairsOf(marker).get("comment") ?? []);
  return [pieces.join(""), ...lacking(remarksOf(doc), remarksOf(before))].filter(Boolean).join("\n");
}
