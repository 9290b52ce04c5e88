import { Search } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

interface FilterFieldProps extends Omit<ComponentProps<"input">, "onChange"> {
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export function FilterField({ label, onChange, ...input }: FilterFieldProps): ReactNode {
  return (
    <label className="filter-field">
      <Search size={14} aria-hidden />
      <input
        aria-label={label}
        placeholder={label}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
    </label>
  );
}
