import type { TagwrightDocument } from "../../../edit/index.ts";
import type { Scenario } from "../../../features/transform/index.ts";
import { jobOf } from "../../../framework/index.ts";
import { fileUrl, type Workbench } from "../../services/index.ts";
import { filesIn, runJob, type Scope, withNewErrors } from "./jobs.ts";
import { previewResults } from "./preview-dialog.tsx";

/** Puts its questions, runs it, and shows the preview. Says whether anything was applied. */
export async function runScenario(
  wb: Workbench,
  doc: TagwrightDocument,
  scenario: Scenario,
  scope: Scope,
  isTyped = false,
): Promise<boolean> {
  const job = await jobOf(scenario, doc, fileUrl(""));
  if (!job) return false;
  // What the user has just typed is held against the parameters that the script declares.
  const parameters = Object.fromEntries(
    Object.entries(job.optionalParameters!).filter(([name]) => isTyped && name in scenario.parameters),
  );
  return previewResults(wb, scenario.name, async (signal, onProgress) => {
    const sources = (await filesIn(wb, scenario.edits ? scope : "document", doc)).map((url) => ({ url }));
    const onStart = (_url: string, index: number): void => onProgress(index / sources.length);
    return withNewErrors(wb, await runJob(wb, { ...job, parameters, sources }, { signal, onStart }), signal);
  });
}
