/** One change to many elements, in one file or across the project, with a preview and one undo. */
import { commandEntries, documentCommand, type WorkbenchFeature } from "../../services/index.ts";

export const feature: WorkbenchFeature = {
  name: "Refactoring",
  commands: [
    documentCommand("refactor", "Refactor…", async (wb, { doc }) =>
      (await import("./refactor-dialog.tsx")).showRefactor(wb, doc),
    ),
  ],
  menus: {
    file: (wb) =>
      commandEntries(wb, "refactor").map((entry) => ({ ...entry, isDisabled: !wb.activeDocument })),
  },
};
