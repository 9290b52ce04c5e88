/** The caret cannot enter deleted text, so a part of it is chosen here. */
import { type ReactNode, useId, useRef, useState } from "react";
import type { Outcome } from "../../edit/index.ts";
import type { ReviewMark } from "../../features/review/index.ts";
import { type Close, Dialog, DialogButtons, showDialog } from "../controls/dialog.tsx";
import { Message } from "../controls/message.tsx";
import { targetsOf, type Verdict } from "./deeds.ts";
import type { ReviewSession } from "./session.ts";
import { marksOf, type Thread } from "./threads.ts";

export const deletionsIn = ({ doc }: ReviewSession, threads: readonly Thread[]): ReviewMark[] =>
  threads
    .flatMap(({ parts }) => marksOf(doc, parts))
    .filter(({ kind, heldBy }) => kind === "delete" && !heldBy);

export function decidePart(session: ReviewSession, threads = targetsOf(session, "change")): Outcome {
  const { review } = session.doc;
  const [deletion] = deletionsIn(session, threads);
  if (!deletion)
    return "There is no deletion here. For a part of an insertion, select it and accept or reject.";
  const text = review.deletedText(deletion);
  if (!text) return "This deletion can only be accepted or rejected whole.";
  void showDialog((close) => (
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
  const id = useId();
  const field = useRef<HTMLTextAreaElement>(null);
  const [refusal, setRefusal] = useState<Outcome>();
  const button = (verdict: Verdict, label: string): ReactNode => (
    <button
      type="button"
      className="wb-button"
      onClick={() => {
        const outcome = decide(verdict, field.current!.selectionStart, field.current!.selectionEnd);
        if (outcome) setRefusal(outcome);
        else close();
      }}
    >
      {label}
    </button>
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
      <div className="wb-field">
        <label htmlFor={id}>Select some of the deleted text</label>
        {/* A `readOnly` field would show no caret to select with. */}
        <textarea
          id={id}
          ref={field}
          rows={7}
          dir="auto"
          value={text}
          aria-readonly
          autoFocus
          spellCheck={false}
          onChange={() => undefined}
        />
        <small key={refusal} role={refusal && "alert"}>
          <Message text={refusal ?? "The rest stays a tracked deletion."} />
        </small>
      </div>
    </Dialog>
  );
}
