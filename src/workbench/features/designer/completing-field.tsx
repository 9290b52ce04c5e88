import { type KeyboardEvent, type ReactNode, useId, useState } from "react";
import { ranked } from "../../../features/completion/index.ts";
import { TextField } from "../../ui/index.ts";

export interface Suggestion {
  readonly name: string;
  /** A value from the sample, or what it is for. */
  readonly note?: string;
}

interface Props {
  readonly label: string;
  readonly value: string;
  readonly suggestions: readonly Suggestion[];
  /** A suggestion stands for the whole value, and not for the word at the caret. */
  readonly isWhole: boolean;
  readonly onChange: (value: string) => void;
}

const WORD_START = /(?:\.\.\/|[$@\p{L}_][\p{L}\d_./@-]*)*$/u;
const MOST_SHOWN = 40;

/** A text field that offers what could stand at its caret. Each key is handed on. */
export function CompletingField({ label, value, suggestions, isWhole, onChange }: Props): ReactNode {
  const id = useId();
  // The document's own value comes a frame later, which would lose the caret.
  const [typed, setTyped] = useState<{ text: string; caret: number }>();
  const [chosen, setChosen] = useState<number>();
  const { text, caret } = typed ?? { text: value, caret: value.length };
  const word = isWhole ? text : WORD_START.exec(text.slice(0, caret))![0];
  const matches = ranked(suggestions, isWhole && suggestions.some(({ name }) => name === text) ? "" : word);
  const shown = chosen === undefined ? [] : matches.filter(({ name }) => name !== word).slice(0, MOST_SHOWN);

  function change(text: string, caret: number, next: number | undefined): void {
    setTyped({ text, caret });
    setChosen(next);
    onChange(text);
  }

  function take({ name }: Suggestion): void {
    const before = isWhole ? name : text.slice(0, caret - word.length) + name;
    change(isWhole ? name : before + text.slice(caret), before.length, undefined);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setChosen(Math.max(Math.min((chosen ?? -1) + step, Math.max(shown.length - 1, 0)), 0));
    else if (event.key === "Enter" && shown[chosen!]) take(shown[chosen!]!);
    else if (event.key === "Escape" && shown.length > 0) setChosen(undefined);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <div className="designer-completing">
      <TextField
        label={label}
        value={text}
        role="combobox"
        aria-expanded={shown.length > 0}
        aria-controls={id}
        aria-activedescendant={shown[chosen!] && `${id}-${chosen}`}
        onChange={(text) =>
          change(text, (document.activeElement as HTMLInputElement).selectionStart ?? text.length, -1)
        }
        onClick={({ currentTarget }) => (
          setTyped({ text, caret: currentTarget.selectionStart ?? 0 }),
          setChosen(-1)
        )}
        onBlur={() => (setTyped(undefined), setChosen(undefined))}
        onKeyDown={onKeyDown}
      />
      <div
        id={id}
        role="listbox"
        aria-label={`Suggestions for ${label}`}
        hidden={shown.length === 0}
        onMouseDown={(event) => event.preventDefault()}
      >
        {shown.map((each, index) => (
          <div
            key={each.name}
            id={`${id}-${index}`}
            ref={(option) => void (index === chosen && option?.scrollIntoView({ block: "nearest" }))}
            role="option"
            aria-label={each.name}
            aria-selected={index === chosen}
            onClick={() => take(each)}
          >
            {each.name}
            <small>{each.note}</small>
          </div>
        ))}
      </div>
    </div>
  );
}
