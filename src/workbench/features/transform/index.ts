/** Running XSLT and XQuery from the page. Its preview and its way of applying results serve refactorings and fixes too. */
import {
  commandEntries,
  documentCommand,
  managesFiles,
  offeredIf,
  type WorkbenchFeature,
} from "../../services/index.ts";

/** All that other features use of this one. None of it is in the first page. */
export const loadResults = (): Promise<typeof import("./results.ts")> => import("./results.ts");

export const loadJobs = (): Promise<typeof import("./jobs.ts")> => import("./jobs.ts");

export const feature: WorkbenchFeature = {
  name: "Transformations",
  commands: offeredIf(
    managesFiles,
    documentCommand("transform", "Transform…", async (wb, { doc }) =>
      (await import("./transform-dialog.tsx")).showTransform(wb, doc),
    ),
  ),
  menus: { "file.tools": (wb) => commandEntries(wb, "transform") },
  parseOptions: (wb) => ({
    runJob: async (job, options) => (await import("./jobs.ts")).runJob(wb, job, options),
  }),
};
