/** Where the reviewer of one document stands, and what they have written and not yet sent. */
import { flushSync } from "react-dom";
import { createStore, useStore } from "zustand";
import { cached, firstIndex } from "../../../base/index.ts";
import type { Outcome, Selection, TagwrightDocument } from "../../../edit/index.ts";
import { toOffset, toPos } from "../../../model/index.ts";
import type { DocumentView } from "../../../view/index.ts";
import {
  documentOf,
  type DocumentProps,
  type Tab,
  type Workbench,
  type WorkbenchState,
} from "../../services/index.ts";
import type { ChoiceQuestion } from "../../ui/index.ts";
import { type Thread, threadsOf } from "./threads.ts";

/** What the page shows: every mark, those of one author, or the text with every change accepted or rejected. */
export type ReviewView = "all" | "final" | "original" | { readonly author: string };

/** Where cards are shown. */
export type CardHost = "margin" | "panel";

/** A comment that is being written. */
export interface Form {
  readonly kind: "new" | "reply" | "edit";
  /** The mark that is answered or edited. */
  readonly key: string;
  readonly host: CardHost;
}

interface SessionState {
  readonly view: ReviewView;
  /** The thread that the reviewer went to. It holds until the selection moves. */
  readonly chosen: { readonly key: string; readonly selection: Selection } | undefined;
  readonly form: Form | undefined;
}

/** A document that comes back from source mode has a new view. */
const sessions = new WeakMap<DocumentView, ReviewSession>();

export function sessionOf(wb: Workbench, { doc, view }: DocumentProps): ReviewSession {
  return cached(sessions, view, () => new ReviewSession(wb, doc, view));
}

export const useSession = (session: ReviewSession): SessionState => useStore(session.store);

/** Where the reviewer of one document stands. It lasts as long as its page, also behind other tabs. */
export class ReviewSession {
  readonly store = createStore<SessionState>(() => ({ view: "all", chosen: undefined, form: undefined }));
  /** Set when a form is asked for, so that one that only scrolls back into sight does not take the focus. */
  private formWantsFocus = false;
  /** As of the last change. */
  private selection: Selection;
  /** What the new comment will cover. */
  private target: Selection = { anchor: 0, head: 0 };

  constructor(
    readonly wb: Workbench,
    readonly doc: TagwrightDocument,
    readonly view: DocumentView,
  ) {
    this.selection = doc.selection;
    doc.onChange(({ docChanged, mapping, parts }) => {
      const { view, chosen } = this.state;
      if (view === "original" && !parts) this.show("all");
      // Others' edits move the selection, but the reviewer has not left the thread.
      if (
        parts &&
        chosen &&
        isSame(chosen.selection, this.selection) &&
        !isSame(this.selection, doc.selection)
      )
        this.store.setState({ chosen: { ...chosen, selection: doc.selection } });
      this.selection = doc.selection;
      if (!docChanged || this.state.form?.kind !== "new") return;
      const anchor = toOffset(mapping.map(toPos(this.target.anchor), 1));
      this.target = { anchor, head: Math.max(anchor, toOffset(mapping.map(toPos(this.target.head), -1))) };
    });
  }

  get state(): SessionState {
    return this.store.getState();
  }

  get newCommentOffset(): number {
    return this.target.head;
  }

  /** The thread that the reviewer went to, if they are still there. */
  get chosen(): Thread | undefined {
    const { chosen } = this.state;
    const isThere = chosen && isSame(chosen.selection, this.doc.selection);
    const thread = isThere ? threadsOf(this.doc).byMark.get(chosen.key) : undefined;
    return thread && this.isShown(thread) ? thread : undefined;
  }

  /** The chosen thread, or else the narrowest at the caret. */
  get active(): Thread | undefined {
    const { head } = this.doc.selection;
    const near = this.threadsIn({ anchor: head, head });
    return this.chosen ?? near.find(({ kind }) => kind !== "highlight") ?? near[0];
  }

  /** The shown threads that touch a selection, narrowest first. */
  threadsIn({ anchor, head }: Selection = this.doc.selection): Thread[] {
    const { byMark } = threadsOf(this.doc);
    const marks = this.doc.review.marksIn(Math.min(anchor, head), Math.max(anchor, head));
    const threads = marks
      .sort((a, b) => a.end - a.start - (b.end - b.start))
      .map(({ key }) => byMark.get(key)!);
    return [...new Set(threads)].filter((thread) => this.isShown(thread));
  }

  isShown({ author, kind }: Thread): boolean {
    const { view } = this.state;
    return typeof view === "string" ? view === "all" : view.author === author || kind === "highlight";
  }

  show(view: ReviewView): void {
    this.store.setState({ view, form: undefined });
    // Only the view by author needs the threads, which are too costly for the path of each key.
    this.view.review.setFilter(
      typeof view === "string"
        ? () => view === "all"
        : ({ kind, author, parentId }) => kind === "highlight" || (author === view.author && !parentId),
    );
  }

