/**
 * Runs XSLT and XQuery scripts on a project's files. XSLT is SaxonJS's, in a process of its own (`sandbox.ts`), which
 * reads only through `script-files.ts` and writes nothing: results come back as text.
 */
export { placeOutput } from "./outputs.ts";
export { runJob } from "./run-job.ts";
