import { type ReactNode, useLayoutEffect, useRef } from "react";
import { ErrorBoundary } from "../controls/error-boundary.tsx";
import { FindBar } from "../find/index.ts";
import { FrameworkBar } from "../frameworks/index.ts";
import { SourceBar } from "../source/index.ts";
import { activeTab, useWorkbench } from "../store.ts";
import { type Editable, editableOf } from "../tab.ts";
import { Banners } from "./banners.tsx";
import { Breadcrumb } from "./breadcrumb.tsx";
import { ImagePreview, Loading, UnopenedFile, Welcome } from "./placeholders.tsx";
import { TAB_PANEL_ID, TabStrip } from "./tab-strip.tsx";

export function EditorArea(): ReactNode {
  const tabs = useWorkbench((state) => state.tabs);
  const tab = useWorkbench(activeTab);
  const findBar = (
    <ErrorBoundary name="The find bar">
      <FindBar />
    </ErrorBoundary>
  );
  if (!tab) {
    return (
      <div className="wb-editor-area">
        {findBar}
        <Welcome />
      </div>
    );
  }
  const { path, content } = tab;
  return (
    <main className="wb-editor-area">
      <TabStrip />
      {findBar}
      <div id={TAB_PANEL_ID} className="wb-tab-panel" role="tabpanel" aria-label={path}>
        <ErrorBoundary key={path} name="The bar above the page">
          <FrameworkBar />
          {content.kind === "document" && <Breadcrumb doc={content.doc} view={content.view} />}
          {content.kind === "source" && content.isXml && <SourceBar tab={tab} source={content} />}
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
