/** What a reviewer can do to threads. Each is one undo step. */
import { type ReactNode, useRef, useState } from "react";
import type { Progressing } from "../../../base/index.ts";
import {
  CHANGED_MEANWHILE,
  type Outcome,
  type Selection,
  type TagwrightDocument,
} from "../../../edit/index.ts";
import type { ReviewMark } from "../../../features/review/index.ts";
import { authorName } from "../../../view/index.ts";
import type { Workbench } from "../../services/index.ts";
import {
  askChoice,
  type Close,
  counted,
  Dialog,
  DialogButtons,
  Message,
  PushButton,
  showDialog,
  TextArea,
} from "../../ui/index.ts";
import { cardContentOf } from "./card-content.ts";
import type { CardHost, ReviewSession } from "./session.ts";
import { marksOf, type Thread, type ThreadKind, threadsOf } from "./threads.ts";

export type Verdict = "accept" | "reject";

const partsOf = (doc: TagwrightDocument, threads: readonly Thread[]): ReviewMark[] =>
  threads.flatMap(({ parts }) => marksOf(doc, parts));

/** How many of the changes that come along are spelt out. */
const MOST_NAMED = 5;

/** Makes a decision at once if it concerns its target alone, and else asks first. */
export function askingFirst(
  wb: Workbench,
  doc: TagwrightDocument,
  verdict: Verdict,
  target: ReviewMark[] | Selection,
  run: () => Outcome | Promise<Outcome>,
): Outcome | Promise<Outcome> {
  const before = doc.version;
  let marks: ReviewMark[] = [];
  function* trial(): Progressing<Outcome> {
    marks = yield* doc.review.takenAlongInSlices(verdict, target);
    return doc.version === before ? undefined : CHANGED_MEANWHILE;
  }
  const goOn = (refusal: Outcome): Outcome | Promise<Outcome> =>
    refusal ?? askAbout(wb, doc, verdict, marks, run);
  const tried = doc.paced("Try the decision", trial());
  return tried instanceof Promise ? tried.then(goOn) : goOn(tried);
}

function askAbout(
  wb: Workbench,
  doc: TagwrightDocument,
  verdict: Verdict,
  marks: readonly ReviewMark[],
  run: () => Outcome | Promise<Outcome>,
): Outcome | Promise<Outcome> {
  const { byMark } = threadsOf(doc);
  const others = [...new Set(marks.flatMap(({ key }) => byMark.get(key) ?? []))];
  if (others.length === 0) return run();
  const lines = others.slice(0, MOST_NAMED).map((thread) => {
    const summary = cardContentOf(doc, thread)
      .summary.map(({ text }) => text)
      .join(" ");
    return `${authorName(thread.author)}: ${summary.length > 80 ? `${summary.slice(0, 80)}…` : summary}`;
  });
  const before = doc.version;
  const word = verdict === "accept" ? "Accept" : "Reject";
  const unnamed = others.length - lines.length;
  return askChoice(wb, {
    title: `${word} ${others.length === 1 ? "another change" : counted(others.length, "other change")} too?`,
    message: `These were made on top of each other, so this cannot be ${verdict}ed without:`,
    details: unnamed > 0 ? [...lines, `and ${unnamed.toLocaleString("en")} more`] : lines,
    choices: [{ id: "all", label: `${word} them together`, tone: "primary" }],
    focusesCancel: true,
  }).then((isWanted) => {
    if (!isWanted) return "Nothing was decided.";
    return doc.version === before ? run() : CHANGED_MEANWHILE;
  });
}

export function decide(
  wb: Workbench,
  doc: TagwrightDocument,
  verdict: Verdict,
  threads: readonly Thread[],
): Outcome | Promise<Outcome> {
  const parts = partsOf(doc, threads);
  return askingFirst(wb, doc, verdict, parts, () =>
    verdict === "accept"
      ? doc.review.accept(parts)
      : doc.paced("Reject changes", doc.review.rejectInSlices(parts)),
  );
}

export const remove = (doc: TagwrightDocument, threads: readonly Thread[]): Outcome =>
  doc.review.remove(partsOf(doc, threads));

export const toggleDone = (doc: TagwrightDocument, thread: Thread): Outcome =>
  doc.review.setDone(partsOf(doc, [thread])[0]!, !thread.isDone);

export function startReply(session: ReviewSession, thread: Thread, host: CardHost): void {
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
  const isRange = doc.hasSelection && !chosen && state.view === "all";
  return isRange
    ? askingFirst(session.wb, doc, verdict, doc.selection, () => doc.run(`review.${verdict}`))
    : decide(session.wb, doc, verdict, threads);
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

export const deletionsIn = ({ doc }: ReviewSession, threads: readonly Thread[]): ReviewMark[] =>
  partsOf(doc, threads).filter(({ kind, heldBy }) => kind === "delete" && !heldBy);

export function decidePart(session: ReviewSession, threads = targetsOf(session, "change")): Outcome {
  const { review } = session.doc;
  const [deletion] = deletionsIn(session, threads);
  if (!deletion)
    return "There is no deletion here. For a part of an insertion, select it and accept or reject.";
  const text = review.deletedText(deletion);
  if (!text) return "This deletion can only be accepted or rejected whole.";
  void showDialog(session.wb, (close) => (
    <PartDialog
      text={text}
      close={close}
      decide={(verdict, start, end) => review[verdict]({ deletion, start, end })}
    />
  ));
  return undefined;
}

interface PartDialogProps {
  readonly text: string;
  readonly decide: (verdict: Verdict, start: number, end: number) => Outcome;
  readonly close: Close<void>;
}

function PartDialog({ text, decide, close }: PartDialogProps): ReactNode {
  const field = useRef<HTMLTextAreaElement>(null);
  const [refusal, setRefusal] = useState<Outcome>();
  const button = (verdict: Verdict, label: string): ReactNode => (
    <PushButton
      label={label}
      onClick={() => {
        const outcome = decide(verdict, field.current!.selectionStart, field.current!.selectionEnd);
        if (outcome) setRefusal(outcome);
        else close();
      }}
    />
  );
  const actions = (
    <>
      {button("reject", "Reject: bring it back")}
      {button("accept", "Accept: delete it")}
      <DialogButtons cancels close={close} />
    </>
  );
  return (
    <Dialog title="Part of a deletion" size="medium" actions={actions}>
      {/* A `readOnly` field would show no caret to select with. */}
      <TextArea
        ref={field}
        label="Select some of the deleted text"
        rows={7}
        dir="auto"
        value={text}
        aria-readonly
        autoFocus
        onChange={() => undefined}
      >
        <small key={refusal} role={refusal && "alert"}>
          <Message text={refusal ?? "The rest stays a tracked deletion."} />
        </small>
      </TextArea>
    </Dialog>
  );
}
