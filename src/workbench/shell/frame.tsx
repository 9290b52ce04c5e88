/** The layout of the window, from the toolbar down to the status bar. */
import { Info } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { later } from "../../base/index.ts";
import {
  activeTab,
  editableOf,
  sharingOfTab,
  type Tab,
  useActiveDocument,
  usePanels,
  usePreference,
  useWorkbench,
  useWorkbenchState,
} from "../services/index.ts";
import { ErrorBoundary, Message } from "../ui/index.ts";
import { EditorArea } from "./editor-area.tsx";
import { type PaneDefinition, paneParts, Split, type SplitPart } from "./panes.tsx";
import { PageMenu } from "./popups.tsx";
import { LEAST_MIDDLE_WIDTH, LEAST_SIDEBAR_WIDTH, PROBLEMS_HEIGHT, SIDEBAR_WIDTH } from "./sizes.ts";
import { Slot } from "./slots.tsx";
import { MainToolbar } from "./toolbar.tsx";

const LEFT_PANES: readonly PaneDefinition[] = [
  { id: "files", size: Math.round(innerHeight * 0.3) },
  { id: "outline" },
];

const RIGHT_PANES: readonly PaneDefinition[] = [
  { id: "attributes", size: Math.round(innerHeight * 0.42) },
  { id: "elements" },
];

const PROBLEMS_PANE: PaneDefinition = { id: "problems", size: PROBLEMS_HEIGHT };

const EDITOR: SplitPart = { id: "editor", label: "the editor", minSize: 160, content: <EditorArea /> };

/** React Aria's buttons keep the handlers of earlier renders, and with them a document that has been closed. */
function FreshToolbar(): ReactNode {
  return <MainToolbar key={useWorkbenchState(({ closings }) => closings)} />;
}

export function Frame(): ReactNode {
  return (
    <>
      <ErrorBoundary name="The toolbar">
        <FreshToolbar />
      </ErrorBoundary>
      <ErrorBoundary name="The workbench">
        <Panes />
      </ErrorBoundary>
      <ErrorBoundary name="The status bar">
        <StatusBar />
      </ErrorBoundary>
      <ErrorBoundary name="The context menu">
        <PageMenu />
      </ErrorBoundary>
      <Slot name="overlay" />
    </>
  );
}

function Panes(): ReactNode {
  const wb = useWorkbench();
  const collapsed = usePreference("collapsed");
  // The panel in front sets the least height of its pane.
  usePreference("frontPanels");
  usePanels();
  const sidebar = (id: string, panes: readonly PaneDefinition[]): SplitPart[] => {
    const parts = panes.flatMap((pane) => paneParts(wb, pane));
    const content = <Split orientation="vertical" parts={parts} />;
    return collapsed[id] || parts.length === 0
      ? []
      : [{ id, label: `the ${id} sidebar`, size: SIDEBAR_WIDTH, minSize: LEAST_SIDEBAR_WIDTH, content }];
  };
  const middle: SplitPart = {
    id: "middle",
    label: "the middle column",
    minSize: LEAST_MIDDLE_WIDTH,
    content: <Split orientation="vertical" parts={[EDITOR, ...paneParts(wb, PROBLEMS_PANE)]} />,
  };
  return (
    <div className="wb-panes">
      <Split
        orientation="horizontal"
        parts={[...sidebar("left", LEFT_PANES), middle, ...sidebar("right", RIGHT_PANES)]}
      />
    </div>
  );
}

const MESSAGE_LIFETIME_MS = 9000;

function saveStateOf({ isSaving, saveFailure, isUnsaved }: Tab): { id: string; label: string } {
  if (isSaving) return { id: "saving", label: "Saving…" };
  if (saveFailure) return { id: "failed", label: "Save failed" };
  return isUnsaved ? { id: "unsaved", label: "Unsaved changes" } : { id: "saved", label: "Saved" };
}

function StatusBar(): ReactNode {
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
          {!sharingOfTab(tab) && (
            <span className="wb-save-state" title="Save state" data-state={saveState.id}>
              {saveState.label}
            </span>
          )}
        </>
      )}
    </footer>
  );
}

export function LastMessage(): ReactNode {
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
