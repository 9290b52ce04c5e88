import type { ReactNode } from "react";
import { EditorPopups } from "../completion/index.ts";
import { ErrorBoundary } from "../controls/error-boundary.tsx";
import { usePreference } from "../hooks.ts";
import { AttributesPanel, ElementsPanel, OutlinePanel, ProblemsPanel } from "../panels/index.ts";
import { EditorArea } from "./editor-area.tsx";
import { FileTree } from "./file-tree.tsx";
import { type PaneDefinition, panePart } from "./pane.tsx";
import { Split, type SplitPart } from "./split.tsx";
import { StatusBar } from "./status-bar.tsx";
import { MainToolbar } from "./toolbar.tsx";

const LEFT_PANES: readonly PaneDefinition[] = [
  { id: "files", title: "Files", Body: FileTree, size: Math.round(innerHeight * 0.3) },
  { id: "outline", title: "Outline", Body: OutlinePanel },
];

const RIGHT_PANES: readonly PaneDefinition[] = [
  { id: "attributes", title: "Attributes", Body: AttributesPanel, size: Math.round(innerHeight * 0.42) },
  { id: "elements", title: "Elements", Body: ElementsPanel },
];

const PROBLEMS_PANE: PaneDefinition = { id: "problems", title: "Problems", Body: ProblemsPanel, size: 110 };

/** Narrow on a small screen, where the page needs the room. */
const SIDEBAR_WIDTH = Math.round(Math.min(Math.max(innerWidth * 0.18, 212), 290));

const EDITOR: SplitPart = { id: "editor", label: "the editor", minSize: 160, content: <EditorArea /> };

export function Workbench(): ReactNode {
  return (
    <>
      <ErrorBoundary name="The toolbar">
        <MainToolbar />
      </ErrorBoundary>
      <ErrorBoundary name="The workbench">
        <Panes />
      </ErrorBoundary>
      <ErrorBoundary name="The status bar">
        <StatusBar />
      </ErrorBoundary>
      <ErrorBoundary name="Content completion">
        <EditorPopups />
      </ErrorBoundary>
    </>
  );
}

function Panes(): ReactNode {
  const collapsed = usePreference("collapsed");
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
