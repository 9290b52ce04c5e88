/** A field whose value enters the document only when it is left. A command, such as Save, must see that value too. */
import { useEffect } from "react";
import type { Outcome } from "../edit/index.ts";

const commits = new Set<() => Outcome>();

/** `commit` is called before any command for as long as the component is drawn. A refusal stops the command. */
export function usePendingValue(commit: () => Outcome): void {
  useEffect(() => {
    commits.add(commit);
    return () => void commits.delete(commit);
  }, [commit]);
}

export function commitPendingValues(): Outcome {
  // A stylesheet's form control takes its value on this event.
  const field = document.activeElement;
  if (field?.matches(".tw-control :is(input:not([type]), textarea)"))
    field.dispatchEvent(new Event("change"));
  return [...commits].map((commit) => commit()).find(Boolean);
}
