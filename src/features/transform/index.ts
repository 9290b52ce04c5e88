/** Runs of XSLT and XQuery scripts over a project's files, and the scenarios that save them for later. */
import type { Feature, TagwrightDocument } from "../../edit/index.ts";
import type { SourceText } from "../../patch/index.ts";
import type { RunJob } from "./job.ts";

export { faultOfScenario, type Scenario, scenarioOf, type WrittenScenario } from "./scenario.ts";
export {
  type JobFile,
  type JobOptions,
  languageOf,
  type RunJob,
  ScriptError,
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

/** An open document as it would be saved. */
export function sourceOf(doc: TagwrightDocument): SourceText {
  const { url, dtd, namespaces, attributeDefaults, codec } = doc.editor.context;
  const text = doc.toXml();
  return { url, text, dtd, namespaces, attributeDefaults, codec, isEntity: /^<\?xml\s+encoding/.test(text) };
}
