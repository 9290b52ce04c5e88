/** Previewing the published page, and having the server publish it. */
import { command, commandEntries, documentCommand, type WorkbenchFeature } from "../../services/index.ts";

export const feature: WorkbenchFeature = {
  name: "Publishing",
  commands: [
    documentCommand("publish.preview", "Preview…", async (wb) =>
      (await import("./preview-dialog.tsx")).showPreview(wb),
    ),
    command("publish", "Publish…", async (wb) => (await import("./publish-dialog.tsx")).showPublish(wb)),
  ],
  menus: {
    file: (wb) => [
      ...commandEntries(wb, "publish.preview").map((entry) => ({ ...entry, isDisabled: !wb.activeTab })),
      ...commandEntries(wb, "publish"),
    ],
  },
};
