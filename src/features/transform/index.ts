/** Runs of XSLT and XQuery scripts over a project's files, and the scenarios that save them for later. */
export {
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
} from "./job.ts";
