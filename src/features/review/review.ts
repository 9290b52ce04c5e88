import { atOnce, type Progressing, type Work } from "../../base/index.ts";
import {
  type Direction,
  type Edit,
  type Outcome,
  outcomeInSlices,
  outcomeOf,
  type Range,
  refuse,
  type Selection,
  type TagwrightDocument,
} from "../../edit/index.ts";
import {
  holdsRawText,
  layoutOf,
  type Markers,
  markersOf,
  prologOf,
  toPos,
  writeDocument,
} from "../../model/index.ts";
import {
  CONFLICT_PAIR,
  createMarker,
  entriesOf,
  type Entry,
  formatTimestamp,
  HIGHLIGHT_TYPE,
  isChange,
  type MarkKind,
  type NewPairs,
  pairsOf,
  placedAt,
  shownEntriesOf,
  slotsAround,
  slotsFor,
  type Stamp,
  withAnnotation,
  withEntryPairs,
  withoutEntries,
} from "../../review/index.ts";
import { changesIn } from "./changes.ts";
import { accept, decidedWith, reject, rejectEverything } from "./decisions.ts";
import { acceptPart, rejectPart, textOfDeletion, type TextSpan } from "./deletion-parts.ts";
import type { Verdict } from "./dependencies.ts";
import { ReviewMark } from "./mark.ts";

export interface ReviewFilter {
  readonly author?: string;
  readonly kinds?: readonly MarkKind[];
}

/** Some of the text that `deletedText` gives for a deletion. */
export interface DeletionPart extends TextSpan {
  readonly deletion: ReviewMark;
}

/** Listed marks, whatever lies in a selection, or a part of a deletion. */
export type ReviewTarget = ReviewMark | readonly ReviewMark[] | Selection | DeletionPart;

const GONE = "That mark is no longer in the document.";
const UNDECIDED =
  "Decide the merge conflicts first, in the bar above the page. Accepting or rejecting all would drop one side of each.";
const COLOR = /^\d{1,3},\d{1,3},\d{1,3}$/;

/** A document's tracked changes, comments and highlights. Each method that edits is one undo step, or returns why not. */
export class Review {
  /** Whether edits are recorded as changes by the document's `author`. */
  tracking: boolean;
  /** Typing leaves the entries in their order, so an old index is used for as long as it is right. */
  private index: { readonly entries: readonly Entry[]; readonly byKey: Map<string, number> } | undefined;

  /** @internal */
  constructor(private readonly doc: TagwrightDocument) {
    this.tracking = this.keepsTracking;
    doc.editor.stamp = () => (this.tracking ? this.stamp : undefined);
  }

  /** Whether the file says to open with tracking on. Setting it edits the file. */
  get keepsTracking(): boolean {
    return optionsIndex(this.markers) >= 0;
  }

  set keepsTracking(isOn: boolean) {
    this.tracking ||= isOn;
    this.change(({ recorder, root }) => {
      const { markers } = recorder;
      const index = optionsIndex(markers);
      if (index >= 0 === isOn) return;
      const lineBreak = { kind: "layout", raw: prologOf(root.node).lineEnd } as const;
      const added = placedAt(
        root.contentEnd,
        lineBreak,
        createMarker("oxy_options", { track_changes: "on" }),
      );
      recorder.markers = isOn
        ? markers.splice(markers.length, markers.length, added)
        : markers.splice(markers.items[index - 1]?.kind === "layout" ? index - 1 : index, index + 1, []);
    });
  }

  /** @internal Makes edits that are nobody's changes, such as taking the text of a draft or of the file. */
  untracked<Result>(edits: () => Result): Result {
    const { tracking } = this;
    this.tracking = false;
    try {
      return edits();
    } finally {
      this.tracking = tracking;
    }
  }

  /** In document order. */
  list(filter: ReviewFilter = {}): ReviewMark[] {
    return this.marksOf(this.entries.filter((entry) => passes(entry, filter)));
  }

