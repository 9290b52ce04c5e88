/** Labelled form fields for dialogs. */
import { Search } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";
import { Message } from "./messages.tsx";

interface FieldProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
  /** Shown under the field. */
  readonly hint?: string;
}

type InputProps = Omit<ComponentProps<"input">, "value" | "onChange">;

/** `error` takes the place of the hint, and is announced. */
export function TextField(props: FieldProps<string> & InputProps & { readonly error?: string }): ReactNode {
  const { label, hint, error, onChange, ...input } = props;
  const id = useId();
  const note = error ?? hint;
  return (
    <div className="wb-field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        autoComplete="off"
        spellCheck={false}
        aria-invalid={error !== undefined}
        aria-describedby={note && `${id}-note`}
        onChange={({ target }) => onChange(target.value)}
        {...input}
      />
      {note && (
        <small key={error} id={`${id}-note`} role={error && "alert"}>
          <Message text={note} />
        </small>
      )}
    </div>
  );
}

interface SelectFieldProps<Value extends string> extends FieldProps<Value> {
  /** Each value's label. */
  readonly options: Readonly<Record<Value, string>>;
}

export function SelectField<Value extends string>(props: SelectFieldProps<Value>): ReactNode {
  const { label, hint, options, value, onChange } = props;
  const id = useId();
  return (
    <div className="wb-field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {Object.entries<string>(options).map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
      {hint && <small>{hint}</small>}
    </div>
  );
}

export function CheckField({ label, hint, value, onChange }: FieldProps<boolean>): ReactNode {
  const id = useId();
  return (
    <div className="wb-check">
      <input
        id={id}
        type="checkbox"
        checked={value}
        aria-describedby={hint && `${id}-note`}
        onChange={({ target }) => onChange(target.checked)}
      />
      <label htmlFor={id}>{label}</label>
      {hint && <small id={`${id}-note`}>{hint}</small>}
    </div>
  );
}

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

export function FilterField(props: PlainInputProps & { readonly value: string }): ReactNode {
  return (
    <label className="filter-field">
      <Search size={14} aria-hidden />
      <PlainInput {...props} />
    </label>
  );
}

type AreaProps = Omit<ComponentProps<"textarea">, "value" | "onChange">;

/** `children` follow the field, as a hint does. */
export function TextArea({
  label,
  onChange,
  children,
  ...area
}: Omit<FieldProps<string>, "hint"> & AreaProps): ReactNode {
  const id = useId();
  return (
    <div className="wb-field">
      <label htmlFor={id}>{label}</label>
      <textarea id={id} spellCheck={false} onChange={({ target }) => onChange(target.value)} {...area} />
      {children}
    </div>
  );
}
