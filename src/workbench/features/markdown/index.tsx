/** A Markdown topic: its source beside a styled preview, its problems, and its conversion to DITA. */
import { lazy, type ReactNode, Suspense } from "react";
import {
  activeTab,
  command,
  isMarkdown,
  managesFiles,
  useWorkbenchState,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";

const load = (): Promise<typeof import("./preview.tsx")> => import("./preview.tsx");
const Preview = lazy(async () => ({ default: (await load()).Preview }));

const convert = async (wb: Workbench, path: string): Promise<string | undefined> =>
  (await import("./convert.ts")).convertToDita(wb, path);

const refusal = (wb: Workbench): string | undefined =>
  isMarkdown(wb.activeTab?.path ?? "") ? undefined : "This needs a Markdown file at the front.";

function PreviewOfTab(): ReactNode {
  const { path = "", content } = useWorkbenchState(activeTab) ?? {};
  if (content?.kind !== "source" || !isMarkdown(path)) return null;
  return (
    <Suspense>
      <Preview key={path} path={path} source={content} />
    </Suspense>
  );
}

export const feature: WorkbenchFeature = {
  name: "The preview of Markdown",
  commands: [
    {
      ...command(
        "markdown.convert",
        "Convert Markdown to DITA",
        (wb) => refusal(wb) ?? convert(wb, wb.activeTab!.path),
      ),
      isOffered: (wb) => managesFiles() && !refusal(wb),
    },
  ],
  menus: {
    fileTree: (wb, path) =>
      isMarkdown(path) ? [{ label: "Convert to DITA", run: () => convert(wb, path) }] : [],
  },
  slots: { stage: PreviewOfTab },
};
