import { Info } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { Message } from "../controls/message.tsx";
import { useActiveDocument, usePreference } from "../hooks.ts";
import { isPanelShown, revealPanel } from "../panel-registry.ts";
import { ProblemSummary } from "../panels/index.ts";
import { TrackingStatus } from "../review/index.ts";
import { activeTab, setPreferences, useWorkbench } from "../store.ts";
import { editableOf, type Tab } from "../tab.ts";
import { toggleCollapsed } from "./pane.tsx";

const MESSAGE_LIFETIME_MS = 9000;

function saveStateOf({ isSaving, saveFailure, isUnsaved }: Tab): { id: string; label: string } {
  if (isSaving) return { id: "saving", label: "Saving…" };
  if (saveFailure) return { id: "failed", label: "Save failed" };
  return isUnsaved ? { id: "unsaved", label: "Unsaved changes" } : { id: "saved", label: "Saved" };
}

const toggleProblems = (): void =>
  isPanelShown("problems") ? toggleCollapsed("problems") : revealPanel("problems");

export function StatusBar(): ReactNode {
  const tab = useWorkbench(activeTab);
  const active = useActiveDocument();
  const isSchemaAware = usePreference("schemaAware");
  const zoom = usePreference("zoom");
  const editable = editableOf(tab);
  const saveState = tab && saveStateOf(tab);
  return (
    <footer className="wb-status" aria-label="Status bar">
      {active && (
        <button title="Show or hide the Problems panel" onClick={toggleProblems}>
          <ProblemSummary />
        </button>
      )}
      <LastMessage />
      <TrackingStatus />
      {active && !isSchemaAware && <span>Schema-aware editing is off</span>}
      {zoom !== 100 && (
        <button title="Zoom to 100%" onClick={() => setPreferences({ zoom: 100 })}>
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
  const message = useWorkbench((state) => state.message);
  useEffect(() => {
    const timer =
      message && setTimeout(() => useWorkbench.setState({ message: undefined }), MESSAGE_LIFETIME_MS);
    return () => clearTimeout(timer);
  }, [message]);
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