  /** The mark with this key as it stands now; undefined once it is gone. */
  find(key: string): ReviewMark | undefined {
    const { entries } = this;
    const lookUp = (): Entry | undefined => entries[this.index?.byKey.get(key) ?? -1];
    if (lookUp()?.key !== key && this.index?.entries !== entries)
      this.index = { entries, byKey: new Map(entries.map((entry, index) => [entry.key, index])) };
    const entry = lookUp();
    return entry && this.marksOf([entry])[0];
  }

  /** The marks that touch the range between two offsets. */
  marksIn(start: number, end = start): ReviewMark[] {
    const { positions } = this.markers;
    const [from, to] = [toPos(start), toPos(end)];
    const touching: Entry[] = [];
    for (const entry of this.entries) {
      if (positions[entry.first]! > to) break;
      if (positions[entry.last]! >= from) touching.push(entry);
    }
    return this.marksOf(touching);
  }

  /** The mark after or before the selection, going round at the document's ends. */
  neighbour(direction: Direction, filter: ReviewFilter = {}): ReviewMark | undefined {
    const { anchor, head } = this.doc.selection;
    const [start, end] = [Math.min(anchor, head), Math.max(anchor, head)];
    const marks = this.list(filter).sort((a, b) => direction * (a.start - b.start || a.end - b.end));
    return marks.find((mark) => direction * (mark.start - start || mark.end - end) > 0) ?? marks[0];
  }

  accept(target: ReviewTarget = this.doc.selection): Outcome {
    return this.change((edit) =>
      "deletion" in target
        ? acceptPart(edit, this.deletionOf(target.deletion), target)
        : accept(edit, changesOf(edit, target)),
    );
  }

  reject(target: ReviewTarget = this.doc.selection): Outcome {
    return atOnce(this.rejectInSlices(target));
  }

  /** @internal */
  rejectInSlices(target: ReviewTarget = this.doc.selection): Progressing<Outcome> {
    return this.changeInSlices((edit) =>
      "deletion" in target
        ? rejectPart(edit, this.deletionOf(target.deletion), target)
        : reject(edit, changesOf(edit, target)),
    );
  }

  /** The other changes that would be decided too by accepting or rejecting a target. It changes nothing. */
  takenAlong(verdict: Verdict, target: ReviewTarget = this.doc.selection): ReviewMark[] {
    return atOnce(this.takenAlongInSlices(verdict, target));
  }

  /** @internal */
  *takenAlongInSlices(verdict: Verdict, target: ReviewTarget): Progressing<ReviewMark[]> {
    if ("deletion" in target) return [];
    const edit = this.doc.editor.draft();
    edit.recorder.markers = this.markers;
    let others: ReviewMark[] = [];
    yield* outcomeInSlices(function* () {
      const chosen = changesOf(edit, target);
      const [{ markers }, { root }] = [edit.recorder, edit];
      if (chosen.length === entriesOf(markers).filter(isChange).length) return;
      if (verdict === "accept") accept(edit, chosen);
      else yield* reject(edit, chosen);
      others = decidedWith(chosen, markers, edit.recorder.markers).map(
        (entry) => new ReviewMark(entry, markers, root),
      );
    });
    return others;
  }

  acceptAll({ author }: Pick<ReviewFilter, "author"> = {}): Outcome {
    return this.change((edit) => {
      const [changes, { markers }] = [this.changesBy(author), edit.recorder];
      if (changes.some(isConflict)) refuse(UNDECIDED);
      if (author === undefined)
        edit.recorder.markers = withoutEntries(markers, entriesOf(markers).filter(isChange));
      else if (changes.length > 0) accept(edit, changes);
    });
  }

  /** With no author, this gives back the original bytes. A deletion that cannot be read stays, and is named in the result. */
  rejectAll(filter: Pick<ReviewFilter, "author"> = {}): Outcome {
    return atOnce(this.rejectAllInSlices(filter));
  }

