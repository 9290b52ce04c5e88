import "./conditions.css";

import type { ReactNode } from "react";

export interface ValueRow {
  readonly attribute: string;
  /** The values as one text. */
  readonly text: string;
  readonly offered: readonly string[];
}

interface Props {
  readonly rows: readonly ValueRow[];
  readonly separator: string;
  readonly placeholder?: string;
  readonly autoFocus?: boolean;
  readonly onChange: (attribute: string, text: string) => void;
}

export const valuesIn = (text: string, separator: string): string[] =>
  text.split(separator).flatMap((value) => value.trim() || []);

/** A field for each profiling attribute, with a box to tick for each known value. */
export function ValueRows({ rows, separator, placeholder, autoFocus, onChange }: Props): ReactNode {
  return (
    <div className="profiling-rows">
      {rows.map(({ attribute, text, offered }, index) => {
        const chosen = valuesIn(text, separator);
        const toggle = (value: string): void => {
          const values = chosen.includes(value)
            ? chosen.filter((each) => each !== value)
            : [...chosen, value];
          onChange(attribute, values.join(separator));
        };
        return (
          <div key={attribute} role="group" aria-label={`Values of ${attribute}`} className="wb-field">
            <label htmlFor={`profiling-${attribute}`}>{attribute}</label>
            <input
              id={`profiling-${attribute}`}
              value={text}
              placeholder={placeholder}
              autoFocus={autoFocus && index === 0}
              autoComplete="off"
              spellCheck={false}
              onChange={({ target }) => onChange(attribute, target.value)}
            />
            <div>
              {offered.map((value) => (
                <label key={value}>
                  <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} />
                  {value}
                </label>
              ))}
            </div>
          </div>
        );
      })}
    </div>
  );
}
