import type { ComponentProps, ReactNode } from "react";

export interface PlainInputProps extends Omit<ComponentProps<"input">, "onChange"> {
  /** Also the placeholder, unless one is given. */
  readonly label: string;
  readonly onChange: (value: string) => void;
}

/** For a filter or a search, which the browser must not complete, capitalise or spell-check. */
export function PlainInput({ label, onChange, ...input }: PlainInputProps): ReactNode {
  return (
    <input
      aria-label={label}
      placeholder={label}
      autoComplete="off"
      autoCapitalize="off"
      spellCheck={false}
      onChange={({ target }) => onChange(target.value)}
      {...input}
    />
  );
}