  /** Makes a thread the active one, with the caret where it is. */
  choose({ key }: Thread): void {
    this.store.setState({ chosen: { key, selection: this.doc.selection } });
  }

  leave(): void {
    this.store.setState({ chosen: undefined });
  }

  /** Leaves the focus where it is. */
  goTo(thread: Thread): void {
    if (!this.isShown(thread)) this.show("all");
    const mark = this.doc.review.find(thread.key);
    if (!mark) return;
    this.view.withoutFocus(() => this.doc.select(mark.start));
    this.view.review.measure();
    this.choose(thread);
    requestAnimationFrame(() =>
      this.view.review.margin.querySelector("[data-open] > article")?.scrollIntoView({ block: "nearest" }),
    );
  }

  /** Goes to the next or the previous of some threads, and round at the document's ends. */
  step(direction: -1 | 1, listed: readonly Thread[]): Outcome {
    const threads = listed.filter(({ key }) => this.doc.review.find(key));
    if (threads.length === 0) return "There are no changes or comments to go to.";
    const { chosen, doc } = this;
    const known = chosen ? threads.indexOf(chosen) : -1;
    const ahead = firstIndex(threads, ({ key }) => doc.review.find(key)!.start >= doc.selection.head);
    const index = known >= 0 ? known + direction : direction > 0 ? ahead : ahead - 1;
    this.goTo(threads.at(index % threads.length)!);
    return undefined;
  }

  startComment(): void {
    const { anchor, head } = this.doc.selection;
    const { view } = this.state;
    if (typeof view === "string" ? view !== "all" : view.author !== this.doc.author) this.show("all");
    this.target = { anchor: Math.min(anchor, head), head: Math.max(anchor, head) };
    this.view.revealCaret();
    this.openForm({ kind: "new", key: NEW_COMMENT, host: "margin" });
  }

  /** The form has the focus at once, so that the next key goes into it and not into the document. */
  openForm(form: Form): void {
    this.formWantsFocus = true;
    flushSync(() => {
      this.view.review.measure();
      this.store.setState({ form: { ...form } });
    });
  }

  takeFocusRequest(): boolean {
    const { formWantsFocus } = this;
    this.formWantsFocus = false;
    return formWantsFocus;
  }

  closeForm(): void {
    this.store.setState({ form: undefined });
  }

  send({ kind, key }: Form, text: string): Outcome {
    const { review } = this.doc;
    if (kind !== "new") {
      const mark = review.find(key);
      if (!mark) return "That comment or change is no longer in the document.";
      return kind === "reply" ? review.reply(mark, text) : review.editComment(mark, text);
    }
    const before = threadsOf(this.doc).byMark;
    const outcome = review.addComment(text, this.target);
    const added = threadsOf(this.doc).all.find((thread) => !before.has(thread.key));
    if (!added) return outcome;
    // Left selected, the text would be lost to the next key.
    this.view.withoutFocus(() => this.doc.select(review.find(added.key)!.end));
    this.view.review.measure();
    this.choose(added);
    return undefined;
  }
}

const isSame = (one: Selection, other: Selection): boolean =>
  one.anchor === other.anchor && one.head === other.head;

export const NEW_COMMENT = "new";

export const unsentKey = ({ kind, key }: { kind: string; key: string }): string => `${kind} ${key}`;

const texts = new WeakMap<TagwrightDocument, Map<string, string>>();

/** What was written in a comment's form, and neither sent nor cancelled. By `unsentKey`. */
export function unsentIn(doc: TagwrightDocument): Map<string, string> {
  return cached(texts, doc, () => new Map());
}

function unsentTexts(tab: Tab): string[] {
  const doc = documentOf(tab);
  return doc ? [...unsentIn(doc).values()].filter((text) => text.trim()) : [];
}

export function unsentComment(tab: Tab): ChoiceQuestion<"discard"> | undefined {
  const [text] = unsentTexts(tab);
  if (text === undefined) return undefined;
  return {
    title: "Discard your unsent comment?",
    message: `“${text.trim().slice(0, 200)}” is not in the file yet. Cancel to go back and send it.`,
    choices: [{ id: "discard", label: "Discard the comment", tone: "danger" }],
  };
}

/** When a file is read again, its marks are new ones, so what was unsent waits in the form for a new comment. */
export function carryUnsent(wb: Workbench, { tabs }: WorkbenchState, previous: WorkbenchState): void {
  for (const old of tabs === previous.tabs ? [] : previous.tabs.filter(unsentComment)) {
    const tab = tabs.find(({ file }) => file === old.file);
    const doc = tab && documentOf(tab);
    if (!doc || doc === documentOf(old)) continue;
    unsentIn(doc).set(unsentKey({ kind: "new", key: NEW_COMMENT }), unsentTexts(old).join("\n\n"));
    unsentIn(documentOf(old)!).clear();
    wb.notify("Your unsent comment is kept. Choose Add comment to go on with it.");
  }
}
