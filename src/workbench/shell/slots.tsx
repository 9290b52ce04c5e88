/** How what features draw gets into the window, and when. */
import { type ComponentType, type ReactNode, useDeferredValue } from "react";
import { flushSync } from "react-dom";
import { useStore } from "zustand";
import { afterFrame } from "../../base/index.ts";
import { idOf } from "../../model/index.ts";
import {
  activeTab,
  defineStore,
  type DocumentProps,
  type SlotName,
  useActiveDocument,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  xmlSourceOf,
} from "../services/index.ts";
import { ErrorBoundary } from "../ui/index.ts";

/** A file that takes longer than this to open is waited for in a whole window. */
const LONGEST_WAIT_MS = 3000;

const urgencyStore = defineStore<"waiting" | "gradual" | "now">(() => "waiting");

/** Draws the rest in slices, between which keys are taken. */
export function completeShellAfter(wb: Workbench, opening: Promise<unknown>): void {
  const start = (): void => urgencyStore(wb).setState((urgency) => (urgency === "now" ? urgency : "gradual"));
  const startSoon = (): void => afterFrame(start);
  opening.then(startSoon, startSoon);
  setTimeout(start, LONGEST_WAIT_MS);
}

/** For what may need a panel or a button at once. */
export function completeShell(wb: Workbench): void {
  if (urgencyStore(wb).getState() !== "now") flushSync(() => urgencyStore(wb).setState("now"));
}

/** The writer's text comes first: the toolbar and the panels fill their places once it is on the screen. */
export function Later({ children }: { readonly children: ReactNode }): ReactNode {
  const wb = useWorkbench();
  const urgency = useStore(urgencyStore(wb));
  const hasStarted = useDeferredValue(urgency !== "waiting");
  return (hasStarted || urgency === "now") && children;
}

/** Makes a panel of a component that needs a document. Its state starts afresh for each document. */
export function forDocument(Panel: ComponentType<DocumentProps>, absence?: string): () => ReactNode {
  return function PanelForDocument() {
    const active = useActiveDocument();
    const isSource = useWorkbenchState((state) => xmlSourceOf(activeTab(state)) !== undefined);
    if (!active)
      return absence && <p className="panel-note">{isSource ? "Shown with the styled page." : absence}</p>;
    return <Panel key={idOf(active.doc.version)} doc={active.doc} view={active.view} />;
  };
}

/** What the features put into one place. One that fails takes no other with it. */
export function Slot({ name }: { readonly name: SlotName }): ReactNode {
  return useWorkbench().features.map((feature) => {
    const Content = feature.slots?.[name];
    return (
      Content && (
        <ErrorBoundary key={feature.name} name={feature.name}>
          <Content />
        </ErrorBoundary>
      )
    );
  });
}
