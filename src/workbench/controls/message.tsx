import type { ReactNode } from "react";

/** Shows a message with its `backticked` names as code. */
export function Message({ text }: { readonly text: string }): ReactNode {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part));
}
