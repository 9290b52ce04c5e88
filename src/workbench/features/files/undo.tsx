/** The undo of what changes whole files, and so belongs to no document's history. */
import { X } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useState } from "react";
import { useStore } from "zustand";
import { later } from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { defineStore, perWorkbench, useWorkbench, type Workbench } from "../../services/index.ts";
import { IconButton, PushButton, shortcutOf } from "../../ui/index.ts";

interface Operation {
  undo(): Promise<void>;
  /** For an edit of many files, what it left of the front document. */
  readonly left?: TagwrightDocument["version"];
}

/** The latest is last. */
const operationsOf = perWorkbench((): Operation[] => []);

/** `isEdit`: to the writer it is an edit like any other, which Ctrl+Z in the page takes back too. */
export function offerUndo(
  wb: Workbench,
  news: string,
  undo: Operation["undo"],
  { isEdit = false } = {},
): void {
  operationsOf(wb).push({ undo, left: isEdit ? wb.activeDocument?.doc.version : undefined });
  toastStore(wb).setState({ toast: { text: news } });
}

export const canUndoFileOperation = (wb: Workbench): boolean => operationsOf(wb).length > 0;

/** One that fails can be tried again. */
export async function undoFileOperation(wb: Workbench): Promise<void> {
  const operation = operationsOf(wb).pop();
  if (!operation) return wb.notify("No rename, move or deletion is left to undo.");
  toastStore(wb).setState({ toast: undefined });
  await operation.undo().catch((error) => {
    operationsOf(wb).push(operation);
    throw error;
  });
}

/** While an edit of many files is the last thing that happened to the front page, Undo is for all of those files. */
export function undoEditsOfFilesInPage(wb: Workbench): void {
  const isLast = (): boolean => {
    const left = operationsOf(wb).at(-1)?.left;
    return !!left && !!wb.activeDocument?.doc.version.eq(left);
  };
  const plain = wb.command("undo");
  wb.addCommands([
    {
      ...plain,
      run: () => (isLast() ? undoFileOperation(wb) : plain.run(wb)),
      refusal: () => (isLast() ? undefined : plain.refusal!(wb)),
    },
  ]);
  function onKey(event: KeyboardEvent): void {
    const isInPage = event.target instanceof Element && event.target.matches(".tw-content");
    if (!isInPage || shortcutOf(event) !== "Mod+Z" || !isLast()) return;
    event.preventDefault();
    event.stopPropagation();
    void wb.run("undo");
  }
  wb.dom.addEventListener("keydown", onKey, true);
}

const LIFETIME_MS = 15_000;

const toastStore = defineStore<{ readonly toast?: { readonly text: string } }>(() => ({}));

/** A passing note of what was done, with a way to take it back. */
export function Toast(): ReactNode {
  const wb = useWorkbench();
  const { toast } = useStore(toastStore(wb));
  const [held, setHeld] = useState<unknown>();
  const dismiss = useCallback(() => toastStore(wb).setState({ toast: undefined }), [wb]);
  useEffect(() => (held === toast ? undefined : later(LIFETIME_MS, dismiss)), [toast, held, dismiss]);
  return (
    <div role="status" aria-label="Last file operation">
      {toast && (
        <div
          className="wb-toast"
          data-region
          onFocus={() => setHeld(toast)}
          onPointerEnter={() => setHeld(toast)}
        >
          <span>{toast.text}</span>
          <PushButton label="Undo" onClick={() => wb.attempt(() => undoFileOperation(wb))} />
          <IconButton icon={X} label="Dismiss" onPress={dismiss} />
        </div>
      )}
    </div>
  );
}
