import {
  type FocusEvent,
  type KeyboardEvent,
  type ReactNode,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { formatShortcut, PushButton, shortcutOf } from "../../ui/index.ts";
import { type Form, type ReviewSession, unsentIn, unsentKey } from "./session.ts";

const WORDS = {
  new: { label: "Comment", submit: "Comment" },
  reply: { label: "Reply", submit: "Reply" },
  edit: { label: "Comment", submit: "Save" },
};

interface CommentFormProps {
  readonly session: ReviewSession;
  readonly form: Form;
  readonly initial?: string;
}

/** What is typed here is kept until it is sent or cancelled, also while the form is out of sight. */
export function CommentForm({ session, form, initial = "" }: CommentFormProps): ReactNode {
  const field = useRef<HTMLTextAreaElement>(null);
  const [text, setText] = useState(unsentIn(session.doc).get(unsentKey(form)) ?? initial);
  const [refusal, setRefusal] = useState<string>();
  const { label, submit } = WORDS[form.kind];

  useLayoutEffect(() => {
    const { style } = field.current!;
    style.height = "0";
    style.height = `${field.current!.scrollHeight + 2}px`;
  }, [text]);
  useLayoutEffect(() => {
    if (!session.takeFocusRequest()) return;
    const dom = field.current!;
    dom.focus({ preventScroll: true });
    dom.setSelectionRange(dom.value.length, dom.value.length);
    // Its card has no place yet.
    requestAnimationFrame(() => dom.form?.scrollIntoView({ block: "nearest" }));
  }, [session, form]);

  const close = (): void => {
    unsentIn(session.doc).delete(unsentKey(form));
    const list = field.current!.closest<HTMLElement>(".review-list");
    if (list) list.focus();
    else session.view.focus();
    session.closeForm();
  };
  const send = (): void => {
    if (!text.trim()) return;
    const outcome = session.send(form, text.trim());
    if (outcome) setRefusal(outcome);
    else close();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const pressed = shortcutOf(event.nativeEvent);
    const act = { "Mod+Enter": send, Escape: close }[pressed];
    if (!act || event.nativeEvent.isComposing) return;
    event.preventDefault();
    act();
  };
  const onBlur = ({ currentTarget, relatedTarget }: FocusEvent): void => {
    const hasLeft = document.hasFocus() && !currentTarget.contains(relatedTarget);
    if (hasLeft && text.trim() === initial && session.state.form === form) session.closeForm();
  };
  return (
    <form
      className="review-form"
      onSubmit={(event) => (event.preventDefault(), send())}
      onKeyDown={onKeyDown}
      onBlur={onBlur}
    >
      <textarea
        ref={field}
        aria-label={label}
        placeholder={`${label}…`}
        dir="auto"
        rows={1}
        value={text}
        onChange={({ target: { value } }) => {
          setText(value);
          if (value === initial) unsentIn(session.doc).delete(unsentKey(form));
          else unsentIn(session.doc).set(unsentKey(form), value);
        }}
      />
      {refusal && (
        <p className="review-problem" role="alert">
          {refusal}
        </p>
      )}
      <div className="wb-actions">
        <kbd className="wb-shortcut">{formatShortcut("Mod+Enter")}</kbd>
        <PushButton label="Cancel" onClick={close} />
        <PushButton type="submit" tone="primary" label={submit} disabled={!text.trim()} />
      </div>
    </form>
  );
}
