/** Modal dialogs that are awaited: `const answer = await showDialog((close) => <Dialog …/>)`. */
import { type FormEvent, type ReactNode, useId, useLayoutEffect, useRef } from "react";
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from "react-aria-components";
import type { Root } from "react-dom/client";
import { PushButton } from "./buttons.tsx";
import { type Host, HostContext } from "./host.ts";
import { ErrorBoundary } from "./messages.tsx";
import { mount } from "./mount.ts";
import "./dialog.css";

/** Ends the dialog. With no result it counts as cancelled. */
export type Close<Result> = (result?: Result) => void;

/**
 * Shows what `render` returns, which should be a component that draws a `Dialog`. Escape cancels it.
 * Resolves once it is gone and the focus is back where it came from. Dialogs may open over one another.
 */
export async function showDialog<Result = void>(
  host: Host,
  render: (close: Close<Result>) => ReactNode,
): Promise<Result | undefined> {
  const opener = document.activeElement;
  let root!: Root;
  // A dialog underneath takes the focus back from the first field, until this one is drawn.
  let firstField: HTMLElement | undefined;
  const noteField = ({ target }: Event): void => void (firstField ??= target as HTMLElement);
  const result = await new Promise<Result | undefined>((close) => {
    addEventListener("focusin", noteField, true);
    // Drawn at once, so that the next key goes to the dialog and not into the document.
    root = mount(
      <HostContext value={host}>
        <ModalOverlay className="wb-overlay" isOpen onOpenChange={() => close(undefined)}>
          <Modal className="wb-modal">
            <ErrorBoundary name="This dialog">{render(close)}</ErrorBoundary>
          </Modal>
        </ModalOverlay>
      </HostContext>,
      document.createElement("div"),
    );
    removeEventListener("focusin", noteField, true);
    firstField?.focus();
  });
  root.unmount();
  returnFocus(host, opener);
  return result;
}

/** After a toolbar button or a menu the writer wants to go on writing; a panel or a dialog keeps its place. */
function returnFocus(host: Host, opener: Element | null): void {
  const keepsFocus = opener instanceof HTMLElement && opener.closest(".wb-pane, .wb-dialog");
  if (keepsFocus && opener.isConnected) opener.focus();
  else host.focusEditor();
}

export interface DialogProps {
  readonly title: string;
  /** 420, 620 or 1000 pixels. */
  readonly size?: "small" | "medium" | "large";
  /** For a question that interrupts the writer. */
  readonly isAlert?: boolean;
  /** The buttons, usually `DialogButtons`. They stay in sight while the body scrolls. */
  readonly actions?: ReactNode;
  /** Called for Enter in a field and for the submit button. */
  readonly onSubmit?: () => unknown;
  readonly children?: ReactNode;
}

/** Give the field that should be typed in first `autoFocus`. */
export function Dialog({
  title,
  size = "small",
  isAlert,
  actions,
  onSubmit,
  children,
}: DialogProps): ReactNode {
  const bodyId = useId();
  const dialog = useRef<HTMLElement>(null);
  // A button that is disabled while its work runs would drop the focus, and Escape with it.
  useLayoutEffect(() => {
    const focused = document.activeElement;
    if (focused?.matches(":disabled") && dialog.current?.contains(focused)) dialog.current.focus();
  });
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    onSubmit?.();
  };
  return (
    <AriaDialog
      ref={dialog}
      className="wb-dialog"
      data-size={size}
      role={isAlert ? "alertdialog" : "dialog"}
      aria-describedby={isAlert ? bodyId : undefined}
    >
      <form onSubmit={submit}>
        <Heading slot="title">{title}</Heading>
        <div id={bodyId} className="wb-dialog-body">
          {children}
        </div>
        {actions && <div className="wb-actions">{actions}</div>}
      </form>
    </AriaDialog>
  );
}

interface DialogButtonsProps {
  /** The label of the submit button, if there is one. */
  readonly submit?: string;
  /** Whether closing gives something up. By default it does if there is something to submit. */
  readonly cancels?: boolean;
  readonly isDisabled?: boolean;
  /** For a dialog with no field to start in. */
  readonly focusesSubmit?: boolean;
  readonly close: () => void;
}

export function DialogButtons({
  submit,
  cancels = Boolean(submit),
  isDisabled,
  focusesSubmit,
  close,
}: DialogButtonsProps): ReactNode {
  return (
    <>
      <span className="wb-spacer" />
      <PushButton label={cancels ? "Cancel" : "Close"} onClick={() => close()} />
      {submit && (
        <PushButton
          type="submit"
          tone="primary"
          label={submit}
          disabled={isDisabled}
          autoFocus={focusesSubmit}
        />
      )}
    </>
  );
}
