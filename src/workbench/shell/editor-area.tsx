import { type ReactNode, useId, useLayoutEffect, useRef } from "react";
import { activeTab, type Editable, editableOf, useWorkbenchState } from "../services/index.ts";
import { ErrorBoundary } from "../ui/index.ts";
import { Banners } from "./banners.tsx";
import { ImagePreview, Loading, UnopenedFile, Welcome } from "./placeholders.tsx";
import { Slot } from "./slots.tsx";
import { TabStrip } from "./tab-strip.tsx";

export function EditorArea(): ReactNode {
  const tabs = useWorkbenchState((state) => state.tabs);
  const tab = useWorkbenchState(activeTab);
  const panelId = useId();
  if (!tab) {
    return (
      <div className="wb-editor-area">
        <Slot name="editorBar" />
        <Welcome />
      </div>
    );
  }
  const { path, content } = tab;
  return (
    <main className="wb-editor-area">
      <TabStrip panelId={panelId} />
      <Slot name="editorBar" />
      <div id={panelId} className="wb-tab-panel" role="tabpanel" aria-label={path}>
        <ErrorBoundary key={path} name="The bar above the page">
          <Slot name="pageBar" />
          <Banners tab={tab} />
        </ErrorBoundary>
        <div className="wb-stage" data-region="editor">
          {tabs.map((each) => {
            const editable = editableOf(each);
            return editable && <EditableHost key={each.path} editable={editable} isShown={each === tab} />;
          })}
          {content.kind === "loading" && <Loading tab={tab} progress={content.progress} />}
          {content.kind === "image" && <ImagePreview key={`image:${path}`} path={path} />}
          {content.kind === "unopened" && <UnopenedFile key={`unopened:${path}`} tab={tab} {...content} />}
        </div>
      </div>
    </main>
  );
}

/** Each tab keeps its editor alive, with its scroll position, while another is in front. */
function EditableHost({
  editable,
  isShown,
}: {
  readonly editable: Editable;
  readonly isShown: boolean;
}): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    host.current!.append(editable.dom);
    return () => editable.dom.remove();
  }, [editable]);
  useLayoutEffect(() => {
    if (isShown) editable.shown();
  }, [editable, isShown]);
  return <div ref={host} className="wb-host" hidden={!isShown} />;
}
