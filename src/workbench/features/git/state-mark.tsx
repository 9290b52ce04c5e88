import type { ReactNode } from "react";
import type { FileState } from "../../../features/merge/index.ts";

const LETTERS: Readonly<Record<FileState, string>> = {
  modified: "M",
  added: "A",
  deleted: "D",
  conflicted: "!",
};

/** Its letter is drawn by the stylesheet, so that the row keeps its text. */
export function StateMark({ state }: { readonly state: FileState | undefined }): ReactNode {
  return (
    state && (
      <span
        className="git-mark"
        data-state={state}
        data-letter={LETTERS[state]}
        role="img"
        aria-label={state}
        title={`Git: ${state}`}
      />
    )
  );
}
