import type { ComponentType, ReactNode } from "react";
import { idOf } from "../../model/index.ts";
import { useActiveDocument } from "../hooks.ts";
import { activeTab, useWorkbench } from "../store.ts";
import type { OpenDocument } from "../tab.ts";

export type DocumentProps = Pick<OpenDocument, "doc" | "view">;

/** Makes a panel of a component that needs a document. Its state starts afresh for each document. */
export function forDocument(Panel: ComponentType<DocumentProps>, absence?: string): () => ReactNode {
  return function PanelForDocument() {
    const active = useActiveDocument();
    const isSource = useWorkbench((state) => {
      const content = activeTab(state)?.content;
      return content?.kind === "source" && content.isXml;
    });
    if (!active)
      return absence && <p className="panel-note">{isSource ? "Shown with the styled page." : absence}</p>;
    return <Panel key={idOf(active.doc.editor.doc)} doc={active.doc} view={active.view} />;
  };
}
