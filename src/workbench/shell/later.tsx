/** The writer's text comes first: the toolbar and the panels fill their places once it is on the screen. */
import { type ReactNode, useDeferredValue } from "react";
import { flushSync } from "react-dom";
import { create } from "zustand";

/** A file that takes longer than this to open is waited for in a whole window. */
const LONGEST_WAIT_MS = 3000;

const useUrgency = create<"waiting" | "gradual" | "now">(() => "waiting");

/** Draws the rest in slices, between which keys are taken. */
export function completeShellAfter(opening: Promise<unknown>): void {
  const start = (): void => useUrgency.setState((urgency) => (urgency === "now" ? urgency : "gradual"));
  // A timer that is set in an animation frame fires after that frame is drawn.
  const afterFrame = (): void => void requestAnimationFrame(() => setTimeout(start));
  opening.then(afterFrame, afterFrame);
  setTimeout(start, LONGEST_WAIT_MS);
}

/** For what may need a panel or a button at once. */
export function completeShell(): void {
  if (useUrgency.getState() !== "now") flushSync(() => useUrgency.setState("now"));
}

export function Later({ children }: { readonly children: ReactNode }): ReactNode {
  const urgency = useUrgency();
  const hasStarted = useDeferredValue(urgency !== "waiting");
  return (hasStarted || urgency === "now") && children;
}
