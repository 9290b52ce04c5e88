/** Sending the publication to translators, and seeing how far they are. All but the command is fetched when it is first used. */
import { commandEntries, documentCommand, type WorkbenchFeature } from "../../services/index.ts";

export const feature: WorkbenchFeature = {
  name: "Translation",
  commands: [
    documentCommand("translate", "Translate…", async (wb, { doc }) =>
      (await import("./dialog.tsx")).showTranslation(wb, doc),
    ),
  ],
  menus: {
    file: (wb) =>
      commandEntries(wb, "translate").map((entry) => ({ ...entry, isDisabled: !wb.activeDocument })),
  },
};
