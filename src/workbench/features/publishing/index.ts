/** Previewing the published page, and having the server publish it. A template is filled instead, beside its own page. */
import {
  command,
  commandEntries,
  documentCommand,
  hasFiles,
  hasTemplate,
  managesFiles,
  offeredIf,
  type WorkbenchFeature,
} from "../../services/index.ts";

export const feature: WorkbenchFeature = {
  name: "Publishing",
  commands: offeredIf(
    (wb) => !hasTemplate(wb),
    documentCommand("publish.preview", "Preview…", async (wb) =>
      (await import("./preview-dialog.tsx")).showPreview(wb),
    ),
    ...offeredIf(
      (wb) => managesFiles() && hasFiles(wb),
      command("publish", "Publish…", async (wb) => (await import("./publish-dialog.tsx")).showPublish(wb)),
    ),
  ),
  menus: { "file.publication": (wb) => commandEntries(wb, "publish.preview", "publish") },
};
