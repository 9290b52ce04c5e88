/** How components follow the workbench. */
import { useEffect } from "react";
import { useStore } from "zustand";
import type { Outcome } from "../../edit/index.ts";
import { useHost } from "../ui/index.ts";
import type { Preferences } from "./preferences.ts";
import type { OpenDocument } from "./tabs/open-document.ts";
import { activeDocument, type Revision, type Workbench, type WorkbenchState } from "./workbench.ts";

/** The workbench that a component is drawn in. */
export const useWorkbench = (): Workbench => useHost() as Workbench;

export function useWorkbenchState<Value>(select: (state: WorkbenchState) => Value): Value {
  const { store } = useWorkbench();
  // React keeps a component's last render but one, and would keep a closed document with it.
  useStore(store, ({ closings }) => closings);
  return useStore(store, select);
}

/** The front document and its view. Editing it does not render the component again; `useRevision` does. */
export function useActiveDocument(): OpenDocument | undefined {
  return useWorkbenchState(activeDocument);
}

/**
 * Renders the component again after the content or the selection changed: once for a burst of changes,
 * and only after the frame that shows them. Read the document itself for what is there now.
 */
export function useRevision(): Revision {
  return useWorkbenchState((state) => state.revision);
}

export function usePreference<Name extends keyof Preferences>(name: Name): Preferences[Name] {
  return useWorkbenchState((state) => state.preferences[name]);
}

/** For a field whose value enters the document only when it is left. A command, such as Save, must see that value too. */
export function usePendingValue(commit: () => Outcome): void {
  const { pendingValues } = useWorkbench();
  useEffect(() => {
    pendingValues.add(commit);
    return () => void pendingValues.delete(commit);
  }, [pendingValues, commit]);
}
