/** The dialog in which an action or a template puts its questions. */
import { type ReactNode, useId, useState } from "react";
import type { Ask, Question } from "../../edit/index.ts";
import { type Close, Dialog, DialogButtons, showDialog, TextField } from "../controls/index.ts";
import "./frameworks.css";

export const askQuestions: Ask = (title, questions) =>
  showDialog<string[]>((close) => <QuestionsDialog title={title} questions={questions} close={close} />);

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
        <Field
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

interface FieldProps {
  readonly question: Question;
  readonly autoFocus: boolean;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

function Field({ question: { message, kind, choices }, autoFocus, value, onChange }: FieldProps): ReactNode {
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
  if (kind === "list" || kind === "lines") {
    const shared = { id, value, autoFocus };
    return (
      <div className="wb-field">
        <label htmlFor={id}>{message}</label>
        {kind === "list" ? (
          <select {...shared} onChange={({ target }) => onChange(target.value)}>
            {options}
          </select>
        ) : (
          <textarea {...shared} rows={4} onChange={({ target }) => onChange(target.value)} />
        )}
      </div>
    );
  }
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
