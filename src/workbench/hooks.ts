import type { Preferences } from "./preferences.ts";
import { activeDocument, type Revision, useWorkbench } from "./store.ts";
import type { OpenDocument } from "./tab.ts";

/** The front document and its view. Editing it does not render the component again; `useRevision` does. */
export function useActiveDocument(): OpenDocument | undefined {
  return useWorkbench(activeDocument);
}

/**
 * Renders the component again after the content or the selection changed: once for a burst of changes,
 * and only after the frame that shows them. Read the document itself for what is there now.
 */
export function useRevision(): Revision {
  return useWorkbench((state) => state.revision);
}

export function usePreference<Name extends keyof Preferences>(name: Name): Preferences[Name] {
  return useWorkbench((state) => state.preferences[name]);
}
