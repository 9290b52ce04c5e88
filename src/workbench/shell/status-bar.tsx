import { Info } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { later } from "../../base/index.ts";
import {
  activeTab,
  editableOf,
  type Tab,
  useActiveDocument,
  usePreference,
  useWorkbench,
  useWorkbenchState,
} from "../services/index.ts";
import { Message } from "../ui/index.ts";
import { Slot } from "./slots.tsx";

const MESSAGE_LIFETIME_MS = 9000;

function saveStateOf({ isSaving, saveFailure, isUnsaved }: Tab): { id: string; label: string } {
  if (isSaving) return { id: "saving", label: "Saving…" };
  if (saveFailure) return { id: "failed", label: "Save failed" };
  return isUnsaved ? { id: "unsaved", label: "Unsaved changes" } : { id: "saved", label: "Saved" };
}

export function StatusBar(): ReactNode {
  const wb = useWorkbench();
  const tab = useWorkbenchState(activeTab);
  const active = useActiveDocument();
  const isSchemaAware = usePreference("schemaAware");
  const zoom = usePreference("zoom");
  const editable = editableOf(tab);
  const saveState = tab && saveStateOf(tab);
  return (
    <footer className="wb-status" aria-label="Status bar">
      <Slot name="status.start" />
      <LastMessage />
      <Slot name="status.end" />
      {active && !isSchemaAware && <span>Schema-aware editing is off</span>}
      {zoom !== 100 && (
        <button title="Zoom to 100%" onClick={() => wb.setPreferences({ zoom: 100 })}>
          {zoom}%
        </button>
      )}
      {editable && saveState && (
        <>
          <span title="Document type">{editable.typeName}</span>
          <span title="Encoding">{editable.encoding}</span>
          <span className="wb-save-state" title="Save state" data-state={saveState.id}>
            {saveState.label}
          </span>
        </>
      )}
    </footer>
  );
}

function LastMessage(): ReactNode {
  const wb = useWorkbench();
  const message = useWorkbenchState((state) => state.message);
  useEffect(
    () => message && later(MESSAGE_LIFETIME_MS, () => wb.store.setState({ message: undefined })),
    [wb, message],
  );
  return (
    <div className="wb-message" role="status" aria-live="polite">
      {message && (
        <p key={message.id} title={message.text.replaceAll("`", "")}>
          <Info size={13} />
          <span>
            <Message text={message.text} />
          </span>
        </p>
      )}
    </div>
  );
}
