import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import type { Outcome } from "../../../edit/index.ts";
import { usePendingValue, useWorkbench } from "../../services/index.ts";
import { Message, OptionList, useHighlight } from "../../ui/index.ts";
import { type AttributeRow, suggestValues } from "./rows.ts";

interface ValueEditorProps {
  readonly row: AttributeRow;
  readonly values: readonly string[];
  readonly onCommit: (value: string) => Outcome;
  readonly onEnd: (how: "committed" | "cancelled" | "left") => void;
}

/** The field for one attribute's value, with the values to choose from under it. */
export function ValueEditor({ row, values, onCommit, onEnd }: ValueEditorProps): ReactNode {
  const wb = useWorkbench();
  const [typed, setTyped] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const editor = useRef<HTMLDivElement>(null);
  const hasEnded = useRef(false);
  const text = typed ?? row.value ?? "";
  const suggestions = typed === undefined ? values : suggestValues(row, values, typed);
  const first = values.indexOf(row.value ?? row.defaultValue ?? "");
  const highlight = useHighlight(suggestions.length, first);
  const shown = suggestions[highlight.index] ?? text;
  // An optional attribute that was absent, and is still blank, stays absent.
  const isBlank = shown === "" && row.value === undefined && !row.required && !row.isNew;
  const isUntouched = typed === undefined && highlight.index === first;
  const pending = isUntouched || isBlank ? undefined : shown;
  useEffect(() => void editor.current?.scrollIntoView({ block: "nearest" }), [refusal]);

  const end: typeof onEnd = (how) => {
    hasEnded.current = true;
    onEnd(how);
  };
  const commit = (value: string | undefined): Outcome => {
    if (hasEnded.current) return undefined;
    const outcome = value === undefined ? undefined : onCommit(value);
    if (outcome) setRefusal(outcome);
    else end("committed");
    return outcome;
  };
  usePendingValue(() => commit(pending));
  const onKeyDown = (event: KeyboardEvent): void => {
    highlight.steer(event);
    if (event.nativeEvent.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    if (event.key === "Enter") commit(pending);
    else end("cancelled");
  };
  const onBlur = (): void => {
    // Going to another window, perhaps to copy the value, does not end the editing.
    if (hasEnded.current || !document.hasFocus()) return;
    if (typed !== undefined && pending !== undefined) wb.notify(onCommit(pending));
    end("left");
  };

  return (
    <div ref={editor} className="value-editor">
      <input
        {...(values.length > 0 && highlight.comboboxProps)}
        aria-label={`Value of ${row.name}`}
        aria-invalid={refusal !== undefined}
        placeholder={row.defaultValue}
        autoFocus
        autoComplete="off"
        spellCheck={false}
        value={text}
        onFocus={(event) => event.target.select()}
        onChange={(event) => {
          setTyped(event.target.value);
          setRefusal(undefined);
          highlight.set(row.isEnumeration ? 0 : -1);
        }}
        onKeyDown={onKeyDown}
        onBlur={onBlur}
      />
      {refusal && (
        <p role="alert" className="value-refusal">
          <Message text={refusal} />
        </p>
      )}
      {suggestions.length > 0 && (
        <OptionList
          label={`Values for ${row.name}`}
          items={suggestions}
          highlight={highlight}
          optionProps={(value) => ({ onClick: () => commit(value) })}
        >
          {(value) => <span className="option-value">{value}</span>}
        </OptionList>
      )}
    </div>
  );
}