  /** @internal */
  *rejectAllInSlices({ author }: Pick<ReviewFilter, "author">): Progressing<Outcome> {
    let left: Outcome;
    const changes = this.changesBy(author);
    if (changes.length === 0) return undefined;
    if (changes.some(isConflict)) return UNDECIDED;
    if (author !== undefined) return yield* this.changeInSlices((edit) => reject(edit, changes));
    function* build(edit: Edit): Progressing<void> {
      left = yield* rejectEverything(edit);
    }
    return (yield* this.changeInSlices(build, false)) ?? left;
  }

  /** The text that rejecting a deletion brings back, to choose a part from. Undefined if it goes only whole. */
  deletedText(deletion: ReviewMark): string | undefined {
    let text: string | undefined;
    const trial = this.doc.editor.draft(false).fork(this.markers);
    outcomeOf(() => void (text = textOfDeletion(trial, this.deletionOf(deletion))));
    return text || undefined;
  }

  /** The file's text as it would be with every change rejected. */
  originalXml(): string {
    const trial = this.doc.editor.draft(false).fork(this.markers);
    atOnce(outcomeInSlices(() => rejectEverything(trial)));
    trial.flushMarkers();
    return writeDocument(trial.root.node, trial.context.codec);
  }

  /** On the selection, or at the caret. */
  addComment(text: string, selection = this.doc.selection): Outcome {
    return this.annotate("comment", selection, { ...this.stamp, comment: text });
  }

  /** `color` is decimal `R,G,B`. */
  addHighlight(color = "255,255,0", selection = this.doc.selection): Outcome {
    if (!COLOR.test(color)) return `A highlight's colour is written like 255,255,0, not “${color}”.`;
    if (selection.anchor === selection.head) return "Select what to highlight first.";
    return this.annotate("custom", selection, { type: HIGHLIGHT_TYPE, color });
  }

  /** Answers a comment, or comments on a change. */
  reply(mark: ReviewMark, text: string): Outcome {
    return this.change(({ recorder, context: { codec } }) => {
      const entry = this.entryOf(mark);
      const id = entry.pairs.get("id") ?? recorder.operation.newId();
      const named = withEntryPairs(recorder.markers, entry, { id }, codec);
      const pairs = { ...this.stamp, parentID: id, comment: text };
      recorder.markers = withAnnotation(named, "comment", slotsAround(named, entry), pairs, codec);
    });
  }

  /** Sets a comment's text, or the note on a change. An empty text takes the note away. */
  editComment(mark: ReviewMark, text: string): Outcome {
    return this.setPairs(() => [this.entryOf(mark)], { comment: text || (isChange(mark) ? undefined : "") });
  }

  /** Marks a comment and its replies as done, or reopens them. */
  setDone(mark: ReviewMark, isDone = true): Outcome {
    return this.setPairs(() => this.threadOf([this.entryOf(mark)]), { flag: isDone ? "done" : undefined });
  }

  /** Removes comments, with their replies, and highlights. */
  remove(marks: ReviewMark | readonly ReviewMark[]): Outcome {
    return this.change(({ recorder }) => {
      const entries = entriesFor(recorder.markers, marks).filter((entry) => !isChange(entry));
      if (entries.length === 0) refuse("There is no comment or highlight to remove.");
      recorder.markers = withoutEntries(recorder.markers, this.threadOf(entries));
    });
  }

  private get markers(): Markers {
    return markersOf(this.doc.editor.doc);
  }

  private get entries(): readonly Entry[] {
    return shownEntriesOf(this.markers);
  }

  private get stamp(): Stamp {
    return { author: this.doc.author, timestamp: formatTimestamp(new Date()) };
  }

  private marksOf(entries: readonly Entry[]): ReviewMark[] {
    return entries.map((entry) => new ReviewMark(entry, this.markers, this.doc.editor.root));
  }

  private entryOf(mark: ReviewMark): Entry {
    return entriesFor(this.markers, mark)[0] ?? refuse(GONE);
  }

