import { Search } from "lucide-react";
import type { ReactNode } from "react";
import { PlainInput, type PlainInputProps } from "../controls/plain-input.tsx";

export function FilterField(props: PlainInputProps & { readonly value: string }): ReactNode {
  return (
    <label className="filter-field">
      <Search size={14} aria-hidden />
      <PlainInput {...props} />
    </label>
  );
}
