/** Sending the publication to translators, and seeing how far they are. All but the command is fetched when it is first used. */
import {
  commandEntries,
  documentCommand,
  managesFiles,
  offeredIf,
  type WorkbenchFeature,
} from "../../services/index.ts";

export const feature: WorkbenchFeature = {
  name: "Translation",
  commands: offeredIf(
    managesFiles,
    documentCommand("translate", "Translate…", async (wb, { doc }) =>
      (await import("./dialog.tsx")).showTranslation(wb, doc),
    ),
  ),
  menus: { "file.publication": (wb) => commandEntries(wb, "translate") },
};
