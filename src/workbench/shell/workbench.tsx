import { type ReactNode, useEffect, useState } from "react";
import { EditorPopups } from "../completion/index.ts";
import { EditorMenu } from "../context-menu/editor-menu.tsx";
import { ErrorBoundary } from "../controls/error-boundary.tsx";
import { Toast } from "../controls/toast.tsx";
import { usePreference } from "../hooks.ts";
import { PositionTip } from "../navigation/index.ts";
import { ReviewOverlay } from "../review/index.ts";
import { useWorkbench } from "../store.ts";
import { EditorArea } from "./editor-area.tsx";
import { type PaneDefinition, panePart } from "./pane.tsx";
import { Split, type SplitPart } from "./split.tsx";
import { StatusBar } from "./status-bar.tsx";
import { MainToolbar } from "./toolbar.tsx";

const LEFT_PANES: readonly PaneDefinition[] = [
  { id: "files", size: Math.round(innerHeight * 0.3) },
  { id: "outline" },
];

const RIGHT_PANES: readonly PaneDefinition[] = [
  { id: "attributes", size: Math.round(innerHeight * 0.42) },
  { id: "elements" },
];

const PROBLEMS_PANE: PaneDefinition = { id: "problems", size: 110 };

/** Narrow on a small screen, where the page needs the room. */
const SIDEBAR_WIDTH = Math.round(Math.min(Math.max(innerWidth * 0.18, 212), 290));

const EDITOR: SplitPart = { id: "editor", label: "the editor", minSize: 160, content: <EditorArea /> };

/** React keeps the props of a component's last render but one, and with them a document that has been closed. */
function useCountOfClosings(): number {
  const [count, setCount] = useState(0);
  useEffect(
    () =>
      useWorkbench.subscribe(({ tabs }, previous) => {
        if (tabs.length < previous.tabs.length) setCount((earlier) => earlier + 1);
      }),
    [],
  );
  return count;
}

function FreshToolbar(): ReactNode {
  return <MainToolbar key={useCountOfClosings()} />;
}

export function Workbench(): ReactNode {
  return (
    <>
      <ErrorBoundary name="The toolbar">
        <FreshToolbar />
      </ErrorBoundary>
      <ErrorBoundary name="The workbench">
        <Panes />
        <Toast />
      </ErrorBoundary>
      <ErrorBoundary name="The status bar">
        <StatusBar />
      </ErrorBoundary>
      <ErrorBoundary name="Content completion">
        <EditorPopups />
      </ErrorBoundary>
      <ErrorBoundary name="The margin">
        <ReviewOverlay />
      </ErrorBoundary>
      <ErrorBoundary name="The context menu">
        <EditorMenu />
      </ErrorBoundary>
      <ErrorBoundary name="The position tooltip">
        <PositionTip />
      </ErrorBoundary>
    </>
  );
}

function Panes(): ReactNode {
  const collapsed = usePreference("collapsed");
  // The panel in front sets the least height of its pane.
  usePreference("frontPanels");
  const sidebar = (id: string, panes: readonly PaneDefinition[]): SplitPart[] => {
    const content = <Split orientation="vertical" parts={panes.map((pane) => panePart(pane, collapsed))} />;
    return collapsed[id]
      ? []
      : [{ id, label: `the ${id} sidebar`, size: SIDEBAR_WIDTH, minSize: 170, content }];
  };
  const middle: SplitPart = {
    id: "middle",
    label: "the middle column",
    minSize: 380,
    content: <Split orientation="vertical" parts={[EDITOR, panePart(PROBLEMS_PANE, collapsed)]} />,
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