  private deletionOf(mark: ReviewMark): Entry {
    return mark.kind === "delete" ? this.entryOf(mark) : refuse("That mark is no deletion.");
  }

  private changesBy(author: string | undefined): Entry[] {
    return this.entries.filter((entry) => isChange(entry) && passes(entry, { author }));
  }

  private threadOf(roots: readonly Entry[]): Entry[] {
    const thread = new Set(roots);
    for (const { pairs } of thread) {
      const replies = pairs.has("id")
        ? this.entries.filter((each) => each.pairs.get("parentID") === pairs.get("id"))
        : [];
      for (const reply of replies) thread.add(reply);
    }
    return [...thread];
  }

  private setPairs(entries: () => readonly Entry[], pairs: NewPairs): Outcome {
    return this.change(({ recorder, context }) => {
      for (const entry of entries())
        recorder.markers = withEntryPairs(recorder.markers, entry, pairs, context.codec);
    });
  }

  /** @internal */
  annotate(kind: "comment" | "custom", selection: Selection, pairs: NewPairs): Outcome {
    return this.change((edit) => {
      const { from, to } = markable(edit, selectedRange(edit, selection));
      edit.recorder.prepareToAnnotate(edit.root, from, to);
      const { markers } = edit.recorder;
      const slots = slotsFor(markers, from, to);
      edit.recorder.markers = withAnnotation(markers, kind, slots, pairs, edit.context.codec);
    });
  }

  /** @internal */
  change(build: (edit: Edit) => void, isGuided = true): Outcome {
    return atOnce(this.changeInSlices(build, isGuided));
  }

  private changeInSlices(build: (edit: Edit) => Work<void>, isGuided = true): Progressing<Outcome> {
    return outcomeInSlices(() => this.doc.editor.changeInSlices(build, { isGuided, isUntracked: true }));
  }
}

const optionsIndex = ({ items }: Markers): number =>
  items.findLastIndex((marker) => marker.kind === "options" && pairsOf(marker).get("track_changes") === "on");

const isConflict = ({ pairs }: Entry): boolean => pairs.has(CONFLICT_PAIR);

function passes({ kind, pairs }: Entry, { author, kinds }: ReviewFilter): boolean {
  return (author === undefined || (pairs.get("author") ?? "") === author) && (kinds?.includes(kind) ?? true);
}

function entriesFor(markers: Markers, marks: ReviewMark | readonly ReviewMark[]): Entry[] {
  const keys = new Set([marks].flat().map(({ key }) => key));
  return entriesOf(markers).filter(({ key }) => keys.has(key));
}

function changesOf(edit: Edit, target: Exclude<ReviewTarget, DeletionPart>): Entry[] {
  const isSelection = "anchor" in target;
  const found = isSelection
    ? changesIn(edit, selectedRange(edit, target))
    : entriesFor(edit.recorder.markers, target).filter(isChange);
  return found.length > 0 ? found : refuse(isSelection ? "There is no tracked change here." : GONE);
}

function selectedRange({ root }: Edit, { anchor, head }: Selection): Range {
  const [from, to] = [anchor, head]
    .map((offset) => Math.min(Math.max(toPos(offset), 0), root.contentEnd))
    .sort((a, b) => a - b);
  return { from: from!, to: to! };
}

/** No instruction can stand in a comment, a CDATA section, an entity or an empty tag, so a range that ends in one takes it all. */
function markable(edit: Edit, range: Range): Range {
  const [first, last] = [range.from, range.to].map((pos) =>
    [...edit.at(pos).parent.ancestry()].findLast(
      ({ node, kind, isEmpty }) => isEmpty || holdsRawText(node) || kind === "reference",
    ),
  );
  const [from, to] = [first?.pos ?? range.from, last?.end ?? range.to];
  const top = edit.root.node.childAfter(from).node;
  if (top && layoutOf(top).aboveDoctype) refuse("Comments and highlights cannot stand above the DOCTYPE.");
  return { from, to };
}
