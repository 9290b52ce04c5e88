/** Designing a template: its data, its fields, and the filled result beside it. All of that is fetched when one is opened. */
import { lazy, type ReactNode, Suspense } from "react";
import {
  command,
  commandEntries,
  hasFiles,
  hasTemplate,
  managesFiles,
  offeredIf,
  useActiveDocument,
  useWorkbench,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";

const LazyPreview = lazy(async () => ({ default: (await import("./preview.tsx")).Preview }));

function PreviewOfTab(): ReactNode {
  const [wb, open] = [useWorkbench(), useActiveDocument()];
  return (
    hasTemplate(wb) && (
      <Suspense>
        <LazyPreview key={open!.doc.url} open={open!} />
      </Suspense>
    )
  );
}

const wizard = async (wb: Workbench, data?: string): Promise<string | undefined> =>
  (await import("./wizard.tsx")).showWizard(wb, data);

export const feature: WorkbenchFeature = {
  name: "The template designer",
  commands: offeredIf(
    (wb) => managesFiles() && hasFiles(wb),
    command("template.new", "New template from data…", wizard),
  ),
  panels: [
    {
      id: "data",
      title: "Data",
      pane: "outline",
      isOffered: hasTemplate,
      Body: { load: async () => (await import("./data-panel.tsx")).DataPanel },
    },
    {
      id: "field",
      title: "Field",
      pane: "attributes",
      isOffered: hasTemplate,
      Body: { load: async () => (await import("./field-panel.tsx")).FieldPanel },
    },
  ],
  slots: { besidePage: PreviewOfTab },
  menus: {
    "file.new": (wb) => commandEntries(wb, "template.new"),
    fileTree: (wb, path) =>
      /\.(json|csv|xlsx|xml)$/i.test(path)
        ? [{ label: "New template from this data…", run: () => wizard(wb, path) }]
        : [],
    insert: async (wb, open) =>
      hasTemplate(wb) ? [(await import("./insert.ts")).templateMenu(wb, open)] : [],
  },
};
