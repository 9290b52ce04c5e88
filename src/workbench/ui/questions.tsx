/** Ready-made dialogs that ask one thing. Each resolves to undefined when it is cancelled. */
import { type ReactNode, useId, useState } from "react";
import type { Ask, Question } from "../../edit/index.ts";
import { PushButton } from "./buttons.tsx";
import { type Close, Dialog, DialogButtons, showDialog } from "./dialog.tsx";
import { TextArea, TextField } from "./fields.tsx";
import type { Host } from "./host.ts";
import { Message } from "./messages.tsx";
import { messageOf } from "./wording.ts";

interface Choice<Id extends string> {
  readonly id: Id;
  readonly label: string;
  /** The primary choice has the focus; with none, Cancel has. */
  readonly tone?: "primary" | "danger";
}

export interface ChoiceQuestion<Id extends string> {
  readonly title: string;
  /** With `backticked` names as code. */
  readonly message: string;
  /** Listed under the message. */
  readonly details?: readonly string[];
  /** For a primary choice that Enter must not make unread. */
  readonly focusesCancel?: boolean;
  /** Cancel is added. */
  readonly choices: readonly Choice<Id>[];
}

export function askChoice<const Id extends string>(
  host: Host,
  question: ChoiceQuestion<Id>,
): Promise<Id | undefined> {
  const { title, message, details, choices, focusesCancel } = question;
  const primary = choices.filter(({ tone }) => tone === "primary");
  return showDialog<Id>(host, (close) => {
    const button = ({ id, label, tone }: Choice<Id>): ReactNode => (
      <PushButton
        key={id}
        label={label}
        tone={tone}
        autoFocus={tone === "primary" && !focusesCancel}
        onClick={() => close(id)}
      />
    );
    const actions = (
      <>
        {choices.filter((choice) => !primary.includes(choice)).map(button)}
        <span className="wb-spacer" />
        <PushButton
          label="Cancel"
          autoFocus={focusesCancel || primary.length === 0}
          onClick={() => close()}
        />
        {primary.map(button)}
      </>
    );
    return (
      <Dialog title={title} isAlert actions={actions}>
        <p>
          <Message text={message} />
        </p>
        {details && (
          <ul>
            {details.map((line, index) => (
              <li key={index}>{line}</li>
            ))}
          </ul>
        )}
      </Dialog>
    );
  });
}

export interface TextQuestion {
  readonly title: string;
  readonly label: string;
  /** The label of the submit button. */
  readonly submit: string;
  readonly value?: string;
  readonly hint?: string;
  /** The part of `value` that starts selected. Defaults to all of it. */
  readonly selection?: readonly [number, number];
  /** Checks or uses the answer. A returned string, or an error, is shown at the field and the dialog stays. */
  readonly accept?: (answer: string) => string | undefined | void | Promise<string | undefined | void>;
}

export function askText(host: Host, question: TextQuestion): Promise<string | undefined> {
  return showDialog<string>(host, (close) => <TextDialog {...question} close={close} />);
}

function TextDialog(props: TextQuestion & { readonly close: Close<string> }): ReactNode {
  const { title, label, submit, hint, value = "", selection = [0, value.length], accept, close } = props;
  const [answer, setAnswer] = useState(value);
  const { error, isBusy, attempt, clearError } = useAttempt();
  return (
    <Dialog
      title={title}
      onSubmit={() => attempt(async () => (await accept?.(answer)) || close(answer))}
      actions={<DialogButtons submit={submit} isDisabled={isBusy} close={close} />}
    >
      <TextField
        label={label}
        hint={hint}
        error={error}
        value={answer}
        autoFocus
        onFocus={({ target }) => answer === value && target.setSelectionRange(...selection)}
        onChange={(text) => {
          setAnswer(text);
          clearError();
        }}
      />
    </Dialog>
  );
}

export interface Attempt {
  readonly error: string | undefined;
  readonly isBusy: boolean;
  /** The string that the task returns, or the message that it throws, becomes `error`. */
  readonly attempt: (task: () => Promise<string | undefined | void>) => Promise<void>;
  readonly clearError: () => void;
}

/** For a dialog whose work can fail, and that should then stay open and say why. */
export function useAttempt(): Attempt {
  const [state, setState] = useState<{ isBusy: boolean; error?: string }>({ isBusy: false });
  return {
    isBusy: state.isBusy,
    error: state.error,
    clearError: () => setState(({ isBusy }) => ({ isBusy })),
    async attempt(task) {
      setState({ isBusy: true });
      setState({ isBusy: false, error: (await task().catch(messageOf)) || undefined });
    },
  };
}

/** Puts the questions of an action or a template. */
export const askQuestions = (host: Host, title: string, questions: readonly Question[]): ReturnType<Ask> =>
  showDialog<string[]>(host, (close) => (
    <QuestionsDialog title={title} questions={questions} close={close} />
  ));

function initialAnswer({ kind, choices, defaultValue }: Question): string {
  const isClosed =
    (kind === "list" || kind === "radio") && !choices.some(({ value }) => value === defaultValue);
  return (isClosed ? choices[0]?.value : defaultValue) ?? "";
}

interface QuestionsProps {
  readonly title: string;
  readonly questions: readonly Question[];
  readonly close: Close<string[]>;
}

function QuestionsDialog({ title, questions, close }: QuestionsProps): ReactNode {
  const [answers, setAnswers] = useState(() => questions.map(initialAnswer));
  return (
    <Dialog
      title={title}
      onSubmit={() => close(answers)}
      actions={<DialogButtons submit="OK" close={close} />}
    >
      {questions.map((question, index) => (
        <QuestionField
          key={question.message}
          question={question}
          autoFocus={index === 0}
          value={answers[index]!}
          onChange={(value) => setAnswers(answers.with(index, value))}
        />
      ))}
    </Dialog>
  );
}

interface QuestionFieldProps {
  readonly question: Question;
  readonly autoFocus: boolean;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export function QuestionField({
  question: { message, kind, choices },
  autoFocus,
  value,
  onChange,
}: QuestionFieldProps): ReactNode {
  const id = useId();
  const options = choices.map((choice) => (
    <option key={choice.value} value={choice.value}>
      {choice.label}
    </option>
  ));
  if (kind === "radio") {
    return (
      <fieldset className="wb-answers">
        <legend>{message}</legend>
        {choices.map((choice) => (
          <label key={choice.value}>
            <input
              type="radio"
              name={id}
              checked={choice.value === value}
              autoFocus={autoFocus && choice.value === value}
              onChange={() => onChange(choice.value)}
            />
            {choice.label}
          </label>
        ))}
      </fieldset>
    );
  }
  if (kind === "lines")
    return <TextArea label={message} rows={4} spellCheck {...{ value, autoFocus, onChange }} />;
  if (kind === "list")
    return (
      <div className="wb-field">
        <label htmlFor={id}>{message}</label>
        <select {...{ id, value, autoFocus }} onChange={({ target }) => onChange(target.value)}>
          {options}
        </select>
      </div>
    );
  return (
    <>
      <TextField
        label={message}
        type={kind === "password" ? "password" : "text"}
        list={choices.length > 0 ? id : undefined}
        value={value}
        autoFocus={autoFocus}
        onFocus={({ target }) => target.select()}
        onChange={onChange}
      />
      {choices.length > 0 && <datalist id={id}>{options}</datalist>}
    </>
  );
}
