/** Runs of XSLT and XQuery scripts over a project's files, and the scenarios that save them for later. */
import type { Feature } from "../../edit/index.ts";
import type { RunJob } from "./job.ts";

export { edited, sourceOf } from "./changes.ts";
export { faultOfScenario, type Scenario, scenarioOf, type WrittenScenario } from "./scenario.ts";
export {
  bytesOf,
  type JobFile,
  type JobOptions,
  languageOf,
  type Message,
  messageOf,
  messagesAt,
  type Output,
  type RunJob,
  ScriptError,
  type ScriptLanguage,
  type Transformed,
  type TransformJob,
  type TransformNews,
} from "./job.ts";

declare module "../../edit/document.ts" {
  interface DocumentOptions {
    readonly runJob?: RunJob;
  }
  interface TagwrightDocument {
    /** @internal Undefined where no script can run, as in a page that has no server. */
    readonly runJob: RunJob | undefined;
  }
}

export const transform: Feature = { setUp: (_doc, { runJob }) => ({ runJob }) };
