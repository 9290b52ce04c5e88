/** What a reviewer can do to threads. Each is one undo step. */
import type { Outcome, Selection, TagwrightDocument } from "../../edit/index.ts";
import type { ReviewMark } from "../../features/review/index.ts";
import { authorName } from "../../view/index.ts";
import type { Host, ReviewSession } from "./session.ts";
import { storyOf } from "./story.ts";
import { askToTakeAlong } from "./taken-along.tsx";
import { marksOf, type Thread, type ThreadKind, threadsOf } from "./threads.ts";

export type Verdict = "accept" | "reject";

const partsOf = (doc: TagwrightDocument, threads: readonly Thread[]): ReturnType<typeof marksOf> =>
  marksOf(
    doc,
    threads.flatMap(({ parts }) => parts),
  );

/** How many of the changes that come along are spelt out. */
const MOST_NAMED = 5;

/** Makes a decision at once if it concerns its target alone, and else asks first. */
export function askingFirst(
  doc: TagwrightDocument,
  verdict: Verdict,
  target: ReviewMark[] | Selection,
  run: () => Outcome | Promise<Outcome>,
): Outcome | Promise<Outcome> {
  const { byMark } = threadsOf(doc);
  const others = [
    ...new Set(doc.review.takenAlong(verdict, target).flatMap(({ key }) => byMark.get(key) ?? [])),
  ];
  if (others.length === 0) return run();
  const lines = others.slice(0, MOST_NAMED).map((thread) => {
    const summary = storyOf(doc, thread)
      .summary.map(({ text }) => text)
      .join(" ");
    return `${authorName(thread.author)}: ${summary.length > 80 ? `${summary.slice(0, 80)}…` : summary}`;
  });
  const before = doc.editor.doc;
  return askToTakeAlong(verdict, lines, others.length).then((isWanted) => {
    if (!isWanted) return "Nothing was decided.";
    return doc.editor.doc === before ? run() : "The document was changed in the meantime. Try again.";
  });
}

export function decide(
  doc: TagwrightDocument,
  verdict: Verdict,
  threads: readonly Thread[],
): Outcome | Promise<Outcome> {
  const parts = partsOf(doc, threads);
  return askingFirst(doc, verdict, parts, () => doc.review[verdict](parts));
}

export const remove = (doc: TagwrightDocument, threads: readonly Thread[]): Outcome =>
  doc.review.remove(partsOf(doc, threads));

export const toggleDone = (doc: TagwrightDocument, thread: Thread): Outcome =>
  doc.review.setDone(partsOf(doc, [thread])[0]!, !thread.isDone);

export function startReply(session: ReviewSession, thread: Thread, host: Host): void {
  if (session.active !== thread) session.goTo(thread);
  session.openForm({ kind: "reply", key: thread.key, host });
}

/** The threads of a kind that a command concerns: those in the selection, or the one at the caret. */
export function targetsOf(session: ReviewSession, kind: ThreadKind): Thread[] {
  const { anchor, head } = session.doc.selection;
  const { chosen } = session;
  if (chosen?.kind === kind) return [chosen];
  const touched = session.threadsIn().filter((thread) => thread.kind === kind);
  return anchor === head ? touched.slice(0, 1) : touched;
}

/** A selection may take a part of an insertion. */
export function decideHere(session: ReviewSession, verdict: Verdict): Outcome | Promise<Outcome> {
  const { doc, state, chosen } = session;
  const threads = targetsOf(session, "change");
  if (threads.length === 0) return "There is no tracked change here.";
  const isRange = doc.selection.anchor !== doc.selection.head && !chosen && state.view === "all";
  return isRange
    ? askingFirst(doc, verdict, doc.selection, () => doc.run(`review.${verdict}`))
    : decide(doc, verdict, threads);
}

/** In place of the highlights that lie within the selection. With none, it recolours the one at the caret. */
export function highlight(session: ReviewSession, colour: string): Outcome {
  const { doc } = session;
  const { anchor, head } = doc.selection;
  const touched = partsOf(doc, targetsOf(session, "highlight"));
  const whole = anchor === head ? touched[0] : undefined;
  const [from, to] = whole ? [whole.start, whole.end] : [Math.min(anchor, head), Math.max(anchor, head)];
  const covered = touched.filter(({ start, end }) => from <= start && end <= to);
  if (session.state.view === "final" || session.state.view === "original") session.show("all");
  doc.editor.beginCompound();
  const outcome = doc.review.addHighlight(colour, { anchor: from, head: to });
  if (!outcome && covered.length > 0) doc.review.remove(covered);
  doc.editor.endCompound();
  // The selection's own colour would hide the new one.
  if (!outcome && !whole) doc.select(to);
  return outcome;
}
