/** A thread, as the margin and the Review panel show it. */
import {
  Check,
  CircleCheck,
  type LucideIcon,
  MessageSquare,
  Pencil,
  Reply,
  RotateCcw,
  TextSelect,
  Trash2,
  TriangleAlert,
  X,
} from "lucide-react";
import {
  type FocusEvent,
  Fragment,
  type KeyboardEvent,
  memo,
  type MouseEvent,
  type ReactNode,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { Outcome } from "../../../edit/index.ts";
import { authorClass, authorName, highlightColour } from "../../../view/index.ts";
import { roleIn, useWorkbench } from "../../services/index.ts";
import { formatShortcut, PushButton, shortcutOf } from "../../ui/index.ts";
import type { CardContent, Remark } from "./card-content.ts";
import {
  decide,
  decidePart,
  deletionsIn,
  remove,
  startReply,
  toggleDone,
  type Verdict,
} from "./decisions.tsx";
import { type CardHost, type Form, type ReviewSession, unsentIn, unsentKey } from "./session.ts";
import type { Words } from "./summary.ts";
import { marksOf, type Thread, threadsOf } from "./threads.ts";

interface CardProps {
  readonly session: ReviewSession;
  readonly thread: Thread;
  readonly content: CardContent;
  readonly host: CardHost;
  /** On one line, cut to a few lines, or whole. */
  readonly size: "line" | "short" | "open";
  /** The form that is open in this card. */
  readonly form: Form | undefined;
  /** The reviewer's own name. */
  readonly author: string;
}

/** The form, if it belongs in this thread's card. */
export function formIn(thread: Thread, host: CardHost, form: Form | undefined): Form | undefined {
  const isHere =
    form?.host === host && (thread.parts.includes(form.key) || thread.replies.includes(form.key));
  return isHere ? form : undefined;
}

export function Avatar({ author }: { readonly author: string }): ReactNode {
  return (
    <span className={`review-avatar ${authorClass(author)}`} title={authorName(author)} aria-hidden>
      {[...author.trim()][0]?.toUpperCase() ?? "?"}
    </span>
  );
}

export function Summary({ words }: { readonly words: readonly Words[] }): ReactNode {
  return words.map(({ text, tone }, index) => (
    <Fragment key={index}>
      {index > 0 && " "}
      <bdi data-tone={tone}>{text}</bdi>
    </Fragment>
  ));
}

type Result = Outcome | void | Promise<Outcome>;

interface CardButtonProps {
  readonly label: string;
  readonly icon: LucideIcon;
  /** The command that does the same at the caret. */
  readonly command?: string;
  readonly run: () => Result;
}

function CardButton({ label, icon: Icon, command, run }: CardButtonProps): ReactNode {
  const wb = useWorkbench();
  const shortcut = command && wb.command(`review.${command}`).shortcuts?.[0];
  return (
    <button
      className="review-button"
      aria-label={label}
      title={shortcut ? `${label} (${formatShortcut(shortcut)})` : label}
      onClick={() => void wb.attempt(run)}
    >
      <Icon size={14} aria-hidden />
    </button>
  );
}

function Byline({ remark, children }: { readonly remark: Remark; readonly children: ReactNode }): ReactNode {
  return (
    <header>
      <Avatar author={remark.author} />
      <b>{authorName(remark.author)}</b>
      <time title={remark.fullTime}>{remark.time}</time>
      <span className="review-buttons">{children}</span>
    </header>
  );
}

function CardView({ session, thread, content, host, size, form, author }: CardProps): ReactNode {
  const wb = useWorkbench();
  const { doc, view } = session;
  const { first, replies, summary, problems } = content;
  const { kind, isDone } = thread;
  /** Cards follow the document a moment late, so the thread may have changed or gone. */
  const onThread = (act: (current: Thread) => Result) => (): Result => {
    const current = threadsOf(doc).byMark.get(thread.key);
    // The card itself may not outlast what is done.
    (host === "panel" ? document.querySelector<HTMLElement>(".review-list") : view)?.focus();
    return current && view.withoutFocus(() => act(current));
  };
  const reply = onThread((current) => startReply(session, current, host));
  const onClick = ({ target }: MouseEvent): void => {
    if ((target as Element).closest("button, form") || (size === "open" && !getSelection()!.isCollapsed))
      return;
    void onThread((current) => (session.chosen === current ? undefined : session.goTo(current)))();
  };

  const role = roleIn(doc);
  const mayAlter = (by: string): boolean => role === "editor" || (role === "reviewer" && by === author);
  const edit = ({ key, author: by, text }: Remark): ReactNode =>
    by === author &&
    mayAlter(by) &&
    text !== undefined && (
      <CardButton
        label="Edit"
        icon={Pencil}
        command="editComment"
        run={() => session.openForm({ kind: "edit", key, host })}
      />
    );
  const textOf = ({ key, text }: Remark): ReactNode =>
    form?.kind === "edit" && form.key === key ? (
      <CommentForm session={session} form={form} initial={text} />
    ) : (
      text && (
        <p className="review-text" dir="auto">
          {text}
        </p>
      )
    );
  const removal = mayAlter(kind === "highlight" ? author : first.author) && (
    <CardButton
      label={`Remove ${kind}`}
      icon={Trash2}
      command={kind === "comment" ? "removeComments" : "removeHighlights"}
      run={onThread((current) => remove(doc, [current]))}
    />
  );
  const verdictButton = (verdict: Verdict, label: string, icon: LucideIcon): ReactNode => (
    <CardButton
      label={label}
      icon={icon}
      command={verdict}
      run={onThread((current) => decide(wb, doc, verdict, [current]))}
    />
  );
  const mainButtons =
    kind !== "highlight" && !mayAlter(first.author) ? undefined : kind === "change" && role === "reviewer" ? (
      verdictButton("reject", "Withdraw", X)
    ) : kind === "change" ? (
      <>
        {verdictButton("accept", "Accept", Check)}
        {verdictButton("reject", "Reject", X)}
      </>
    ) : kind === "comment" ? (
      <CardButton
        label={isDone ? "Reopen" : "Mark as done"}
        icon={isDone ? RotateCcw : CircleCheck}
        command="done"
        run={onThread((current) => toggleDone(doc, current))}
      />
    ) : (
      removal
    );
  const replyCount = replies.length > 0 && (
    <span className="review-count" title={`${replies.length} ${replies.length === 1 ? "reply" : "replies"}`}>
      <MessageSquare size={11} aria-hidden />
      {replies.length}
    </span>
  );
  const noteSign = kind === "change" && first.text && !replyCount && (
    <MessageSquare size={11} aria-label="Has a note" role="img" />
  );
  const doneSign = isDone && <Check size={13} className="review-done" role="img" aria-label="Done" />;
  const isDiscussed = kind === "comment" || replies.length > 0;

  const line = (
    <header>
      {kind === "highlight" ? (
        <span className="review-avatar" style={{ background: highlightColour(content.colour) }} />
      ) : (
        <Avatar author={first.author} />
      )}
      {doneSign}
      {problems.length > 0 && <TriangleAlert size={13} className="review-problem" aria-hidden />}
      <span className="review-summary">{kind === "comment" ? first.text : <Summary words={summary} />}</span>
      {noteSign}
      {replyCount}
      <span className="review-buttons">{mainButtons}</span>
    </header>
  );
  const whole = (
    <>
      <Byline remark={first}>
        {size === "open" && edit(first)}
        {size === "open" && kind === "comment" && removal}
        {size === "open" && role === "editor" && deletionsIn(session, [thread]).length > 0 && (
          <CardButton
            label="Decide on a part"
            icon={TextSelect}
            command="decidePart"
            run={onThread((current) => decidePart(session, [current]))}
          />
        )}
        {size === "open" && role !== "reader" && !isDiscussed && (
          <CardButton label="Reply" icon={Reply} command="reply" run={reply} />
        )}
        {mainButtons}
      </Byline>
      {kind === "change" && (
        <p className="review-summary">
          <Summary words={summary} />
        </p>
      )}
      {kind === "comment" && host === "panel" && summary[0]!.text && (
        <blockquote dir="auto">{summary[0]!.text}</blockquote>
      )}
      {textOf(first)}
    </>
  );
  const discussion = (
    <>
      {replies.map((remark) => (
        <div key={remark.key} className="review-reply">
          <Byline remark={remark}>
            {edit(remark)}
            {mayAlter(remark.author) && (
              <CardButton
                label="Remove reply"
                icon={Trash2}
                run={onThread(() => doc.review.remove(marksOf(doc, [remark.key])))}
              />
            )}
          </Byline>
          {textOf(remark)}
        </div>
      ))}
      {form?.kind === "reply" && <CommentForm session={session} form={form} />}
      {!form && isDiscussed && role !== "reader" && (
        <button className="review-invitation" onClick={reply}>
          {unsentIn(doc).get(unsentKey({ kind: "reply", key: thread.key })) || "Reply…"}
        </button>
      )}
    </>
  );
  const isLine = size === "line" || kind === "highlight";
  return (
    <article
      className={`review-card ${authorClass(thread.author)}`}
      aria-label={
        kind === "highlight"
          ? "Highlight"
          : `${kind === "change" ? "Change" : "Comment"} by ${authorName(thread.author)}`
      }
      data-kind={kind}
      data-size={size}
      data-line={isLine || undefined}
      data-done={isDone || undefined}
      onClick={onClick}
    >
      {isLine ? line : whole}
      {size !== "line" &&
        problems.map((problem) => (
          <p key={problem} className="review-problem">
            <TriangleAlert size={13} aria-hidden /> {problem}
          </p>
        ))}
      {size === "open" && discussion}
      {size === "short" && (isDone || replyCount) && (
        <footer>
          {isDone && <span className="review-count">{doneSign} Done</span>}
          {replyCount}
        </footer>
      )}
    </article>
  );
}

export const Card = memo(CardView);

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
