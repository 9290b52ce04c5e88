/** One change to many elements, in one file or across the project, with a preview and one undo. */
import {
  commandEntries,
  documentCommand,
  managesFiles,
  offeredIf,
  type WorkbenchFeature,
} from "../../services/index.ts";

export const feature: WorkbenchFeature = {
  name: "Refactoring",
  commands: offeredIf(
    managesFiles,
    documentCommand("refactor", "Refactor…", async (wb, { doc }) =>
      (await import("./refactor-dialog.tsx")).showRefactor(wb, doc),
    ),
  ),
  menus: { "file.tools": (wb) => commandEntries(wb, "refactor") },
};
