/** A passing note of what was done, with a way to take it back. */
import { X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { create } from "zustand";
import { reportOutcome } from "../commands.ts";
import { IconButton } from "./icon-button.tsx";

interface ToastAction {
  readonly label: string;
  run(): Promise<unknown>;
}

const LIFETIME_MS = 15_000;

const useToast = create<{ readonly toast?: { text: string; action: ToastAction } }>(() => ({}));
const dismiss = (): void => useToast.setState({ toast: undefined });

export function showToast(text: string, action: ToastAction): void {
  useToast.setState({ toast: { text, action } });
}

export function Toast(): ReactNode {
  const { toast } = useToast();
  const [held, setHeld] = useState<unknown>();
  useEffect(() => {
    const timer = held === toast ? undefined : setTimeout(dismiss, LIFETIME_MS);
    return () => clearTimeout(timer);
  }, [toast, held]);
  const act = ({ run }: ToastAction): void => {
    dismiss();
    void reportOutcome(async () => void (await run()));
  };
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
          <button className="wb-button" onClick={() => act(toast.action)}>
            {toast.action.label}
          </button>
          <IconButton icon={X} label="Dismiss" onPress={dismiss} />
        </div>
      )}
    </div>
  );
}
