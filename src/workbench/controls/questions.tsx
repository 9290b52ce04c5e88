/** Ready-made dialogs that ask one thing. Each resolves to undefined when it is cancelled. */
import { type ReactNode, useState } from "react";
import { messageOf } from "../files/read-content.ts";
import { type Close, Dialog, DialogButtons, showDialog } from "./dialog.tsx";
import { TextField } from "./fields.tsx";
import { Message } from "./message.tsx";

interface Choice<Id extends string> {
  readonly id: Id;
  readonly label: string;
  /** The primary choice has the focus; with none, Cancel has. */
  readonly tone?: "primary" | "danger";
}

interface ChoiceQuestion<Id extends string> {
  readonly title: string;
  /** With `backticked` names as code. */
  readonly message: string;
  /** Cancel is added. */
  readonly choices: readonly Choice<Id>[];
}

export function askChoice<const Id extends string>(question: ChoiceQuestion<Id>): Promise<Id | undefined> {
  const { title, message, choices } = question;
  const primary = choices.filter(({ tone }) => tone === "primary");
  return showDialog<Id>((close) => {
    const button = ({ id, label, tone }: Choice<Id>): ReactNode => (
      <button
        key={id}
        type="button"
        className={tone ? `wb-button wb-${tone}` : "wb-button"}
        autoFocus={tone === "primary"}
        onClick={() => close(id)}
      >
        {label}
      </button>
    );
    const actions = (
      <>
        {choices.filter((choice) => !primary.includes(choice)).map(button)}
        <span className="wb-spacer" />
        <button type="button" className="wb-button" autoFocus={primary.length === 0} onClick={() => close()}>
          Cancel
        </button>
        {primary.map(button)}
      </>
    );
    return (
      <Dialog title={title} isAlert actions={actions}>
        <p>
          <Message text={message} />
        </p>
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

export function askText(question: TextQuestion): Promise<string | undefined> {
  return showDialog<string>((close) => <TextDialog {...question} close={close} />);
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
